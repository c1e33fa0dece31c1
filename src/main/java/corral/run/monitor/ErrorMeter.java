package corral.run.monitor;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.protocol.RoundStatistics;
import corral.run.mail.Mail.Summary;
import corral.run.mail.ReportTable;
import corral.scenario.Move;
import corral.scenario.Network;
import java.util.Arrays;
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
  /**
   * A round's standing, and how far outside the box a follower is.
   *
   * @param pointless whether no follower is present, or no leader counts
   */
  record Measure(RoundStatistics statistics, double outside, boolean pointless) {
    boolean finite() {
      double sum = statistics.spread() + statistics.error();
      for (int signal = 0; signal < statistics.lowest().length; signal++) {
        sum += statistics.lowest()[signal] + statistics.highest()[signal];
      }
      return Double.isFinite(sum);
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

  /** A report is x, then with {@code halts} whether the follower has, and then the signals. */
  Measure measure(List<Summary> summaries, double[] target, int leaders, boolean halts) {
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
    boolean nobody = lowest[0] > highest[0];
    int signalsAt = dimension + (halts ? 1 : 0);
    double[] none = new double[lowest.length - signalsAt];
    return new Measure(
        new RoundStatistics(
            spread,
            error,
            target,
            nobody ? none : Arrays.copyOfRange(lowest, signalsAt, lowest.length),
            nobody ? none : Arrays.copyOfRange(highest, signalsAt, lowest.length),
            leaders,
            halts && lowest[dimension] == 1),
        outside,
        nobody || leaders == 0);
  }

  /** The error as it would be with no limits. */
  double fromTarget(List<Summary> summaries, double[] target) {
    return new ErrorMeter(new double[0], low, high)
        .measure(summaries, target, 1, false)
        .statistics()
        .error();
  }

  private static void widen(double[] low, double[] high, double[] lower, double[] higher) {
    for (int at = 0; at < low.length; at++) {
      low[at] = Math.min(low[at], lower[at]);
      high[at] = Math.max(high[at], higher[at]);
    }
  }
}
