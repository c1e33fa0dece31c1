package corral.weights.admm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import corral.Fixtures;
import corral.Runs;
import corral.avro.Result;
import corral.avro.Weights;
import corral.files.ScenarioFiles;
import corral.run.client.Recording;
import corral.scenario.BadInputException;
import corral.scenario.Scenario;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected figures are the paper's Table I and those of a NumPy implementation. */
class PaperAdmmTest {
  private static final Scenario PAPER =
      Fixtures.with(
          ScenarioFiles.read("examples/paper-as-printed.json"), "protocol.method=push-sum");

  @Test
  void reproducesTableOne() {
    Recording run = Recording.of(PAPER);
    Weights weights = run.result().getWeights();
    assertThat(weights.getIterations()).isEqualTo(101);
    assertThat(weights.getRawNorm()).isCloseTo(0.7086, within(5e-5));
    assertThat(weights.getRawSpectralRadius()).isCloseTo(0.5146, within(5e-5));
    assertThat(weights.getNorm()).isCloseTo(0.7120, within(5e-5));
    assertThat(
            IntStream.of(0, 1, 9)
                .mapToDouble(at -> run.iterations().get(at).getMaxResidual())
                .toArray())
        .containsExactly(new double[] {0.056302, 0.048897, 0.033906}, within(5e-7));
    assertThat(weights.getMessages()).as("H on each of 121 edges").isEqualTo(101 * 100 * 121);
    assertThat(run.result().getRounds()).isEqualTo(26);
    assertThat(Runs.distance(run.result().getFollowers(), 5, 4.5)).isLessThan(1e-6);
  }

  @ParameterizedTest
  @CsvSource({"10, 124", "2, 418"})
  void fewerInnerRoundsTakeMoreIterations(int innerRounds, int iterations) {
    assertThat(
            Runs.result(PAPER, "weights.innerRounds=" + innerRounds).getWeights().getIterations())
        .isEqualTo(iterations);
  }

  @Test
  void agreementIsNotOptimality() {
    Weights weights =
        Runs.result(
                Fixtures.reference("random-20"),
                "weights.method=admm-paper",
                "weights.nodeWeight=0.06")
            .getWeights();
    assertThat(weights.getStatus()).isEqualTo("converged");
    assertThat(weights.getRawNorm()).isCloseTo(0.846, within(5e-4));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 10, 50})
  void tooFewInnerRoundsOnARingDivergePromptlyAndTheAdviceCuresIt(int innerRounds) {
    Scenario ring = ScenarioFiles.read("examples/ring-diverges.json");
    Result result = Runs.result(ring, "weights.innerRounds=" + innerRounds);
    assertThat(result.getStatus()).isEqualTo("diverged");
    assertThat(result.getWeights().getIterations()).isLessThan(50);
    assertThat(result.getReason()).contains("raise weights.innerRounds from " + innerRounds);
    assertThat(Runs.result(ring, "weights.innerRounds=200").getStatus()).isEqualTo("converged");
  }

  @Test
  void overflowEndsAsDiverged() {
    Result result = Runs.result(PAPER, "weights.nodeWeight=1e200");
    assertThat(result.getStatus()).isEqualTo("diverged");
    assertThat(result.getReason()).contains("weights.nodeWeight");
  }

  @Test
  void atTheIterationLimitTheProtocolRunsOnTheWeightsSoFar() {
    Result result = Runs.result(PAPER, "weights.maxIterations=10");
    assertThat(result.getWeights().getStatus()).isEqualTo("iteration-limit");
    assertThat(Runs.distance(result.getFollowers(), 5, 4.5)).isLessThan(1e-6);
  }

  @ParameterizedTest
  @ValueSource(strings = {"weights.nonnegative=true", "weights.innerRounds=2147483647"})
  void aSettingThatItCannotHonourIsRefused(String setting) {
    assertThatThrownBy(() -> Runs.result(PAPER, setting))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(setting.substring(0, setting.indexOf('=')));
  }
}
