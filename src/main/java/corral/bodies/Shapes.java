package corral.bodies;

import corral.scenario.FormationSettings.Shape;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The slots of the shapes that lie in the plane of the first two coordinates. */
final class Shapes {

  private Shapes() {}

  /** Returns that many slots, with their centroid at 0. A hull with no leaders is a disc. */
  static double[][] slots(Shape shape, int count, double spacing) {
    double[][] slots =
        switch (shape) {
          case DISC, HULL -> disc(count);
          case RING -> ring(count);
          case LINE -> rowsOf(count, count);
          case GRID -> rowsOf((int) Math.ceil(Math.sqrt(count)), count);
        };
    for (int axis = 0; axis < 2; axis++) {
      double sum = 0;
      for (double[] slot : slots) {
        sum += slot[axis];
      }
      for (double[] slot : slots) {
        slot[axis] = (slot[axis] - sum / count) * spacing;
      }
    }
    return slots;
  }

  /** The points of a triangular lattice that are nearest its origin, which comes first. */
  private static double[][] disc(int count) {
    int extent = (int) (0.65 * Math.sqrt(count)) + 2;
    List<int[]> lattice = new ArrayList<>();
    for (int row = -extent; row <= extent; row++) {
      for (int column = -extent; column <= extent; column++) {
        lattice.add(new int[] {column, row});
      }
    }
    return lattice.stream()
        .sorted(Comparator.comparingInt(at -> at[0] * at[0] + at[0] * at[1] + at[1] * at[1]))
        .limit(count)
        .map(at -> new double[] {at[0] + at[1] / 2.0, at[1] * Math.sqrt(0.75), 0})
        .toArray(double[][]::new);
  }

  private static double[][] ring(int count) {
    double radius = count < 2 ? 0 : 0.5 / StrictMath.sin(Math.PI / count);
    return IntStream.range(0, count)
        .mapToDouble(slot -> 2 * Math.PI * slot / count)
        .mapToObj(at -> new double[] {radius * StrictMath.cos(at), radius * StrictMath.sin(at), 0})
        .toArray(double[][]::new);
  }

  private static double[][] rowsOf(int columns, int count) {
    return IntStream.range(0, count)
        .mapToObj(slot -> new double[] {slot % columns, Math.floorDiv(slot, columns), 0})
        .toArray(double[][]::new);
  }
}
