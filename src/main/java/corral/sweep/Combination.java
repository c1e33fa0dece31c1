package corral.sweep;

import corral.run.output.Status;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One value of each axis, summed up over its runs. Runs that ended differently are never mixed.
 *
 * @param groups by status
 */
record Combination(List<String> values, Map<String, Group> groups) {
  /**
   * The runs that ended in one way.
   *
   * @param figures by column, over the runs that have the figure
   * @param curves of those runs whose curves are kept
   * @param methods the protocols and weight methods that they ran, where no setting names those
   */
  record Group(
      int runs,
      Map<String, Spread> figures,
      List<Curve> curves,
      String methods,
      List<Notes.Note> notes) {
    private static final Group NONE = new Group(0, Map.of(), List.of(), "", List.of());
  }

  /** Gathers a group, a run at a time. */
  private static final class Gathering {
    private final Map<String, DoubleStream.Builder> numbers = new HashMap<>();
    private final List<Curve> curves = new ArrayList<>();
    private final Set<String> methods = new TreeSet<>();
    private final Notes notes = new Notes();
    private int runs;

    void add(RowFormat.Row row, List<String> columns, @Nullable Curve curve) {
      runs++;
      if (curve != null) {
        curves.add(curve);
      }
      for (String column : columns) {
        String cell = row.get(column);
        if (!cell.isEmpty() && !cell.equals("NaN")) {
          numbers
              .computeIfAbsent(column, name -> DoubleStream.builder())
              .add(Double.parseDouble(cell));
        }
      }
    }

    Group group() {
      Map<String, Spread> figures = new HashMap<>();
      numbers.forEach((name, all) -> figures.put(name, Spread.of(all.build())));
      methods.remove("");
      return new Group(runs, figures, curves, String.join(" or ", methods), notes.list());
    }
  }

  /** Sums up a combination. {@code fixed} are the settings that are the same in all runs. */
  static Combination of(
      Pooling pooling,
      int combination,
      Map<String, String> fixed,
      RunsFile file,
      Map<Integer, Curve> curves)
      throws IOException {
    Map<String, Gathering> byStatus = new HashMap<>();
    for (int run : pooling.runs(combination)) {
      RowFormat.Row row = file.row(run);
      Gathering gathering = byStatus.computeIfAbsent(row.get("status"), status -> new Gathering());
      gathering.add(row, file.figures(), curves.get(run));
      gathering.notes.add(row, pooling.name(run));
      gathering.methods.add(unnamedMethods(row, fixed));
    }
    Map<String, Group> groups = new TreeMap<>();
    byStatus.forEach((status, gathered) -> groups.put(status, gathered.group()));
    return new Combination(pooling.values(combination), groups);
  }

  /** Such as what {@code auto} stood for. */
  private static String unnamedMethods(RowFormat.Row row, Map<String, String> fixed) {
    BiFunction<String, String, String> unnamed =
        (key, column) ->
            row.get(column).equals(fixed.getOrDefault(key, row.get(key))) ? "" : row.get(column);
    return Stream.of(
            unnamed.apply("protocol.method", "protocol"),
            unnamed.apply("weights.method", "weightsMethod"))
        .filter(name -> !name.isEmpty())
        .collect(Collectors.joining(" on "));
  }

  String firstNote() {
    return groups.values().stream()
        .flatMap(group -> group.notes().stream())
        .map(Notes.Note::text)
        .findFirst()
        .orElse("");
  }

  Group group(String status) {
    return groups.getOrDefault(status, Group.NONE);
  }

  /** How many runs ended with a status. */
  int count(Status status) {
    return group(status.label()).runs();
  }

  /** Whether its runs differ in nothing but their times. */
  boolean uniform() {
    return groups.size() == 1
        && groups.values().stream()
            .flatMap(group -> group.figures().entrySet().stream())
            .filter(figure -> !figure.getKey().endsWith("Seconds"))
            .allMatch(figure -> figure.getValue().least() == figure.getValue().most());
  }
}
