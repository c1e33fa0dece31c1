package corral.weights.admm;

import corral.linalg.Dense;
import corral.linalg.SymmetricEigen;
import java.util.Arrays;

/**
 * The proximal map of the spectral norm at a matrix W: its singular values σ, clipped at the level
 * that removes a given amount from their sum.
 *
 * <p>The map is W·φ(WᵀW) with φ = min(1, level/σ). Only large singular values are changed, so the
 * eigenvectors of WᵀW are accurate enough, and they cost less than an SVD.
 */
final class ClippedSpectrum {
  private final int size;
  private final double[] singularValues;
  private final SymmetricEigen eigen;
  private final double[][] vectors;
  private final double[][] middle;
  private final double[][] product;
  private double level;

  ClippedSpectrum(int size) {
    this.size = size;
    singularValues = new double[size];
    eigen = new SymmetricEigen(size);
    vectors = eigen.vectors();
    middle = new double[size][size];
    product = new double[size][size];
  }

  /** Moves to the W whose WᵀW is {@code gram}, which is destroyed. False if that has overflowed. */
  boolean decompose(double[][] gram, double removed, double accuracy) {
    if (!eigen.decompose(gram, accuracy) || !(Dense.sum(eigen.values()) < 1e100)) {
      return false;
    }
    Arrays.setAll(singularValues, pair -> Math.sqrt(Math.max(0, eigen.values()[pair])));
    double[] rising = singularValues.clone();
    Arrays.sort(rising);
    level = 0;
    double sum = -removed;
    for (int count = 1; count <= size; count++) {
      sum += rising[size - count];
      level = Math.max(level, sum / count);
    }
    return true;
  }

  /** The spectral norm of the clipped matrix. */
  double level() {
    return level;
  }

  /** The squared Frobenius norm of the clipped matrix. */
  double squaredSize() {
    double sum = 0;
    for (double value : singularValues) {
      double clipped = Math.min(value, level);
      sum += clipped * clipped;
    }
    return sum;
  }

  /** Maps one row of W, or a combination of rows, to the same row of the clipped matrix. */
  void clipRow(double[] row, double[] clipped) {
    if (level == 0) {
      Arrays.fill(clipped, 0);
      return;
    }
    System.arraycopy(row, 0, clipped, 0, size);
    for (int pair = 0; pair < size; pair++) {
      if (isClipped(pair)) {
        double cut = (1 - level / singularValues[pair]) * Dense.dot(vectors[pair], row);
        Dense.add(clipped, -cut, vectors[pair], 0, size);
      }
    }
  }

  /**
   * The derivative of the clipped row uᵀW·φ by the row uᵀW, for a unit vector u and a positive
   * level. It is symmetric with eigenvalues from 0 to 1, and follows from the Daleckii-Krein
   * formula for φ(WᵀW).
   */
  void rowDerivative(double[] row, double[][] derivative) {
    double[] parts = parts(row);
    int clippedCount = clippedCount();
    for (int first = 0; first < size; first++) {
      Arrays.fill(middle[first], 0);
      middle[first][first] += isClipped(first) ? level / singularValues[first] : 1;
      for (int second = 0; second <= first; second++) {
        double slope = dividedDifference(first, second);
        middle[first][first] += slope * parts[second] * parts[second];
        if (second < first) {
          middle[second][second] += slope * parts[first] * parts[first];
        }
        if (isClipped(first) && isClipped(second)) {
          // The level moves with the mean of the clipped singular values.
          slope += 1 / (singularValues[first] * singularValues[second] * clippedCount);
        }
        middle[first][second] += slope * parts[first] * parts[second];
        middle[second][first] = middle[first][second];
      }
    }
    fromEigenbasis(derivative);
  }

  /**
   * Maps a W that differs from this one in a single row uᵀW, to first order in that change, and
   * moves the level likewise. That takes three products, and no new eigenvectors.
   */
  void clipNear(double[][] rows, double[] oldRow, double[] newRow, double[][] clipped) {
    double[] before = parts(oldRow);
    double[] after = parts(newRow);
    double rise = 0;
    for (int pair = 0; pair < size; pair++) {
      if (isClipped(pair)) {
        rise += (after[pair] * after[pair] - before[pair] * before[pair]) / singularValues[pair];
      }
    }
    rise /= 2 * clippedCount();
    for (int first = 0; first < size; first++) {
      for (int second = 0; second <= first; second++) {
        double change = after[first] * after[second] - before[first] * before[second];
        middle[first][second] = dividedDifference(first, second) * change;
        middle[second][first] = middle[first][second];
      }
      middle[first][first] += isClipped(first) ? (level + rise) / singularValues[first] : 1;
    }
    level += rise;
    fromEigenbasis(middle);
    Dense.setProduct(clipped, rows, middle);
  }

  private double[] parts(double[] row) {
    double[] parts = new double[size];
    Arrays.setAll(parts, pair -> Dense.dot(vectors[pair], row));
    return parts;
  }

  private int clippedCount() {
    int count = 0;
    for (int pair = 0; pair < size; pair++) {
      count += isClipped(pair) ? 1 : 0;
    }
    return count;
  }

  /** Sets the target to {@link #middle} in the standard basis. */
  private void fromEigenbasis(double[][] target) {
    Dense.setProduct(product, middle, vectors);
    Dense.setSymmetricProduct(target, vectors, product);
  }

  /** The slope of φ between two eigenvalues of WᵀW, in a form that repeated ones do not upset. */
  private double dividedDifference(int first, int second) {
    double large = Math.max(singularValues[first], singularValues[second]);
    double small = Math.min(singularValues[first], singularValues[second]);
    if (large <= level) {
      return 0;
    }
    double share = small > level ? level / small : (large - level) / (large - small);
    return -share / (large * (large + small));
  }

  private boolean isClipped(int pair) {
    return singularValues[pair] > level;
  }
}
