package corral.linalg;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.ejml.data.Complex_F64;

/**
 * The eigenvalues of an upper Hessenberg matrix by Francis's double-shift QR steps, in O(N³).
 *
 * <p>It breaks a stall with seeded random shifts, and relaxes its test for a negligible entry for
 * as long as the stall lasts, so it always ends.
 */
final class HessenbergQr {
  private static final int PATIENCE = 10;

  private final double[][] rows;
  private final Random random = new Random(1);
  private final List<Complex_F64> found = new ArrayList<>();

  private HessenbergQr(double[][] rows) {
    this.rows = rows;
  }

  /** Overwrites the matrix, which must be finite and scaled to have entries of the order of 1. */
  static List<Complex_F64> eigenvalues(double[][] rows) {
    return new HessenbergQr(rows).deflateAll();
  }

  private List<Complex_F64> deflateAll() {
    int last = rows.length - 1;
    int stalled = 0;
    while (last >= 0) {
      double negligible = Math.scalb(Math.ulp(1.0), stalled / PATIENCE);
      int first = last;
      while (first > 0 && Math.abs(rows[first][first - 1]) > negligible) {
        first--;
      }
      if (first > 0) {
        rows[first][first - 1] = 0;
      }
      if (last - first >= 2) {
        stalled++;
        sweep(first, last, stalled % PATIENCE == 0);
        continue;
      }
      if (first == last) {
        found.add(new Complex_F64(rows[last][last], 0));
      } else {
        found.addAll(cornerEigenvalues(last));
      }
      last = first - 1;
      stalled = 0;
    }
    return found;
  }

  /** The eigenvalues of the 2×2 block that ends at {@code last}. */
  private List<Complex_F64> cornerEigenvalues(int last) {
    double mean = (rows[last - 1][last - 1] + rows[last][last]) / 2;
    double half = (rows[last - 1][last - 1] - rows[last][last]) / 2;
    double discriminant = half * half + rows[last - 1][last] * rows[last][last - 1];
    double root = Math.sqrt(Math.abs(discriminant));
    return discriminant < 0
        ? List.of(new Complex_F64(mean, root), new Complex_F64(mean, -root))
        : List.of(new Complex_F64(mean + root, 0), new Complex_F64(mean - root, 0));
  }

  /** Makes a bulge from the two shifts and chases it down the block. */
  private void sweep(int first, int last, boolean randomShifts) {
    List<Complex_F64> shifts = cornerEigenvalues(last);
    double offset =
        randomShifts
            ? (2 * random.nextDouble() - 1)
                * (Math.abs(rows[last][last - 1]) + Math.abs(rows[last - 1][last - 2]))
            : 0;
    // Differences come before products, or clustered eigenvalues would cancel to nothing.
    double one = rows[first][first] - shifts.get(0).real - offset;
    double other = rows[first][first] - shifts.get(1).real - offset;
    double imaginary = shifts.get(0).imaginary;
    double below = rows[first + 1][first];
    double[] bulge = {
      one * other + imaginary * imaginary + rows[first][first + 1] * below,
      below * (one + other + (rows[first + 1][first + 1] - rows[first][first])),
      below * rows[first + 2][first + 1]
    };
    double[] padding = new double[rows.length];
    for (int top = first; top < last; top++) {
      double[] third = top + 2 <= last ? rows[top + 2] : padding;
      if (top > first) {
        bulge[0] = rows[top][top - 1];
        bulge[1] = rows[top + 1][top - 1];
        bulge[2] = third[top - 1];
      }
      reflect(bulge, third, top, first, last);
      if (top > first) {
        rows[top + 1][top - 1] = 0;
        third[top - 1] = 0;
      }
    }
  }

  /** Applies, from both sides, the reflection that turns the bulge onto the first axis. */
  private void reflect(double[] bulge, double[] third, int top, int first, int last) {
    double square = bulge[0] * bulge[0] + bulge[1] * bulge[1] + bulge[2] * bulge[2];
    if (square < Double.MIN_NORMAL) {
      return;
    }
    double length = Math.copySign(Math.sqrt(square), bulge[0]);
    double head = bulge[0] + length;
    double gain = head / length;
    double middle = bulge[1] / head;
    double tail = bulge[2] / head;
    double[] upper = rows[top];
    double[] second = rows[top + 1];
    for (int column = Math.max(first, top - 1); column <= last; column++) {
      double share = gain * (upper[column] + middle * second[column] + tail * third[column]);
      upper[column] -= share;
      second[column] -= share * middle;
      third[column] -= share * tail;
    }
    // At the foot of the block there is no third column, and tail is zero.
    int end = Math.min(top + 2, last);
    for (int at = first; at <= Math.min(top + 3, last); at++) {
      double[] row = rows[at];
      double share = gain * (row[top] + middle * row[top + 1] + tail * row[end]);
      row[top] -= share;
      row[top + 1] -= share * middle;
      row[end] -= share * tail;
    }
  }
}
