package corral.bodies.geometry;

import java.util.List;

/** Arithmetic on places and vectors. It changes none of its arguments. */
public final class Points {

  private Points() {}

  public static double[] plus(double[] one, double factor, double[] other) {
    return new double[] {
      one[0] + factor * other[0], one[1] + factor * other[1], one[2] + factor * other[2]
    };
  }

  public static double[] minus(double[] one, double[] other) {
    return plus(one, -1, other);
  }

  public static double[] times(double factor, double[] vector) {
    return plus(new double[3], factor, vector);
  }

  public static double dot(double[] one, double[] other) {
    return one[0] * other[0] + one[1] * other[1] + one[2] * other[2];
  }

  public static double length(double[] vector) {
    return Math.sqrt(dot(vector, vector));
  }

  public static double distance(double[] one, double[] other) {
    double x = one[0] - other[0];
    double y = one[1] - other[1];
    double z = one[2] - other[2];
    return Math.sqrt(x * x + y * y + z * z);
  }

  /** A vector turned about the upright axis. */
  public static double[] turned(double[] vector, double angle) {
    if (angle == 0) {
      return vector;
    }
    double cos = StrictMath.cos(angle);
    double sin = StrictMath.sin(angle);
    return new double[] {
      cos * vector[0] - sin * vector[1], sin * vector[0] + cos * vector[1], vector[2]
    };
  }

  /** What is left of a vector without its parts along some axes, which are orthonormal. */
  static double[] across(double[] vector, List<double[]> axes) {
    double[] rest = vector;
    for (double[] axis : axes) {
      rest = plus(rest, -dot(rest, axis), axis);
    }
    return rest;
  }

  static double[] unit(double[] vector) {
    return times(1 / length(vector), vector);
  }
}
