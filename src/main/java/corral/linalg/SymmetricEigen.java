package corral.linalg;

import java.util.Arrays;

/**
 * The eigenvalues of a symmetric matrix, in no order, and its eigenvectors as rows. Reflections
 * make it tridiagonal, and implicit QL steps diagonal. Every inner loop runs along the start of a
 * row.
 */
public final class SymmetricEigen {
  /**
   * Two or three steps find an eigenvalue, so more than this means that entries have overflowed.
   */
  private static final int MOST_STEPS = 60;

  /** A vector with a squared length below this counts as zero, which keeps clear of underflow. */
  private static final double NEGLIGIBLE = 1e-200;

  private final double[] values;
  private final double[] beside;
  private final double[] image;
  private final double[][] vectors;

  /** For matrices of a size. Each decomposition takes the place of the last. */
  public SymmetricEigen(int size) {
    values = new double[size];
    beside = new double[size];
    image = new double[size];
    vectors = new double[size][size];
  }

  public double[] values() {
    return values;
  }

  public double[][] vectors() {
    return vectors;
  }

  /**
   * Destroys the matrix. False if its entries are not finite, or their squares are not.
   *
   * @param accuracy the share of the largest entries below which others may be taken for 0
   */
  public boolean decompose(double[][] rows, double accuracy) {
    tridiagonalise(rows);
    multiplyReflections(rows);
    return diagonalise(accuracy);
  }

  /** Leaves in the start of each row the v of its reflection, I − v vᵀ. */
  private void tridiagonalise(double[][] rows) {
    Arrays.fill(beside, 0);
    for (int last = rows.length - 1; last > 0; last--) {
      double[] normal = rows[last];
      values[last] = normal[last];
      double square = Dense.dot(normal, normal, 0, last);
      if (square < NEGLIGIBLE) {
        Arrays.fill(normal, 0);
        continue;
      }
      double length = Math.copySign(Math.sqrt(square), normal[last - 1]);
      beside[last - 1] = -length;
      normal[last - 1] += length;
      Dense.scale(normal, 1 / Math.sqrt(length * normal[last - 1]));
      Arrays.fill(image, 0);
      Dense.addCombination(image, normal, rows, 0, last, last);
      Dense.add(image, -Dense.dot(image, normal, 0, last) / 2, normal, 0, last);
      for (int row = 0; row < last; row++) {
        subtractTwo(rows[row], normal[row], image, image[row], normal, last);
      }
    }
    values[0] = rows[0][0];
  }

  private static void subtractTwo(
      double[] target, double factor, double[] one, double otherFactor, double[] other, int width) {
    for (int at = 0; at < width; at++) {
      target[at] -= factor * one[at] + otherFactor * other[at];
    }
  }

  /** Sets the vectors to the basis of the tridiagonal form. */
  private void multiplyReflections(double[][] normals) {
    for (int row = 0; row < vectors.length; row++) {
      Arrays.fill(vectors[row], 0);
      vectors[row][row] = 1;
    }
    for (int width = 1; width < vectors.length; width++) {
      double[] normal = normals[width];
      Arrays.fill(image, 0);
      Dense.addCombination(image, normal, vectors, 0, width, width);
      for (int row = 0; row < width; row++) {
        Dense.add(vectors[row], -normal[row], image, 0, width);
      }
    }
    for (int row = 0; row < vectors.length; row++) {
      for (int column = 0; column < row; column++) {
        double entry = vectors[row][column];
        vectors[row][column] = vectors[column][row];
        vectors[column][row] = entry;
      }
    }
  }

  private boolean diagonalise(double accuracy) {
    double size = 0;
    for (int at = 0; at < values.length; at++) {
      size = Math.max(size, Math.abs(values[at]) + Math.abs(beside[at]));
    }
    double small = Math.max(Math.ulp(size), accuracy * size);
    for (int first = 0; first < values.length; first++) {
      for (int steps = 0; Math.abs(beside[first]) > small; steps++) {
        if (steps == MOST_STEPS) {
          return false;
        }
        int last = first + 1;
        while (Math.abs(beside[last]) > small) {
          last++;
        }
        step(first, last);
      }
    }
    return Double.isFinite(size + Dense.sum(values));
  }

  /** One step with Wilkinson's shift, which chases a bulge from the last row up to the first. */
  private void step(int first, int last) {
    double ratio = (values[first + 1] - values[first]) / (2 * beside[first]);
    double shift =
        values[first]
            - beside[first] / (ratio + Math.copySign(Math.sqrt(ratio * ratio + 1), ratio));
    double pivot = values[last] - shift;
    double sine = 1;
    double cosine = 1;
    double moved = 0;
    for (int row = last - 1; row >= first; row--) {
      double bulge = sine * beside[row];
      double kept = cosine * beside[row];
      double length = Math.sqrt(bulge * bulge + pivot * pivot);
      beside[row + 1] = length;
      sine = length == 0 ? 0 : bulge / length;
      cosine = length == 0 ? 1 : pivot / length;
      double below = values[row + 1] - moved;
      double mixed = (values[row] - below) * sine + 2 * cosine * kept;
      moved = sine * mixed;
      values[row + 1] = below + moved;
      pivot = cosine * mixed - kept;
      rotate(vectors[row], vectors[row + 1], cosine, sine);
    }
    values[first] -= moved;
    beside[first] = pivot;
    beside[last] = 0;
  }

  private static void rotate(double[] upper, double[] lower, double cosine, double sine) {
    for (int at = 0; at < upper.length; at++) {
      double above = upper[at];
      double below = lower[at];
      upper[at] = cosine * above - sine * below;
      lower[at] = sine * above + cosine * below;
    }
  }
}
