package corral.sweep;

import corral.run.output.Status;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.lang3.math.NumberUtils;

/** Gathers what runs of one status say of themselves: for each kind of note, the worst run's. */
final class Notes {
  /** Between the warnings in a row's {@code warnings}. */
  static final String SEPARATOR = " | ";

  /**
   * A note on some runs.
   *
   * @param kind the same for notes that differ only in their numbers
   * @param badness greater for a worse run
   */
  record Note(int kind, double badness, String text) {}

  private record Tally(int runs, boolean alike, double badness, String worst, String text) {
    Tally plus(Tally other) {
      Tally worse = other.badness > badness ? other : this;
      return new Tally(
          runs + other.runs,
          alike && text.equals(other.text),
          worse.badness,
          worse.worst,
          worse.text);
    }
  }

  private final Map<String, Tally> byKind = new LinkedHashMap<>();
  private int runs;

  void add(RowFormat.Row row, String name) {
    runs++;
    String status = row.get("status");
    String reason = row.get("reason");
    double badness = badness(row);
    if (!reason.isEmpty()) {
      String kind = Status.CONVERGED.label().equals(status) ? withoutNumbers(reason) : status;
      byKind.merge(kind, new Tally(1, true, badness, name, reason), Tally::plus);
    }
    for (String warning : row.get(RowFormat.WARNINGS).split(Pattern.quote(SEPARATOR), -1)) {
      if (!warning.isEmpty()) {
        byKind.merge(
            withoutNumbers(warning), new Tally(1, true, badness, name, warning), Tally::plus);
      }
    }
  }

  private static String withoutNumbers(String text) {
    return text.replaceAll("\\d[\\d.,eE+-]*", "");
  }

  /** An unsafe run is the worse the closer its bodies came, and any other by its error. */
  private static double badness(RowFormat.Row row) {
    if (!Status.UNSAFE.label().equals(row.get("status"))) {
      return number(row, "maxError", 0);
    }
    double most = Double.MAX_VALUE;
    // A wall takes the place of the other body's half of the separation.
    return -Math.min(
        2 * number(row, "leastClearance", most),
        Math.min(number(row, "leastSeparation", most), number(row, "leastLeaderDistance", most)));
  }

  private static double number(RowFormat.Row row, String column, double otherwise) {
    double value = NumberUtils.toDouble(row.get(column), otherwise);
    return Double.isFinite(value) ? value : Double.MAX_VALUE;
  }

  /** The worst first. */
  List<Note> list() {
    return byKind.entrySet().stream()
        .map(
            each ->
                new Note(each.getKey().hashCode(), each.getValue().badness, words(each.getValue())))
        .sorted(Comparator.comparingDouble(Note::badness).reversed())
        .toList();
  }

  private String words(Tally tally) {
    if (tally.alike && tally.runs == runs) {
      return tally.text;
    }
    return tally.runs == 1
        ? tally.worst + ": " + tally.text
        : String.format(
            Locale.ROOT, "%s, the worst of %,d runs: %s", tally.worst, tally.runs, tally.text);
  }
}
