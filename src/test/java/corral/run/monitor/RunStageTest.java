package corral.run.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import corral.Fixtures;
import java.util.List;
import org.junit.jupiter.api.Test;

class RunStageTest {
  @Test
  void aRunCannotSkipOrGoBackAStageButCanAlwaysEnd() {
    RunStage waiting = new WaitingStage();
    RunStage planning = new PlanningStage(null);
    RunStage ended = new EndedStage();
    assertThat(waiting.then(planning)).isSameAs(planning);
    assertThat(planning.then(ended)).isSameAs(ended);
    assertThatThrownBy(() -> planning.then(waiting))
        .hasMessage("PlanningStage cannot lead to WaitingStage");
    assertThatThrownBy(() -> ended.then(waiting)).isInstanceOf(IllegalStateException.class);
    assertThatThrownBy(
            () -> new CheckingStage(Fixtures.reference("paper"), List.of()).then(planning))
        .isInstanceOf(IllegalStateException.class);
  }
}
