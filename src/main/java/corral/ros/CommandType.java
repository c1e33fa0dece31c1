package corral.ros;

/** The messages that a robot may be steered by, spelt as in ROS. */
public enum CommandType {
  Twist,
  TwistStamped,
  PoseStamped;

  String qualified() {
    return "geometry_msgs/msg/" + name();
  }
}
