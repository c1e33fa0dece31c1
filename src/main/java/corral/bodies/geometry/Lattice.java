package corral.bodies.geometry;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Points at a spacing: along one axis, in triangles on two, or in layers of those on three.
 *
 * @param axes orthonormal
 */
public record Lattice(double[] origin, List<double[]> axes, double spacing) {
  private static final double ROW = Math.sqrt(0.75);

  /** The search gives up after so many points, and so many more for each that is wanted. */
  private static final double MOST_TRIED = 200_000;

  private static final double MOST_FOR_EACH = 200;

  private record Found(double[] point, double way) {}

  /**
   * So many of the points with the shortest ways, or all that have one.
   *
   * @param radius beyond which no point is wanted
   * @param way at least a point's distance from the origin; infinite for one that will not do
   */
  public List<double[]> nearest(int count, double radius, ToDoubleFunction<double[]> way) {
    List<Found> found = new ArrayList<>();
    double most =
        Math.min(
            radius / spacing,
            StrictMath.pow(MOST_TRIED + MOST_FOR_EACH * count, 1.0 / axes.size()) / 2);
    double reached = -1;
    while (count > 0
        && reached < most
        && (found.size() < count || found.get(count - 1).way() > reached * spacing)) {
      double next = Math.min(most, 1.2 * reached + 2);
      search(reached, next, way, found);
      found.sort(Comparator.comparingDouble(Found::way));
      reached = next;
    }
    return found.stream().limit(count).map(Found::point).toList();
  }

  /** Tries the points between two distances from the origin, which are given in spacings. */
  private void search(double from, double to, ToDoubleFunction<double[]> way, List<Found> found) {
    int layers = axes.size() > 2 ? (int) to : 0;
    int rows = axes.size() > 1 ? (int) (to / ROW) : 0;
    for (int layer = -layers; layer <= layers; layer++) {
      for (int row = -rows; row <= rows; row++) {
        for (int column = (int) -to - 1; column <= to; column++) {
          double x = column + (row & 1) / 2.0;
          double distance = Math.sqrt(x * x + row * ROW * row * ROW + (double) layer * layer);
          if (distance > from && distance <= to) {
            double[] point = point(x, row * ROW, layer);
            double length = way.applyAsDouble(point);
            if (Double.isFinite(length)) {
              found.add(new Found(point, length));
            }
          }
        }
      }
    }
  }

  private double[] point(double... along) {
    double[] point = origin;
    for (int axis = 0; axis < axes.size(); axis++) {
      point = Points.plus(point, along[axis] * spacing, axes.get(axis));
    }
    return point;
  }
}
