package corral.files.network.assembly;

import corral.files.network.text.ImportLog;
import corral.scenario.Edge;
import corral.scenario.Ids;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.DoubleStream;

/**
 * Mends weights that a file has rounded, so that what each follower sends and keeps sums to 1. A
 * sum may be off by half a unit in the file's last digit for each of its terms.
 */
final class RoundedWeights {
  /** What the weight method {@code given} forgives by itself. */
  private static final double EXACT = 1e-9;

  private static final double FLOAT32 = 2e-7;
  private static final double MOST = 0.05;
  private static final int FEWEST_DIGITS = 2;

  private final double halfUnit;
  private final ImportLog log;
  private int mended;
  private int scaled;
  private double largest;

  RoundedWeights(DoubleStream weights, ImportLog log) {
    this.log = log;
    int digits = weights.mapToInt(RoundedWeights::digits).reduce(FEWEST_DIGITS, Math::max);
    halfUnit = Math.max(FLOAT32, 0.5 * Math.pow(10, -digits));
  }

  /** A follower's edges, its self-loop included, with the rounding taken up. */
  List<Edge> follower(List<Edge> edges) {
    double sum = edges.stream().mapToDouble(RoundedWeights::weight).sum();
    double lack = 1 - sum;
    if (!(Math.abs(lack) > EXACT)) {
      return edges;
    }
    Edge self =
        edges.stream().filter(edge -> edge.from().equals(edge.to())).findFirst().orElse(null);
    if (Math.abs(lack) > Math.min(MOST, edges.size() * halfUnit) + EXACT) {
      if (self != null) {
        log.once(
            "sum",
            "the weights that %s sends and keeps sum to %s, which is not 1 within rounding, so run will refuse them; check them, and which way --transpose turns them"
                .formatted(Ids.quote(self.from()), (float) sum));
      }
      return edges;
    }
    largest = Math.max(largest, Math.abs(lack));
    if (lack < 0 && (self == null || weight(self) + lack < 0)) {
      scaled++;
      return edges.stream().map(edge -> with(edge, weight(edge) / sum)).toList();
    }
    // A follower with no self-loop keeps the remainder anyway.
    mended++;
    return edges.stream()
        .map(edge -> edge.equals(self) ? with(edge, weight(edge) + lack) : edge)
        .toList();
  }

  /** A leader's edges, with weights that are its equal shares but for rounding made exact. */
  List<Edge> leader(List<Edge> edges) {
    double share = 1.0 / edges.size();
    return edges.stream()
        .map(edge -> Math.abs(weight(edge) - share) <= halfUnit ? with(edge, share) : edge)
        .toList();
  }

  void noteChanges() {
    String size = String.format(Locale.ROOT, "at most %.1e", largest);
    log.count(
        "the self-weights of", mended, "follower", "took up the rounding of the weights, " + size);
    log.count(
        "scaled the weights of", scaled, "follower", "to sum to 1, from a rounding of " + size);
  }

  /** Counted as a float, so that float32's 0.33 written in full has two digits. */
  private static int digits(double weight) {
    float single = (float) weight;
    return Float.isFinite(single)
        ? new BigDecimal(Float.toString(single)).stripTrailingZeros().precision()
        : 0;
  }

  private static double weight(Edge edge) {
    return Objects.requireNonNullElse(edge.weight(), Double.NaN);
  }

  private static Edge with(Edge edge, double weight) {
    return new Edge(edge.from(), edge.to(), weight, edge.loss(), edge.up());
  }
}
