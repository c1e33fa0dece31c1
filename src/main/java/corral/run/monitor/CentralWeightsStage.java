package corral.run.monitor;

import com.fasterxml.jackson.annotation.JsonTypeName;
import corral.rounds.Traffic;
import corral.run.output.PendingOutput;
import corral.run.plan.ValidatedScenario;
import corral.run.plan.WeightsOutcome;
import corral.weights.WeightMethod;
import corral.weights.Weighting;

/** Finds the weights in one place. */
@JsonTypeName("Solving")
record CentralWeightsStage() implements RunStage {
  @Override
  public RunStage advance(StageContext run) {
    ValidatedScenario scenario = run.scenario();
    return run.offload(
        scenario.settings().weights().method(),
        scenario.size(),
        () -> solve(scenario),
        found -> {
          found
              .weighting()
              .history()
              .forEach(iteration -> run.publish(new PendingOutput.OfIteration(iteration)));
          return new PlanningStage(found);
        });
  }

  private static WeightsOutcome solve(ValidatedScenario scenario) {
    long started = System.nanoTime();
    Weighting weighting =
        ((WeightMethod.Direct) scenario.weightMethod())
            .solve(scenario.network(), scenario.settings().weights());
    return new WeightsOutcome(
        weighting, null, null, Traffic.NONE, (System.nanoTime() - started) / 1e9);
  }

  @Override
  public boolean leadsTo(RunStage next) {
    return next instanceof PlanningStage;
  }
}
