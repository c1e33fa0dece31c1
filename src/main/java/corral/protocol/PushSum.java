package corral.protocol;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import corral.plugin.Vector;
import corral.rounds.AgentProgram;
import corral.rounds.ProgramSpec;
import corral.scenario.BadInputException;
import corral.scenario.Digraph;
import corral.scenario.LinkSettings;
import corral.scenario.Network;
import corral.scenario.Settings;
import corral.weights.EqualWeights;
import corral.weights.Mixing;
import corral.weights.WeightMatrix;
import corral.weights.WeightMethods;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Push-sum in which leaders inject their state once, and afterwards only their changes.
 *
 * <p>The links, weights and message size are those of the paper's Algorithm 1, but the error falls
 * as ρ(A1 − J)ᵏ rather than as 1/k. The target is the z-weighted mean of the followers' x, so once
 * every z is positive their spread bounds the error. Mass in flight on unreliable links, and
 * rounding, are outside that proof, so the rule also asks the monitor for the true error.
 */
public final class PushSum implements Protocol {
  private static final String RELIABLE = "reliable";
  private static final String WIDE = "wide";
  private static final String ROBUST = "robust";
  private static final String CHANGING = "changing";
  private static final String NEEDS_RELIABLE_LINKS =
      "push-sum cannot keep the mean exact on a changing network whose links lose or delay messages, since mass that is"
          + " still owed on a link would go with it; use protocol.method flood";

  @Override
  public String name() {
    return "push-sum";
  }

  @Override
  public void check(Network network, Settings settings) {
    if (network.changes() != null && network.unreliable(settings.links())) {
      throw new BadInputException(NEEDS_RELIABLE_LINKS);
    }
    // Where agents come and go, only those that stay must be connected, and the run tells if they
    // are not.
    if (network.script().lifetimes().isEmpty()) {
      Protocols.requireStronglyConnected(network);
    }
  }

  @Override
  public boolean takesTinyMass() {
    return true;
  }

  @Override
  public long workingBytes(Network network, Settings settings) {
    if (network.changes() != null) {
      return Protocols.viewBytes(network);
    }
    return network.unreliable(settings.links())
        ? LossyLink.bytes(network, settings.links(), 2 * (network.dimension() + 1))
        : 0;
  }

  @Override
  public Course plan(Network network, Settings settings, @Nullable WeightMatrix weights) {
    double[] self = requireNonNull(weights).self();
    WeightedEdges edges = WeightedEdges.of(network, weights);
    int dimension = network.dimension();
    LinkSettings links = settings.links();
    if (network.changes() != null) {
      boolean equal = WeightMethods.named(settings.weights().method()) instanceof EqualWeights;
      double[] shares =
          equal
              ? DoubleStream.generate(() -> 1).limit(edges.weights().length).toArray()
              : edges.weights();
      return Course.changing(
          changing(network, equal, network.lastMoveRound() > 0),
          network,
          settings,
          edges.graph(),
          shares,
          true);
    }
    if (network.unreliable(links)) {
      return Course.weighted(
          ProgramSpec.of(
              name(),
              ROBUST,
              new RobustPushSumAgent.Told(
                  dimension, links.maxDelay(), links.seed(), Centre.of(network))),
          agent ->
              ProtocolAgent.briefing(
                  network, agent, self, LinkFate.losses(network, edges.graph(), agent, links)),
          network,
          edges);
    }
    Course course =
        Course.weighted(
            ProgramSpec.of(
                name(),
                Mixing.mayVanish(weights) ? WIDE : RELIABLE,
                new PushSumAgent.Told(dimension, network.lastMoveRound(), Centre.of(network))),
            agent -> ProtocolAgent.briefing(network, agent, self),
            network,
            edges);
    return course.with(periodicity(network, settings, weights, course.outlook()));
  }

  /**
   * Periodic weights pass the mass round some groups of followers, and never mix what each began
   * with. That does no harm only if each began with a fair sample of the leaders.
   */
  private static Outlook periodicity(
      Network network, Settings settings, WeightMatrix weights, Outlook outlook) {
    int[] groupOf = Mixing.cyclicGroups(weights);
    int period = Arrays.stream(groupOf).max().orElseThrow() + 1;
    if (period == 1) {
      return outlook;
    }
    Mass[] masses =
        Stream.generate(() -> new Mass(network.dimension())).limit(period).toArray(Mass[]::new);
    Digraph out = network.graph().reversed();
    for (int leader = network.followers(); leader < network.size(); leader++) {
      for (int follower : out.senders(leader)) {
        masses[groupOf[follower]].y.addScaled(
            1.0 / out.inDegree(leader), Vector.of(network.state(leader)));
        masses[groupOf[follower]].z.add(1.0 / out.inDegree(leader));
      }
    }
    double[] mean = new Target(network).at(0);
    boolean fair =
        Arrays.stream(masses)
            .allMatch(
                mass ->
                    IntStream.range(0, mean.length)
                        .allMatch(
                            axis ->
                                Math.abs(mass.y.get(axis) / mass.z.get() - mean[axis])
                                    <= settings.protocol().tolerance()));
    if (fair && network.lastMoveRound() == 0) {
      return outlook;
    }
    return outlook.blocked(
        "the weights are periodic: no follower keeps any of its mass, which goes round "
            + period
            + " groups of followers in turn and never mixes; let some follower keep a share, or use weights.method equal",
        network.lastMoveRound() == 0 ? 0 : (long) network.lastMoveRound() + network.followers());
  }

  @Override
  public @Nullable String whyFollowersStay(Network network, Settings settings) {
    return network.unreliable(settings.links()) ? NEEDS_RELIABLE_LINKS : null;
  }

  @Override
  public ProgramSpec liveProgram(Network network, Settings settings, int leaderSlots) {
    return changing(network, true, true);
  }

  private ProgramSpec changing(Network network, boolean equal, boolean moving) {
    return ProgramSpec.of(
        name(),
        CHANGING,
        new ChangingPushSumAgent.Told(network.dimension(), equal, moving, Centre.of(network)));
  }

  @Override
  public AgentProgram program(ProgramSpec spec) {
    // Release 0.1.0 stored no variant, and its two differ in how many constants they have.
    String variant =
        requireNonNullElse(spec.variant(), spec.constants().length == 2 ? RELIABLE : ROBUST);
    return switch (variant) {
      case RELIABLE -> new PushSumAgent(spec.constants(PushSumAgent.Told.class));
      case WIDE -> new WidePushSumAgent(spec.constants(PushSumAgent.Told.class));
      case ROBUST -> new RobustPushSumAgent(spec.constants(RobustPushSumAgent.Told.class));
      case CHANGING -> new ChangingPushSumAgent(spec.constants(ChangingPushSumAgent.Told.class));
      default -> throw new BadInputException("this run was begun by a newer version of Corral");
    };
  }

  @Override
  public boolean settled(Standing standing, double tolerance) {
    return standing.lowestSignal() > 0
        && standing.spread() <= tolerance
        && standing.error() <= tolerance;
  }
}
