package bench;

import corral.linalg.Cholesky;
import corral.linalg.Dense;
import corral.linalg.Spectra;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.CommonOps_MT_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_MT_DDRM;

/** The kernels of {@code corral.linalg} beside the quicker of EJML's routines for the same work. */
final class Kernels {
  /** The followers of the largest reference network. */
  private static final int SIZE = 400;

  private Kernels() {}

  static void measure(Map<String, Object> figures) {
    DMatrixRMaj any = RandomMatrices_DDRM.rectangle(SIZE, SIZE, -1, 1, new Random(1));
    DMatrixRMaj definite = RandomMatrices_DDRM.symmetricPosDef(SIZE, new Random(1));
    figures.put(
        "a product",
        times(
            () -> Dense.multiply(any.get2DData(), any.get2DData()),
            () -> CommonOps_DDRM.mult(any, any, null),
            () -> CommonOps_MT_DDRM.mult(any, any, null)));
    figures.put(
        "a Cholesky factor",
        times(
            () -> Cholesky.ofDefinite(definite.get2DData()),
            () -> DecompositionFactory_DDRM.chol(SIZE, true).decompose(definite.copy()),
            () -> DecompositionFactory_MT_DDRM.chol(SIZE, true).decompose(definite.copy())));
    figures.put(
        "an inverse",
        times(
            () -> Cholesky.ofDefinite(definite.get2DData()).inverse(),
            () -> CommonOps_DDRM.invertSPD(definite, definite.createLike())));
    figures.put(
        "the norm",
        times(() -> Spectra.norm(any), () -> SingularOps_DDRM.singularValues(any.copy())));
    figures.put(
        "the spectral radius",
        times(
            () -> Spectra.spectralRadius(any),
            () -> DecompositionFactory_DDRM.eig(SIZE, false, false).decompose(any.copy())));
  }

  private static List<Double> times(Runnable ours, Runnable... theirs) {
    return List.of(
        best(ours), Arrays.stream(theirs).mapToDouble(Kernels::best).min().orElseThrow());
  }

  /** The least time in two seconds of runs. */
  private static double best(Runnable work) {
    double best = Double.POSITIVE_INFINITY;
    for (long end = System.nanoTime() + 2_000_000_000L; System.nanoTime() < end; ) {
      best = Math.min(best, Measure.seconds(work));
    }
    return best;
  }
}
