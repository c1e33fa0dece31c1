package corral.bodies;

/**
 * Reads and writes a leader's row. One that is steered has its goal in place of an offset. Any
 * other keeps its {@link LeaderClaim} in the fields that steer a body.
 */
public final class Leader {
  /** One more than its rank; negative while it does not count towards the target. */
  private static final int RANK = Body.SLOT;

  private Leader() {}

  /** Writes one that is not steered, at rest. */
  public static void start(double[] rows, int number, double[] position, boolean solid) {
    Body.create(rows, number, solid ? Kind.SOLID_LEADER : Kind.WAYPOINT_LEADER, position);
  }

  /** Makes a steered leader of a row that was written for a follower. */
  public static void steer(double[] rows, int number) {
    int row = number * Body.WIDTH;
    rows[row + Body.KIND] = Kind.STEERED_LEADER.waiting(Body.kind(rows, number).waits()).code;
    Body.setOwnOffset(rows, number, Body.vector(rows, number, Body.POSITION));
  }

  /**
   * Turns the row of one that is not steered into that of the next round. One that stays needs this
   * too.
   *
   * @param jumped whether it appears there, and does not cover the way between
   */
  public static void move(double[] rows, int number, double[] position, boolean jumped) {
    int row = number * Body.WIDTH;
    for (int axis = 0; axis < position.length; axis++) {
      rows[row + Body.STEP + axis] = jumped ? 0 : position[axis] - rows[row + Body.POSITION + axis];
      rows[row + Body.POSITION + axis] = position[axis];
    }
    rows[row + Body.PLACED] = jumped ? 1 : 0;
  }

  public static void setRank(double[] rows, int number, int rank) {
    rows[number * Body.WIDTH + RANK] = Math.copySign(rank + 1.0, rows[number * Body.WIDTH + RANK]);
  }

  /** -1 until it is set. */
  static int rank(double[] rows, int number) {
    return (int) Math.abs(rows[number * Body.WIDTH + RANK]) - 1;
  }

  static void setCounts(double[] rows, int number, boolean counts) {
    rows[number * Body.WIDTH + RANK] =
        Math.copySign(rows[number * Body.WIDTH + RANK], counts ? 1 : -1);
  }

  /** Whether an agent is a leader, and part of the target. */
  public static boolean counts(double[] rows, int number) {
    return Body.kind(rows, number).leads() && rows[number * Body.WIDTH + RANK] > 0;
  }

  /**
   * Whether an agent is a leader that has jumped in its last round, or taken a step of some length.
   */
  public static boolean hasJustMoved(double[] rows, int number, double length) {
    return Body.kind(rows, number).leads()
        && !Body.isReal(rows, number)
        && (Body.wasPlaced(rows, number)
            || new Vector3().read(rows, number, Body.STEP).length() > length);
  }

  /** Whether an agent is a leader whose position is not what its script or its records give. */
  public static boolean placesItself(double[] rows, int number) {
    Kind kind = Body.kind(rows, number);
    return kind.leads() && (kind.isSteered() || Body.isReal(rows, number));
  }
}
