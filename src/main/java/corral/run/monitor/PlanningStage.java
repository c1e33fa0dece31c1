package corral.run.monitor;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeName;
import corral.run.output.PendingOutput;
import corral.run.output.Status;
import corral.run.plan.ProtocolPlan;
import corral.run.plan.ValidatedScenario;
import corral.run.plan.WeightsOutcome;
import corral.weights.Weighting;
import org.jspecify.annotations.Nullable;

/** Measures the weights, and works out what each shard is told for the protocol. */
@JsonTypeName("Planning")
record PlanningStage(@JsonProperty("found") @Nullable WeightsOutcome found) implements RunStage {
  private record Prepared(@Nullable WeightsOutcome measured, ProtocolPlan plan) {}

  @Override
  public RunStage advance(StageContext run) {
    if (found != null && found.weighting().status() == Weighting.Status.DIVERGED) {
      run.publishWeights(found);
      return run.end(
          PendingOutput.OfResult.early(Status.DIVERGED, found.weighting().advice(), null));
    }
    ValidatedScenario scenario = run.scenario();
    return run.offload(
        "plan",
        scenario.size(),
        () -> {
          WeightsOutcome measured = found == null ? null : found.measured(scenario.weightMethod());
          return new Prepared(measured, ProtocolPlan.of(scenario, measured));
        },
        prepared -> {
          if (prepared.measured() != null) {
            run.publishWeights(prepared.measured());
          }
          return ProtocolStage.begin(run, prepared.plan());
        });
  }

  @Override
  public boolean leadsTo(RunStage next) {
    return next instanceof ProtocolStage;
  }
}
