package corral.files.network.track;

import java.math.BigDecimal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Where an agent was, in rising order of time.
 *
 * @param id what its file calls it; empty if it is the only one there and has no name
 * @param times in seconds after {@code origin}
 * @param coordinates those of each time in turn
 * @param lengthUnit empty if the file does not say
 * @param place where on Earth it starts if it is in degrees, and otherwise the origin of its north,
 *     east and down; null if the file gives neither
 */
record RecordedTrack(
    String id,
    BigDecimal origin,
    double[] times,
    double[] coordinates,
    String lengthUnit,
    @Nullable Place place,
    boolean inDegrees) {
  RecordedTrack with(double[] others) {
    return new RecordedTrack(id, origin, times, others, lengthUnit, place, inDegrees);
  }

  RecordedTrack at(@Nullable Place other, boolean degrees) {
    return new RecordedTrack(id, origin, times, coordinates, lengthUnit, other, degrees);
  }

  int dimension() {
    return coordinates.length / times.length;
  }

  double[] point(int sample) {
    return Arrays.copyOfRange(coordinates, sample * dimension(), (sample + 1) * dimension());
  }

  /** The time of its first sample, on its file's clock. */
  BigDecimal start() {
    return origin.add(BigDecimal.valueOf(times[0]));
  }

  double duration() {
    return times[times.length - 1] - times[0];
  }

  static double distance(double[] one, double[] other) {
    double sum = 0;
    for (int axis = 0; axis < one.length; axis++) {
      sum += (one[axis] - other[axis]) * (one[axis] - other[axis]);
    }
    return Math.sqrt(sum);
  }
}
