package corral.bodies;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the bodies near a place. Space is cut into cubes, and each line of cubes along the first
 * coordinate lies in one stretch of a hash table, so a swarm may have any extent.
 *
 * <p>What it finds, and in what order, depends only on what it was last filled with. Several
 * threads may search it at once.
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
  private int[] members = {};
  private double[] filed = {};
  private int filedField;

  /** The filling that the next search must do first. */
  private volatile @Nullable Runnable putOff;

  SpatialGrid(int dimension) {
    flat = dimension == 2;
  }

  /** As {@link #fill}, but only once somebody searches. The rows must not change meanwhile. */
  void fillOnDemand(double[] rows, int field, double side, IntPredicate member) {
    putOff = () -> fill(rows, field, side, member);
  }

  private synchronized void catchUp() {
    Runnable filling = putOff;
    if (filling != null) {
      filling.run();
      putOff = null;
    }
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
      members = new int[count];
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
        members[size++] = number;
      }
    }
    for (int bucket = 0; bucket < buckets; bucket++) {
      starts[bucket + 1] += starts[bucket];
    }
    for (int index = size - 1; index >= 0; index--) {
      int entry = --starts[bucketOf[index]];
      int at = members[index] * Body.WIDTH + field;
      numbers[entry] = members[index];
      lines[entry] = line(cube(rows[at + 1]), cube(rows[at + 2]));
      places[3 * entry] = rows[at];
      places[3 * entry + 1] = rows[at + 1];
      places[3 * entry + 2] = rows[at + 2];
    }
  }

  /** Those that it was last filled from. */
  double[] rows() {
    return filed;
  }

  /** Counts the members within the radius, but for one, and lists them if that is wanted. */
  int near(Vector3 centre, double radius, int except, @Nullable Found into) {
    if (putOff != null) {
      catchUp();
    }
    if (size == 0) {
      return 0;
    }
    int[] found = into == null ? null : into.withRoomFor(numbers.length + 1);
    double wide = radius * (1 + 1e-12) + centre.grain();
    double across = 2 * wide * perLength + 2;
    if (!(across * across * (flat ? 1 : across) < size)) {
      return scanAll(centre, radius, except, found);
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
        // A stretch that passes the table's end goes on at its start.
        for (int to = from + length; to > 0; from = 0, to -= buckets) {
          int end = starts[Math.min(to, buckets)];
          count =
              found == null
                  ? count + count(starts[from], end, line, centre, radius, except)
                  : scan(starts[from], end, line, centre, radius, except, found, count);
        }
      }
    }
    return count;
  }

  /** Whether any member but one is nearer than a distance, when heights are scaled. */
  boolean anyWithin(Vector3 centre, double distance, double heightScale, int except, Found found) {
    int count = near(centre, distance / heightScale, except, found);
    for (int index = 0; index < count; index++) {
      int at = found.numbers[index] * Body.WIDTH + filedField;
      double x = filed[at] - centre.x;
      double y = filed[at + 1] - centre.y;
      double z = (filed[at + 2] - centre.z) * heightScale;
      if (x * x + y * y + z * z < distance * distance) {
        return true;
      }
    }
    return false;
  }

  private int scan(
      int from, int to, int line, Vector3 centre, double radius, int except, int[] found, int sum) {
    int count = sum;
    for (int entry = from; entry != to; entry++) {
      found[count] = numbers[entry];
      int wanted = within(entry, centre, radius);
      count += lines[entry] == line && numbers[entry] != except ? wanted : 0;
    }
    return count;
  }

  private int count(int from, int to, int line, Vector3 centre, double radius, int except) {
    int count = 0;
    for (int entry = from; entry != to; entry++) {
      int wanted = within(entry, centre, radius);
      count += lines[entry] == line && numbers[entry] != except ? wanted : 0;
    }
    return count;
  }

  private int scanAll(Vector3 centre, double radius, int except, int @Nullable [] found) {
    int count = 0;
    for (int entry = 0; entry < size; entry++) {
      if (within(entry, centre, radius) == 1 && numbers[entry] != except) {
        if (found != null) {
          found[count] = numbers[entry];
        }
        count++;
      }
    }
    if (found != null) {
      Arrays.sort(found, 0, count);
    }
    return count;
  }

  /** 1 or 0, from the sign of a difference, since a branch would often be mispredicted. */
  private int within(int entry, Vector3 centre, double radius) {
    double x = places[3 * entry] - centre.x;
    double y = places[3 * entry + 1] - centre.y;
    double z = places[3 * entry + 2] - centre.z;
    return (int) (~Double.doubleToRawLongBits(radius * radius - (x * x + y * y + z * z)) >>> 63);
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
