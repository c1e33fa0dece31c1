package corral.bodies;

import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Finds the bodies near a place. Space is cut into cubes, and each line of cubes along the first
 * coordinate lies in one stretch of a hash table, so a swarm may have any extent.
 *
 * <p>What it finds, and in what order, depends only on what it was last filled with.
 */
final class SpatialGrid {
  private final boolean flat;
  private double perLength;
  private int size;
  private int buckets;

  /** For each bucket, its first entry. Entries are sorted by bucket, and then by number. */
  private int[] starts = {};

  private int[] numbers = {};
  private int[] lines = {};
  private double[] places = {};
  private int[] bucketOf = {};
  private int[] found = {};
  private double[] filed = {};
  private int filedField;

  SpatialGrid(int dimension) {
    flat = dimension == 2;
  }

  /** Files the members by a field of their rows, in cubes of the given side. */
  void fill(double[] rows, int field, double side, IntPredicate member) {
    filed = rows;
    filedField = field;
    int count = Body.count(rows);
    if (numbers.length < count) {
      numbers = new int[count];
      lines = new int[count];
      places = new double[3 * count];
      bucketOf = new int[count];
      found = new int[count + 1];
    }
    perLength = 1 / side;
    buckets = 4 * Integer.highestOneBit(count + 16);
    if (starts.length != buckets + 1) {
      starts = new int[buckets + 1];
    }
    Arrays.fill(starts, 0);
    size = 0;
    for (int number = 0; number < count; number++) {
      if (member.test(number)) {
        int at = number * Body.WIDTH + field;
        bucketOf[size] = bucket(cube(rows[at]), line(cube(rows[at + 1]), cube(rows[at + 2])));
        starts[bucketOf[size]]++;
        found[size++] = number;
      }
    }
    for (int bucket = 0; bucket < buckets; bucket++) {
      starts[bucket + 1] += starts[bucket];
    }
    for (int index = size - 1; index >= 0; index--) {
      int entry = --starts[bucketOf[index]];
      int at = found[index] * Body.WIDTH + field;
      numbers[entry] = found[index];
      lines[entry] = line(cube(rows[at + 1]), cube(rows[at + 2]));
      places[3 * entry] = rows[at];
      places[3 * entry + 1] = rows[at + 1];
      places[3 * entry + 2] = rows[at + 2];
    }
  }

  /** Puts the members within the radius, but for one, into {@link #found}, and counts them. */
  int near(Vector3 centre, double radius, int except) {
    if (size == 0) {
      return 0;
    }
    double wide = radius * (1 + 1e-12) + centre.grain();
    double across = 2 * wide * perLength + 2;
    if (!(across * across * (flat ? 1 : across) < size)) {
      return scanAll(centre, radius, except);
    }
    long west = cube(centre.x - wide);
    int length = (int) (cube(centre.x + wide) - west) + 1;
    long south = cube(centre.y - wide);
    long north = cube(centre.y + wide);
    long top = flat ? 0 : cube(centre.z + wide);
    int count = 0;
    for (long z = flat ? 0 : cube(centre.z - wide); z <= top; z++) {
      for (long y = south; y <= north; y++) {
        int line = line(y, z);
        int from = bucket(west, line);
        int to = from + length;
        count = scan(from, Math.min(to, buckets), line, centre, radius, except, count);
        if (to > buckets) {
          count = scan(0, to - buckets, line, centre, radius, except, count);
        }
      }
    }
    return count;
  }

  /** Whether any member but one is nearer than a distance, when heights are scaled. */
  boolean anyWithin(Vector3 centre, double distance, double heightScale, int except) {
    int count = near(centre, distance / heightScale, except);
    for (int index = 0; index < count; index++) {
      int at = found[index] * Body.WIDTH + filedField;
      double x = filed[at] - centre.x;
      double y = filed[at + 1] - centre.y;
      double z = (filed[at + 2] - centre.z) * heightScale;
      if (x * x + y * y + z * z < distance * distance) {
        return true;
      }
    }
    return false;
  }

  /** The numbers that the last search found. */
  int[] found() {
    return found;
  }

  private int scan(int from, int to, int line, Vector3 centre, double radius, int except, int sum) {
    int count = sum;
    for (int entry = starts[from]; entry < starts[to]; entry++) {
      found[count] = numbers[entry];
      int wanted = within(entry, centre, radius) ? 1 : 0;
      count += lines[entry] == line && numbers[entry] != except ? wanted : 0;
    }
    return count;
  }

  private int scanAll(Vector3 centre, double radius, int except) {
    int count = 0;
    for (int entry = 0; entry < size; entry++) {
      if (within(entry, centre, radius) && numbers[entry] != except) {
        found[count++] = numbers[entry];
      }
    }
    Arrays.sort(found, 0, count);
    return count;
  }

  private boolean within(int entry, Vector3 centre, double radius) {
    double x = places[3 * entry] - centre.x;
    double y = places[3 * entry + 1] - centre.y;
    double z = places[3 * entry + 2] - centre.z;
    return x * x + y * y + z * z <= radius * radius;
  }

  /** Halving keeps the loops over cubes from overflowing. */
  private long cube(double coordinate) {
    return (long) Math.floor(2 * coordinate * perLength) >> 1;
  }

  /** Lines that one search visits never share a name. */
  private static int line(long y, long z) {
    return (int) (y + (z << 16));
  }

  private int bucket(long x, int line) {
    return (int) (x + ((line * 0x9E3779B97F4A7C15L) >>> Long.numberOfLeadingZeros(buckets - 1L)))
        & (buckets - 1);
  }
}
