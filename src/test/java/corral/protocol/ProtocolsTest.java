package corral.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import corral.Fixtures;
import corral.Runs;
import corral.avro.Convergence;
import corral.avro.Result;
import corral.run.client.Recording;
import corral.scenario.Agent;
import corral.scenario.BadInputException;
import corral.scenario.Edge;
import corral.scenario.Scenario;
import corral.scenario.Settings;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

class ProtocolsTest {
  private static final Scenario PAPER =
      Fixtures.with(Fixtures.reference("paper"), "weights.method=equal");

  @ParameterizedTest
  @CsvFileSource(resources = "/reference/expected.csv", numLinesToSkip = 1)
  void pushSumOnEqualWeightsTakesTheRoundsThatNumPyCounts(ArgumentsAccessor row) {
    Result result = Runs.result(Fixtures.reference(row.getString(0)), "weights.method=equal");
    assertThat(result.getStatus()).isEqualTo("converged");
    assertThat(result.getRounds()).isEqualTo(row.getLong(8));
    assertThat(result.getWeights().getSpectralRadius()).isCloseTo(row.getDouble(7), within(1e-6));
    assertThat(Runs.distance(result.getFollowers(), row.getDouble(3), row.getDouble(4)))
        .isLessThanOrEqualTo(1e-6);
    assertThat(result.getOvershoot()).isLessThan(1e-12);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 3.32145945, 4.90693985, 5.5875",
    "100, 4.96206542, 4.51312027, 0.339687",
    "1000, 4.99616178, 4.50132751, 0.037694"
  })
  void algorithmOneErrsAsOneOverTheRound(int round, double x, double y, double error) {
    Result result =
        Runs.result(PAPER, "protocol.method=push-sum-paper", "protocol.maxRounds=" + round);
    assertThat(result.getStatus()).isEqualTo("round-limit");
    assertThat(Runs.distance(Map.of("F1", result.getFollowers().get("F1")), x, y)).isLessThan(1e-8);
    assertThat(result.getMaxError()).isCloseTo(error, within(round == 1 ? 1e-4 : 1e-6));
  }

  @Test
  void algorithmOneStopsFarFromTheTargetAndSaysHowFar() {
    Result result = Runs.result(PAPER, "protocol.method=push-sum-paper");
    assertThat(result.getRounds()).isEqualTo(6166);
    assertThat(result.getMaxError()).isCloseTo(0.006176, within(1e-6));
  }

  @Test
  void classicEndsInsideTheHullWithoutConsensus() {
    Result result =
        Runs.result(
            PAPER,
            "protocol.method=classic",
            "protocol.tolerance=1e-10",
            "protocol.stepSize=0.133");
    assertThat(result.getStatus()).isEqualTo("converged");
    assertThat(result.getWeights()).isNull();
    assertThat(Runs.distance(Map.of("F1", result.getFollowers().get("F1")), 5.60935776, 3.95149171))
        .isLessThan(1e-8);
  }

  @Test
  void classicRefusesAStepPastItsBound() {
    assertThatThrownBy(
            () -> Runs.result(PAPER, "protocol.method=classic", "protocol.stepSize=0.134"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("below 0.13333");
  }

  @ParameterizedTest
  @CsvSource({
    "protocol.method=classic, use push-sum",
    "protocol.method=push-sum-paper, use push-sum",
    "weights.method=admm-paper, use equal"
  })
  void whatIsNotSafeOnLossyLinksIsRefusedWithWhatIs(String setting, String remedy) {
    assertThatThrownBy(() -> Runs.result(PAPER, "links.loss=0.1", setting))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("not safe", remedy);
  }

  @Test
  void aToleranceOfZeroRunsToTheLimitAndReportsThinOut() {
    Recording recording =
        Recording.of(Fixtures.with(PAPER, "protocol.tolerance=0", "protocol.maxRounds=1234"));
    assertThat(recording.result().getStatus()).isEqualTo("round-limit");
    assertThat(recording.rounds())
        .extracting(Convergence::getRound)
        .hasSize(101 + 90 + 3)
        .contains(0L, 99L, 100L, 110L)
        .endsWith(990L, 1000L, 1100L, 1200L, 1234L);
    assertThat(recording.result().getMessages()).isEqualTo(1234 * 121 + 10);
  }

  @Test
  void oneFollowerTakesTheMeanInOneRound() {
    Scenario scenario =
        new Scenario(
            "one",
            List.of(new Agent("a", 1, 2, 3), new Agent("b", 3, 4, 5), new Agent("f", 0, 0, 0)),
            List.of(
                new Edge("a", "f"),
                new Edge("b", "f"),
                new Edge("b", "f"),
                new Edge("f", "f"),
                new Edge("a", "a")),
            Settings.DEFAULTS);
    Result result = Runs.result(scenario);
    assertThat(result.getRounds()).isEqualTo(1);
    assertThat(result.getFollowers()).isEqualTo(Map.of("f", List.of(2.0, 3.0, 4.0)));
  }
}
