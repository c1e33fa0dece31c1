package corral.protocol;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import corral.rounds.AgentProgram;
import corral.rounds.ProgramSpec;
import corral.scenario.BadInputException;
import corral.scenario.LinkSettings;
import corral.scenario.Network;
import corral.scenario.Settings;
import corral.weights.WeightMatrix;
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
  private static final String ROBUST = "robust";

  @Override
  public String name() {
    return "push-sum";
  }

  @Override
  public void check(Network network, Settings settings) {
    if (settings.live() && network.lastMoveRound() > 0) {
      throw new BadInputException(
          "a live scenario's leaders are moved by their records, so they cannot have scripted moves too; remove live or the moves");
    }
  }

  @Override
  public long workingBytes(Network network, Settings settings) {
    return network.unreliable(settings.links())
        ? LossyLink.bytes(network, settings.links(), 2 * (network.dimension() + 1))
        : 0;
  }

  @Override
  public Course plan(Network network, Settings settings, @Nullable WeightMatrix weights) {
    double[] self = requireNonNull(weights).self();
    int dimension = network.dimension();
    LinkSettings links = settings.links();
    if (!network.unreliable(links)) {
      return Course.weighted(
          ProgramSpec.of(
              name(), RELIABLE, new PushSumAgent.Told(dimension, network.lastMoveRound())),
          agent -> ProtocolAgent.briefing(network, agent, self),
          network,
          weights);
    }
    return Course.weighted(
        ProgramSpec.of(
            name(), ROBUST, new RobustPushSumAgent.Told(dimension, links.maxDelay(), links.seed())),
        agent ->
            ProtocolAgent.briefing(
                network, agent, self, LinkFate.losses(network, network.graph(), agent, links)),
        network,
        weights);
  }

  @Override
  public AgentProgram program(ProgramSpec spec) {
    // Release 0.1.0 stored no variant, and its two differ in how many constants they have.
    String variant =
        requireNonNullElse(spec.variant(), spec.constants().length == 2 ? RELIABLE : ROBUST);
    return switch (variant) {
      case RELIABLE -> new PushSumAgent(spec.constants(PushSumAgent.Told.class));
      case ROBUST -> new RobustPushSumAgent(spec.constants(RobustPushSumAgent.Told.class));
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
