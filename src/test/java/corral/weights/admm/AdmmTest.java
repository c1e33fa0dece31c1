package corral.weights.admm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import corral.Fixtures;
import corral.Runs;
import corral.avro.Result;
import corral.avro.Weights;
import corral.scenario.Scenario;
import corral.weights.Networks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class AdmmTest {
  /** The optima in the table are CSDP's, to six places. */
  static Stream<Arguments> references() throws IOException {
    return Files.readAllLines(Path.of("src/test/resources/reference/expected.csv")).stream()
        .skip(1)
        .map(line -> line.split(",", -1))
        .filter(cells -> Integer.parseInt(cells[1]) <= 30)
        .flatMap(
            cells ->
                Stream.of(
                    Arguments.of(cells[0], false, Double.valueOf(cells[5])),
                    Arguments.of(cells[0], true, Double.valueOf(cells[6]))));
  }

  @ParameterizedTest
  @MethodSource("references")
  void closesTheGapAroundTheOptimum(String name, boolean nonnegative, double optimum) {
    Weights weights =
        run(Fixtures.reference(name), "weights.nonnegative=" + nonnegative).getWeights();
    assertThat(weights.getStatus()).isEqualTo("converged");
    assertThat(optimum).isBetween(weights.getLowerBound() - 1e-6, weights.getNorm() + 1e-6);
    assertThat(weights.getNorm() - weights.getLowerBound()).isLessThanOrEqualTo(1e-3);
    Networks.assertRowsSumToOne(weights, 1e-12);
  }

  @Test
  void fiveReferenceNetworksTakeUnderThreeHundredIterationsTogether() {
    assertThat(
            Stream.of("paper", "ring-12", "star-10", "barbell-14", "random-20")
                .mapToInt(name -> run(Fixtures.reference(name)).getWeights().getIterations())
                .sum())
        .isLessThan(300);
  }

  @Test
  void aTightGapFindsTheKnownOptimumOfAPath() {
    Weights weights = run(Networks.generated("path", 7), "weights.gap=1e-8").getWeights();
    assertThat(weights.getStatus()).isEqualTo("converged");
    assertThat(weights.getNorm()).isCloseTo(Math.cos(Math.PI / 7), within(1e-8));
  }

  @Test
  void anIterationTakesOneMessageOnEachEdgeOfTwoTrees() {
    Weights weights = run(Fixtures.reference("paper")).getWeights();
    assertThat(weights.getMessages()).isEqualTo(weights.getIterations() * 2L * (14 - 1));
  }

  /** A star's root has every other follower as a child, which takes several words of bits. */
  @Test
  void pastFiftyFollowersItStillFindsTheOptimum() {
    Scenario star = Networks.generated("star", 56);
    Weights weights = run(star).getWeights();
    assertThat(weights.getStatus()).isEqualTo("converged");
    assertThat(55.0 / 57).isBetween(weights.getLowerBound() - 1e-9, weights.getNorm() + 1e-9);
  }

  @ParameterizedTest
  @CsvSource({"1, false", "1, true", "15, false", "15, true"})
  void atTheLimitItPublishesUsableWeightsAndTheirTrueGap(int limit, boolean nonnegative) {
    Result result =
        run(
            Fixtures.reference("random-20"),
            "weights.maxIterations=" + limit,
            "weights.nonnegative=" + nonnegative);
    Weights weights = result.getWeights();
    assertThat(weights.getStatus()).isEqualTo("iteration-limit");
    assertThat(weights.getIterations()).isEqualTo(limit);
    assertThat(weights.getLowerBound()).isLessThan(0.7987);
    assertThat(weights.getNorm()).isStrictlyBetween(0.7987, 1.0);
    Networks.assertRowsSumToOne(weights, 1e-12);
    assertThat(result.getStatus()).isEqualTo("converged");
  }

  @ParameterizedTest
  @ValueSource(strings = {"4.9e-324", "1e-300", "1e-9", "1e9", "1e308"})
  void anAbsurdPenaltyNeverYieldsAFalseProof(String penalty) {
    Weights weights =
        run(Fixtures.reference("boyd-8"), "weights.rho=" + penalty, "weights.maxIterations=20")
            .getWeights();
    assertThat(weights.getStatus()).isIn("iteration-limit", "diverged");
    if (weights.getLowerBound() != null) {
      assertThat(0.643331).isBetween(weights.getLowerBound(), weights.getNorm());
    }
  }

  private static Result run(Scenario scenario, String... settings) {
    return Runs.result(Fixtures.with(scenario, "weights.method=admm"), settings);
  }
}
