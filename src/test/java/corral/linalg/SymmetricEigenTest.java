package corral.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SymmetricEigenTest {
  /** With few distinct eigenvalues most are repeated, and with one the matrix is 0. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 1_000})
  void itFindsTheEigenvaluesThatAMatrixWasMadeFrom(int distinct) {
    Random random = new Random(distinct);
    for (int size : new int[] {1, 2, 3, 10, 41}) {
      double[] made =
          random.ints(size, 0, distinct).mapToDouble(at -> at / (double) distinct).toArray();
      DMatrixRMaj matrix = RandomMatrices_DDRM.symmetricWithEigenvalues(size, random, made);
      SymmetricEigen eigen = new SymmetricEigen(size);

      assertThat(eigen.decompose(matrix.get2DData(), 0)).isTrue();

      DMatrixRMaj vectors = new DMatrixRMaj(eigen.vectors());
      DMatrixRMaj scaled = CommonOps_DDRM.mult(CommonOps_DDRM.diag(eigen.values()), vectors, null);
      assertThat(MatrixFeatures_DDRM.isOrthogonal(vectors, 1e-13)).isTrue();
      assertThat(CommonOps_DDRM.multTransA(vectors, scaled, null).data)
          .containsExactly(matrix.data, within(1e-13));
    }
  }

  @Test
  void entriesThatAreNotFiniteAreRefused() {
    for (double entry : new double[] {Double.NaN, Double.POSITIVE_INFINITY, 1e200}) {
      double[][] rows = {{1, 2, entry}, {2, 1, 0}, {entry, 0, 1}};
      assertThat(new SymmetricEigen(3).decompose(rows, 0)).isFalse();
    }
  }
}
