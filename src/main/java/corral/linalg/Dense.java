package corral.linalg;

import java.util.Arrays;

/**
 * Arithmetic on vectors, and on matrices held as one array a row.
 *
 * <p>The JIT compiler vectorises a loop only if all its arrays share one index, which rules out
 * EJML's flat layout. Every sum runs in a fixed order, so results are the same on every machine.
 */
public final class Dense {
  /** Rows of a block: few enough that a block of a product's right factor stays in cache. */
  static final int BLOCK = 32;

  private Dense() {}

  /** Adds factor · source to the target, over the entries {@code from} up to {@code to}. */
  public static void add(double[] target, double factor, double[] source, int from, int to) {
    for (int at = from; at < to; at++) {
      target[at] += factor * source[at];
    }
  }

  /** Multiplies a vector in place. */
  public static void scale(double[] vector, double factor) {
    for (int at = 0; at < vector.length; at++) {
      vector[at] *= factor;
    }
  }

  /** The inner product over the entries {@code from} up to {@code to}. */
  public static double dot(double[] left, double[] right, int from, int to) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int at = from;
    for (; at < to - 3; at += 4) {
      first += left[at] * right[at];
      second += left[at + 1] * right[at + 1];
      third += left[at + 2] * right[at + 2];
      fourth += left[at + 3] * right[at + 3];
    }
    for (; at < to; at++) {
      first += left[at] * right[at];
    }
    return (first + second) + (third + fourth);
  }

  /** The inner product. */
  public static double dot(double[] left, double[] right) {
    return dot(left, right, 0, left.length);
  }

  /**
   * The sum of a vector's entries, in order. A stream's sum differs between versions of the JDK.
   */
  public static double sum(double[] vector) {
    double sum = 0;
    for (double entry : vector) {
      sum += entry;
    }
    return sum;
  }

  /** A copy of one column. */
  public static double[] column(double[][] rows, int column) {
    double[] values = new double[rows.length];
    for (int row = 0; row < rows.length; row++) {
      values[row] = rows[row][column];
    }
    return values;
  }

  /**
   * Adds Σ factors[k] · sources[k], over k from {@code first} up to {@code end}, to a target's
   * first {@code width} entries.
   */
  public static void addCombination(
      double[] target, double[] factors, double[][] sources, int first, int end, int width) {
    int at = first;
    for (; at < end - 3; at += 4) {
      addFour(target, factors, sources, at, width);
    }
    for (; at < end; at++) {
      add(target, factors[at], sources[at], 0, width);
    }
  }

  /** Four sources at a time make the largest loop body that JDK 17 still vectorises. */
  private static void addFour(
      double[] target, double[] factors, double[][] sources, int first, int width) {
    double a = factors[first];
    double b = factors[first + 1];
    double c = factors[first + 2];
    double d = factors[first + 3];
    double[] rowA = sources[first];
    double[] rowB = sources[first + 1];
    double[] rowC = sources[first + 2];
    double[] rowD = sources[first + 3];
    for (int at = 0; at < width; at++) {
      target[at] += a * rowA[at] + b * rowB[at] + c * rowC[at] + d * rowD[at];
    }
  }

  /** The product of two matrices. */
  public static double[][] multiply(double[][] left, double[][] right) {
    double[][] product = new double[left.length][right[0].length];
    addProduct(product, left, right);
    return product;
  }

  /** Adds the product of two matrices to the target. */
  public static void addProduct(double[][] target, double[][] left, double[][] right) {
    int width = right[0].length;
    Blocks.forEach(
        left.length,
        (long) right.length * width,
        (top, bottom) -> {
          for (int first = 0; first < right.length; first += BLOCK) {
            int end = Math.min(first + BLOCK, right.length);
            for (int row = top; row < bottom; row++) {
              addCombination(target[row], left[row], right, first, end, width);
            }
          }
        });
  }

  /** Sets the target to the product of two small matrices, on this thread. */
  public static void setProduct(double[][] target, double[][] left, double[][] right) {
    for (int row = 0; row < left.length; row++) {
      Arrays.fill(target[row], 0);
      addCombination(target[row], left[row], right, 0, right.length, right[0].length);
    }
  }

  /** The same for the left one's transpose, where that product is known to be symmetric. */
  public static void setSymmetricProduct(double[][] target, double[][] left, double[][] right) {
    double[] column = new double[left.length];
    for (int row = 0; row < target.length; row++) {
      for (int at = 0; at < column.length; at++) {
        column[at] = left[at][row];
      }
      Arrays.fill(target[row], 0);
      addCombination(target[row], column, right, 0, right.length, row + 1);
      for (int at = 0; at < row; at++) {
        target[at][row] = target[row][at];
      }
    }
  }

  /** The product of a symmetric matrix and a vector. */
  public static double[] multiplySymmetric(double[][] matrix, double[] vector) {
    double[] product = new double[vector.length];
    addCombination(product, vector, matrix, 0, vector.length, vector.length);
    return product;
  }

  /** A transposed copy. */
  public static double[][] transpose(double[][] rows) {
    double[][] columns = new double[rows[0].length][rows.length];
    Blocks.forEach(
        columns.length,
        8L * rows.length,
        (left, right) -> {
          for (int row = 0; row < rows.length; row++) {
            double[] source = rows[row];
            for (int column = left; column < right; column++) {
              columns[column][row] = source[column];
            }
          }
        });
    return columns;
  }

  /** Adds a square matrix's transpose to it. */
  public static void addTranspose(double[][] rows) {
    for (int top = 0; top < rows.length; top += BLOCK) {
      for (int column = 0; column < Math.min(top + BLOCK, rows.length); column++) {
        double[] mirror = rows[column];
        for (int row = Math.max(top, column); row < Math.min(top + BLOCK, rows.length); row++) {
          mirror[row] += rows[row][column];
          rows[row][column] = mirror[row];
        }
      }
    }
  }

  /** A multiple of the identity matrix. */
  public static double[][] diagonal(int size, double entry) {
    double[][] rows = new double[size][size];
    for (int row = 0; row < size; row++) {
      rows[row][row] = entry;
    }
    return rows;
  }

  /** The vector start + length · direction. */
  public static double[] moved(double[] start, double length, double[] direction) {
    double[] end = start.clone();
    add(end, length, direction, 0, end.length);
    return end;
  }
}
