package corral.ros;

/** The messages in which a robot may say where it is, spelt as in ROS. */
public enum PoseType {
  Odometry,
  PoseStamped,
  PoseWithCovarianceStamped;

  String qualified() {
    return (this == Odometry ? "nav_msgs/msg/" : "geometry_msgs/msg/") + name();
  }
}
