package corral.bodies;

import corral.bodies.world.FreeSpace;
import corral.bodies.world.Wall;
import java.util.Arrays;

/**
 * The safety rule: the room that one body may use in one round. Nothing else keeps bodies apart.
 *
 * <p>A body's <i>stopping segment</i> runs from its position to where it would rest if it braked.
 * Between its segment and each neighbour's stands a wall. The two bodies' walls are parallel, and
 * as far apart as the bodies must keep. A step is taken only if the next segment ends behind all
 * walls. The cell is convex, so the way there is behind them too. Braking stays on the old segment,
 * and is always safe. An obstacle gives a wall in the same way, as a neighbour at rest would.
 * Places are relative to the body's position.
 */
final class Cell {
  private static final int BISECTIONS = 6;

  private final Rules rules;
  private final Braking braking;

  private final Gap gap;
  private final double[] from = new double[3];
  private final double[] along = new double[3];
  private final double[] across = new double[3];
  private final Vector3 stop = new Vector3();
  private final Vector3 otherStop = new Vector3();
  private final Vector3 pose = new Vector3();
  private final Vector3 brake = new Vector3();
  private final Vector3 trial = new Vector3();
  private final Vector3 end = new Vector3();

  /** A place is behind a wall if its product with the normal is at most the limit. */
  Vector3[] normals = {};

  double[] limits = {};
  int walls;

  /** Whether an obstacle, or another body, is within its reach. */
  boolean nearWall;

  boolean nearBody;

  /** Kept on top of the separation, to absorb rounding. */
  double slack;

  /** The heights between which the segment must end. */
  double lowest;

  double highest;

  private double leash;

  Cell(Rules rules, Braking braking) {
    this.rules = rules;
    this.braking = braking;
    gap = new Gap(rules.heightScale());
  }

  /** Begins a body's cell, without walls. Returns the distance beyond which nobody matters. */
  double open(double[] rows, int body, double floor, double ceiling) {
    walls = 0;
    nearWall = false;
    nearBody = false;
    braking.toStop(stop.read(rows, body, Body.STEP));
    braking.brake(brake.read(rows, body, Body.STEP));
    double span = rules.widestKeep() / rules.heightScale() + 2 * braking.reach;
    double brakingRounds = 1 + braking.maxStep / braking.maxChange;
    end.read(rows, body, Body.POSITION);
    slack = 1e-7 * span + 8 * end.grain() * brakingRounds * brakingRounds;
    end.copyTo(from);
    leash = Double.POSITIVE_INFINITY;
    if (Body.isReal(rows, body)) {
      pose.read(rows, body, Body.POSE).add(-1, end);
      leash = Math.max(rules.margin(), end.set(stop).add(-1, pose).length());
    }
    lowest = Math.min(floor - from[2], Math.min(0, stop.z));
    highest = Math.max(ceiling - from[2], Math.max(0, stop.z));
    return span + 2 * slack;
  }

  /** Adds the wall towards a neighbour. */
  void keepFrom(double[] rows, int body, int other) {
    double keep = rules.keep(rows, body, other);
    double spare = spare(rows, body, other);
    Kind kind = Body.kind(rows, other);
    boolean ghost = kind.waits() && !Body.isReal(rows, other);
    if (keep == 0 || (ghost && spare < 0)) {
      return;
    }
    // A neighbour that obeys this rule takes half of what is spare, and any other none.
    addScaledWall((spare - slack) * (kind == Kind.SOLID_LEADER ? 1 : 0.5));
    if (kind == Kind.SOLID_LEADER && Body.moves(rows, other)) {
      keepFromWay(rows, body, other, keep);
    }
  }

  /**
   * Adds the wall towards as much of a moving leader's next steps as the body is still clear of, so
   * that it never drives into them. A further wall cannot weaken the rule.
   */
  private void keepFromWay(double[] rows, int body, int leader, double keep) {
    for (double rounds = braking.reaction; rounds >= 1; rounds *= 0.7) {
      otherStop.read(rows, leader, Body.STEP).scale(rounds);
      double spare = gap.measure(rows, body, stop, leader, otherStop) - keep;
      if (spare >= slack) {
        addScaledWall(spare - slack);
        return;
      }
    }
  }

  /** Adds the wall towards a place where a robot may be, given from the body's position. */
  void keepFromRobot(double[] rows, int body, Vector3 place) {
    double keep = rules.keepFromRobot(rows, body);
    if (keep > 0) {
      double spare = gap.measure(stop, place) - keep;
      addScaledWall(spare - slack);
    }
  }

  /** Adds the walls towards the pieces of obstacles that it could reach. */
  void keepFrom(double[] rows, int body, FreeSpace space) {
    double clearance = rules.clearance(rows, body);
    stop.copyTo(along);
    for (Wall piece : space.near(from)) {
      if (piece.mayBeWithin(from, clearance + braking.reach + 2 * slack)) {
        double width = piece.slab(from, along, across) - Math.max(0, stop.dot(trial.set(across)));
        addWall(trial, width - clearance - slack);
        nearWall = true;
      }
    }
  }

  /** Adds the wall across the gap that was last measured, with its heights scaled back. */
  private void addScaledWall(double room) {
    Vector3 normal = trial.set(gap.normal.x, gap.normal.y, gap.normal.z * rules.heightScale());
    nearBody |= room < braking.reach;
    double length = normal.z == gap.normal.z ? 1 : normal.length();
    addWall(normal.scale(1 / length), room / length);
  }

  /** Lets the segment advance by some room towards a neighbour. With none, it must part. */
  private void addWall(Vector3 normal, double room) {
    if (walls == limits.length) {
      limits = Arrays.copyOf(limits, 2 * walls + 16);
      normals = Arrays.copyOf(normals, limits.length);
      Arrays.setAll(normals, wall -> wall < walls ? normals[wall] : new Vector3());
    }
    normals[walls].set(normal);
    limits[walls++] = Math.max(0, stop.dot(normal)) + Math.max(room, -slack);
  }

  /** How much further apart two segments are than they must be. Both bodies get the same bits. */
  double spare(double[] rows, int body, int other) {
    if (Body.kind(rows, other).hasEntered()) {
      braking.toStop(otherStop.read(rows, other, Body.STEP));
    } else {
      otherStop.clear();
    }
    return gap.measure(rows, body, stop, other, otherStop) - rules.keep(rows, body, other);
  }

  /** Cuts a step back towards braking until it is safe. Returns the share of it that is left. */
  double restrain(Vector3 step) {
    if (allows(step.limit(braking.maxStep))) {
      return 1;
    }
    step.add(-1, brake);
    double safe = 0;
    double stride = 0.5;
    for (int bisection = 0; bisection < BISECTIONS; bisection++, stride /= 2) {
      if (allows(trial.set(brake).add(safe + stride, step))) {
        safe += stride;
      }
    }
    step.set(safe == 0 ? brake : trial.set(brake).add(safe, step));
    return safe;
  }

  /** Whether the segment after this step ends in the cell and on the leash. NaN never does. */
  private boolean allows(Vector3 step) {
    braking.toStop(end.set(step)).add(1, step);
    for (int wall = 0; wall < walls; wall++) {
      if (!(end.dot(normals[wall]) <= limits[wall])) {
        return false;
      }
    }
    return end.z >= lowest && end.z <= highest && end.add(-1, pose).dot(end) <= leash * leash;
  }
}
