package corral.ros;

import java.util.function.Consumer;

/** All that the bridge needs of DDS. Topics have their names in ROS. For one thread. */
interface Dds extends AutoCloseable {

  /** A topic of commands. */
  interface Writer {
    /** The stamp is in nanoseconds by the robot's clock. */
    void write(Command command, long stamp);

    boolean hasReader();
  }

  /** Hands on a topic's poses. One that has waited is dropped when the next comes. */
  void subscribe(String topic, PoseType type, Consumer<RobotPose> listener);

  Writer advertise(String topic, CommandType type, String frame);

  @Override
  void close();
}
