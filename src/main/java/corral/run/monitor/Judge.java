package corral.run.monitor;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import corral.protocol.RoundStatistics;
import corral.rounds.Rows;
import corral.run.change.NetworkView;
import corral.run.change.RunForecast;
import corral.run.mail.Mail;
import corral.run.mail.ReportSchedule;
import corral.run.output.PendingOutput;
import corral.run.output.RoundMetrics;
import corral.run.output.Status;
import corral.run.plan.ValidatedScenario;
import corral.scenario.Bodies;
import corral.scenario.Network;
import corral.scenario.Settings;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Measures a protocol's rounds one by one, publishes some, and finds the last. */
final class Judge {
  @JsonProperty("reporting")
  private final ReportSchedule reporting;

  @JsonProperty("gauge")
  private ErrorMeter meter;

  @JsonProperty("startedNanos")
  private long startedNanos;

  /** The last round judged, and a plug-in's figures in it. */
  @JsonProperty("last")
  private @Nullable RoundMetrics last;

  @JsonProperty("figures")
  private Map<String, Double> figures = Map.of();

  /** The last round before a live run last changed. */
  @JsonProperty("changedAt")
  private long changedAt;

  /** That of the last round, while the judge waits for every follower's state in it. */
  @JsonProperty("verdict")
  private @Nullable Verdict verdict;

  /** The verdict that stands, if one has been given since the run last changed. */
  @JsonProperty("restsAs")
  private @Nullable Status restsAs;

  @JsonProperty("kind")
  private final RoundJudge kind;

  @JsonProperty("score")
  private @Nullable Score score;

  private @Nullable StopRule rule;

  @JsonCreator
  Judge(
      @JsonProperty("reporting") ReportSchedule reporting,
      @JsonProperty("gauge") ErrorMeter meter,
      @JsonProperty("kind") RoundJudge kind) {
    this.kind = kind;
    this.reporting = reporting;
    this.meter = meter;
  }

  static Judge of(ValidatedScenario scenario, double[] limits) {
    Network network = scenario.network();
    Bodies bodies = Bodies.of(scenario.settings(), network);
    return new Judge(
        ReportSchedule.of(scenario.settings(), network.followers(), limits.length > 0),
        ErrorMeter.of(network, limits),
        bodies == null ? new EstimateJudge() : new BodyJudge(bodies, network.dimension()));
  }

  /** A copy that later rounds leave alone. */
  Judge copy() {
    Judge copy = new Judge(reporting, meter, kind.copy());
    copy.startedNanos = startedNanos;
    copy.last = last;
    copy.figures = figures;
    copy.changedAt = changedAt;

    copy.score = score;
    copy.verdict = verdict;
    copy.restsAs = restsAs;

    return copy;
  }

  ReportSchedule reporting() {
    return reporting;
  }

  @Nullable RoundMetrics last() {
    return last;
  }

  /** The last round judged, or -1. */
  long round() {
    return last == null ? -1 : last.round();
  }

  long changedAt() {
    return changedAt;
  }

  @Nullable Verdict verdict() {
    return verdict;
  }

  boolean rests() {
    return restsAs != null;
  }

  @Nullable Status restsAs() {
    return restsAs;
  }

  /** The last round's bodies, in a run that has them. */
  double[] bodies() {
    return kind.rows();
  }

  /** A live run changes after the last round judged, and has agents in some new states. */
  void changed(List<double[]> states) {
    restsAs = null;
    changedAt = round();
    meter = meter.including(states);
  }

  /**
   * As {@link #next}, when shards will run up to some round whatever is judged. If a round is much
   * work, it stays one behind them, and has that one measured while they run the next.
   */
  boolean nextBehind(
      StageContext run, NetworkView networkView, RunForecast forecast, long granted) {
    long after = round() + 2;
    if (!kind.worksAhead() || after > granted) {
      return next(run, networkView, forecast);
    }
    List<Mail.Summary> summaries = run.shards().peek(after);
    if (summaries.isEmpty() || !next(run, networkView, forecast)) {
      return false;
    }
    if (verdict == null) {
      kind.workAhead(after, summaries);
    }
    return true;
  }

  /** Judges the next round, and says whether every shard's summary of it was in. */
  boolean next(StageContext run, NetworkView networkView, RunForecast forecast) {
    long round = round() + 1;
    ShardChannel.Round reports = run.shards().take(Mail.Phase.PROTOCOL, round, 1);
    if (reports == null) {
      return false;
    }
    StopRule stop = rule(run);
    double[] target = networkView.target(round);
    RoundJudge.Round judged =
        new RoundJudge.Round(
            run, networkView, forecast, stop, round, reports.traffic().messages() > 0, changedAt);
    ErrorMeter.Measure measure =
        kind.measure(
            judged,
            reports.summaries(),
            meter.measure(reports.summaries(), target, networkView.counting(round), stop.halts()));
    if (!measure.finite()) {
      verdict = new Verdict(Status.DIVERGED, stop.overflow(round, forecast), false, List.of());
      return true;
    }
    startedNanos = round == 0 ? run.nowNanos() : startedNanos;
    RoundStatistics statistics = measure.statistics();
    last =
        new RoundMetrics(
            round,
            statistics.spread(),
            statistics.error(),
            statistics.target(),
            Math.max(measure.outside(), last == null ? 0 : last.overshoot()),
            reports.traffic().messages() + (last == null ? 0 : last.messages()),
            run.secondsSince(startedNanos));
    figures = stop.figures(reports);
    double fromMean =
        meter.limits().length == 0 ? last.error() : meter.fromTarget(reports.summaries(), target);
    score = Score.after(score, last, fromMean, measure.pointless(), stop.scoring());
    Verdict found = kind.judge(judged, measure, restsAs);
    restsAs = found != null && found.status() == restsAs ? restsAs : null;
    verdict = rests() ? null : found;
    if (verdict != null) {
      run.shards().tellEach(shard -> new Mail.Collect(round));
    } else if (kind.shows(judged, reporting.publishes(round, changedAt), rests())) {
      publish(
          run,
          networkView,
          reports.rows(),
          reporting.stride(),
          run.scenario().settings().reportFollowers(),
          false);
    }
    return true;
  }

  /**
   * Publishes the round of the verdict, and returns the result that it would make; null until every
   * follower's state is in.
   *
   * @param ends whether the run does end with that result
   */
  PendingOutput.@Nullable OfResult conclude(
      StageContext run, NetworkView networkView, boolean ends) {
    Verdict given = requireNonNull(verdict);
    if (!given.withStates()) {
      return PendingOutput.OfResult.early(given.status(), given.reason(), last);
    }
    List<Rows> rows = run.shards().collected();
    if (rows.isEmpty()) {
      return null;
    }
    RoundMetrics metrics = requireNonNull(last);
    boolean wanted = run.scenario().settings().reportFollowers() != Settings.NO_STATES;
    verdict = null;
    restsAs = given.status();
    FollowerStates all = publish(run, networkView, rows, wanted ? 1 : 0, Integer.MAX_VALUE, ends);
    String reason =
        given.status() == Status.CONVERGED && ends
            ? rule(run).warnings(metrics, meter.extent(), networkView.leaders(metrics.round()))
            : given.reason();
    return new PendingOutput.OfResult(given.status(), reason, metrics, all.states(), all.ids());
  }

  /** Publishes the last round, with every so many followers' states, and returns those. */
  private FollowerStates publish(
      StageContext run,
      NetworkView networkView,
      List<Rows> reports,
      int stride,
      int most,
      boolean ends) {
    RoundMetrics metrics = requireNonNull(last);
    RoundJudge.Listed listed = kind.list(run, networkView, metrics.round(), reports, stride, most);
    FollowerStates states = listed.states();
    run.publish(
        new PendingOutput.OfDetails(
            metrics.round(),
            ends,
            kind.leaders(networkView, metrics.round()),
            figures,
            ends && score != null ? score.measures() : Map.of(),
            listed.bodies()));
    run.publish(states.toOutput(metrics, restsAs == Status.CONVERGED));
    return states;
  }

  private StopRule rule(StageContext run) {
    if (rule == null) {
      rule = new StopRule(run.scenario(), run.weights());
    }
    return rule;
  }
}
