package corral.run.monitor;

import static java.util.Objects.requireNonNullElse;

import corral.protocol.Outlook;
import corral.protocol.Protocol;
import corral.protocol.change.Split;
import corral.run.output.RoundMetrics;
import corral.run.output.Status;
import corral.run.plan.ValidatedScenario;
import corral.run.plan.WeightsOutcome;
import corral.scenario.LinkSettings;
import corral.scenario.Network;
import corral.scenario.ProtocolSettings;
import corral.scenario.Reach;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decides when a run's protocol ends, and says why. */
final class StopRule {
  static final String AT_LIMIT = "stopped at protocol.maxRounds before reaching the tolerance";

  /**
   * The error has stalled if it has not fallen for so many rounds, and for a quarter of the run.
   */
  private static final int PATIENCE = 100;

  /**
   * Push-sum's z sum to the number of leaders, so one this many times that has lost all its digits.
   */
  private static final double RUNAWAY = 1e12;

  /** A tolerance above this share of the states' extent proves nothing. */
  private static final double COARSE = 0.1;

  /** How a run ends, or how a live one comes to rest. */
  record Verdict(Status status, @Nullable String reason) {}

  private final ValidatedScenario scenario;
  private final Protocol protocol;
  private final ProtocolSettings settings;
  private final Outlook outlook;
  private final @Nullable WeightsOutcome weights;
  private final boolean seeksMean;
  private final long patience;
  private final double leadersSize;

  StopRule(ValidatedScenario scenario, Outlook outlook, @Nullable WeightsOutcome weights) {
    this.scenario = scenario;
    this.outlook = outlook;
    this.weights = weights;
    protocol = scenario.protocol();
    settings = scenario.settings().protocol();
    seeksMean = protocol.seeksMean();
    LinkSettings links = scenario.settings().links();
    patience = Math.max(PATIENCE * (1L + links.maxDelay()), 2L * links.cycle());
    Network network = scenario.network();
    leadersSize =
        size(
            Arrays.copyOfRange(
                network.states(),
                network.followers() * network.dimension(),
                network.states().length));
  }

  private static double size(double[] numbers) {
    return Arrays.stream(numbers).map(Math::abs).max().orElseThrow();
  }

  /** What must fall to the tolerance. */
  double gap(Protocol.Standing standing) {
    return seeksMean ? Math.max(standing.error(), standing.spread()) : standing.error();
  }

  /**
   * The verdict after a round; null if the run goes on.
   *
   * @param since the round of the last event, before which the run cannot converge
   * @param limit the last round that it may take
   */
  @Nullable Verdict judge(
      RoundMetrics now, Protocol.Standing standing, Trend trend, long since, long limit) {
    long round = now.round();
    if (settings.tolerance() == 0) {
      return round >= limit
          ? new Verdict(Status.ROUND_LIMIT, AT_LIMIT + "; raise that limit, or try other weights")
          : null;
    }
    if (round > 0 && round >= since && protocol.settled(standing, settings.tolerance())) {
      return new Verdict(Status.CONVERGED, null);
    }
    boolean stalled = stalled(round, trend, since);
    if (outlook.obstacle() != null
        && round >= outlook.givenUpAt()
        && (stalled || outlook.givenUpAt() == 0)) {
      return new Verdict(Status.DIVERGED, outlook.obstacle());
    }
    if (protocol.takesTinyMass() && standing.highestSignal() > RUNAWAY * standing.leaders()) {
      return new Verdict(
          Status.DIVERGED,
          requireNonNullElse(
              outlook.obstacle(),
              "the weights are unstable: some are negative, and the followers' mass grows without bound; use weights.method equal or central"));
    }
    // Each round can add a rounding error.
    if (stalled
        && gap(standing) > settings.tolerance()
        && gap(standing)
            <= Math.ulp(Math.max(leadersSize, size(now.target())))
                * (double) (PATIENCE + round - since)) {
      return new Verdict(
          Status.ROUND_LIMIT,
          String.format(
              Locale.ROOT,
              "stopped early, because protocol.tolerance (%s) is below the rounding error of these states: followers have come no closer than %.1e since round %,d; raise the tolerance",
              settings.tolerance(),
              trend.best(),
              trend.bestRound()));
    }
    return round >= limit
        ? new Verdict(
            Status.ROUND_LIMIT,
            AT_LIMIT + atLimit(round, standing, trend, round - limit + settings.maxRounds()))
        : null;
  }

  boolean stalled(long round, Trend trend, long since) {
    return round - trend.bestRound() >= Math.max(patience, (round - since) / 4);
  }

  /** {@code taken} is how many of the rounds count towards the limit. */
  private String atLimit(long round, Protocol.Standing standing, Trend trend, long taken) {
    if (outlook.obstacle() != null) {
      return ", and more rounds may not help: " + outlook.obstacle();
    }
    Network network = scenario.network();
    Double rate = trend.rate(round, gap(standing));
    Double radius = weights == null ? null : weights.spectralRadius();
    if (radius != null
        && radius < 1
        && protocol.takesTinyMass()
        && network.changes() == null
        && !network.unreliable(scenario.settings().links())) {
      rate = radius;
    }
    Double needed = protocol.roundsNeeded(taken, standing, settings.tolerance());
    if (needed == null && rate != null && gap(standing) > settings.tolerance()) {
      needed =
          (double) taken
              + Math.max(
                  1, StrictMath.log(settings.tolerance() / gap(standing)) / StrictMath.log(rate));
    }
    int floor = requireNonNullElse(Reach.floor(network), 0);
    String estimate =
        ", and the error was not falling, so there is no telling how many it would need";
    if (needed != null && needed >= floor) {
      estimate =
          String.format(
              Locale.ROOT,
              "; it would need about %,d rounds",
              new BigDecimal(Math.ceil(needed)).round(new MathContext(3)).toBigInteger());
    } else if (floor > taken) {
      estimate =
          String.format(
              Locale.ROOT,
              "; it would need at least %,d rounds, which news from a leader takes to reach every follower",
              floor);
    }
    return estimate + "; raise that limit" + (weights == null ? "" : ", or try other weights");
  }

  /** What a result that has converged should warn of; null if nothing. */
  @Nullable String warnings(RoundMetrics last, double extent, int[] counted) {
    List<String> notes = new ArrayList<>();
    if (settings.tolerance() > COARSE * extent && last.error() > COARSE * COARSE * extent) {
      notes.add(
          String.format(
              Locale.ROOT,
              "warning: protocol.tolerance (%s) is large beside the states, which span only %.3g, so followers may still be far from the target; lower it",
              settings.tolerance(),
              extent));
    }
    Network network = scenario.network();
    List<String> idle =
        IntStream.range(network.followers(), network.size())
            .filter(
                leader ->
                    network.script().lifetime(leader).stays()
                        && Arrays.binarySearch(counted, leader) < 0)
            .mapToObj(network.ids()::get)
            .toList();
    if (!idle.isEmpty()) {
      notes.add(Split.idleLeaders(idle));
    }
    return notes.isEmpty() ? null : String.join("; ", notes);
  }

  /** Why the followers' numbers are no longer finite. */
  String overflow(long round) {
    String what = "the followers' numbers overflowed in round " + round;
    if (outlook.obstacle() != null) {
      return what + ": " + outlook.obstacle();
    }
    Double radius = weights == null ? null : weights.spectralRadius();
    return weights == null || (radius != null && radius < 1)
        ? what + ", or were not numbers: protocol.method " + settings.method() + " diverges here"
        : what + ": these weights do not converge; use weights.method equal or central";
  }
}
