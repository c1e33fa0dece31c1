package corral.ros;

import corral.avro.SetPoint;
import corral.kafka.SetPoints;
import corral.scenario.Bodies;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether one robot may move, and commands it: at each pose, and by the clock while it has
 * none. A robot that has never had a set-point is somebody else's to drive, and gets no command.
 * Times are in seconds by a clock that does not jump. For one thread.
 */
final class Pilot {
  /** The job repeats an unchanged set-point once a second, in its next round. */
  private static final double SET_POINT_SECONDS = 2;

  private static final double POSE_ROUNDS = 3;

  /** Why a robot stands, or that it need not. */
  enum State {
    UNHEARD,
    WRONG_FRAME,
    NOT_FINITE,
    FROZEN,
    SILENT,
    NO_SET_POINT,
    STALE_SET_POINT,
    HELD,
    OUT_OF_REACH,
    STEERED;

    boolean hasPose() {
      return compareTo(NO_SET_POINT) >= 0;
    }
  }

  private final String frame;
  private final Bodies bodies;
  private final int dimension;
  private final Controller controller;
  private final Dds.Writer commands;

  /** Blind for this long at top speed, a robot has covered no more than the margin. */
  private final double poseSeconds;

  private @Nullable RobotPose pose;
  private double poseHeard;
  private @Nullable SetPoint setPoint;
  private @Nullable Reference reference;

  /** What was wrong with the last message, if it was refused. */
  private @Nullable State refusal;

  private String lastFrame = "";

  Pilot(String frame, Bodies bodies, int dimension, Controller controller, Dds.Writer commands) {
    this.frame = frame;
    this.bodies = bodies;
    this.dimension = dimension;
    this.controller = controller;
    this.commands = commands;
    poseSeconds =
        Math.min(POSE_ROUNDS * bodies.roundSeconds(), bodies.margin() / bodies.maxSpeed());
  }

  /** Takes a pose, answers it with a command, and says whether the job should have it. */
  boolean hear(RobotPose next, double now) {
    lastFrame = next.frame();
    if (!lastFrame.equals(frame) && !lastFrame.equals("/" + frame)) {
      refusal = State.WRONG_FRAME;
    } else if (!next.isFinite()) {
      refusal = State.NOT_FINITE;
    } else if (pose != null && next.stamp() != 0 && next.stamp() == pose.stamp()) {
      refusal = State.FROZEN;
    } else {
      refusal = null;
      pose = next;
      poseHeard = now;
      if (reference != null) {
        boolean steered = state(now) == State.STEERED;
        send(steered ? controller.follow(next, reference, now) : controller.stop(next), now);
      }
    }
    return refusal == null;
  }

  /** Takes a set-point, unless it has a later one. Throws if it is for another kind of fleet. */
  void hear(SetPoint point, double now) {
    if (SetPoints.outranks(point, setPoint)) {
      reference = Reference.of(point, setPoint, dimension, bodies.roundSeconds(), now);
      setPoint = point;
    }
  }

  /** Stops the robot if its poses are stale. */
  void watch(double now) {
    if (isBlind(now)) {
      stop(now);
    }
  }

  void stop(double now) {
    if (reference != null) {
      send(controller.stop(null), now);
    }
  }

  private boolean isBlind(double now) {
    return pose == null || now - poseHeard > poseSeconds;
  }

  /** Stamps a command by the robot's own clock, against which the robot may judge its age. */
  private void send(@Nullable Command command, double now) {
    if (command != null) {
      commands.write(
          command,
          pose == null || pose.stamp() == 0
              ? System.currentTimeMillis() * 1_000_000
              : pose.stamp() + Math.round((now - poseHeard) * 1e9));
    }
  }

  State state(double now) {
    if (pose == null || isBlind(now)) {
      return refusal != null ? refusal : pose == null ? State.UNHEARD : State.SILENT;
    }
    if (setPoint == null || reference == null) {
      return State.NO_SET_POINT;
    }
    if (now - reference.heard() > SET_POINT_SECONDS + bodies.roundSeconds()) {
      return State.STALE_SET_POINT;
    }
    if (setPoint.getHeld()) {
      return State.HELD;
    }
    double reach = setPoint.getReach() != null ? setPoint.getReach() : 2 * bodies.margin();
    return pose.distanceTo(reference.position()) <= reach ? State.STEERED : State.OUT_OF_REACH;
  }

  /** The frame of the last message. */
  String lastFrame() {
    return lastFrame;
  }

  /** Whether it is commanded, and nobody listens. */
  boolean lacksReader() {
    return setPoint != null && !commands.hasReader();
  }
}
