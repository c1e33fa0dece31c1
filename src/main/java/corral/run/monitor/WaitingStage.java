package corral.run.monitor;

import com.fasterxml.jackson.annotation.JsonTypeName;
import corral.run.plan.SharedWeights;
import corral.run.plan.WeightsOutcome;
import corral.weights.WeightMethod;
import org.jspecify.annotations.Nullable;

/** Waits until the worker has room. */
@JsonTypeName("Waiting")
record WaitingStage() implements RunStage {
  @Override
  public @Nullable RunStage advance(StageContext run) {
    if (!run.admit()) {
      return null;
    }
    if (!run.scenario().findsWeights()) {
      return new PlanningStage(null);
    }
    WeightsOutcome shared = SharedWeights.of(run.scenario());
    if (shared != null) {
      return new PlanningStage(shared);
    }
    return run.scenario().weightMethod() instanceof WeightMethod.Distributed
        ? DistributedWeightsStage.begin(run)
        : new CentralWeightsStage();
  }

  @Override
  public boolean leadsTo(RunStage next) {
    return next instanceof CentralWeightsStage
        || next instanceof DistributedWeightsStage
        || next instanceof PlanningStage;
  }
}
