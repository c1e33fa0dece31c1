package corral.sweep;

import corral.run.output.Status;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Prints a line for each combination: its medians and ranges over the seeds. */
public final class SweepTable {
  private static final int MAX_LINES = 200;

  private SweepTable() {}

  public static void print(Grid grid, List<Combination> combinations, PrintWriter out) {
    List<List<String>> lines = new ArrayList<>();
    lines.add(
        Stream.concat(
                grid.keys().stream(), Stream.of("converged", "rounds", "maxError", "messages", ""))
            .toList());
    List<String> notes = new ArrayList<>();
    for (Combination combination :
        combinations.subList(0, Math.min(MAX_LINES, combinations.size()))) {
      List<String> cells = new ArrayList<>(combination.values());
      cells.add(combination.count(Status.CONVERGED) + " of " + grid.seeds());
      cells.add(spread(combination, "rounds", SweepTable::count));
      cells.add(
          spread(combination, "maxError", error -> String.format(Locale.ROOT, "%.1e", error)));
      cells.add(spread(combination, "messages", SweepTable::count));
      cells.add(remark(combination, notes));
      lines.add(cells);
    }
    int[] widths = new int[lines.get(0).size()];
    lines.forEach(
        cells -> Arrays.setAll(widths, at -> Math.max(widths[at], cells.get(at).length())));
    for (List<String> cells : lines) {
      out.println(
          IntStream.range(0, widths.length)
              .mapToObj(at -> StringUtils.rightPad(cells.get(at), widths[at]))
              .collect(Collectors.joining("  "))
              .stripTrailing());
    }
    if (combinations.size() > MAX_LINES) {
      out.println(
          "and "
              + count(combinations.size() - MAX_LINES)
              + " more combinations, which sweep.html has");
    }
    if (grid.seeds() > 1) {
      out.println();
      out.println(
          "Each figure is the median over "
              + count(grid.seeds())
              + " seeds, with the range in brackets.");
    }
    for (int note = 0; note < notes.size(); note++) {
      out.println("[" + (note + 1) + "] " + notes.get(note));
    }
  }

  /** How the runs that did not converge ended, and the number of the note that says why. */
  private static String remark(Combination combination, List<String> notes) {
    String endings =
        combination.statuses().keySet().stream()
            .filter(status -> !status.equals(Status.CONVERGED.label()))
            .collect(Collectors.joining(", "));
    if (combination.reason().isEmpty()) {
      return endings;
    }
    if (!notes.contains(combination.reason())) {
      notes.add(combination.reason());
    }
    return endings + " [" + (notes.indexOf(combination.reason()) + 1) + "]";
  }

  private static String spread(
      Combination combination, String figure, Function<Double, String> format) {
    Combination.Spread spread = combination.figures().get(figure);
    if (spread == null) {
      return "-";
    }
    String least = format.apply(spread.least());
    String most = format.apply(spread.most());
    return format.apply(spread.median())
        + (least.equals(most) ? "" : " (" + least + " to " + most + ")");
  }

  private static String count(double count) {
    return String.format(Locale.ROOT, count % 1 == 0 ? "%,.0f" : "%,.1f", count);
  }
}
