package corral.bodies;

/** The widest empty slab between two segments, which lies across their closest points. */
final class Gap {
  /** The unit vector across the slab, from the first body to the other. */
  final Vector3 normal = new Vector3();

  private final Vector3 apart = new Vector3();
  private final Vector3 still = new Vector3();
  private final Vector3 first = new Vector3();
  private final Vector3 second = new Vector3();
  private final double heightScale;

  /** Heights are scaled before all else, so the width and the normal are in scaled lengths. */
  Gap(double heightScale) {
    this.heightScale = heightScale;
  }

  /**
   * Returns the slab's width. Each segment runs from a body's position along the given vector. The
   * lower number is always put first, so both bodies find exactly the same slab.
   */
  double measure(double[] rows, int body, Vector3 along, int other, Vector3 otherAlong) {
    if (body < other) {
      apart.between(rows, body, other, Body.POSITION);
      return across(along, otherAlong);
    }
    apart.between(rows, other, body, Body.POSITION);
    double width = across(otherAlong, along);
    normal.scale(-1);
    return width;
  }

  /** The same between a segment and a point, which are both given from the body's position. */
  double measure(Vector3 along, Vector3 point) {
    return measure(along, point, still);
  }

  /** The same between a segment and another, which runs from a point along a vector. */
  double measure(Vector3 along, Vector3 point, Vector3 otherAlong) {
    apart.set(point);
    return across(along, otherAlong);
  }

  private double across(Vector3 one, Vector3 other) {
    first.set(one.x, one.y, one.z * heightScale);
    second.set(other.x, other.y, other.z * heightScale);
    apart.z *= heightScale;
    double firstSquare = first.dot(first);
    double secondSquare = second.dot(second);
    double both = first.dot(second);
    double firstLead = first.dot(apart);
    double secondLead = second.dot(apart);
    // Start from the closest point of the two lines, and then move each point in turn to its best.
    double onFirst =
        share(
            firstLead * secondSquare - secondLead * both, firstSquare * secondSquare - both * both);
    double onSecond = share(onFirst * both - secondLead, secondSquare);
    onFirst = share(onSecond * both + firstLead, firstSquare);
    double distance = normal.set(apart).add(onSecond, second).add(-onFirst, first).length();
    if (distance > 0) {
      normal.scale(1 / distance);
    } else {
      normal.set(1, 0, 0);
    }
    // Measured from the ends, the slab is empty even if rounding has tilted the normal.
    double firstLean = first.dot(normal);
    double secondLean = second.dot(normal);
    return apart.dot(normal) + (secondLean < 0 ? secondLean : 0) - (firstLean > 0 ? firstLean : 0);
  }

  /** The quotient, held between 0 and 1. */
  private static double share(double part, double whole) {
    return part <= 0 || whole <= 0 ? 0 : part >= whole ? 1 : part / whole;
  }
}
