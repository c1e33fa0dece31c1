package corral.bodies;

/**
 * The places where robots may be, beside their set-points: each steered robot's last pose, and
 * others that the run has been told of. Every body keeps clear of them all.
 */
final class Claims {
  private final SpatialGrid poses;
  private final double side;
  private final boolean hasRobots;
  private final Vector3 place = new Vector3();
  private double[] rows = {};
  private double[] others = {};
  private boolean filed;

  Claims(Rules rules, double side) {
    this.side = side;
    poses = new SpatialGrid(rules.dimension());
    hasRobots = rules.margin() > 0;
  }

  /** Looks at a round's rows, and at other places that have three coordinates each. */
  void take(double[] newRows, double[] otherPlaces) {
    rows = newRows;
    others = otherPlaces;
    filed = false;
  }

  /** Adds to a body's cell a wall for each place within the horizon, but for its own robot's. */
  void addWalls(Cell cell, int body, Vector3 position, double horizon) {
    for (int at = 0; at < others.length; at += 3) {
      if (place.set(others[at], others[at + 1], others[at + 2]).add(-1, position).length()
          <= horizon) {
        cell.keepFromRobot(rows, body, place);
      }
    }
    int count = hasRobots ? filedPoses().near(position, horizon, body) : 0;
    for (int index = 0; index < count; index++) {
      place.read(rows, poses.found()[index], Body.POSE).add(-1, position);
      cell.keepFromRobot(rows, body, place);
    }
  }

  private SpatialGrid filedPoses() {
    if (!filed) {
      poses.fill(
          rows,
          Body.POSE,
          side,
          number -> Body.hasPose(rows, number) && Body.kind(rows, number).isSteered());
      filed = true;
    }
    return poses;
  }
}
