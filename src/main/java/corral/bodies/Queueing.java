package corral.bodies;

/**
 * Lets bodies take turns at a door or a corner, where keeping right would make them arch across it.
 * Of two that nearly touch, the one that is further from both their slots falls back.
 */
final class Queueing {
  /** It begins to fall back at this multiple of what bodies keep. */
  private static final double HEADWAY = 1.2;

  /**
   * By so much of its aim: at contact it slows for one that moves, and retreats from one that is
   * held up.
   */
  private static final double SLOWS = 0.5;

  private static final double RETREATS = 2;

  private final Navigator navigator;
  private final Cell cell;
  private final Rules rules;

  /** Where the body could go if it let nobody go first. */
  private final Vector3 onward = new Vector3();

  /** Whether it has a neighbour to take turns with. */
  boolean queues;

  /** By what share of its aim it lets another go first. Above 1 it retreats. */
  double fallBack;

  Queueing(Navigator navigator, Cell cell, Rules rules) {
    this.navigator = navigator;
    this.cell = cell;
    this.rules = rules;
  }

  void begin(Vector3 free) {
    onward.set(free);
    queues = false;
    fallBack = 0;
  }

  /** Whether two bodies are both on their way past a wall. */
  boolean applies(double[] rows, int body, int neighbour) {
    return (Navigator.hasWaypoint(rows, body)
            || Navigator.hasWaypoint(rows, neighbour)
            || cell.nearWall)
        && Math.min(Body.way(rows, body), Body.way(rows, neighbour)) > rules.widestKeep() / 2;
  }

  /**
   * Takes in such a neighbour, and returns the share of a stride by which the body backs away.
   *
   * @param away from the neighbour to the body
   */
  double meet(double[] rows, int body, int neighbour, Vector3 away) {
    queues = true;
    double distance = away.length();
    double nearness =
        Math.min(1, (HEADWAY - distance / rules.keep(rows, body, neighbour)) / (HEADWAY - 1));
    // One that is drawing away is in front, whatever the lengths of the ways say.
    if (!(nearness > 0) || onward.dot(away) > 0 || !isBehind(rows, body, neighbour, distance)) {
      return 0;
    }
    double share = Body.isHeldUp(rows, neighbour) ? RETREATS : SLOWS;
    fallBack = Math.max(fallBack, nearness * share);
    return nearness * Math.min(1, share);
  }

  /** Of two that meet head on, the one that has further to go backs out. */
  private boolean isBehind(double[] rows, int body, int neighbour, double distance) {
    double behind = Body.way(rows, body) - navigator.roughWay(neighbour, body);
    double ahead = Body.way(rows, neighbour) - navigator.roughWay(body, neighbour);
    boolean headOn = Math.min(behind, ahead) > distance / 2;
    return headOn ? Body.way(rows, body) > Body.way(rows, neighbour) : behind > ahead;
  }
}
