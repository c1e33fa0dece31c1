package corral.ros;

import geometry_msgs.msg.dds.PoseStamped;
import geometry_msgs.msg.dds.PoseStampedPubSubType;
import geometry_msgs.msg.dds.PoseWithCovarianceStamped;
import geometry_msgs.msg.dds.PoseWithCovarianceStampedPubSubType;
import geometry_msgs.msg.dds.Twist;
import geometry_msgs.msg.dds.TwistPubSubType;
import geometry_msgs.msg.dds.TwistStamped;
import geometry_msgs.msg.dds.TwistStampedPubSubType;
import nav_msgs.msg.dds.Odometry;
import nav_msgs.msg.dds.OdometryPubSubType;
import std_msgs.msg.dds.Header;
import us.ihmc.euclid.geometry.Pose3D;
import us.ihmc.euclid.tuple4D.Quaternion;
import us.ihmc.pubsub.TopicDataType;

/** Converts between the library's ROS messages and the bridge's poses and commands. */
final class Messages {
  private static final long NANOS = 1_000_000_000;

  private Messages() {}

  static TopicDataType<?> of(PoseType type) {
    return switch (type) {
      case Odometry -> new OdometryPubSubType();
      case PoseStamped -> new PoseStampedPubSubType();
      case PoseWithCovarianceStamped -> new PoseWithCovarianceStampedPubSubType();
    };
  }

  static TopicDataType<?> of(CommandType type) {
    return switch (type) {
      case Twist -> new TwistPubSubType();
      case TwistStamped -> new TwistStampedPubSubType();
      case PoseStamped -> new PoseStampedPubSubType();
    };
  }

  static RobotPose pose(Object message) {
    if (message instanceof Odometry odometry) {
      return pose(odometry.getHeader(), odometry.getPose().getPose());
    }
    if (message instanceof PoseWithCovarianceStamped estimate) {
      return pose(estimate.getHeader(), estimate.getPose().getPose());
    }
    PoseStamped plain = (PoseStamped) message;
    return pose(plain.getHeader(), plain.getPose());
  }

  private static RobotPose pose(Header header, Pose3D pose) {
    Quaternion turn = pose.getOrientation();
    return new RobotPose(
        header.getFrameIdAsString(),
        header.getStamp().getSec() * NANOS + header.getStamp().getNanosec(),
        new double[] {pose.getX(), pose.getY(), pose.getZ()},
        RobotPose.yaw(turn.getX(), turn.getY(), turn.getZ(), turn.getS()));
  }

  static Object message(Command command, CommandType type, String frame, long stamp) {
    if (command instanceof Command.Place place) {
      PoseStamped message = new PoseStamped();
      fill(message.getHeader(), frame, stamp);
      message.getPose().getPosition().set(place.position());
      message.getPose().getOrientation().setToYawOrientation(place.heading());
      return message;
    }
    Command.Velocity velocity = (Command.Velocity) command;
    TwistStamped message = new TwistStamped();
    fill(message.getHeader(), "base_link", stamp);
    Twist twist = message.getTwist();
    twist.getLinear().setX(velocity.forward());
    twist.getAngular().setZ(velocity.turn());
    return type == CommandType.Twist ? twist : message;
  }

  private static void fill(Header header, String frame, long stamp) {
    header.setFrameId(frame);
    header.getStamp().setSec((int) Math.floorDiv(stamp, NANOS));
    header.getStamp().setNanosec(Math.floorMod(stamp, NANOS));
  }
}
