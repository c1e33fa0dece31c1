package corral.bodies;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gives followers slots. The result depends only on their rows and numbers. */
final class SlotAssignment {

  private SlotAssignment() {}

  /**
   * A slot.
   *
   * @param offset from the leaders' mean
   * @param label what a row has as its {@link Body#SLOT}
   */
  record Slot(double[] offset, int label) {}

  /** Gives each of some followers one of as many slots. */
  static void assign(double[] rows, int[] followers, List<Slot> given) {
    double[][] bodies = new double[followers.length][];
    double[][] slots = new double[followers.length][];
    for (int at = 0; at < followers.length; at++) {
      bodies[at] = numbered(Body.vector(rows, followers[at], Body.POSITION), followers[at]);
      slots[at] = numbered(given.get(at).offset(), given.get(at).label());
    }
    pair(bodies, slots, 0, bodies.length, -1);
    for (int at = 0; at < bodies.length; at++) {
      int row = Body.WIDTH * (int) bodies[at][3];
      System.arraycopy(slots[at], 0, rows, row + Body.OFFSET, 3);
      rows[row + Body.SLOT] = slots[at][3];
      rows[row + Body.PROPOSAL] = 0;
      rows[row + Body.WAYPOINT] = Navigator.UNPLANNED;
    }
  }

  /** The same, but a follower whose slot is still among them, to within a grain, keeps it. */
  static void reassign(double[] rows, int[] followers, List<Slot> given, double grain) {
    Map<List<Long>, Integer> holders = new HashMap<>();
    for (int follower : followers) {
      if (!Body.lacksRoom(rows, follower)) {
        holders.put(key(Body.vector(rows, follower, Body.OFFSET), grain), follower);
      }
    }
    boolean[] keeps = new boolean[Body.count(rows)];
    List<Slot> vacant = new ArrayList<>();
    for (Slot slot : given) {
      Integer holder = slot.label() < 0 ? null : holders.remove(key(slot.offset(), grain));
      if (holder == null) {
        vacant.add(slot);
      } else {
        keeps[holder] = true;
      }
    }
    assign(rows, Arrays.stream(followers).filter(follower -> !keeps[follower]).toArray(), vacant);
  }

  private static List<Long> key(double[] offset, double grain) {
    return Arrays.stream(offset).mapToObj(value -> Math.round(value / grain)).toList();
  }

  private static double[] numbered(double[] place, int number) {
    return new double[] {place[0], place[1], place[2], number};
  }

  /** Orders both alike, by halving them across the slots' longest side again and again. */
  private static void pair(double[][] bodies, double[][] slots, int from, int to, int sortedBy) {
    if (to - from < 2) {
      return;
    }
    int level = extent(slots, from, to, 0) >= extent(slots, from, to, 1) ? 0 : 1;
    int axis = extent(slots, from, to, level) >= extent(slots, from, to, 2) ? level : 2;
    if (axis != sortedBy) {
      Comparator<double[]> along = Comparator.comparingDouble(place -> place[axis]);
      Arrays.sort(bodies, from, to, along);
      Arrays.sort(slots, from, to, along);
    }
    int middle = (from + to) >>> 1;
    pair(bodies, slots, from, middle, axis);
    pair(bodies, slots, middle, to, axis);
  }

  private static double extent(double[][] places, int from, int to, int axis) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (int index = from; index < to; index++) {
      least = Math.min(least, places[index][axis]);
      most = Math.max(most, places[index][axis]);
    }
    return most - least;
  }
}
