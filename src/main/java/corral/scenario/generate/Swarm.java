package corral.scenario.generate;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import corral.scenario.Agent;
import corral.scenario.BadInputException;
import corral.scenario.Bodies;
import corral.scenario.Limits;
import corral.scenario.Scenario;
import corral.scenario.ScenarioJson;
import corral.scenario.Settings;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Bodies at random places, with links by position. Distances scale with the separation, margins
 * included. The leaders are waypoints, because a solid one near their mean would stand on a slot.
 */
final class Swarm {
  private static final double USUAL_SEPARATION = 0.5;
  private static final int USUAL_DEGREE = 20;

  /** The side of the square or cube that each agent has to itself on average, in separations. */
  private static final double ROOM = 4;

  /** No two agents start within so many separations. */
  static final double GAP = 1.5;

  /** The least spacing that is chosen for a formation, in separations. */
  private static final double TIGHTEST = 1.2;

  private static final double RANGE_GROWTH = 1.2;
  private static final MathContext RANGE_DIGITS = new MathContext(2, RoundingMode.UP);

  private final Recipe recipe;
  private final Settings settings;
  private final double unit;
  private final double side;
  private final @Nullable FreeSpace space;
  private final List<Agent> agents = new ArrayList<>();

  Swarm(Recipe recipe, UnaryOperator<Settings> overrides) {
    if (recipe.dimension() != 2 && recipe.dimension() != 3) {
      throw new BadInputException(
          "bodies move in 2 or 3 dimensions, but --dimension is " + recipe.dimension());
    }
    if (recipe.churn().down() > 0) {
      throw new BadInputException(
          "--down is for edges, and a swarm has none; use --set links.loss=SHARE");
    }
    this.recipe = recipe;
    Settings asked = overrides.apply(usualSettings());
    Bodies bodies = Bodies.of(asked, false);
    if (bodies == null) {
      throw new BadInputException("a swarm has bodies, so it needs bodies.maxSpeed");
    }
    unit = bodies.setPointSeparation() > 0 ? bodies.setPointSeparation() : USUAL_SEPARATION;
    int count = recipe.followers() + recipe.leaders();
    side = ROOM * unit * StrictMath.pow(count, 1.0 / recipe.dimension());
    if (unit < 1 / Limits.MAGNITUDE || side > Limits.MAGNITUDE) {
      throw new BadInputException(
          "a swarm cannot be laid out at a separation of " + unit + "; use another unit");
    }
    FreeSpace free = FreeSpace.of(bodies, List.of());
    settings = free == null ? asked : fitted(asked, bodies, free.widestSpacing(recipe.followers()));
    space = free == null ? null : free.with(requireNonNull(Bodies.of(settings, false)));
  }

  /** Where the usual formation is too wide for the free space, the settings of a tighter one. */
  private static Settings fitted(Settings asked, Bodies bodies, double widest) {
    if (bodies.formation().spacing() != null || bodies.spacing() <= widest) {
      return asked;
    }
    BigDecimal spacing =
        new BigDecimal(widest, new MathContext(2, RoundingMode.DOWN))
            .max(new BigDecimal(TIGHTEST * bodies.setPointSeparation(), new MathContext(3)));
    return ScenarioJson.override(asked, "formation.spacing", spacing.toString());
  }

  private static Settings usualSettings() {
    Settings usual = ScenarioJson.override(Settings.DEFAULTS, "bodies.maxSpeed", "1");
    usual = ScenarioJson.override(usual, "reportFollowers", "null");
    usual = ScenarioJson.override(usual, "bodies.maxAcceleration", "2");
    usual = ScenarioJson.override(usual, "bodies.separation", String.valueOf(USUAL_SEPARATION));
    return ScenarioJson.override(usual, "bodies.solidLeaders", "false");
  }

  Scenario scenario() {
    SplittableRandom random = new SplittableRandom(recipe.seed());
    double[] corner = new double[recipe.dimension()];
    Arrays.fill(corner, side);
    Box box = new Box(new double[corner.length], corner);
    Places places = new Places(recipe.followers() + recipe.leaders(), box);
    for (int follower = 1; follower <= recipe.followers(); follower++) {
      agents.add(new Agent("F" + follower, place(box, box, places, random)));
    }
    for (int leader = 1; leader <= recipe.leaders(); leader++) {
      agents.add(
          new Agent("L" + leader, place(box.middle(), box, places, random), "leader", List.of()));
    }
    new ChurnScript(recipe.churn(), recipe.followers(), random).giveLifetimes(agents);
    double room = ROOM * unit;
    if (space != null) {
      Collections.copy(agents, space.scatter(agents, recipe.followers(), all -> true, random));
      room = Math.sqrt(space.area() / agents.size());
    }
    return new Scenario(
        "swarm-" + recipe.followers(),
        agents,
        List.of(),
        settings.links().range() != null
            ? settings
            : ScenarioJson.override(
                settings, "links.range", String.valueOf(connectingRange(room))));
  }

  /**
   * Draws until a place is clear. The gaps cover under half of the whole box, but many leaders can
   * fill its middle.
   */
  private double[] place(Box preferred, Box whole, Places places, SplittableRandom random) {
    for (int tries = 0; ; tries++) {
      double[] point = (tries < 10 ? preferred : whole).draw(random);
      if (!places.anyWithin(point, GAP * unit, other -> true)) {
        places.add(point);
        return point;
      }
    }
  }

  /** The range that gives about the degree asked for, or more if that leaves anyone cut off. */
  private double connectingRange(double room) {
    Places places =
        new Places(agents.size(), Box.around(agents.stream().map(Agent::state).toList()));
    agents.forEach(agent -> places.add(agent.state()));
    double ball = recipe.dimension() == 2 ? Math.PI : 4 * Math.PI / 3;
    double degree = requireNonNullElse(recipe.degree(), USUAL_DEGREE);
    double wanted = room * StrictMath.pow(degree / ball, 1.0 / recipe.dimension());
    for (; ; wanted *= RANGE_GROWTH) {
      double range = BigDecimal.valueOf(wanted).round(RANGE_DIGITS).doubleValue();
      if (connects(places, range)) {
        return range;
      }
    }
  }

  /** Whether all agents are linked at the start, through followers that are there throughout. */
  private boolean connects(Places places, double range) {
    int first = IntStream.range(0, agents.size()).filter(this::relays).findFirst().orElseThrow();
    BitSet reached = new BitSet();
    reached.set(first);
    Queue<Integer> relays = new ArrayDeque<>(List.of(first));
    while (!relays.isEmpty()) {
      places.anyWithin(
          agents.get(relays.remove()).state(),
          range,
          other -> {
            if (!reached.get(other) && relays(other)) {
              relays.add(other);
            }
            reached.set(other);
            return false;
          });
    }
    return reached.cardinality() == agents.size();
  }

  private boolean relays(int agent) {
    return agent < recipe.followers() && agents.get(agent).lifetime() == null;
  }
}
