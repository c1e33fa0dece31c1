package corral.weights.admm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import corral.linalg.Spectra;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PrimalStepTest {
  static IntStream seeds() {
    return IntStream.range(0, 60);
  }

  /**
   * X is optimal if it is feasible, λ has the right signs, and G = Nρ·P(V − eᵢλᵀ − X)P is a
   * subgradient of the norm at X − J: ‖G‖* ≤ 1 and ⟨G, X − J⟩ = ‖X − J‖₂.
   */
  @ParameterizedTest
  @MethodSource("seeds")
  void aColdStartMeetsTheOptimalityConditions(int seed) {
    Random random = new Random(seed);
    int size = 2 + random.nextInt(14);
    int self = random.nextInt(size);
    boolean nonnegative = seed % 2 == 0;
    double penalty = Math.pow(10, random.nextDouble(-2, 1));
    boolean[] allowed = new boolean[size];
    for (int column = 0; column < size; column++) {
      allowed[column] = column == self || random.nextInt(3) == 0;
    }
    DMatrixRMaj wanted =
        switch (seed % 5) {
          case 0 -> new DMatrixRMaj(size, size);
          case 1 -> CommonOps_DDRM.identity(size);
          default -> RandomMatrices_DDRM.rectangle(size, size, -1, 1, random);
        };
    DMatrixRMaj found = wanted.copy();
    double[] multipliers = new double[size];
    double norm =
        new PrimalStep(size, nonnegative, false)
            .solve(self, allowed, penalty, 1e-10, found.data, multipliers);

    for (int column = 0; column < size; column++) {
      double entry = found.get(self, column);
      double slack = nonnegative ? Math.min(entry, -multipliers[column]) : multipliers[column];
      assertThat(allowed[column] ? slack : entry).isCloseTo(0, within(1e-9));
      assertThat(CommonOps_DDRM.sumRows(found, null).get(column)).isCloseTo(1, within(1e-10));
      assertThat(CommonOps_DDRM.sumCols(found, null).get(column)).isCloseTo(1, within(1e-10));
      wanted.add(self, column, -multipliers[column]);
    }
    DMatrixRMaj centring = Spectra.minusAverage(CommonOps_DDRM.identity(size));
    CommonOps_DDRM.subtractEquals(wanted, found);
    DMatrixRMaj subgradient =
        CommonOps_DDRM.mult(
            size * penalty, centring, CommonOps_DDRM.mult(wanted, centring, null), null);
    DMatrixRMaj difference = Spectra.minusAverage(found);
    assertThat(norm).isCloseTo(Spectra.norm(difference), within(1e-9));
    assertThat(Spectra.nuclearNorm(subgradient)).isLessThan(1 + 1e-7);
    assertThat(VectorVectorMult_DDRM.innerProd(subgradient, difference))
        .isCloseTo(norm, within(1e-7));
  }

  /** Without its first-order part, the step would be off by about the nudge. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anExtrapolatedStepIsOffOnlyByTheSecondOrder(boolean nonnegative) {
    Random random = new Random(1);
    boolean[] allowed = new boolean[12];
    Arrays.fill(allowed, 0, 5, true);
    double[] wanted = random.doubles(12 * 12, -0.5, 0.5).toArray();
    double[] exact = wanted.clone();
    double[] multipliers = new double[12];
    double norm =
        new PrimalStep(12, nonnegative, false).solve(2, allowed, 0.05, 1e-12, exact, multipliers);
    Arrays.setAll(multipliers, at -> multipliers[at] + (at < 5 ? 0 : 1e-4 * (at % 3 - 1)));

    assertThat(
            new PrimalStep(12, nonnegative, true)
                .solve(2, allowed, 0.05, 1e-7, wanted, multipliers))
        .isCloseTo(norm, within(1e-7));
    assertThat(wanted).containsExactly(exact, within(1e-7));
  }

  @Test
  void overflowGivesNotANumberInPlaceOfAnException() {
    double[] matrix = {1e200, 0, 0, 0, 1, 0, 0, 0, Double.NaN};
    boolean[] allowed = {true, true, false};
    assertThat(new PrimalStep(3, false, false).solve(0, allowed, 5, 1e-9, matrix, new double[3]))
        .isNaN();
    assertThat(Arrays.stream(matrix).allMatch(Double::isNaN)).isTrue();
  }
}
