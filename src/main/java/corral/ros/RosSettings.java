package corral.ros;

import java.net.InetAddress;
import java.util.List;

/**
 * The ROS side of a bridge.
 *
 * @param addresses this machine's, on the robots' networks; empty for loopback alone
 * @param frame the one that all poses must be in
 */
public record RosSettings(
    int domain,
    List<InetAddress> addresses,
    String frame,
    TopicPattern poseTopic,
    PoseType poseType,
    TopicPattern commandTopic,
    CommandType commandType) {}
