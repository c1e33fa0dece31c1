package corral.weights.admm;

import corral.plugin.Layout;
import corral.plugin.Scalar;
import corral.plugin.Vector;
import corral.weights.Iteration;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** One iteration's reports, one after another. */
record Reports(int followers, double[] values) {
  /** One follower's report. */
  static final class Fields {
    final Scalar residual;
    final Scalar objective;

    /** Its own row of its own copy of A1. */
    final Vector row;

    /** N numbers that depend on the method. */
    final Vector extra;

    final Vector all;

    /** Declares a report as the next fields of a layout. */
    Fields(Layout layout, int followers) {
      Vector start = layout.vector(0);
      residual = layout.scalar();
      objective = layout.scalar();
      row = layout.vector(followers);
      extra = layout.vector(followers);
      all = layout.from(start);
    }
  }

  /** The figures to publish, with the method's bounds if it has any. */
  Iteration figures(int iteration, @Nullable Double lowerBound, @Nullable Double upperBound) {
    double[] residuals = each().mapToDouble(report -> report.residual.get()).toArray();
    double[] objectives = each().mapToDouble(report -> report.objective.get()).toArray();
    double largest = Arrays.stream(residuals).max().orElseThrow();
    return new Iteration(iteration, largest, lowerBound, upperBound, residuals, objectives);
  }

  /** The followers' own rows, stacked. */
  DMatrixRMaj rows() {
    return new DMatrixRMaj(each().map(report -> report.row.toArray()).toArray(double[][]::new));
  }

  /** The followers' extras, stacked as rows. */
  DMatrixRMaj extras() {
    return new DMatrixRMaj(each().map(report -> report.extra.toArray()).toArray(double[][]::new));
  }

  private Stream<Fields> each() {
    return IntStream.range(0, followers)
        .mapToObj(
            follower -> {
              Layout layout = new Layout();
              Fields report = new Fields(layout, followers);
              layout.bind(values, follower * layout.size());
              return report;
            });
  }
}
