package corral.ros;

import corral.ros.Command.Place;
import org.jspecify.annotations.Nullable;

/**
 * Passes set-points on to a robot that holds a position by itself, such as a drone. Such a robot is
 * stopped by repeating its last place: it would drift if it were sent its own noisy poses.
 */
final class PlaceController implements Controller {
  private final double reach;
  private @Nullable Place place;

  /** The pose before this one, if that too was out of reach of the place. */
  private @Nullable RobotPose astray;

  PlaceController(double reach) {
    this.reach = reach;
  }

  /** What a set-point leaves open, the height or the heading, stays as the robot first had it. */
  @Override
  public Place follow(RobotPose pose, Reference reference, double now) {
    Place last = place != null ? place : new Place(pose.position(), pose.heading());
    double[] position = last.position().clone();
    System.arraycopy(reference.position(), 0, position, 0, reference.position().length);
    Double heading = reference.heading();
    astray = null;
    place = new Place(position, heading != null ? heading : last.heading());
    return place;
  }

  /** A robot that has been carried off stays where it is, once two poses agree on that. */
  @Override
  public @Nullable Place stop(@Nullable RobotPose pose) {
    if (pose == null) {
      return place;
    }
    if (place != null && pose.distanceTo(place.position()) <= reach) {
      astray = null;
    } else if (astray != null && pose.distanceTo(astray.position()) <= reach) {
      place = new Place(pose.position(), pose.heading());
      astray = null;
    } else {
      astray = pose;
    }
    return place;
  }
}
