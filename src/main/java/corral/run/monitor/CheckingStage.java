package corral.run.monitor;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeName;
import corral.run.input.AgentRecords;
import corral.run.input.Input;
import corral.scenario.Scenario;
import java.util.List;

/** Validates a scenario, given whole or as a header and nodes. */
@JsonTypeName("Checking")
record CheckingStage(
    @JsonProperty("scenario") Scenario scenario, @JsonProperty("nodes") List<Input.Node> nodes)
    implements RunStage {
  @Override
  public RunStage advance(StageContext run) {
    return run.validate(
        scenario.agents().size() + scenario.edges().size() + nodes.size(),
        () -> nodes.isEmpty() ? scenario : AgentRecords.join(scenario, nodes));
  }

  @Override
  public boolean leadsTo(RunStage next) {
    return next instanceof WaitingStage;
  }
}
