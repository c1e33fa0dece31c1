package corral.ros;

/** What a robot is told to do. */
sealed interface Command {

  /** A speed along the heading, and a rate of turn to the left. */
  record Velocity(double forward, double turn) implements Command {
    static final Velocity STOP = new Velocity(0, 0);
  }

  /** A place of three coordinates, and a heading, which the robot holds by itself. */
  record Place(double[] position, double heading) implements Command {}
}
