package corral.scenario.generate;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** Points that are added one by one, and sorted into the cells of a box. */
final class Places {
  private static final int END = -1;

  private final double[][] points;
  private final Box box;
  private final int across;

  /** Each cell's newest point, and for each point the one before it in its cell. */
  private final int[] newest;

  private final int[] before;
  private int size;

  /** Room for {@code count} points, at about one to a cell. */
  Places(int count, Box box) {
    this.box = box;
    int dimension = box.low().length;
    across = (int) Math.ceil(StrictMath.pow(count, 1.0 / dimension));
    points = new double[count][];
    before = new int[count];
    newest = new int[across * across * (dimension == 3 ? across : 1)];
    Arrays.fill(newest, END);
  }

  void add(double[] point) {
    int at = index(slice(point, 0, 0), slice(point, 1, 0), slice(point, 2, 0));
    points[size] = point;
    before[size] = newest[at];
    newest[at] = size++;
  }

  /** Tests the points within a radius, by their numbers, until one passes. */
  boolean anyWithin(double[] centre, double radius, IntPredicate test) {
    int lastX = slice(centre, 0, radius);
    int lastY = slice(centre, 1, radius);
    for (int z = slice(centre, 2, -radius); z <= slice(centre, 2, radius); z++) {
      for (int y = slice(centre, 1, -radius); y <= lastY; y++) {
        for (int x = slice(centre, 0, -radius); x <= lastX; x++) {
          for (int point = newest[index(x, y, z)]; point != END; point = before[point]) {
            if (Proximity.distance(centre, points[point]) <= radius && test.test(point)) {
              return true;
            }
          }
        }
      }
    }
    return false;
  }

  private int slice(double[] point, int axis, double shift) {
    if (axis >= point.length) {
      return 0;
    }
    double share = (point[axis] + shift - box.low()[axis]) / (box.high()[axis] - box.low()[axis]);
    return Math.max(0, Math.min(across - 1, (int) (share * across)));
  }

  private int index(int x, int y, int z) {
    return (z * across + y) * across + x;
  }
}
