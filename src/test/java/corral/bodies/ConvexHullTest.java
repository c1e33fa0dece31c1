package corral.bodies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import corral.bodies.geometry.ConvexHull;
import corral.bodies.geometry.Points;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ConvexHullTest {

  /** A lattice has coplanar and collinear points, and the distance to a box is known. */
  @Test
  void aBoxOfAnyDimensionHasItsDistancesAndItsPointsAreConvexCombinations() {
    Random random = new Random(1);
    for (int trial = 0; trial < 60; trial++) {
      int dimensions = 1 + trial % 3;
      double[] half =
          IntStream.range(0, 3)
              .mapToDouble(axis -> axis < dimensions ? random.nextDouble(0.1, 5) : 0)
              .toArray();
      double angle = random.nextInt(2) * random.nextDouble(6);
      double[][] points =
          IntStream.range(0, 27)
              .mapToObj(
                  at ->
                      Points.turned(
                          new double[] {
                            (at % 3 - 1) * half[0],
                            (at / 3 % 3 - 1) * half[1],
                            (at / 9 - 1) * half[2]
                          },
                          angle))
              .toArray(double[][]::new);
      ConvexHull hull = new ConvexHull(points, 3);
      assertThat(hull.axes()).hasSize(dimensions);
      for (int probe = 0; probe < 20; probe++) {
        double[] place = random.doubles(3, -6, 6).toArray();
        double[] nearest =
            IntStream.range(0, 3)
                .mapToDouble(axis -> Math.max(-half[axis], Math.min(half[axis], place[axis])))
                .toArray();
        assertThat(hull.distance(Points.turned(place, angle)))
            .isCloseTo(BruteForce.length(BruteForce.minus(place, nearest)), within(1e-9));

        double[] inside = Points.turned(nearest, angle);
        ConvexHull.Combination combination = hull.combination(inside);
        double[] sum = new double[3];
        for (int term = 0; term < dimensions; term++) {
          sum =
              Points.plus(sum, combination.shares()[term], points[combination.points().get(term)]);
        }
        assertThat(sum).containsExactly(inside, within(1e-9));
        assertThat(Arrays.stream(combination.shares()).min().orElseThrow()).isGreaterThan(-1e-9);
        assertThat(Arrays.stream(combination.shares()).sum()).isLessThan(1 + 1e-9);
      }
    }
  }
}
