package corral.ros;

import corral.avro.SetPoint;
import corral.kafka.SetPoints;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A set-point as a controller follows it.
 *
 * @param heading null for a point
 * @param turnRate how fast the heading has changed since the round before
 * @param heard when it came, in seconds by the bridge's clock
 */
record Reference(
    double[] position, double[] velocity, @Nullable Double heading, double turnRate, double heard) {

  static Reference of(
      SetPoint point, @Nullable SetPoint before, int dimension, double roundSeconds, double now) {
    double turn = 0;
    if (before != null
        && before.getRound() == point.getRound() - 1
        && before.getHeading() != null
        && point.getHeading() != null) {
      turn = Math.IEEEremainder(point.getHeading() - before.getHeading(), 2 * Math.PI);
    }
    double[] velocity = point.getVelocity().stream().mapToDouble(Double::doubleValue).toArray();
    return new Reference(
        SetPoints.place(point, dimension),
        Arrays.copyOf(velocity, dimension),
        point.getHeading(),
        turn / roundSeconds,
        now);
  }
}
