package corral.protocol;

import corral.plugin.AgentView;
import corral.plugin.ProtocolPlugin;
import corral.protocol.pushsum.Centre;
import corral.protocol.pushsum.GeneralPushSum;
import corral.protocol.pushsum.PlainPushSum;
import corral.rounds.ProgramSpec;
import corral.rounds.links.Shares;
import corral.scenario.Network;
import corral.weights.Mixing;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Push-sum in which leaders inject their state once, and afterwards only their changes.
 *
 * <p>The links, weights and message size are those of the paper's Algorithm 1, but the error falls
 * as ρ(A1 − J)ᵏ rather than as 1/k. The target is the z-weighted mean of the followers' ratios, so
 * once every z is positive their spread bounds the error. Mass in flight on unreliable links, and
 * rounding, are outside that proof, so the rule also asks the monitor for the true error.
 */
public class PushSum implements Protocol {
  private static final String PLAIN = "plain";

  /** The z sum to the number of leaders, so one this many times that has lost all its digits. */
  private static final double RUNAWAY = 1e12;

  @Override
  public String name() {
    return "push-sum";
  }

  @Override
  public Map<Requirement, String> needs() {
    return Map.of(Requirement.STRONG_CONNECTION, "mass that cannot come back does not mix");
  }

  @Override
  public boolean takesTinyMass() {
    return true;
  }

  @Override
  public boolean fallsBySpectralRadius() {
    return true;
  }

  @Override
  public ProtocolSetup plan(ProtocolContext protocolContext) {
    return ProtocolSetup.of(protocolContext.network(), protocolContext.weights())
        .with(Periodicity.of(protocolContext));
  }

  @Override
  public ProgramSpec spec(ProtocolContext protocolContext) {
    Network network = protocolContext.network();
    boolean live = protocolContext.settings().live();
    boolean steady = protocolContext.shares() == Shares.FIXED;
    boolean totals = protocolContext.unreliable();
    if (steady && !totals && !live) {
      return ProgramSpec.of(name(), PLAIN, plain(protocolContext));
    }
    return ProgramSpec.of(
        name(),
        !totals ? "direct" : steady ? "one-total" : "totals",
        new GeneralPushSum.Told(
            totals,
            steady,
            steady && !live,
            protocolContext.shares() == Shares.EQUAL,
            live || network.leadersMove(),
            live && !totals && mayVanish(protocolContext),
            Centre.of(network)));
  }

  static PlainPushSum.Told plain(ProtocolContext protocolContext) {
    Network network = protocolContext.network();
    return new PlainPushSum.Told(
        network.hasSteeredLeader() ? Integer.MAX_VALUE : network.lastMoveRound(),
        mayVanish(protocolContext),
        Centre.of(network));
  }

  private static boolean mayVanish(ProtocolContext protocolContext) {
    return protocolContext.weights() != null && Mixing.mayVanish(protocolContext.weights());
  }

  @Override
  public ProtocolPlugin.Program program(ProgramSpec spec, AgentView agent) {
    return PLAIN.equals(spec.variant())
        ? new PlainPushSum(agent, spec.constants(PlainPushSum.Told.class))
        : new GeneralPushSum(agent, spec.constants(GeneralPushSum.Told.class));
  }

  /** The signals are z and, where x is held to a box, the ratio. */
  @Override
  public boolean settled(RoundStatistics statistics, double tolerance) {
    boolean settled =
        statistics.lowest()[0] > 0
            && statistics.spread() <= tolerance
            && statistics.error() <= tolerance;
    for (int signal = 1; settled && signal < statistics.lowest().length; signal++) {
      double low = statistics.lowest()[signal];
      double high = statistics.highest()[signal];
      double target = statistics.target()[signal - 1];
      settled = Math.max(high - low, Math.max(high - target, target - low)) <= tolerance;
    }
    return settled;
  }

  @Override
  public @Nullable String hopeless(RoundStatistics statistics) {
    return statistics.highest()[0] > RUNAWAY * Math.max(1, statistics.leaders())
        ? "the weights are unstable: some are negative, and the followers' mass grows without bound; use weights.method equal or central"
        : null;
  }
}
