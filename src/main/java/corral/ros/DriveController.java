package corral.ros;

import corral.ros.Command.Velocity;
import corral.scenario.Bodies;
import org.jspecify.annotations.Nullable;

/**
 * Tracks a set-point with a differential drive, within the scenario's limits on speed and turning.
 *
 * <p>Behind a set-point that moves, the robot takes over its velocity and steers onto its line. A
 * drive cannot close a gap sideways, so at one that rests it turns towards the place, drives there
 * forwards or backwards, and only then takes up the heading.
 */
final class DriveController implements Controller {
  /** In radians a second, for a scenario of points, which has no limit of its own. */
  private static final double DEFAULT_TURN_RATE = 1.5;

  /** A heading this near, in radians, is left alone, so that noise does not stir the wheels. */
  private static final double ALIGNED = 0.08;

  /** After so many rounds the next set-point is overdue, and this one's velocity is not used. */
  private static final double MOVING_ROUNDS = 1.5;

  private final Bodies bodies;
  private final double maxSpeed;
  private final double maxTurnRate;

  /** The share of an error that is mended in a second. Poses may come as seldom as rounds. */
  private final double gain;

  private boolean homing;

  DriveController(Bodies bodies, double maxSpeed) {
    this.bodies = bodies;
    this.maxSpeed = maxSpeed;
    maxTurnRate = Double.isFinite(bodies.maxTurnRate()) ? bodies.maxTurnRate() : DEFAULT_TURN_RATE;
    gain = Math.min(2.5, 0.4 / bodies.roundSeconds());
  }

  @Override
  public Velocity follow(RobotPose pose, Reference reference, double now) {
    double dx = reference.position()[0] - pose.position()[0];
    double dy = reference.position()[1] - pose.position()[1];
    boolean current = now - reference.heard() < MOVING_ROUNDS * bodies.roundSeconds();
    double speed = current ? Math.hypot(reference.velocity()[0], reference.velocity()[1]) : 0;
    double turnRate = current ? reference.turnRate() : 0;
    if (speed > 0.1 * maxSpeed) {
      homing = false;
      double course = Math.atan2(reference.velocity()[1], reference.velocity()[0]);
      double along = dx * Math.cos(course) + dy * Math.sin(course);
      double across = dy * Math.cos(course) - dx * Math.sin(course);
      double error = wrap(course + Math.atan2(gain * across, maxSpeed) - pose.heading());
      double forward = (speed + closing(along)) * facing(error);
      return limited(forward, turnRate + 1.5 * gain * error);
    }
    // The gap between the two thresholds keeps noise from starting the robot again and again.
    double distance = Math.hypot(dx, dy);
    homing = distance > (homing ? 0.3 : 0.8) * bodies.tolerance();
    if (homing) {
      double bearing = wrap(Math.atan2(dy, dx) - pose.heading());
      double error = Math.IEEEremainder(bearing, Math.PI);
      double forward = closing(Math.copySign(distance, Math.cos(bearing))) * facing(error);
      return limited(forward, 1.5 * gain * error);
    }
    Double heading = reference.heading();
    double error = heading == null ? 0 : wrap(heading - pose.heading());
    return turnRate == 0 && Math.abs(error) < ALIGNED
        ? Velocity.STOP
        : limited(0, turnRate + 1.5 * gain * error);
  }

  @Override
  public Velocity stop(@Nullable RobotPose pose) {
    return Velocity.STOP;
  }

  /** The speed that closes a gap, and from which half the greatest braking stops in time. */
  private double closing(double gap) {
    double size = Math.abs(gap);
    return size == 0
        ? 0
        : Math.copySign(Math.min(gain * size, Math.sqrt(bodies.maxAcceleration() * size)), gap);
  }

  /** The share of its speed that a robot may use while it points off its way by an angle. */
  private static double facing(double error) {
    return Math.pow(Math.max(0, Math.cos(error)), 3);
  }

  private Velocity limited(double forward, double turn) {
    return new Velocity(
        Math.max(-maxSpeed, Math.min(maxSpeed, forward)),
        Math.max(-maxTurnRate, Math.min(maxTurnRate, turn)));
  }

  private static double wrap(double angle) {
    return Math.IEEEremainder(angle, 2 * Math.PI);
  }
}
