package corral.run.monitor;

import static java.util.Objects.requireNonNullElse;

import corral.plugin.Figure;
import corral.protocol.NonConvergenceCause;
import corral.protocol.Protocol;
import corral.protocol.RoundStatistics;
import corral.rounds.Rows;
import corral.run.change.RunForecast;
import corral.run.change.Split;
import corral.run.mail.Mail;
import corral.run.output.Leaders;
import corral.run.output.RoundMetrics;
import corral.run.output.Status;
import corral.run.plan.BodyPlan;
import corral.run.plan.UnreadKeys;
import corral.run.plan.ValidatedScenario;
import corral.run.plan.WeightsOutcome;
import corral.scenario.LinkSettings;
import corral.scenario.Network;
import corral.scenario.ProtocolSettings;
import corral.scenario.Reach;
import corral.scenario.Schedule;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decides when a run's protocol ends, and says why. */
final class StopRule {
  private static final String AT_LIMIT =
      "stopped at protocol.maxRounds before reaching the tolerance";

  /**
   * The error has stalled if it has not fallen for so many rounds, and for a quarter of the run.
   */
  private static final int PATIENCE = 100;

  /** A tolerance above this share of the states' extent proves nothing. */
  private static final double COARSE = 0.1;

  /** A plug-in has given up if it has been silent for so many patiences, and for half the run. */
  private static final int SILENT_PATIENCES = 10;

  private final ValidatedScenario scenario;
  private final Score.Rules scoring;
  private final Protocol protocol;
  private final ProtocolSettings settings;
  private final List<Figure> figures;
  private final @Nullable WeightsOutcome weights;
  private final boolean seeksMean;
  private final long patience;
  private final double leadersSize;

  StopRule(ValidatedScenario scenario, @Nullable WeightsOutcome weights) {
    this.scenario = scenario;
    this.weights = weights;
    scoring = Score.Rules.of(scenario);
    protocol = scenario.protocol();
    settings = scenario.settings().protocol();
    seeksMean = protocol.seeksMean();
    figures = protocol.figures();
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
  double gap(RoundStatistics statistics) {
    return seeksMean ? Math.max(statistics.error(), statistics.spread()) : statistics.error();
  }

  Score.Rules scoring() {
    return scoring;
  }

  boolean halts() {
    return protocol.halts();
  }

  /** A plug-in's figures, each gathered in the order of the agents' numbers. */
  Map<String, Double> figures(ShardChannel.Round reports) {
    if (figures.isEmpty()) {
      return Map.of();
    }
    Map<String, Double> gathered = new TreeMap<>();
    for (double[] row :
        Rows.byAgent(reports.summaries().stream().map(Mail.Summary::gathered).toList()).values()) {
      for (int at = 0; at < figures.size(); at++) {
        gathered.merge(figures.get(at).name(), row[at], figures.get(at)::combine);
      }
    }
    return gathered;
  }

  /**
   * The verdict after a round; null if the run goes on.
   *
   * @param limit the last round that it may take
   */
  @Nullable Verdict judge(
      long round, ErrorMeter.Measure measure, Trend trend, RunForecast forecast, long limit) {
    RoundStatistics statistics = measure.statistics();
    long since = forecast.lastEvent();
    if (statistics.halted() && round >= since && !measure.pointless()) {
      return halted(round, statistics);
    }
    if (settings.tolerance() == 0) {
      return round >= limit
          ? new Verdict(Status.ROUND_LIMIT, AT_LIMIT + "; raise that limit, or try other weights")
          : null;
    }
    if (round > 0
        && round >= since
        && !measure.pointless()
        && protocol.settled(statistics, settings.tolerance())) {
      return new Verdict(Status.CONVERGED, null);
    }
    boolean stalled = round - trend.bestRound() >= Math.max(patience, (round - since) / 4);
    String hopeless = hopeless(round, statistics, stalled, forecast);
    if (hopeless != null) {
      return new Verdict(Status.DIVERGED, hopeless);
    }
    if (silent(round, trend, round >= limit ? patience : SILENT_PATIENCES * patience)) {
      return new Verdict(
          round >= limit ? Status.ROUND_LIMIT : Status.DIVERGED,
          String.format(
              Locale.ROOT,
              "no agent has sent a message since round %,d, and the error has come no lower than %.3g; more rounds will not help unless protocol.method %s speaks again",
              trend.activeRound(),
              trend.low(),
              settings.method()));
    }
    // Each round can add a rounding error.
    if (stalled
        && gap(statistics) > settings.tolerance()
        && gap(statistics)
            <= Math.ulp(Math.max(leadersSize, size(statistics.target())))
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
            AT_LIMIT
                + atLimit(round, statistics, trend, forecast, round - limit + settings.maxRounds()))
        : null;
  }

  /**
   * Whether a plug-in's agents have long said nothing, with no link to come that could wake them.
   */
  private boolean silent(long round, Trend trend, long rounds) {
    return round - trend.activeRound() >= Math.max(rounds, round / 2)
        && scenario.method().fromUser()
        && scenario.network().script().schedules().values().stream()
            .allMatch(up -> settled(up, trend.activeRound()));
  }

  private boolean settled(Schedule edge, long round) {
    return scenario.settings().links().cycle() > 0 || edge.settledBy(round);
  }

  private Verdict halted(long round, RoundStatistics statistics) {
    if (statistics.error() <= settings.tolerance()
        || protocol.settled(statistics, settings.tolerance())) {
      return new Verdict(Status.CONVERGED, null);
    }
    return new Verdict(
        Status.DIVERGED,
        String.format(
            Locale.ROOT,
            "every follower had halted by round %,d, with an error of %.3g, which is above protocol.tolerance (%s)",
            round,
            statistics.error(),
            settings.tolerance()));
  }

  /** Why the run can never settle; null if it still may. */
  private @Nullable String hopeless(
      long round, RoundStatistics statistics, boolean stalled, RunForecast forecast) {
    NonConvergenceCause nonConvergence = forecast.nonConvergence();
    if (nonConvergence != null
        && round >= nonConvergence.givenUpAt()
        && (stalled || nonConvergence.givenUpAt() == 0)) {
      return nonConvergence.why();
    }
    if (stalled && forecast.deaf() != null && protocol.recallsFormerLeader(statistics)) {
      return forecast.deaf();
    }
    String shown = protocol.hopeless(statistics);
    return shown != null && nonConvergence != null ? nonConvergence.why() : shown;
  }

  /** {@code taken} is how many of the rounds count towards the limit. */
  private String atLimit(
      long round, RoundStatistics statistics, Trend trend, RunForecast forecast, long taken) {
    if (forecast.nonConvergence() != null) {
      return ", and more rounds may not help: " + forecast.nonConvergence().why();
    }
    Network network = scenario.network();
    Double rate = trend.rate(round, gap(statistics));
    Double radius = weights == null ? null : weights.spectralRadius();
    if (radius != null
        && radius < 1
        && protocol.fallsBySpectralRadius()
        && network.changes() == null
        && !network.unreliable(scenario.settings().links())) {
      rate = radius;
    }
    Double needed = protocol.roundsNeeded(taken, statistics, settings.tolerance());
    if (needed == null && rate != null && gap(statistics) > settings.tolerance()) {
      needed =
          (double) taken
              + Math.max(
                  1, StrictMath.log(settings.tolerance() / gap(statistics)) / StrictMath.log(rate));
    }
    int leastRounds = requireNonNullElse(Reach.leastRounds(network), 0);
    String estimate;
    if (needed != null && needed >= leastRounds) {
      estimate =
          String.format(
              Locale.ROOT,
              "; it would need about %,d rounds",
              new BigDecimal(Math.ceil(needed)).round(new MathContext(3)).toBigInteger());
    } else if (leastRounds > taken) {
      estimate =
          String.format(
              Locale.ROOT,
              "; it would need at least %,d rounds, which news from a leader takes to reach every follower",
              leastRounds);
    } else {
      return ", and the error was not falling steadily, so more rounds may not help"
          + (weights == null ? "" : "; try other weights");
    }
    return estimate + "; raise that limit" + (weights == null ? "" : ", or try other weights");
  }

  /** What a result that has converged should warn of; null if nothing. */
  @Nullable String warnings(RoundMetrics last, double extent, Leaders leaders) {
    List<String> notes =
        new ArrayList<>(UnreadKeys.warnings(scenario.network(), scenario.settings()));
    if (scenario.settings().bodies() == null
        && settings.tolerance() > COARSE * extent
        && last.error() > COARSE * COARSE * extent) {
      notes.add(
          String.format(
              Locale.ROOT,
              "warning: protocol.tolerance (%s) is large beside the states, which span only %.3g, so followers may still be far from the target; lower it",
              settings.tolerance(),
              extent));
    }
    List<String> idle =
        IntStream.range(0, leaders.ids().size())
            .filter(at -> !leaders.counts()[at])
            .mapToObj(leaders.ids()::get)
            .toList();
    if (!idle.isEmpty()) {
      notes.add(Split.idleLeaders(idle));
    }
    BodyPlan bodies = scenario.bodies();
    String walls = bodies == null ? null : bodies.warning(scenario.network());
    if (walls != null) {
      notes.add(walls);
    }
    return notes.isEmpty() ? null : String.join("; ", notes);
  }

  /** Why the followers' numbers are no longer finite. */
  String overflow(long round, RunForecast forecast) {
    String what = "the followers' numbers overflowed in round " + round;
    if (forecast.nonConvergence() != null) {
      return what + ": " + forecast.nonConvergence().why();
    }
    Double radius = weights == null ? null : weights.spectralRadius();
    return weights == null || (radius != null && radius < 1)
        ? what + ", or were not numbers: protocol.method " + settings.method() + " diverges here"
        : what + ": these weights do not converge; use weights.method equal or central";
  }
}
