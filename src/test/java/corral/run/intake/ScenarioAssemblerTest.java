package corral.run.intake;

import static org.assertj.core.api.Assertions.assertThat;

import corral.run.input.Input.Member;
import corral.run.input.Input.Node;
import corral.run.input.Origin;
import corral.scenario.Agent;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ScenarioAssemblerTest {
  private static final Origin ORIGIN = Origin.of("agents", 0, 0, 0, new byte[0]);
  private static final double[] NONE = {};

  private static Member report(double time, boolean fail) {
    Agent agent = new Agent("F1", time, 0);
    return new Member(
        ORIGIN,
        "fleet",
        "",
        new Node(agent, List.of(), NONE, NONE, false, Map.of(), List.of(), fail, time, null));
  }

  @Test
  void aRobotThatReportsToNoRunLeavesItsNewestPositionAndNoPile() {
    ScenarioAssembler assembler = new ScenarioAssembler(ScenarioAssembler.Parts.none(ORIGIN));
    for (int time = 1; time <= 20_000; time++) {
      assembler.add(report(time, false));
    }
    assembler.add(report(5, false));
    assembler.add(report(20_001, true));
    assembler.add(report(20_002, false));
    assertThat(assembler.updates("fleet", "", 1))
        .hasSizeLessThan(1_100)
        .extracting(member -> member.node().time())
        .endsWith(20_000.0, 20_001.0, 20_002.0);
  }
}
