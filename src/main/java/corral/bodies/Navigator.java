package corral.bodies;

import corral.bodies.geometry.Points;
import corral.bodies.world.FreeSpace;
import corral.bodies.world.Roadmap;
import corral.bodies.world.Sight;

/**
 * Finds a body's way round walls, from the map and its own goal. It heads for the goal if it sees
 * it, and otherwise for a corner. Its row keeps that corner and the last, so most rounds need no
 * search. Safety does not rest on it.
 */
final class Navigator {
  /** What a row has as its waypoint, if not one more than a corner's number. */
  static final int UNPLANNED = 0;

  static final int STRAIGHT = -1;
  static final int NO_WAY = -2;

  /** The rounds between looks ahead, with no corner near; and between whole searches. */
  private static final int LOOKS = 16;

  private static final int SEARCHES = 256;

  private final Snapshot snapshot;
  private final Rules rules;
  private final FreeSpace space;
  private final Roadmap roadmap;
  private final Sight sight;
  private final double[] here = new double[3];
  private final double[] goal = new double[3];
  private final double[] corner = new double[3];
  private final double[] from = new double[3];
  private final double[] slot = new double[3];
  private final double[] holderAt = new double[3];
  private final Vector3 scratch = new Vector3();

  /** Within this distance of a corner it looks ahead in every round. */
  private final double turning;

  /** Within this it has passed the corner, whether or not it sees the next. */
  private final double reached;

  /** The row whose slot is the goal. */
  private int holder;

  private int waypoint;
  private int last;

  Navigator(Snapshot snapshot, FreeSpace space) {
    this.snapshot = snapshot;
    this.space = space;
    rules = snapshot.rules;
    roadmap = space.roadmap();
    sight = new Sight(space);
    turning = rules.size().horizon();
    reached = rules.size().clearance() / 8;
  }

  /**
   * Finds a body's way, and says whether it has one.
   *
   * @param giver whose slot it has from this round on, with the way that goes with it
   * @param towards the vector to its goal; becomes one as long as the way, in its first direction
   */
  boolean plan(int body, int giver, Vector3 towards) {
    double[] rows = snapshot.rows;
    scratch.read(rows, body, Body.POSITION).copyTo(here);
    scratch.add(1, towards).copyTo(goal);
    holder = giver;
    waypoint = (int) rows[giver * Body.WIDTH + Body.WAYPOINT];
    last = (int) rows[giver * Body.WIDTH + Body.LAST_CORNER];
    double straight = towards.length();
    boolean jumped =
        giver == body
            && waypoint != NO_WAY
            && Math.abs(straight - Body.remaining(rows, body)) > 3 * rules.maxStep();
    boolean known =
        waypoint != UNPLANNED
            && !jumped
            && Math.max(waypoint - 1, last) < Math.max(1, roadmap.size());
    double ahead = known && waypoint > 0 ? Points.distance(here, place(waypoint - 1)) : straight;
    // A long line costs more to look along, and changes more slowly.
    int looks =
        waypoint == NO_WAY
            ? LOOKS
            : Math.max(
                LOOKS,
                Integer.highestOneBit((int) Math.min(SEARCHES / 2, ahead / rules.maxStep() / 4)));
    long beat = snapshot.round + body;
    if (!known || beat % (looks > LOOKS ? 4 * SEARCHES : SEARCHES) == 0) {
      search();
    } else if (giver != body || beat % (Body.isHeldUp(rows, body) ? looks / 4 : looks) == 0) {
      lookAhead(true);
    } else if (waypoint > 0 && ahead < turning) {
      lookAhead(waypoint - 1 == last);
    }
    if (waypoint > 0) {
      double length = length(here, waypoint - 1, last, goal);
      towards.set(place(waypoint - 1)).add(-1, scratch.set(here));
      towards.scale(towards.isZero() ? 0 : length / towards.length());
    }
    return waypoint != NO_WAY;
  }

  /** Whether the body that was last planned for heads straight for its goal. */
  boolean seesGoal() {
    return waypoint == STRAIGHT;
  }

  /** Writes its way into its next row, which has its new position. */
  void record(double[] next, int into) {
    int row = into * Body.WIDTH;
    scratch.read(next, into, Body.POSITION).copyTo(from);
    next[row + Body.WAYPOINT] = waypoint;
    next[row + Body.LAST_CORNER] = waypoint > 0 ? last : 0;
    next[row + Body.DETOUR] =
        waypoint > 0
            ? Math.max(0, length(from, waypoint - 1, last, goal) - Points.distance(from, goal))
            : 0;
  }

  private double[] place(int number) {
    return roadmap.place(number, goal[2], corner);
  }

  private boolean sees(double[] eye, int number) {
    return sight.isClear(eye, roadmap.place(number, eye[2], corner));
  }

  private double length(double[] start, int first, int end, double[] finish) {
    return Points.distance(start, place(first))
        + roadmap.to(end).length(first)
        + Points.distance(place(end), finish);
  }

  /** Cuts the corners that it can, and mends a way that it has lost sight of. */
  private void lookAhead(boolean toGoal) {
    if (toGoal && sight.isClear(here, goal)) {
      waypoint = STRAIGHT;
    } else if (toGoal && (waypoint <= 0 || !sees(goal, last))) {
      search();
    } else {
      Roadmap.Ways ways = roadmap.to(last);
      int first = waypoint - 1;
      while (first != last
          && (sees(here, ways.next(first))
              || Points.distance(here, roadmap.place(first, here[2], corner)) < reached)) {
        first = ways.next(first);
      }
      waypoint = first + 1;
      boolean mayBeLost =
          Points.distance(here, place(first)) > turning
              || Body.isHeldUp(snapshot.rows, holder)
              || !Body.moves(snapshot.rows, holder);
      if (mayBeLost && !sees(here, first)) {
        waypoint = roadmap.first(here, ways, sight) + 1;
      }
      if (waypoint == UNPLANNED) {
        search();
      }
    }
  }

  /** For a goal in an obstacle, the nearest free place stands in. */
  private void search() {
    double[] end = goal;
    if (!sight.isClear(here, goal) && !space.isFree(goal, rules.clearance() / 2)) {
      end = space.nearestFree(goal, 4 * turning, place -> true);
    }
    if (end == null || sight.isClear(here, end)) {
      waypoint = end == null ? NO_WAY : STRAIGHT;
      return;
    }
    // The best first corner for a last one, and the reverse, soon agree.
    last = roadmap.nearest(end, sight);
    int first = last == Roadmap.NONE ? last : roadmap.first(here, roadmap.to(last), sight);
    if (first != Roadmap.NONE) {
      int better = roadmap.first(end, roadmap.to(first), sight);
      first = better == last ? first : roadmap.first(here, roadmap.to(better), sight);
      last = better;
    }
    waypoint = first == Roadmap.NONE ? NO_WAY : first + 1;
  }

  /** Whether a body is on its way round a corner. */
  static boolean hasWaypoint(double[] rows, int body) {
    return rows[body * Body.WIDTH + Body.WAYPOINT] > 0;
  }

  /** About how far a body would have to go to a neighbour's slot, by that one's next corner. */
  double roughWay(int body, int other) {
    double[] rows = snapshot.rows;
    int first = look(body, other);
    return first < 0
        ? Points.distance(from, slot)
        : Body.way(rows, other)
            + Points.distance(from, place(first))
            - Points.distance(holderAt, corner);
  }

  /** Whether a corner is so near a body that {@link #roughWay} may be far out for its slot. */
  boolean isTurning(int body) {
    int first = look(body, body);
    return first >= 0 && Points.distance(from, place(first)) < 2 * snapshot.neighbourhood;
  }

  /** The length of a way that it really has to that slot; infinite if it sees none. */
  double way(int body, int other) {
    double[] rows = snapshot.rows;
    int first = look(body, other);
    int end = (int) rows[other * Body.WIDTH + Body.LAST_CORNER];
    if ((first < 0 || first == end) && sight.isClear(from, slot)) {
      return Points.distance(from, slot);
    }
    double least =
        sight.isClear(from, holderAt)
            ? Points.distance(from, holderAt) + Body.way(rows, other)
            : Double.POSITIVE_INFINITY;
    for (int tried = 0; first >= 0 && tried < 3; tried++) {
      double length = length(from, first, end, slot);
      boolean near = Points.distance(holderAt, place(first)) < 2 * snapshot.neighbourhood;
      least = length < least && sees(from, first) ? length : least;
      first = near ? roadmap.to(end).next(first) : Roadmap.NONE;
    }
    return least;
  }

  /**
   * Notes where a body is, and another with its slot. Returns the other's corner, if it has one.
   */
  private int look(int body, int other) {
    double[] rows = snapshot.rows;
    scratch.read(rows, body, Body.POSITION).copyTo(from);
    scratch.read(rows, other, Body.POSITION).copyTo(holderAt);
    scratch.between(rows, holder, other, Body.OFFSET);
    scratch.set(scratch.x + goal[0], scratch.y + goal[1], scratch.z + goal[2]).copyTo(slot);
    return (int) rows[other * Body.WIDTH + Body.WAYPOINT] - 1;
  }
}
