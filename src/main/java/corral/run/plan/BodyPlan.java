package corral.run.plan;

import static java.util.Objects.requireNonNullElse;

import corral.bodies.Body;
import corral.bodies.Clash;
import corral.bodies.Formation;
import corral.bodies.Leader;
import corral.bodies.RangeQuery;
import corral.bodies.Rules;
import corral.bodies.world.FreeSpace;
import corral.bodies.world.Sight;
import corral.scenario.Agent;
import corral.scenario.AgentBody;
import corral.scenario.BadInputException;
import corral.scenario.Bodies;
import corral.scenario.FormationSettings;
import corral.scenario.Ids;
import corral.scenario.Limits;
import corral.scenario.LinkSettings;
import corral.scenario.Move;
import corral.scenario.Network;
import corral.scenario.Settings;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Makes the bodies of a scenario's agents, and checks that they can start. */
public record BodyPlan(Rules rules, LinkSettings links) {
  /**
   * Roughly what a body takes: in its state, in each shard's picture, and in the rounds that wait
   * to be judged.
   */
  private static final long BODY_BYTES = 16L * Body.WIDTH * Double.BYTES;

  /** The plan of a scenario; null if its followers have no bodies. */
  public static @Nullable BodyPlan of(Network network, Settings settings) {
    Bodies bodies = Bodies.of(settings, network);
    return bodies == null
        ? null
        : new BodyPlan(Rules.of(bodies, network.dimension()), settings.links());
  }

  /** The row of one of the scenario's own agents. */
  public double[] row(Network network, int agent) {
    int joins = network.script().lifetime(agent).joins();
    return row(network.bodyOf(agent), agent - network.followers(), joins > 1, network.state(agent));
  }

  /**
   * The row with which an agent enters. A body that {@code joins} waits until its place is clear.
   *
   * @param rank a leader's; negative for a follower
   */
  public double[] row(AgentBody body, int rank, boolean joins, double[] place) {
    double[] row = new double[Body.WIDTH];
    double heading = requireNonNullElse(body.heading(), 0.0);
    if (rank >= 0 && !body.steered()) {
      Leader.start(row, 0, place, rules.solidLeaders() || body.real());
    } else if (joins) {
      Body.join(row, 0, place, heading);
    } else {
      Body.start(row, 0, place, heading);
    }
    if (body.steered()) {
      Leader.steer(row, 0);
    }
    if (rank >= 0) {
      Leader.setRank(row, 0, rank);
    }
    Body.setTopSpeed(row, 0, requireNonNullElse(body.maxSpeed(), 0.0));
    if (body.offset() != null) {
      Body.setOwnOffset(row, 0, body.offset());
    }
    if (body.real()) {
      Body.setReal(row, 0);
    }
    Body.setRange(row, 0, requireNonNullElse(body.range(), requireNonNullElse(links.range(), 0.0)));
    return row;
  }

  static long bytes(int shards) {
    return BODY_BYTES + (long) shards * Body.WIDTH * Double.BYTES;
  }

  /**
   * Refuses bodies or slots that are too close, and too many links.
   *
   * @return how many links by position there are at the start or in the formation, whichever has
   *     more
   */
  long check(Network network) {
    double[] rows = new double[network.size() * Body.WIDTH];
    FreeSpace space = rules.freeSpace();
    for (int agent = 0; agent < network.size(); agent++) {
      if (space != null && (agent < network.followers() || network.bodyOf(agent).steered())) {
        checkStart(space, network.ids().get(agent), network.bodyOf(agent), network.state(agent));
      }
      if (network.script().lifetime(agent).covers(0)) {
        System.arraycopy(row(network, agent), 0, rows, agent * Body.WIDTH, Body.WIDTH);
      }
    }
    if (space != null) {
      space.roadmap(); // It is made here, off the thread that runs the rounds.
    }
    long atStart = countLinks(network, rows, "at the start");
    Formation.deal(rules, rows);
    Optional<Clash> clash = Clash.find(rules, rows);
    if (clash.isPresent()) {
      throw new BadInputException(describe(clash.get(), network.ids()));
    }
    if (!network.byPosition()) {
      return 0;
    }
    Formation.assume(rows);
    return Math.max(atStart, countLinks(network, rows, "in the formation"));
  }

  /** Refuses a body that would join in a wall, or too near one. */
  public void checkStart(Agent agent) {
    FreeSpace space = rules.freeSpace();
    if (space != null) {
      checkStart(
          space, agent.id(), requireNonNullElse(agent.body(), AgentBody.NONE), agent.state());
    }
  }

  private void checkStart(FreeSpace space, String id, AgentBody body, double[] state) {
    double[] place = Arrays.copyOf(state, 3);
    double needed = rules.clearance() + (body.real() ? rules.margin() : 0);
    String wall = space.obstruction(place, Rules.ROUNDING * needed);
    if (wall == null) {
      return;
    }
    String within = space.obstruction(place, 1e-6 * needed);
    throw new BadInputException(
        "%s starts at %s, %s; move it"
            .formatted(
                Ids.quote(id),
                Arrays.toString(state),
                within != null
                    ? (within.startsWith("obstacles") ? "inside" : "outside") + " world." + within
                    : "nearer to world.%s than bodies.clearance%s, which is %s"
                        .formatted(wall, body.real() ? " with a robot's margin" : "", needed)));
  }

  /** Says what is wrong with the leaders' scripts, short of a refusal; null if nothing is. */
  public @Nullable String warning(Network network) {
    FreeSpace space = rules.freeSpace();
    List<String> passing = new ArrayList<>();
    List<String> blocked = new ArrayList<>();

    for (int leader = network.followers(); leader < network.size(); leader++) {
      List<Move> moves = network.moves().get(leader - network.followers());
      double[] last = moves.isEmpty() ? network.state(leader) : moves.get(moves.size() - 1).state();
      boolean steered = network.bodyOf(leader).steered();
      if (space != null && !steered && passesWall(space, network, leader)) {
        passing.add(network.ids().get(leader));
      } else if (space != null
          && steered
          && !space.isFree(Arrays.copyOf(last, 3), rules.clearance())) {
        blocked.add(network.ids().get(leader));
      }
    }
    List<String> warnings = new ArrayList<>();
    if (!passing.isEmpty()) {
      warnings.add(
          "the scripted moves of "
              + Ids.list(passing)
              + " lead through a wall; a leader that is steered would go round");
    }
    if (!blocked.isEmpty()) {
      warnings.add(
          "the last goals of "
              + Ids.list(blocked)
              + " are not clear of the walls, and cannot be reached");
    }
    if (network.leaders() == 1 && rules.formation().shape() == FormationSettings.Shape.HULL) {
      warnings.add("one leader has no hull to hold followers in");
    }
    return warnings.isEmpty() ? null : "warning: " + String.join("; ", warnings);
  }

  private boolean passesWall(FreeSpace space, Network network, int leader) {
    Sight sight = Sight.ofPoint(space);
    double[] from = Arrays.copyOf(network.state(leader), 3);
    for (Move move : network.moves().get(leader - network.followers())) {
      double[] to = Arrays.copyOf(move.state(), 3);
      if (move.glide() && !sight.isClear(from, to)) {
        return true;
      }
      from = to;
    }
    return false;
  }

  private long countLinks(Network network, double[] rows, String when) {
    int room = Limits.EDGES - network.graph().edgeCount();
    long count = network.byPosition() ? new RangeQuery(rules).take(rows).countAll(room) : 0;
    if (count > room) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "too many edges: %s the ranges make more than the limit of %,d; shorten links.range",
              when,
              Limits.EDGES));
    }
    return count;
  }

  private String describe(Clash clash, List<String> ids) {
    String both = Ids.quote(ids.get(clash.first())) + " and " + Ids.quote(ids.get(clash.second()));
    String apart =
        String.format(
            Locale.ROOT,
            " %s apart%s, and must keep %.6g%s; ",
            new BigDecimal(clash.distance(), new MathContext(10))
                .stripTrailingZeros()
                .toPlainString(),
            rules.heightScale() < 1 ? ", with heights scaled for bodies.verticalSeparation" : "",
            clash.needed(),
            clash.needed() > rules.separation()
                ? ", which is bodies.separation and the robots' margins"
                : ", which is bodies.separation");
    return switch (clash.between()) {
      case BODIES -> both + " start" + apart + "move one of them";
      case BODY_AND_LEADER ->
          both
              + ", a solid leader, start"
              + apart
              + "move one of them, or set bodies.solidLeaders to false";
      case SLOTS -> "the slots of " + both + " are" + apart + "change an offset";
    };
  }
}
