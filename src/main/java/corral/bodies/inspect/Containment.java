package corral.bodies.inspect;

import corral.bodies.Body;
import corral.bodies.Kind;
import corral.bodies.Leader;
import corral.bodies.Rules;
import corral.bodies.geometry.ConvexHull;
import corral.bodies.geometry.Points;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Measures how far followers are outside the hull of the leaders that count. */
public final class Containment {
  private final Rules rules;
  private double[][] leaders = {};
  private double[] mean = {};
  private @Nullable ConvexHull hull;

  public Containment(Rules rules) {
    this.rules = rules;
  }

  /**
   * The distance of the furthest; null with no follower or no leader. Nothing is exactly in a flat
   * hull, so there a follower that is within the tolerance counts as inside.
   */
  public @Nullable Double outside(double[] rows) {
    double[][] now =
        IntStream.range(0, Body.count(rows))
            .filter(number -> Leader.counts(rows, number))
            .mapToObj(leader -> place(rows, leader))
            .toArray(double[][]::new);
    if (now.length == 0) {
      return null;
    }
    if (hull == null || !Arrays.deepEquals(now, leaders)) {
      leaders = now;
      mean =
          Points.times(
              1.0 / now.length,
              Arrays.stream(now).reduce(new double[3], (sum, next) -> Points.plus(sum, 1, next)));
      hull =
          new ConvexHull(
              Arrays.stream(now).map(place -> Points.minus(place, mean)).toArray(double[][]::new),
              3);
    }
    double furthest = -1;
    double[] offset = new double[3];
    for (int body = 0; body < Body.count(rows); body++) {
      if (Body.kind(rows, body) == Kind.FOLLOWER) {
        for (int axis = 0; axis < 3; axis++) {
          offset[axis] = Body.position(rows, body, axis) - mean[axis];
        }
        // The mean is inside, so one that is nearer to it than the furthest is from the hull is no
        // rival.
        if (furthest < 0 || Points.dot(offset, offset) > furthest * furthest) {
          furthest = Math.max(furthest, hull.distance(offset));
        }
      }
    }
    if (furthest < 0) {
      return null;
    }
    return hull.axes().size() < rules.dimension() && furthest <= rules.tolerance() ? 0 : furthest;
  }

  private static double[] place(double[] rows, int body) {
    return new double[] {
      Body.position(rows, body, 0), Body.position(rows, body, 1), Body.position(rows, body, 2)
    };
  }
}
