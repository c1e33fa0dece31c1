package corral.bodies;

import java.util.Arrays;

/**
 * Reads and writes rows. A row is a body's whole state, and all that others sense of it.
 *
 * <p>The rows of a round lie in one array, {@link #WIDTH} numbers for each agent number. A row by
 * itself is such an array with only the number 0. Vectors have three places; in two dimensions the
 * third is 0. Checkpoints hold rows, so a new field goes at the end, where 0 must do for old rows.
 * A {@link Leader} gives some fields another meaning.
 */
public final class Body {
  public static final int WIDTH = 28;

  static final int KIND = 0;
  static final int POSITION = 1;

  /** The position, less that of the round before. */
  static final int STEP = 4;

  /**
   * 0 for a simulated body; {@link #UNHEARD}, {@link #HEARD} or {@link #DOUBTED} for a set-point.
   */
  static final int ROBOT = 7;

  static final int OFFSET = 8;
  static final int OWN_OFFSET = 11;

  /** How far it is from where it believes its slot to be; {@link #NOWHERE} if it has no aim. */
  static final int REMAINING = 12;

  /** How long it has been held up, which sets how far right it turns its aim. */
  static final int IMPATIENCE = 13;

  /** One more than the number of the body that it offers its slot to; 0 for none. */
  static final int PROPOSAL = 14;

  /** By what share it enlarges the formation, to loosen a jam. */
  static final int SWELL = 15;

  static final int HEADING = 16;
  static final int POSE = 17;
  static final int RANGE = 20;

  /** 1 if it was put at its position, and has not taken a step since. */
  static final int PLACED = 21;

  /** 1 once the protocol has given it an estimate. */
  static final int INFORMED = 22;

  /** One more than its slot's index in a hull, or else 0. Negative if there was no room for it. */
  static final int SLOT = 23;

  /** The corner that it heads for, and the last on its way, as the {@link Navigator} keeps them. */
  static final int WAYPOINT = 24;

  static final int LAST_CORNER = 25;

  /** How much longer its way is than {@link #REMAINING}. */
  static final int DETOUR = 26;

  /** Its own top speed; 0 for that of all. */
  static final int TOP_SPEED = 27;

  /** In place of {@link #PLACED}'s 1: it was put there in the round that is under way. */
  static final double PINNED = 2;

  static final double UNHEARD = 1;
  static final double HEARD = 2;
  static final double DOUBTED = 3;
  static final double NOWHERE = -1;

  private static final Kind[] KINDS = Kind.values();

  private Body() {}

  /** Writes a follower that is there from the start, at rest. */
  public static void start(double[] rows, int number, double[] position, double heading) {
    create(rows, number, Kind.FOLLOWER, position);
    setHeading(rows, number, heading);
  }

  /** Turns a body that is at rest. */
  public static void setHeading(double[] rows, int number, double heading) {
    rows[number * WIDTH + HEADING] = Math.IEEEremainder(heading, 2 * Math.PI);
  }

  /** Writes a follower that comes later, and waits until its place is clear. */
  public static void join(double[] rows, int number, double[] position, double heading) {
    start(rows, number, position, heading);
    rows[number * WIDTH + KIND] = Kind.WAITING.code;
  }

  /** So many rows as an earlier release stored them, with today's width. */
  public static double[] widened(double[] rows, int count) {
    if (rows.length == count * WIDTH) {
      return rows;
    }
    double[] wide = new double[count * WIDTH];
    for (int row = 0; row < count; row++) {
      System.arraycopy(rows, row * (rows.length / count), wide, row * WIDTH, rows.length / count);
    }
    return wide;
  }

  /** Takes an agent out of the way. Its last position can still be read. */
  public static void remove(double[] rows, int number) {
    rows[number * WIDTH + KIND] = Kind.ABSENT.code;
    rows[number * WIDTH + PROPOSAL] = 0;
  }

  /** Keeps a body that has just been put in its place there for one round, so that it is seen. */
  public static void pin(double[] rows, int number) {
    rows[number * WIDTH + PLACED] = PINNED;
  }

  public static boolean isPinned(double[] rows, int number) {
    return rows[number * WIDTH + PLACED] == PINNED;
  }

  /** Notes that a follower has an estimate, from now on. */
  public static void inform(double[] rows, int number) {
    rows[number * WIDTH + INFORMED] = 1;
  }

  public static boolean isInformed(double[] rows, int number) {
    return rows[number * WIDTH + INFORMED] != 0;
  }

  /** How far a robot last said it was from its set-point. */
  public static double lag(double[] rows, int number) {
    Vector3 pose = new Vector3().read(rows, number, POSE);
    return pose.add(-1, new Vector3().read(rows, number, POSITION)).length();
  }

  /** The distance between two positions. */
  public static double distance(double[] rows, int one, int other) {
    return new Vector3().between(rows, one, other, POSITION).length();
  }

  /** The distance from a position to a place. */
  public static double distance(double[] rows, int number, double[] place) {
    return new Vector3().read(rows, number, POSITION).distanceTo(new Vector3().set(place));
  }

  /** A copy of the first coordinates of a position. */
  public static double[] position(double[] rows, int number, Rules rules) {
    return field(rows, number, POSITION, rules);
  }

  /** The same of the robot's last reported position. */
  public static double[] pose(double[] rows, int number, Rules rules) {
    return field(rows, number, POSE, rules);
  }

  /** In lengths a second. */
  public static double[] velocity(double[] rows, int number, Rules rules) {
    double[] velocity = field(rows, number, STEP, rules);
    Arrays.setAll(velocity, axis -> velocity[axis] / rules.roundSeconds());
    return velocity;
  }

  /** A copy of all three coordinates of a field. */
  static double[] vector(double[] rows, int number, int field) {
    return Arrays.copyOfRange(rows, number * WIDTH + field, number * WIDTH + field + 3);
  }

  private static double[] field(double[] rows, int number, int field, Rules rules) {
    int at = number * WIDTH + field;
    return Arrays.copyOfRange(rows, at, at + rules.dimension());
  }

  /** Gives a follower a slot of its own, which is never dealt or traded. */
  public static void setOwnOffset(double[] rows, int number, double[] offset) {
    System.arraycopy(offset, 0, rows, number * WIDTH + OFFSET, offset.length);
    rows[number * WIDTH + OWN_OFFSET] = 1;
    rows[number * WIDTH + SLOT] = 0;
    rows[number * WIDTH + WAYPOINT] = 0;
    rows[number * WIDTH + PROPOSAL] = 0;
  }

  public static void setTopSpeed(double[] rows, int number, double speed) {
    rows[number * WIDTH + TOP_SPEED] = speed;
  }

  /** Sets how far an agent's messages carry; 0 for no links by position. */
  public static void setRange(double[] rows, int number, double range) {
    rows[number * WIDTH + RANGE] = range;
  }

  /** Makes a follower the set-point of a robot. It stays still until the robot has reported. */
  public static void setReal(double[] rows, int number) {
    rows[number * WIDTH + ROBOT] = UNHEARD;
  }

  /** Notes where a robot says it is. Ignores a pose that is not finite, or not a robot's. */
  public static void report(double[] rows, int number, double[] pose) {
    if (isReal(rows, number) && Arrays.stream(pose).allMatch(Double::isFinite)) {
      // A leader that is driven by hand has no set-point: its position is its pose.
      int size = kind(rows, number).isSteered() ? pose.length : 0;
      System.arraycopy(pose, 0, rows, number * WIDTH + POSE, size);
      rows[number * WIDTH + ROBOT] = HEARD;
    }
  }

  /** Keeps a robot's set-point still until its next {@link #report}. */
  public static void doubt(double[] rows, int number) {
    if (hasPose(rows, number)) {
      rows[number * WIDTH + ROBOT] = DOUBTED;
    }
  }

  /**
   * Mends a row from a checkpoint, in a fleet whose robots have moved on since. Call it for every
   * row, after the newest poses are reported. A set-point comes to rest on its robot, and a
   * simulated body waits until its place is clear.
   */
  public static void restore(double[] rows, int number) {
    if (!kind(rows, number).isSteered()) {
      return;
    }
    int row = number * WIDTH;
    if (hasPose(rows, number)) {
      System.arraycopy(rows, row + POSE, rows, row + POSITION, 3);
    } else if (!isReal(rows, number)) {
      rows[row + KIND] = kind(rows, number).waiting(true).code;
    }
    Arrays.fill(rows, row + STEP, row + STEP + 3, 0);
    rows[row + REMAINING] = NOWHERE;
    rows[row + IMPATIENCE] = 0;
    rows[row + PROPOSAL] = 0;
    rows[row + SWELL] = 0;
    rows[row + WAYPOINT] = 0;
    rows[row + DETOUR] = 0;
    rows[row + PLACED] = 1;
  }

  /** Turns a set-point's row into that of its robot, standing where it has reported. */
  public static void putOnPose(double[] rows, int number) {
    restore(rows, number);
    rows[number * WIDTH + KIND] = kind(rows, number).waiting(false).code;
  }

  /** How many numbers the array has room for. */
  public static int count(double[] rows) {
    return rows.length / WIDTH;
  }

  public static Kind kind(double[] rows, int number) {
    return KINDS[(int) rows[number * WIDTH + KIND]];
  }

  public static double position(double[] rows, int number, int axis) {
    return rows[number * WIDTH + POSITION + axis];
  }

  /** The last step, which is the velocity times the round's seconds. */
  public static double step(double[] rows, int number, int axis) {
    return rows[number * WIDTH + STEP + axis];
  }

  /** The slot, relative to the leaders' mean. */
  public static double offset(double[] rows, int number, int axis) {
    return rows[number * WIDTH + OFFSET + axis];
  }

  /** Where a unicycle faces, from -π to π. A point keeps the heading that it was given. */
  public static double heading(double[] rows, int number) {
    return rows[number * WIDTH + HEADING];
  }

  public static double range(double[] rows, int number) {
    return rows[number * WIDTH + RANGE];
  }

  public static boolean hasOwnOffset(double[] rows, int number) {
    return rows[number * WIDTH + OWN_OFFSET] != 0;
  }

  public static boolean isReal(double[] rows, int number) {
    return rows[number * WIDTH + ROBOT] != 0;
  }

  public static boolean hasPose(double[] rows, int number) {
    return rows[number * WIDTH + ROBOT] >= HEARD;
  }

  /** Whether it is a set-point that must stay still, since it is not sure where its robot is. */
  public static boolean awaitsRobot(double[] rows, int number) {
    return isReal(rows, number) && rows[number * WIDTH + ROBOT] != HEARD;
  }

  /** The robot's last reported position. */
  public static double pose(double[] rows, int number, int axis) {
    return rows[number * WIDTH + POSE + axis];
  }

  /** Whether it was put at its position, by a start, a jump or a restore, and did not travel. */
  public static boolean wasPlaced(double[] rows, int number) {
    return rows[number * WIDTH + PLACED] != 0;
  }

  /** How far a follower is from where it believes its slot to be; negative if it has no aim. */
  public static double remaining(double[] rows, int number) {
    return rows[number * WIDTH + REMAINING];
  }

  /** The length of its way there, round any walls; negative if it has no aim. */
  public static double way(double[] rows, int number) {
    return remaining(rows, number) + rows[number * WIDTH + DETOUR];
  }

  /** Whether it has found no way to where it believes its slot to be. */
  public static boolean hasNoWay(double[] rows, int number) {
    return kind(rows, number).hasEntered() && rows[number * WIDTH + WAYPOINT] == Navigator.NO_WAY;
  }

  /** Whether it is a follower for which the hull, or the free space, has no slot. */
  public static boolean lacksRoom(double[] rows, int number) {
    return kind(rows, number).follows() && rows[number * WIDTH + SLOT] < 0;
  }

  /** Whether others have lately been in a follower's way. */
  public static boolean isHeldUp(double[] rows, int number) {
    return rows[number * WIDTH + IMPATIENCE] > 0;
  }

  /** A follower's slot round a target, or a steered leader's goal. */
  public static double[] slot(double[] rows, int number, double[] target) {
    double[] slot = kind(rows, number).leads() ? new double[target.length] : target.clone();
    Arrays.setAll(slot, axis -> slot[axis] + offset(rows, number, axis));
    return slot;
  }

  /** How far a body is from its {@link #slot}. */
  public static double error(double[] rows, int number, double[] target) {
    boolean leads = kind(rows, number).leads();
    double sum = 0;
    for (int axis = 0; axis < target.length; axis++) {
      double miss =
          (leads ? 0 : target[axis]) - position(rows, number, axis) + offset(rows, number, axis);
      sum += miss * miss;
    }
    return Math.sqrt(sum);
  }

  /** Whether it moved in its last round. */
  public static boolean moves(double[] rows, int number) {
    int step = number * WIDTH + STEP;
    return rows[step] != 0 || rows[step + 1] != 0 || rows[step + 2] != 0;
  }

  static void create(double[] rows, int number, Kind kind, double[] position) {
    int row = number * WIDTH;
    Arrays.fill(rows, row, row + WIDTH, 0);
    rows[row + KIND] = kind.code;
    System.arraycopy(position, 0, rows, row + POSITION, position.length);
    rows[row + REMAINING] = NOWHERE;
    rows[row + PLACED] = 1;
  }
}
