package corral.run.monitor;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.protocol.Protocol;
import corral.run.mail.Mail.Summary;
import corral.run.mail.ReportTable;
import corral.scenario.Move;
import corral.scenario.Network;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Turns the shards' summaries of a round into figures. It uses only minima and maxima, which come
 * out the same to the bit however the followers are cut into shards.
 *
 * @param limits where each follower should end, if not at the target; else empty
 * @param low with {@code high}, the box that overshoot is measured from
 */
record ErrorMeter(
    @JsonProperty("limits") double[] limits,
    @JsonProperty("low") double[] low,
    @JsonProperty("high") double[] high) {
  /** A round's standing, and how far outside the box a follower is. */
  record Measure(Protocol.Standing standing, double outside) {
    boolean finite() {
      return Double.isFinite(
          standing.spread()
              + standing.error()
              + standing.lowestSignal()
              + standing.highestSignal());
    }
  }

  static ErrorMeter of(Network network, double[] limits) {
    double[][] box = ReportTable.extremes(network.states(), network.dimension());
    return new ErrorMeter(limits, box[0], box[1])
        .including(network.moves().stream().flatMap(List::stream).map(Move::state).toList());
  }

  /** This gauge with its box grown round more states. */
  ErrorMeter including(List<double[]> states) {
    ErrorMeter grown = new ErrorMeter(limits, low.clone(), high.clone());
    states.forEach(state -> widen(grown.low, grown.high, state, state));
    return grown;
  }

  /** The longest side of the box. */
  double extent() {
    return IntStream.range(0, low.length)
        .mapToDouble(axis -> high[axis] - low[axis])
        .max()
        .orElseThrow();
  }

  Measure measure(List<Summary> summaries, double[] target, int leaders) {
    double[] lowest = summaries.get(0).lowest().clone();
    double[] highest = summaries.get(0).highest().clone();
    summaries.forEach(summary -> widen(lowest, highest, summary.lowest(), summary.highest()));
    int dimension = target.length;
    double spread = 0;
    double error = 0;
    double outside = 0;
    for (int axis = 0; axis < dimension; axis++) {
      spread = Math.max(spread, highest[axis] - lowest[axis]);
      error = Math.max(error, Math.max(highest[axis] - target[axis], target[axis] - lowest[axis]));
      outside = Math.max(outside, Math.max(highest[axis] - high[axis], low[axis] - lowest[axis]));
    }
    if (limits.length > 0) {
      double[] states =
          ReportTable.join(
              summaries.stream().map(Summary::rows).toList(),
              limits.length / dimension,
              1,
              dimension);
      error =
          IntStream.range(0, limits.length)
              .mapToDouble(at -> Math.abs(states[at] - limits[at]))
              .max()
              .orElseThrow();
    }
    boolean nobody = lowest[dimension] > highest[dimension];
    return new Measure(
        new Protocol.Standing(
            spread,
            error,
            nobody ? 0 : lowest[dimension],
            nobody ? 0 : highest[dimension],
            leaders),
        outside);
  }

  private static void widen(double[] low, double[] high, double[] lower, double[] higher) {
    for (int at = 0; at < low.length; at++) {
      low[at] = Math.min(low[at], lower[at]);
      high[at] = Math.max(high[at], higher[at]);
    }
  }
}
