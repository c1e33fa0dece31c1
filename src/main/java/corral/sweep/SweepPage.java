package corral.sweep;

import static java.util.Objects.requireNonNullElse;

import corral.report.Page;
import corral.report.Sample;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** The page of a sweep: any figure against one axis, and the error against the round. */
public final class SweepPage {
  public static final Page PAGE =
      new Page(
          "/corral/sweep/sweep.html",
          List.of(
              "/corral/sweep/study.js",
              "/corral/sweep/plot.js",
              "/corral/sweep/choices.js",
              "/corral/sweep/table.js",
              "/corral/sweep/sweep.js"));

  private static final MathContext DIGITS = new MathContext(9);
  private static final MathContext CURVE_DIGITS = new MathContext(4);

  /** In all curves together. */
  private static final int MOST_ROUNDS = 40_000;

  /**
   * What study.js reads.
   *
   * @param setup of the first network that fits; only the id, if none does
   * @param oneNetwork whether that is the network of every run
   * @param settings those that no run varies, by key
   * @param held what a figure must name to stand alone
   * @param files how many are pooled in each combination, with all their seeds
   * @param points the combinations, in the grid's order
   */
  record Data(
      String id,
      Object setup,
      boolean oneNetwork,
      boolean drawn,
      Map<String, String> settings,
      Map<String, String> held,
      List<Axis> axes,
      int seeds,
      int files,
      String shownStatus,
      @Nullable String caveat,
      List<String> figures,
      List<Point> points) {}

  record Point(Map<String, Group> groups) {}

  /** The runs of one status, with a spread for each figure, and for the error in some rounds. */
  record Group(
      int runs,
      List<double[]> figures,
      List<Long> rounds,
      List<double[]> errors,
      String methods,
      List<Notes.Note> notes) {}

  private SweepPage() {}

  static void write(Path file, SweepSummary findings, Setups setups) throws IOException {
    Grid grid = findings.pooling().grid();
    long curves =
        findings.combinations().stream()
            .flatMap(each -> each.groups().values().stream())
            .filter(group -> !group.curves().isEmpty())
            .count();
    int mostRounds = (int) Math.max(4, MOST_ROUNDS / Math.max(1, curves));
    List<Point> points = new ArrayList<>();
    for (Combination each : findings.combinations()) {
      Map<String, Group> groups = new TreeMap<>();
      each.groups()
          .forEach(
              (status, runs) -> groups.put(status, group(runs, findings.figures(), mostRounds)));
      points.add(new Point(groups));
    }
    String id = grid.networks().id();
    PAGE.write(
        file,
        id,
        new Data(
            id,
            requireNonNullElse(setups.first(), Map.of("id", id)),
            grid.oneNetwork(),
            grid.drawn(),
            setups.settings(),
            setups.held(),
            findings.pooling().axes(),
            grid.seeds(),
            findings.pooling().files(),
            findings.shownStatus(),
            findings.caveat(),
            findings.figures(),
            points));
  }

  private static Group group(Combination.Group runs, List<String> figures, int mostRounds) {
    long[] longest =
        runs.curves().stream()
            .map(Curve::rounds)
            .max(Comparator.comparingLong(all -> all[all.length - 1]))
            .orElse(new long[0]);
    List<Long> rounds = Sample.steps(Arrays.stream(longest).boxed().toList(), mostRounds);
    return new Group(
        runs.runs(),
        figures.stream().map(name -> numbers(runs.figures().get(name), DIGITS)).toList(),
        rounds,
        rounds.stream()
            .map(round -> Spread.of(runs.curves().stream().mapToDouble(run -> run.errorAt(round))))
            .map(spread -> numbers(spread, CURVE_DIGITS))
            .toList(),
        runs.methods(),
        runs.notes());
  }

  /** A spread's fields in order; only the first two if its numbers are equal, and none for null. */
  private static double[] numbers(@Nullable Spread of, MathContext digits) {
    if (of == null) {
      return new double[0];
    }
    return DoubleStream.of(
            of.count(),
            of.least(),
            of.lower(),
            of.median(),
            of.upper(),
            of.most(),
            of.mean(),
            of.margin())
        .limit(of.least() == of.most() ? 2 : 8)
        .map(
            number ->
                Double.isFinite(number) && number % 1 != 0
                    ? new BigDecimal(number, digits).doubleValue()
                    : number)
        .toArray();
  }
}
