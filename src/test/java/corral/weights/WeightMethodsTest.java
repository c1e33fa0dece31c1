package corral.weights;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import corral.Fixtures;
import corral.scenario.BadInputException;
import corral.scenario.Network;
import corral.scenario.Scenario;
import corral.scenario.generate.Recipe;
import corral.weights.choice.WeightChoice;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WeightMethodsTest {
  @ParameterizedTest
  @CsvSource({
    "1, false, admm",
    "25, false, admm",
    "26, false, funnel",
    "301, false, funnel",
    "26, true, central",
    "300, true, central",
    "301, true, equal"
  })
  void autoChoosesBySize(int followers, boolean live, String expected) {
    assertThat(chosen(Networks.generated("ring", followers), "live=" + live)).isEqualTo(expected);
  }

  @Test
  void autoPassesOverCentralWhenItRefusesTheEdges() {
    Scenario dense = Recipe.of("random", 300, 2, 1).withDegree(200).scenario();
    assertThatThrownBy(() -> chosen(dense, "weights.method=central"))
        .isInstanceOf(BadInputException.class);
    assertThat(chosen(dense, "live=true")).isEqualTo("equal");
  }

  @ParameterizedTest
  @ValueSource(strings = {"links.loss=0.1", "links.maxDelay=1"})
  void unreliableLinksGetEqualAndRefuseMethodsThatNeedEveryMessage(String links) {
    Scenario ring = Networks.generated("ring", 5);
    assertThat(chosen(ring, links)).isEqualTo("equal");
    for (String method : List.of("admm", "admm-paper", "balance")) {
      assertThatThrownBy(() -> chosen(ring, links, "weights.method=" + method))
          .hasMessageContainingAll(method, "every message", "use equal");
    }
  }

  @ParameterizedTest
  @CsvSource({"admm, 100, central", "admm-paper, 50, central", "balance, 2000, equal"})
  void pastItsLimitAMethodNamesOneThatFits(String method, int limit, String instead) {
    String setting = "weights.method=" + method;
    assertThat(chosen(Networks.generated("ring", limit), setting)).isEqualTo(method);
    assertThatThrownBy(() -> chosen(Networks.generated("ring", limit + 1), setting))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(method + " takes at most")
        .hasMessageEndingWith("use " + instead);
  }

  @Test
  void anUnknownMethodIsAnsweredWithTheKnownOnes() {
    assertThatThrownBy(() -> WeightMethods.named("best"))
        .hasMessageContainingAll("'best'", "auto", "admm-paper", "given");
  }

  private static String chosen(Scenario scenario, String... settings) {
    return WeightChoice.choose(
            Network.of(scenario), Fixtures.with(scenario, settings).settings(), true)
        .method();
  }
}
