package corral.sweep;

import corral.run.output.Measure;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Prints a line for each combination: its medians and ranges over the runs that converged. */
public final class SweepTable {
  private static final int MAX_LINES = 200;
  private static final String TO_TOLERANCE = Measure.ROUNDS_TO_TOLERANCE.label();
  private static final List<String> FIRST = List.of("rounds", TO_TOLERANCE, "maxError", "messages");

  private final SweepSummary findings;
  private final List<Combination> shown;
  private final String status;
  private final PrintWriter out;
  private final List<String> notes = new ArrayList<>();

  private SweepTable(SweepSummary findings, PrintWriter out) {
    this.findings = findings;
    this.out = out;
    shown = findings.combinations().stream().limit(MAX_LINES).toList();
    status = findings.shownStatus();
  }

  public static void print(SweepSummary findings, PrintWriter out) {
    new SweepTable(findings, out).print();
  }

  private void print() {
    table(FIRST, true);
    List<String> further =
        findings.figures().stream()
            .filter(
                name -> ResultColumn.ALL.stream().noneMatch(column -> column.name().equals(name)))
            .filter(name -> !name.endsWith("ToTolerance"))
            .toList();
    if (!further.isEmpty()) {
      out.println();
      table(further, false);
    }
    int left = findings.combinations().size() - shown.size();
    if (left > 0) {
      out.println("and " + count(left) + " more combinations, which sweep.html has");
    }
    if (findings.pooling().size() > 1) {
      out.println();
      out.println(
          "Each figure is the median over the runs that ended as "
              + status
              + ", with the range in brackets.");
    }
    Optional.ofNullable(findings.caveat()).ifPresent(out::println);
    for (int note = 0; note < notes.size(); note++) {
      out.println("[" + (note + 1) + "] " + notes.get(note));
    }
  }

  private void table(List<String> figures, boolean withRemarks) {
    List<List<String>> lines = new ArrayList<>();
    boolean withMethods = withRemarks && shown.stream().anyMatch(each -> !methods(each).isEmpty());
    lines.add(
        Stream.of(
                findings.pooling().axes().stream().map(Axis::key).toList(),
                withMethods ? List.of("method", status) : List.of(status),
                figures,
                List.of(""))
            .flatMap(List::stream)
            .toList());
    for (Combination combination : shown) {
      Combination.Group group = combination.group(status);
      List<String> cells = new ArrayList<>(combination.values());
      if (withMethods) {
        cells.add(StringUtils.defaultIfEmpty(methods(combination), "-"));
      }
      cells.add(group.runs() + " of " + findings.pooling().size());
      figures.forEach(figure -> cells.add(spread(group, figure)));
      cells.add(withRemarks ? remarks(combination) : "");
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
  }

  private static String methods(Combination combination) {
    return combination.groups().values().stream()
        .map(Combination.Group::methods)
        .filter(methods -> !methods.isEmpty())
        .distinct()
        .collect(Collectors.joining(" or "));
  }

  /** The notes on the runs that are shown, and then how the others ended. */
  private String remarks(Combination combination) {
    List<String> remarks = new ArrayList<>(List.of(marks(combination.group(status)).strip()));
    combination
        .groups()
        .forEach(
            (ending, group) -> {
              if (!ending.equals(status)) {
                String error =
                    group.figures().containsKey("maxError")
                        ? ", error " + spread(group, "maxError")
                        : "";
                remarks.add(count(group.runs()) + " " + ending + error + marks(group));
              }
            });
    remarks.remove("");
    return String.join("; ", remarks);
  }

  /** The numbers of a group's notes, each after a space. */
  private String marks(Combination.Group group) {
    StringBuilder marks = new StringBuilder();
    for (Notes.Note note : group.notes()) {
      if (!notes.contains(note.text())) {
        notes.add(note.text());
      }
      marks.append(" [").append(notes.indexOf(note.text()) + 1).append(']');
    }
    return marks.toString();
  }

  private static String spread(Combination.Group group, String figure) {
    Spread spread = group.figures().get(figure);
    if (spread == null) {
      return "-";
    }
    String least = number(figure, spread.least());
    String most = number(figure, spread.most());
    return number(figure, spread.median())
        + (least.equals(most) ? "" : " (" + least + " to " + most + ")")
        + (spread.count() < group.runs() ? " in " + count(spread.count()) + " of them" : "");
  }

  private static String number(String figure, double value) {
    if (figure.equals("maxError")) {
      return String.format(Locale.ROOT, "%.1e", value);
    }
    return value % 0.5 == 0 ? count(value) : String.format(Locale.ROOT, "%.4g", value);
  }

  private static String count(double count) {
    return String.format(Locale.ROOT, count % 1 == 0 ? "%,.0f" : "%,.1f", count);
  }
}
