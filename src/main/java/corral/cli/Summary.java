package corral.cli;

import corral.avro.ClosestPair;
import corral.avro.Convergence;
import corral.avro.Details;
import corral.avro.Notice;
import corral.avro.Rejected;
import corral.avro.Residuals;
import corral.avro.Result;
import corral.avro.SafetyDetails;
import corral.avro.SetPoint;
import corral.avro.Weights;
import corral.avro.WeightsRecord;
import corral.run.client.Ending;
import corral.run.client.Remarks;
import corral.run.output.Status;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Output records in words. */
final class Summary {
  private static final int SHOWN_COORDINATES = 6;

  private Summary() {}

  /**
   * A result in a few lines, with the fewest rounds and what would come nearer to it, if there are
   * such.
   */
  static void print(
      Ending ending, @Nullable Integer leastRounds, @Nullable String advice, PrintWriter out) {
    Result result = ending.result();
    out.println(printable(result.getId()) + ": " + outcome(result));
    if (result.getMaxError() != null) {
      row(out, "target", point(result.getTarget()));
      row(
          out,
          "error",
          format("%.2e at most", result.getMaxError())
              + (result.getOvershoot() > Remarks.NOTABLE_OVERSHOOT
                  ? format("; overshoot on the way %.3g", result.getOvershoot())
                  : ""));
      row(out, "", Remarks.stoppedShort(ending));
      row(
          out,
          "protocol",
          format(
              "%s: %,d messages in %.3f s",
              result.getProtocol(), result.getMessages(), result.getTiming().getProtocolSeconds()));
      if (leastRounds != null) {
        row(
            out,
            "fewest",
            count(leastRounds, "round") + " possible" + (advice == null ? "" : "; " + advice));
      }
    }
    SafetyDetails safety = ending.safety();
    if (safety != null) {
      row(
          out,
          "bodies",
          format(
              "peak speed %.4g, peak acceleration %.4g",
              safety.getPeakSpeed(), safety.getPeakAcceleration()));
      row(out, "", pair("least separation", safety.getLeastSeparation()));
      row(out, "", pair("least distance to a leader", safety.getLeastLeaderDistance()));
      row(out, "", pair("least clearance", ending.leastClearance()));
      row(
          out,
          "hull",
          ending.outsideHull() == null
              ? "the followers were never all inside the leaders' hull"
              : format(
                  "at most %s outside, since all were first inside",
                  coordinate(ending.outsideHull())));
    }
    row(out, "measures", named(ending.measures()));

    row(out, "figures", named(ending.figures()));
    Weights weights = result.getWeights();
    if (weights != null) {
      row(
          out,
          "weights",
          method(weights) + format(" in %.3f s", result.getTiming().getWeightsSeconds()));
      row(out, "", figures(weights));
      row(out, "", Remarks.ownRows(weights));
    }
    row(out, "note", Remarks.strayed(result));
    if (result.getReason() != null) {
      row(out, Status.CONVERGED.is(result) ? "note" : "why", printable(result.getReason()));
    }
  }

  private static String pair(String name, @Nullable ClosestPair pair) {
    return pair == null
        ? ""
        : format(
            "%s %s, between %s and %s in round %,d",
            name,
            coordinate(pair.getDistance()),
            printable(pair.getFirst()),
            printable(pair.getSecond()),
            pair.getRound());
  }

  /** Figures after their names. One that has no value is left out. */
  static String named(Map<String, Double> figures) {
    return new TreeMap<>(figures)
        .entrySet().stream()
            .filter(figure -> !figure.getValue().isNaN())
            .map(
                figure ->
                    printable(figure.getKey())
                        + " "
                        + (figure.getValue().isInfinite()
                            ? figure.getValue().toString()
                            : coordinate(figure.getValue())))
            .collect(Collectors.joining(", "));
  }

  /** Details that only list leaders are not. */
  static boolean worthALine(SpecificRecord record) {
    return !(record instanceof Details details) || !words(details).isEmpty();
  }

  private static String words(Details details) {
    SafetyDetails safety = details.getSafety();
    return Stream.of(
            pair("least separation", safety == null ? null : safety.getLeastSeparation()),
            named(details.getMeasures()),
            named(details.getFigures()))
        .filter(text -> !text.isEmpty())
        .collect(Collectors.joining("; "));
  }

  /** Any output record, in one line. */
  static String line(SpecificRecord record) {
    if (record instanceof Details details) {
      return format("round %,d: %s", details.getRound(), words(details));
    }
    if (record instanceof Convergence round) {
      return format(
              "round %,d: error %.2e, spread %.2e",
              round.getRound(), round.getError(), round.getSpread())
          + (round.getSettled() ? ", settled at " + point(round.getTarget()) : "")
          + part(round.getPart(), round.getParts());
    }
    if (record instanceof Residuals iteration) {
      return format(
              "iteration %,d: residual %.2e", iteration.getIteration(), iteration.getMaxResidual())
          + figure(", lower bound", iteration.getLowerBound())
          + figure(", norm", iteration.getUpperBound());
    }
    if (record instanceof WeightsRecord weights) {
      return "weights by "
          + method(weights.getWeights())
          + figure(", norm", weights.getWeights().getNorm())
          + part(weights.getPart(), weights.getParts());
    }
    if (record instanceof SetPoint point) {
      return format(
          "round %,d: %s to %s",
          point.getRound(),
          printable(point.getAgent()),
          point.getPosition().stream().map(Summary::coordinate).toList());
    }
    if (record instanceof Rejected rejected) {
      return "record "
          + rejected.getOffset()
          + " of "
          + rejected.getTopic()
          + "-"
          + rejected.getPartition()
          + " rejected: "
          + printable(rejected.getReason());
    }
    if (record instanceof Notice notice) {
      return format("round %,d: %s", notice.getRound(), printable(notice.getText()));
    }
    Result result = (Result) record;
    return outcome(result)
        + (result.getMaxError() == null ? "" : format(", error %.2e", result.getMaxError()))
        + (result.getReason() == null ? "" : ": " + printable(result.getReason()));
  }

  /** Text from a record, without the control characters that a terminal would obey. */
  static String printable(String text) {
    return text.replaceAll("\\p{Cc}", "?");
  }

  private static String outcome(Result result) {
    return result.getStatus()
        + (result.getRounds() == 0 ? "" : " after " + count(result.getRounds(), "round"));
  }

  private static String method(Weights weights) {
    return weights.getMethod()
        + (weights.getIterations() == 0
            ? ""
            : ": " + weights.getStatus() + " after " + count(weights.getIterations(), "iteration"));
  }

  private static String figures(Weights weights) {
    return figure("norm", weights.getNorm())
        + figure(", lower bound", weights.getLowerBound())
        + figure(", spectral radius", weights.getSpectralRadius());
  }

  private static String figure(String name, @Nullable Double value) {
    return value == null ? "" : format("%s %.6f", name, value);
  }

  static String count(long count, String noun) {
    return format("%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  private static String part(int part, int parts) {
    return parts == 1 ? "" : " (part " + (part + 1) + " of " + parts + ")";
  }

  private static String point(List<Double> state) {
    return state.stream()
        .limit(SHOWN_COORDINATES)
        .map(Summary::coordinate)
        .collect(Collectors.joining(", ", "(", state.size() > SHOWN_COORDINATES ? ", ...)" : ")"));
  }

  /**
   * Ten digits, and for a large value as many more as a double has, since its last ones tell it
   * apart.
   */
  static String coordinate(double value) {
    double size = Math.abs(value);
    int digits = (int) Math.min(15, 10 + Math.max(0, Math.log10(size)));
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    return size < 1e15 && (size > 1e-6 || size == 0)
        ? rounded.toPlainString()
        : rounded.toString().replace('E', 'e');
  }

  static void row(PrintWriter out, String name, String text) {
    if (!text.isEmpty()) {
      out.println(format("  %-9s %s", name, text));
    }
  }

  @SuppressWarnings("AnnotateFormatMethod") // That annotation would be a dependency of its own.
  static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
