package corral.bodies.world;

import corral.bodies.geometry.Points;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.Stream;

/**
 * The ways between a world's {@link Corners}. Each is linked to the nearest that it sees in each
 * sector, which is a Yao graph: its ways are nearly the shortest, and it has few links.
 */
public final class Roadmap {
  /** No corner. */
  public static final int NONE = -1;

  private final double[][] corners;
  private final int[][] links;

  /** Whether its links are clear at any height, so that a corner has none of its own. */
  private final boolean flat;

  private final AtomicReferenceArray<SoftReference<Ways>> waysTo;

  /** For each corner, the length of its way to some end, and the next corner on that way. */
  public static final class Ways {
    private final float[] lengths;
    private final short[] next;

    private Ways(int corners) {
      lengths = new float[corners];
      next = new short[corners];
      Arrays.fill(lengths, Float.POSITIVE_INFINITY);
      Arrays.fill(next, (short) NONE);
    }

    /** Infinite if it has no way. */
    public double length(int corner) {
      return lengths[corner];
    }

    /** {@link #NONE} at the end. */
    public int next(int corner) {
      return next[corner];
    }
  }

  Roadmap(FreeSpace space, double[][] corners) {
    this.corners = corners;
    flat = !Corners.isLayered(space);
    waysTo = new AtomicReferenceArray<>(corners.length);
    List<Wall> endless =
        space.solids.stream().flatMap(solid -> solid.walls().stream()).map(Wall::endless).toList();
    Sight sight =
        new Sight(
            flat ? new WallGrid(endless, space.size.clearance()) : space.grid,
            space.size.clearance());
    List<BitSet> linked = Stream.generate(BitSet::new).limit(corners.length).toList();
    for (int corner = 0; corner < corners.length; corner++) {
      for (int other : nearestInSight(corner, sight)) {
        if (other != NONE) {
          linked.get(corner).set(other);
          linked.get(other).set(corner);
        }
      }
    }
    links = linked.stream().map(others -> others.stream().toArray()).toArray(int[][]::new);
  }

  /** Corners that follow in number are often near, so those are tried first. */
  private int[] nearestInSight(int corner, Sight sight) {
    int[] nearest = new int[Sight.SECTORS];
    double[] distances = new double[Sight.SECTORS];
    Arrays.fill(nearest, NONE);
    Arrays.fill(distances, Double.POSITIVE_INFINITY);
    double[] from = corners[corner];
    for (int tried = 1; tried < corners.length; tried++) {
      int other =
          Math.floorMod(corner + (tried % 2 == 0 ? -tried / 2 : tried / 2 + 1), corners.length);
      int sector = Sight.sector(from, corners[other]);
      double distance = Points.distance(from, corners[other]);
      if (distance < distances[sector] && sight.isClear(from, corners[other])) {
        distances[sector] = distance;
        nearest[sector] = other;
      }
    }
    return nearest;
  }

  public int size() {
    return corners.length;
  }

  /** Writes a corner's place, at the given height if it has none of its own. */
  public double[] place(int corner, double height, double[] into) {
    into[0] = corners[corner][0];
    into[1] = corners[corner][1];
    into[2] = flat ? height : corners[corner][2];
    return into;
  }

  /** The ways to a corner. They are kept while there is memory. */
  public Ways to(int end) {
    SoftReference<Ways> kept = waysTo.get(end);
    Ways ways = kept == null ? null : kept.get();
    if (ways == null) {
      ways = new Ways(corners.length);
      ways.lengths[end] = 0;
      waysTo.set(end, new SoftReference<>(spread(ways)));
    }
    return ways;
  }

  /** The ways to any place. Each ends at a corner that sees it. */
  public Ways to(double[] end, Sight sight) {
    Ways ways = new Ways(corners.length);
    double[] corner = new double[3];
    for (int at = 0; at < corners.length; at++) {
      if (sight.isClear(end, place(at, end[2], corner))) {
        ways.lengths[at] = (float) Points.distance(end, corner);
      }
    }
    return spread(ways);
  }

  /** Dijkstra's method, from the corners that have a length already. */
  private Ways spread(Ways ways) {
    PriorityQueue<Long> open = new PriorityQueue<>();
    for (int corner = 0; corner < corners.length; corner++) {
      if (Float.isFinite(ways.lengths[corner])) {
        open.add(entry(ways, corner));
      }
    }
    while (!open.isEmpty()) {
      long entry = open.remove();
      int corner = (int) entry;
      if (entry != entry(ways, corner)) {
        continue;
      }
      for (int other : links[corner]) {
        float length =
            ways.lengths[corner] + (float) Points.distance(corners[corner], corners[other]);
        if (length < ways.lengths[other]) {
          ways.lengths[other] = length;
          ways.next[other] = (short) corner;
          open.add(entry(ways, other));
        }
      }
    }
    return ways;
  }

  /** The bits of lengths are in the same order as the lengths. */
  private static long entry(Ways ways, int corner) {
    return (long) Float.floatToIntBits(ways.lengths[corner]) << 32 | corner;
  }

  /** Of the corners that a place sees, the one that begins its shortest way; or {@link #NONE}. */
  public int first(double[] from, Ways ways, Sight sight) {
    double[] corner = new double[3];
    double[] lengths = new double[corners.length];
    int nearest = NONE;
    double distance = Double.POSITIVE_INFINITY;
    for (int at = 0; at < corners.length; at++) {
      double toCorner = Points.distance(from, place(at, from[2], corner));
      lengths[at] = ways.lengths[at] + toCorner;
      if (toCorner < distance && Double.isFinite(lengths[at])) {
        distance = toCorner;
        nearest = at;
      }
    }
    // Looking is dear, and the nearest corner mostly gives a bound that rules out many others.
    int best =
        nearest != NONE && sight.isClear(from, place(nearest, from[2], corner)) ? nearest : NONE;
    double least = best == NONE ? Double.POSITIVE_INFINITY : lengths[best];
    for (int at = 0; at < corners.length; at++) {
      if ((lengths[at] < least || (lengths[at] == least && at < best))
          && sight.isClear(from, place(at, from[2], corner))) {
        least = lengths[at];
        best = at;
      }
    }
    return best;
  }

  /** The nearest corner that a place sees; or {@link #NONE}. */
  public int nearest(double[] from, Sight sight) {
    Ways nowhere = new Ways(corners.length);
    Arrays.fill(nowhere.lengths, 0);
    return first(from, nowhere, sight);
  }

  /** The length of a place's way to the end of some ways; infinite if it has none. */
  public double length(double[] from, double[] end, Ways ways, Sight sight) {
    if (sight.isClear(from, end)) {
      return Points.distance(from, end);
    }
    int first = first(from, ways, sight);
    return first == NONE
        ? Double.POSITIVE_INFINITY
        : ways.length(first) + Points.distance(from, place(first, from[2], new double[3]));
  }
}
