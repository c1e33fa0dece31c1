package corral.bodies;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.bodies.geometry.Points;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Where the leaders that count are, by rank: in truth, or by what one follower has heard.
 *
 * @param places three coordinates for each rank; NaN where no leader is known
 */
public record LeaderStates(@JsonProperty("places") double[] places) {
  static final LeaderStates NONE = new LeaderStates(new double[0]);

  /** Of some leaders' rows. */
  static LeaderStates of(double[] rows, int[] leaders) {
    int ranks = Arrays.stream(leaders).map(leader -> Leader.rank(rows, leader) + 1).max().orElse(0);
    double[] places = new double[3 * ranks];
    Arrays.fill(places, Double.NaN);
    for (int leader : leaders) {
      if (Leader.counts(rows, leader)) {
        System.arraycopy(
            rows, leader * Body.WIDTH + Body.POSITION, places, 3 * Leader.rank(rows, leader), 3);
      }
    }
    return new LeaderStates(places);
  }

  LeaderStates copy() {
    return new LeaderStates(places.clone());
  }

  boolean has(int rank) {
    return 3 * rank < places.length && !Double.isNaN(places[3 * rank]);
  }

  int[] ranks() {
    return IntStream.range(0, places.length / 3).filter(this::has).toArray();
  }

  double[] place(int rank) {
    return Arrays.copyOfRange(places, 3 * rank, 3 * rank + 3);
  }

  /** Sets a vector to their mean; NaN if there are none. */
  Vector3 mean(Vector3 sum) {
    sum.clear();
    int count = 0;
    for (int at = 0; at < places.length; at += 3) {
      if (!Double.isNaN(places[at])) {
        sum.set(sum.x + places[at], sum.y + places[at + 1], sum.z + places[at + 2]);
        count++;
      }
    }
    return sum.set(sum.x / count, sum.y / count, sum.z / count);
  }

  double[] mean() {
    return mean(new Vector3()).toArray();
  }

  /** The furthest that any is from an earlier place, which has been shifted by some vector. */
  double furthestFrom(LeaderStates earlier, double[] shift) {
    return Arrays.stream(ranks())
        .mapToDouble(
            rank -> Points.distance(place(rank), Points.plus(earlier.place(rank), 1, shift)))
        .max()
        .orElse(0);
  }

  /** The same leaders round the origin, turned by an angle. */
  LeaderStates centred(double angle) {
    double[] centred = places.clone();
    double[] mean = mean();
    for (int rank : ranks()) {
      System.arraycopy(
          Points.turned(Points.minus(place(rank), mean), angle), 0, centred, 3 * rank, 3);
    }
    return new LeaderStates(centred);
  }

  /** The turn about the upright that best takes some {@link #centred} places to these. */
  double turnFrom(LeaderStates first, Vector3 mean) {
    double cos = 0;
    double sin = 0;
    for (int rank = 0; rank < places.length / 3; rank++) {
      if (has(rank) && first.has(rank)) {
        double x = places[3 * rank] - mean.x;
        double y = places[3 * rank + 1] - mean.y;
        cos += first.places[3 * rank] * x + first.places[3 * rank + 1] * y;
        sin += first.places[3 * rank] * y - first.places[3 * rank + 1] * x;
      }
    }
    return cos == 0 && sin == 0 ? 0 : StrictMath.atan2(sin, cos);
  }
}
