package corral.plugin;

import java.util.Arrays;

/**
 * Named fields over a row of numbers: an agent's memory, a message, or scratch space. Fields lie in
 * the order in which they are declared. Reading and writing one allocates nothing.
 */
public final class Layout {
  double[] values = {};
  int base;
  private int size;
  private boolean bound;

  /**
   * A layout with no fields yet. Until it is bound, it has numbers of its own, which start as 0.
   */
  public Layout() {}

  /** Declares a field of one number. */
  public Scalar scalar() {
    return new Scalar(this, grow(1));
  }

  /** Declares a field of so many numbers. */
  public Vector vector(int length) {
    return new Vector(this, grow(length), length);
  }

  /** All fields declared so far, as one vector. */
  public Vector all() {
    return new Vector(this, 0, size);
  }

  /** A field and all that have been declared since, as one vector. */
  public Vector from(Vector first) {
    return new Vector(this, first.offset, size - first.offset);
  }

  /** How many numbers the fields take. */
  public int size() {
    return size;
  }

  /**
   * Points the fields at an array's numbers, from an offset. Corral does so for an agent's memory.
   */
  public void bind(double[] numbers, int offset) {
    values = numbers;
    base = offset;
    bound = true;
  }

  private int grow(int length) {
    if (bound) {
      throw new IllegalStateException("fields must be declared before the first turn");
    }
    if (length < 0) {
      throw new IllegalArgumentException("a field cannot have " + length + " numbers");
    }
    size = Math.addExact(size, length);
    if (size > values.length) {
      values = Arrays.copyOf(values, Math.max(size, values.length + values.length / 2));
    }
    return size - length;
  }
}
