package corral.bodies;

/**
 * The places where robots may be, beside their set-points: each steered robot's last pose, and
 * others that the run has been told of. Every body keeps clear of them all.
 */
final class Claims {
  private final Snapshot snapshot;
  private final Found found = new Found();
  private final Vector3 place = new Vector3();

  Claims(Snapshot snapshot) {
    this.snapshot = snapshot;
  }

  /** Adds to a body's cell a wall for each place within the horizon, but for its own robot's. */
  void addWalls(Cell cell, int body, Vector3 position, double horizon) {
    double[] rows = snapshot.rows;
    double[] others = snapshot.claimed;
    for (int at = 0; at < others.length; at += 3) {
      if (place.set(others[at], others[at + 1], others[at + 2]).add(-1, position).length()
          <= horizon) {
        cell.keepFromRobot(rows, body, place);
      }
    }
    int count =
        snapshot.rules.margin() > 0 ? snapshot.poses.near(position, horizon, body, found) : 0;
    for (int index = 0; index < count; index++) {
      place.read(rows, found.numbers[index], Body.POSE).add(-1, position);
      cell.keepFromRobot(rows, body, place);
    }
  }
}
