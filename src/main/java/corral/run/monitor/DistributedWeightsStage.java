package corral.run.monitor;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeName;
import corral.rounds.ProgramSpec;
import corral.rounds.Stepper;
import corral.rounds.Superstep;
import corral.rounds.Traffic;
import corral.run.mail.Mail;
import corral.run.mail.Mail.Phase;
import corral.run.mail.ReportSchedule;
import corral.run.mail.ReportTable;
import corral.run.output.PendingOutput;
import corral.run.plan.ValidatedScenario;
import corral.run.plan.WeightsOutcome;
import corral.scenario.WeightSettings;
import corral.weights.Referee;
import corral.weights.WeightMethod;
import org.jspecify.annotations.Nullable;

/**
 * The followers find the weights among themselves, and the method's referee judges each iteration.
 */
@JsonTypeName("Negotiating")
final class DistributedWeightsStage implements RunStage {
  /** Shards may be about this many rounds ahead of the referee, and at least two iterations. */
  private static final int LEAD_ROUNDS = 32;

  /** Rounds in an iteration. */
  @JsonProperty("length")
  private int length;

  /** The next iteration to judge; 0 stands for the start, which is not judged. */
  @JsonProperty("iteration")
  private int iteration;

  /** The last iteration that shards may run. */
  @JsonProperty("granted")
  private int granted;

  @JsonProperty("memory")
  private double[] memory = {};

  @JsonProperty("traffic")
  private Traffic traffic = Traffic.NONE;

  @JsonProperty("startedNanos")
  private long startedNanos;

  private @Nullable Referee referee;

  static DistributedWeightsStage begin(StageContext run) {
    ValidatedScenario scenario = run.scenario();
    WeightMethod.Distributed method = (WeightMethod.Distributed) scenario.weightMethod();
    WeightSettings settings = scenario.settings().weights();
    ProgramSpec program = method.spec(scenario.network(), settings);
    double[][] allInitialValues = method.allInitialValues(scenario.network(), settings);
    run.shards()
        .start(
            Phase.WEIGHTS,
            ReportSchedule.IN_FULL,
            scenario
                .wirings(scenario.network().followerGraph(), new double[0], false)
                .<Stepper.Position>map(
                    wiring ->
                        Superstep.Saved.first(program, wiring, agent -> allInitialValues[agent]))
                .toList(),
            0);
    DistributedWeightsStage stage = new DistributedWeightsStage();
    stage.length = method.program(program).roundsPerReport();
    stage.memory = stage.referee(scenario).initialMemory();
    stage.startedNanos = run.nowNanos();
    stage.grant(run);
    return stage;
  }

  @Override
  public @Nullable RunStage advance(StageContext run) {
    ShardChannel.Round round = run.shards().take(Phase.WEIGHTS, (long) iteration * length, length);
    if (round == null) {
      return null;
    }
    traffic = traffic.plus(round.traffic());
    if (iteration > 0) {
      double[] reports =
          ReportTable.join(
              round.rows(),
              run.scenario().network().followers(),
              1,
              round.summaries().get(0).lowest().length);
      Referee.Ruling ruling = referee(run.scenario()).judge(iteration, reports, memory);
      if (ruling.figures() != null) {
        run.publish(new PendingOutput.OfIteration(ruling.figures()));
      }
      if (ruling.outcome() != null) {
        return new PlanningStage(
            new WeightsOutcome(
                ruling.outcome(), null, null, traffic, run.secondsSince(startedNanos)));
      }
    }
    grant(run);
    iteration++;
    return this;
  }

  private void grant(StageContext run) {
    int lead = Math.max(2, LEAD_ROUNDS / length);
    if (granted - iteration <= lead / 2) {
      granted = iteration + lead;
      run.shards()
          .tellEach(
              shard -> new Mail.Proceed(Phase.WEIGHTS, -1, (long) granted * length, -1, 0, null));
    }
  }

  private Referee referee(ValidatedScenario scenario) {
    if (referee == null) {
      referee =
          ((WeightMethod.Distributed) scenario.weightMethod())
              .referee(scenario.network(), scenario.settings().weights());
    }
    return referee;
  }

  @Override
  public boolean leadsTo(RunStage next) {
    return next instanceof PlanningStage;
  }

  @Override
  public boolean awaitsMail() {
    return true;
  }

  @Override
  public RunStage copy() {
    DistributedWeightsStage copy = new DistributedWeightsStage();
    copy.length = length;
    copy.iteration = iteration;
    copy.granted = granted;
    copy.memory = memory.clone();
    copy.traffic = traffic;
    copy.startedNanos = startedNanos;
    return copy;
  }
}
