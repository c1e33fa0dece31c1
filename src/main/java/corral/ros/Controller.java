package corral.ros;

import org.jspecify.annotations.Nullable;

/** Turns one robot's set-points into its kind of command. */
interface Controller {

  /** The command for a robot that is within reach of its set-point. */
  Command follow(RobotPose pose, Reference reference, double now);

  /**
   * The command that keeps the robot where it is, or null if none is known.
   *
   * @param pose null if it is stale
   */
  @Nullable Command stop(@Nullable RobotPose pose);
}
