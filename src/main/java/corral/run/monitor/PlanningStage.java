package corral.run.monitor;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeName;
import corral.run.live.LiveRun;
import corral.run.mail.Mail;
import corral.run.output.PendingOutput;
import corral.run.output.RoundMetrics;
import corral.run.output.Status;
import corral.run.plan.SharedWeights;
import corral.run.plan.ValidatedScenario;
import corral.run.plan.WeightsOutcome;
import corral.weights.Weighting;
import org.jspecify.annotations.Nullable;

/**
 * Measures the weights, and works out what each shard is told for the protocol.
 *
 * @param found null if the protocol uses none, or they have been published
 * @param sofar for a live run that goes on with new shards, its rounds until now
 */
@JsonTypeName("Planning")
record PlanningStage(
    @JsonProperty("found") @Nullable WeightsOutcome found,
    @JsonProperty("sofar") @Nullable Judge sofar)
    implements RunStage {

  private record Prepared(@Nullable WeightsOutcome measured, ProtocolPlan plan) {}

  PlanningStage(@Nullable WeightsOutcome found) {
    this(found, null);
  }

  @Override
  public RunStage advance(StageContext run) {
    if (found != null && found.weighting().status() == Weighting.Status.DIVERGED) {
      publish(run, found);
      return run.end(
          PendingOutput.OfResult.early(Status.DIVERGED, found.weighting().advice(), null));
    }
    ValidatedScenario scenario = run.scenario();
    WeightsOutcome published = run.weights();
    LiveRun live = run.live();
    return run.offload(
        "plan",
        scenario.size(),
        () -> {
          WeightsOutcome measured =
              found == null ? published : found.measured(scenario.weightMethod());
          long round = sofar == null ? 0 : sofar.round() + 1;
          return new Prepared(
              measured,
              ProtocolPlan.of(scenario, measured, live == null ? null : live.networkView(), round));
        },
        prepared -> begin(run, prepared));
  }

  private RunStage begin(StageContext run, Prepared prepared) {
    if (found != null) {
      publish(run, requireNonNull(prepared.measured()));
    }
    ProtocolPlan plan = prepared.plan();
    Judge judge = sofar != null ? sofar.copy() : Judge.of(run.scenario(), plan.limits());
    run.shards()
        .start(
            Mail.Phase.PROTOCOL, judge.reporting(), plan.positions(), run.scenario().shardBytes());
    return run.live() == null
        ? ScriptedStage.begin(run, judge, plan.forecast())
        : LiveStage.begin(run, judge, plan.forecast().nonConvergence());
  }

  private static void publish(StageContext run, WeightsOutcome weights) {
    SharedWeights.offer(run.scenario(), weights);
    run.publishWeights(weights);
  }

  @Override
  public @Nullable RoundMetrics last() {
    return sofar == null ? null : sofar.last();
  }

  @Override
  public boolean leadsTo(RunStage next) {
    return next instanceof ScriptedStage || next instanceof LiveStage;
  }
}
