package corral.plugin;

import java.util.Arrays;
import java.util.Objects;

/**
 * A field of several numbers in a {@link Layout}. A method that takes another vector needs one of
 * the same length.
 */
public final class Vector {
  /** Up to this length a loop is quicker than a call to copy memory. */
  private static final int SHORT = 8;

  /**
   * A mass in the plane. It is the commonest vector, and a loop's set-up would cost more than its
   * work.
   */
  private static final int PLANE_MASS = 3;

  final int offset;
  private final Layout layout;
  private final int length;

  Vector(Layout layout, int offset, int length) {
    this.layout = layout;
    this.offset = offset;
    this.length = length;
  }

  /** A vector that is an array: a change to either shows in both. */
  public static Vector of(double[] numbers) {
    Layout layout = new Layout();
    layout.bind(numbers, 0);
    return new Vector(layout, 0, numbers.length);
  }

  public int length() {
    return length;
  }

  /** A part of this vector: a change to either shows in both. */
  public Vector slice(int from, int count) {
    return new Vector(layout, offset + Objects.checkFromIndexSize(from, count, length), count);
  }

  public double get(int index) {
    return layout.values[start() + Objects.checkIndex(index, length)];
  }

  public void set(int index, double value) {
    layout.values[start() + Objects.checkIndex(index, length)] = value;
  }

  /** Copies another vector into this one. */
  public void set(Vector other) {
    copyFrom(other.layout.values, startOf(other));
  }

  /** Makes this vector a multiple of another, which may be itself. */
  public void setScaled(double factor, Vector other) {
    double[] target = layout.values;
    double[] source = other.layout.values;
    int to = start();
    int from = startOf(other);
    if (length == PLANE_MASS) {
      target[to] = factor * source[from];
      target[to + 1] = factor * source[from + 1];
      target[to + 2] = factor * source[from + 2];
      return;
    }
    for (int at = 0; at < length; at++) {
      target[to + at] = factor * source[from + at];
    }
  }

  public void add(int index, double term) {
    layout.values[start() + Objects.checkIndex(index, length)] += term;
  }

  /** Adds a multiple of another vector to this one. */
  public void addScaled(double factor, Vector other) {
    double[] target = layout.values;
    double[] source = other.layout.values;
    int to = start();
    int from = startOf(other);
    if (length == PLANE_MASS) {
      target[to] += factor * source[from];
      target[to + 1] += factor * source[from + 1];
      target[to + 2] += factor * source[from + 2];
      return;
    }
    for (int at = 0; at < length; at++) {
      target[to + at] += factor * source[from + at];
    }
  }

  public void fill(double value) {
    Arrays.fill(layout.values, start(), start() + length, value);
  }

  /** Fills this vector from an array, beginning at an offset in it. */
  public void copyFrom(double[] numbers, int from) {
    copy(numbers, from, layout.values, start());
  }

  /** Writes this vector into an array, beginning at an offset in it. */
  public void copyTo(double[] numbers, int to) {
    copy(layout.values, start(), numbers, to);
  }

  public double[] toArray() {
    return Arrays.copyOfRange(layout.values, start(), start() + length);
  }

  private void copy(double[] source, int from, double[] target, int to) {
    if (length == PLANE_MASS) {
      double first = source[from];
      double second = source[from + 1];
      target[to + 2] = source[from + 2];
      target[to + 1] = second;
      target[to] = first;
    } else if (length > SHORT || source == target) {
      System.arraycopy(source, from, target, to, length);
    } else {
      for (int at = 0; at < length; at++) {
        target[to + at] = source[from + at];
      }
    }
  }

  private int start() {
    return layout.base + offset;
  }

  private int startOf(Vector other) {
    if (other.length != length) {
      throw new IllegalArgumentException(
          "vectors of " + length + " and " + other.length + " numbers");
    }
    return other.start();
  }
}
