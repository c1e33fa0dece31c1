package corral.run.monitor;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeName;
import corral.protocol.Protocol;
import corral.protocol.Target;
import corral.run.mail.Mail;
import corral.run.mail.Mail.Phase;
import corral.run.mail.ReportSchedule;
import corral.run.mail.ReportTable;
import corral.run.output.PendingOutput;
import corral.run.output.RoundMetrics;
import corral.run.output.Status;
import corral.run.plan.ProtocolPlan;
import corral.run.plan.ValidatedScenario;
import corral.run.plan.WeightsOutcome;
import corral.scenario.Network;
import corral.scenario.ProtocolSettings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The followers run the protocol, and the monitor judges each round. */
@JsonTypeName("Converging")
final class ProtocolStage implements RunStage {
  /** Shards keep the reports of the rounds that they are ahead by: about this many numbers. */
  private static final int LEAD_NUMBERS = 1_000_000;

  @JsonProperty("reporting")
  private final ReportSchedule reporting;

  @JsonProperty("gauge")
  private ErrorMeter meter;

  @JsonProperty("startedNanos")
  private long startedNanos;

  /** The last round judged. */
  @JsonProperty("last")
  private @Nullable RoundMetrics last;

  /** The last round that shards may run. */
  @JsonProperty("granted")
  private long granted;

  /** The last round before live leaders changed. */
  @JsonProperty("changedAt")
  private long changedAt;

  /** Why the monitor is waiting for every follower's state at the last round, if it is. */
  @JsonProperty("collecting")
  private @Nullable Status collecting;

  /** A live run has settled since its leaders last changed. */
  @JsonProperty("settled")
  private boolean settled;

  /** A live run's next stride is on its way through the feedback topic. */
  @JsonProperty("proposed")
  private boolean proposed;

  /**
   * The shards are known to have been started. Release 0.1.0 could take a checkpoint between
   * planning and sending, so its stages that have judged no round send their plan again.
   */
  @JsonProperty("begun")
  private boolean begun;

  private @Nullable Target target;
  private @Nullable Protocol protocol;

  @JsonCreator
  ProtocolStage(
      @JsonProperty("reporting") ReportSchedule reporting,
      @JsonProperty("gauge") ErrorMeter meter) {
    this.reporting = reporting;
    this.meter = meter;
  }

  static ProtocolStage begin(StageContext run, ProtocolPlan plan) {
    return new ProtocolStage(
            plan.starts().get(0).reporting(),
            ErrorMeter.of(run.scenario().network(), plan.limits()))
        .start(run, plan);
  }

  private ProtocolStage start(StageContext run, ProtocolPlan plan) {
    run.shards().tellEach(plan.starts()::get);
    grant(run, -1, -1, List.of());
    begun = true;
    return this;
  }

  @Override
  public RunStage copy() {
    ProtocolStage copy = new ProtocolStage(reporting, meter);
    copy.startedNanos = startedNanos;
    copy.last = last;
    copy.granted = granted;
    copy.changedAt = changedAt;
    copy.collecting = collecting;
    copy.settled = settled;
    copy.proposed = proposed;
    copy.begun = begun;
    return copy;
  }

  @Nullable RoundMetrics last() {
    return last;
  }

  @Override
  public boolean awaitsMail() {
    return !settled || proposed || judged() < granted;
  }

  private long judged() {
    return last == null ? -1 : last.round();
  }

  @Override
  public @Nullable RunStage advance(StageContext run) {
    if (!begun && last == null) {
      ValidatedScenario scenario = run.scenario();
      WeightsOutcome weights = run.weights();
      return run.offload(
          "plan",
          scenario.size(),
          () -> ProtocolPlan.of(scenario, weights),
          plan -> start(run, plan));
    }
    if (collecting != null) {
      return collect(run, collecting, requireNonNull(last));
    }
    LiveLeaders live = run.live();
    if (live != null && judged() == granted) {
      return stride(run, live);
    }
    ShardChannel.Round round = run.shards().take(Phase.PROTOCOL, judged() + 1, 1);
    if (round == null) {
      return null;
    }
    RunStage next = judge(run, round, judged() + 1);
    if (next == this && live == null && collecting == null && granted - judged() <= lead(run) / 2) {
      grant(run, -1, judged(), List.of());
    }
    return next;
  }

  private RunStage judge(StageContext run, ShardChannel.Round reports, long round) {
    ValidatedScenario scenario = run.scenario();
    if (target == null || protocol == null) {
      target = new Target(scenario.network());
      protocol = scenario.protocol();
    }
    LiveLeaders live = run.live();
    double[] aim = live != null ? live.target() : target.at(round);
    ErrorMeter.Measure measure = meter.measure(reports.summaries(), aim);
    if (!measure.finite()) {
      String reason =
          "the followers' numbers overflowed in round "
              + round
              + (protocol.usesWeights()
                  ? ": these weights do not converge; use weights.method equal or central"
                  : ", or were not numbers");
      return run.end(PendingOutput.OfResult.early(Status.DIVERGED, reason, last));
    }
    if (round == 0) {
      startedNanos = run.nowNanos();
    }
    Protocol.Standing standing = measure.standing();
    last =
        new RoundMetrics(
            round,
            standing.spread(),
            standing.error(),
            aim,
            Math.max(measure.outside(), last == null ? 0 : last.overshoot()),
            reports.traffic().messages() + (last == null ? 0 : last.messages()),
            run.secondsSince(startedNanos));
    if (settled) {
      return this; // The rest of a live run's stride.
    }
    ProtocolSettings settings = scenario.settings().protocol();
    if (round > 0
        && settings.tolerance() > 0
        && !target.moving(round)
        && protocol.settled(standing, settings.tolerance())) {
      collecting = Status.CONVERGED;
    } else if (round - changedAt >= settings.maxRounds()) {
      collecting = Status.ROUND_LIMIT;
    }
    if (collecting != null) {
      run.shards().tellEach(shard -> new Mail.Collect(round));
    } else if (reporting.publishes(round, changedAt)) {
      double[] states =
          ReportTable.join(
              reports.rows(), scenario.network().followers(), reporting.stride(), aim.length);
      run.publish(new PendingOutput.OfRound(last, false, reporting.stride(), states));
    }
    return this;
  }

  private @Nullable RunStage collect(StageContext run, Status status, RoundMetrics metrics) {
    List<Mail.Rows> rows = run.shards().collected();
    if (rows.isEmpty()) {
      return null;
    }
    Network network = run.scenario().network();
    double[] states = ReportTable.join(rows, network.followers(), 1, network.dimension());
    boolean converged = status == Status.CONVERGED;
    run.publish(new PendingOutput.OfRound(metrics, converged, 1, states));
    collecting = null;
    if (converged && run.live() != null) {
      settled = true;
      return this;
    }
    String reason =
        converged
            ? null
            : "stopped at protocol.maxRounds before reaching the tolerance; raise that limit, or try other weights";
    return run.end(new PendingOutput.OfResult(status, reason, metrics, states));
  }

  /** Between a live run's strides: adopts the next, proposes one, or rests. */
  private @Nullable RunStage stride(StageContext run, LiveLeaders live) {
    Mail.Stride stride = run.shards().agreed();
    if (stride == null) {
      if (!proposed) {
        Mail.Stride proposal = live.propose(granted);
        if (!settled || changes(proposal)) {
          run.shards().propose(proposal);
          proposed = true;
        }
      }
      return null;
    }
    proposed = false;
    if (changes(stride)) {
      settled = false;
      changedAt = granted;
      meter = meter.including(stride.changed().stream().map(Mail.Leader::state).toList());
    }
    grant(run, granted, granted, live.adopt(stride));
    return this;
  }

  private static boolean changes(Mail.Stride stride) {
    return !stride.changed().isEmpty() || !stride.left().isEmpty();
  }

  private void grant(StageContext run, long after, long judged, List<Mail.Injection> injections) {
    granted = judged + lead(run);
    int[] shardOf = run.scenario().shardOf();
    run.shards()
        .tellEach(
            shard ->
                new Mail.Proceed(
                    Phase.PROTOCOL,
                    after,
                    granted,
                    judged,
                    changedAt,
                    injections.stream()
                        .filter(injection -> shardOf[injection.agent()] == shard)
                        .toList()));
  }

  private static int lead(StageContext run) {
    Network network = run.scenario().network();
    return Math.max(
        4, Math.min(32, LEAD_NUMBERS / (network.followers() * (network.dimension() + 1))));
  }
}
