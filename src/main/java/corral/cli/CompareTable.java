package corral.cli;

import corral.avro.Result;
import corral.avro.Weights;
import corral.run.client.Comparison;
import corral.run.client.Remarks;
import corral.run.output.Status;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A comparison for a person: what each method's weights achieve, what they cost, and a verdict. */
final class CompareTable {
  private static final List<String> HEADINGS =
      List.of(
          "method",
          "status",
          "norm",
          "radius",
          "rounds",
          "payload",
          "saved",
          "overshoot",
          "iterations",
          "messages",
          "bytes",
          "seconds");
  private static final int WORD_COLUMNS = 2;
  private static final String NONE = "-";

  private CompareTable() {}

  static void print(Comparison comparison, PrintWriter out) {
    List<Result> results = comparison.runs().stream().map(Comparison.Run::result).toList();

    if (!results.isEmpty()) {
      Optional<Result> equal =
          comparison.runs().stream()
              .filter(run -> run.method().equals("equal") && comparable(run))
              .map(Comparison.Run::result)
              .findFirst();
      List<List<String>> rows = new ArrayList<>(List.of(HEADINGS));
      comparison.runs().forEach(run -> rows.add(row(run, equal)));
      printAligned(rows, out);
      out.println();
      String weighted =
          results.stream()
              .filter(result -> result.getWeights() != null)
              .findFirst()
              .map(result -> result.getProtocol() + " on those weights, or of the protocol named")
              .orElse("the protocol");
      out.println("rounds, payload: of " + weighted + ". saved: rounds fewer than with equal.");
      out.println("iterations, messages, bytes, seconds: the cost of finding the weights.");
      printFurther(comparison, out);
    }
    Stream.of(Remarks.on(comparison), Remarks.verdicts(comparison))
        .filter(lines -> !lines.isEmpty())
        .forEach(
            lines -> {
              out.println();
              lines.stream().map(Summary::printable).forEach(out::println);
            });
  }

  /** A second table, of the figures that only some scenarios and protocols have. */
  private static void printFurther(Comparison comparison, PrintWriter out) {
    List<String> names = comparison.furtherColumns();
    if (names.isEmpty()) {
      return;
    }
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        Stream.concat(HEADINGS.stream().limit(WORD_COLUMNS), names.stream().map(Summary::printable))
            .toList());
    for (Comparison.Run run : comparison.runs()) {
      Map<String, @Nullable Number> cells = run.recording().ending().cells();
      List<String> row = new ArrayList<>(List.of(run.method(), status(run)));
      names.forEach(
          name ->
              row.add(figure(cells.get(name) instanceof Long ? "%,d" : "%.6g", cells.get(name))));
      rows.add(row);
    }
    out.println();
    printAligned(rows, out);
  }

  private static String status(Comparison.Run run) {
    return run.status() + (run.unread().isEmpty() ? "" : ", not ranked");
  }

  /** Whether its rounds are those that the scenario's problem took. */
  private static boolean comparable(Comparison.Run run) {
    return run.unread().isEmpty()
        && Status.CONVERGED.is(run.result())
        && Remarks.stoppedShort(run.recording().ending()).isEmpty();
  }

  private static List<String> row(Comparison.Run run, Optional<Result> equal) {
    Result result = run.result();
    Optional<Weights> weights = Optional.ofNullable(result.getWeights());
    return List.of(
        run.method(),
        status(run),
        figure("%.4f", weights.map(Weights::getNorm).orElse(null)),
        figure("%.4f", weights.map(Weights::getSpectralRadius).orElse(null)),
        figure("%,d", result.getRounds() == 0 ? null : result.getRounds()),
        result.getRounds() == 0 ? NONE : bytes(run.protocolBytes()),
        figure(
            "%,d",
            comparable(run) && equal.isPresent()
                ? equal.get().getRounds() - result.getRounds()
                : null),
        overshoot(result),
        figure("%,d", weights.map(Weights::getIterations).orElse(null)),
        figure("%,d", weights.map(Weights::getMessages).orElse(null)),
        weights.map(found -> bytes(found.getBytes())).orElse(NONE),
        figure("%.3f", weights.isPresent() ? result.getTiming().getWeightsSeconds() : null));
  }

  private static void printAligned(List<List<String>> rows, PrintWriter out) {
    int[] widths =
        IntStream.range(0, rows.get(0).size())
            .map(column -> rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(0))
            .toArray();
    for (List<String> row : rows) {
      out.println(
          IntStream.range(0, widths.length)
              .mapToObj(
                  column -> {
                    String padding = " ".repeat(widths[column] - row.get(column).length());
                    return column < WORD_COLUMNS
                        ? row.get(column) + padding
                        : padding + row.get(column);
                  })
              .collect(Collectors.joining("  ")));
    }
  }

  private static String overshoot(Result result) {
    Double overshoot = result.getOvershoot();
    return overshoot != null && overshoot <= Remarks.NO_OVERSHOOT ? "0" : figure("%.3g", overshoot);
  }

  private static String bytes(long count) {
    List<String> units = List.of("B", "kB", "MB", "GB", "TB", "PB", "EB");
    int unit = (Long.toString(count).length() - 1) / 3;
    return figure(unit == 0 ? "%.0f " : "%.1f ", count / Math.pow(1000, unit)) + units.get(unit);
  }

  private static String figure(String pattern, @Nullable Number value) {
    return value == null ? NONE : String.format(Locale.ROOT, pattern, value);
  }
}
