package corral.ros;

import java.util.Arrays;

/**
 * A pose as a robot has published it.
 *
 * @param stamp in nanoseconds by the robot's clock; 0 if it set none
 * @param position x, y and z
 * @param heading the yaw; NaN if the orientation is no rotation
 */
record RobotPose(String frame, long stamp, double[] position, double heading) {

  /** The yaw of a quaternion of any length but 0. */
  static double yaw(double x, double y, double z, double w) {
    return x == 0 && y == 0 && z == 0 && w == 0
        ? Double.NaN
        : Math.atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z);
  }

  boolean isFinite() {
    return Double.isFinite(heading) && Arrays.stream(position).allMatch(Double::isFinite);
  }

  /** The distance from a place, along the axes that the place has. */
  double distanceTo(double[] place) {
    double distance = 0;
    for (int axis = 0; axis < place.length; axis++) {
      distance = Math.hypot(distance, place[axis] - position[axis]);
    }
    return distance;
  }
}
