package corral.kafka;

import corral.avro.SetPoint;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import org.jspecify.annotations.Nullable;

/** How every client of ours reads a robot's set-points. */
public final class SetPoints {
  private SetPoints() {}

  /** A set-point's position, which must have as many coordinates as the robot's. */
  public static double[] place(SetPoint point, int dimension) {
    if (point.getPosition().size() != dimension) {
      throw new BadInputException(
          "the set-point of %s has %d coordinates, but its state in the file has %d; give the scenario that was submitted"
              .formatted(Ids.quote(point.getAgent()), point.getPosition().size(), dimension));
    }
    return point.getPosition().stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** Rounds order the set-points of one run, and only the job's clock those of two. */
  public static boolean outranks(SetPoint point, @Nullable SetPoint other) {
    return other == null
        || (point.getRun().equals(other.getRun())
            ? point.getRound() > other.getRound()
            : point.getTime() > other.getTime());
  }
}
