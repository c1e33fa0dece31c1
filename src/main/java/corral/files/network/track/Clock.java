package corral.files.network.track;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import corral.files.network.options.TrackOptions;
import corral.files.network.text.Lines;
import corral.files.network.text.Row;
import corral.files.network.text.Table;
import corral.files.network.text.TimeColumn;
import corral.files.network.text.Times;
import corral.scenario.BadInputException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a track's times as seconds after its first row, so that long stamps lose no digits. */
final class Clock {
  /**
   * Seconds since 1970 have been above this since 1989, and stay below seven times it until 2103.
   */
  static final double EPOCH = 6e8;

  /** Stamps that would be further apart, in seconds, may count from a boot in a finer unit. */
  private static final double LONGEST_STEP = 600;

  private static final double HALF_A_DAY = 43_200;
  private static final Map<String, String> UNITS =
      Map.of(
          "s|secs?|seconds?", "1",
          "ms|msecs?|millis|millisec(ond)?s?", "1e-3",
          "[uµμ]s|[uµμ]secs?|micros|microsec(ond)?s?", "1e-6",
          "ns|nsecs?|nanos|nanosec(ond)?s?", "1e-9",
          "min|minutes?", "60",
          "h|hours?", "3600",
          "days?", "86400");

  private final Table table;
  private final @Nullable TimeColumn column;
  private final int nanoseconds;
  private final BigDecimal first;
  private final BigDecimal unit;
  private final double secondsPerUnit;
  private double previous;

  Clock(Table table, TrackHeader header, TrackColumns columns, TrackOptions options) {
    this.table = table;
    String named = header.heading(columns.time()).unit();
    boolean days = "d".equals(options.timeUnit()) && seconds(named) == null;
    column = columns.time() < 0 ? null : new TimeColumn(table, columns.time(), days);
    nanoseconds = columns.nanoseconds();
    List<BigDecimal> stamps = new ArrayList<>();
    table.sample().stream()
        .filter(
            row -> !row.cell(columns.time()).equals(table.header().names().cell(columns.time())))
        .forEach(row -> Lines.at(row.line(), () -> stamps.add(stamp(row))));
    first = stamps.isEmpty() ? BigDecimal.ZERO : stamps.get(0);
    boolean dated = column != null && column.kind() != Times.Kind.NUMBER;
    boolean frames =
        column == null
            || header.heading(columns.time()).joined().matches(TrackColumns.FRAMES)
            || named.startsWith("frame");
    Double rate = options.frameRate() != null || !frames ? options.frameRate() : header.frameRate();
    if (dated || seconds(named) != null) {
      unit =
          dated
              ? take("s", "since they are dates or times of day")
              : take(named, "as its header says");
      String option = options.timeUnit();
      if (options.frameRate() != null
          || (option != null
              && unit.compareTo(requireNonNullElse(seconds(option), BigDecimal.ZERO)) != 0)) {
        String unused = option == null ? "--frame-rate" : "--time-unit";
        table
            .log()
            .say("warning: made no use of " + unused + ", since the file gives its own unit");
      }
    } else if (column != null && options.timeUnit() != null) {
      unit = take(days ? "s" : options.timeUnit(), days ? "from days" : "as --time-unit says");
    } else if (rate != null) {
      unit = BigDecimal.ONE.divide(BigDecimal.valueOf(rate), MathContext.DECIMAL128);
      String what = column == null ? "the rows" : table.describe(columns.time());
      String who = options.frameRate() != null ? "--frame-rate" : "the file";
      table
          .log()
          .say(
              "took %s for frames at %s a second as %s says"
                  .formatted(what, LeaderTracks.brief(rate), who));
    } else if (column == null) {
      throw table.unclear(
          "no column holds times; name it with --track-columns time=C, or give the rows a second with --frame-rate R");
    } else {
      unit = implied(stamps, frames ? null : header.layout(), options.format() != null);
    }
    secondsPerUnit = unit.doubleValue();
  }

  /** The seconds in a unit such as "ms"; null if it is none. */
  static @Nullable BigDecimal seconds(String unit) {
    return UNITS.entrySet().stream()
        .filter(known -> unit.matches(known.getKey()))
        .map(known -> new BigDecimal(known.getValue()))
        .findFirst()
        .orElse(null);
  }

  /** The first row's time, in seconds on the file's own clock. */
  BigDecimal origin() {
    return first.multiply(unit);
  }

  List<Integer> columns() {
    return column == null ? List.of() : column.columns();
  }

  /** The time of a row that has so many of its agent's above it. */
  double read(Row row, int rowsAbove) {
    if (column == null) {
      return rowsAbove * secondsPerUnit;
    }
    double time = stamp(row).subtract(first).doubleValue() * secondsPerUnit;
    if (column.kind() == Times.Kind.CLOCK && Math.abs(time - previous) > HALF_A_DAY) {
      throw new BadInputException(
          "the time of day jumps by over 12 hours, as if past midnight; write dates too, as in 2024-03-31T23:59:58");
    }
    previous = time;
    return time;
  }

  private BigDecimal stamp(Row row) {
    BigDecimal stamp = column == null ? BigDecimal.ZERO : column.read(row);
    return nanoseconds < 0
        ? stamp
        : stamp.add(BigDecimal.valueOf(table.number(row, nanoseconds)).movePointLeft(9));
  }

  /** The unit in which the stamps count from 1970, or else the recorder's. */
  private BigDecimal implied(
      List<BigDecimal> stamps, @Nullable TrackLayout layout, boolean layoutGiven) {
    double[] times =
        stamps.stream().mapToDouble(BigDecimal::doubleValue).sorted().distinct().toArray();
    double step =
        IntStream.range(1, times.length)
            .mapToDouble(at -> times[at] - times[at - 1])
            .min()
            .orElse(0);
    for (String name : List.of("s", "ms", "us", "ns")) {
      double seconds = requireNonNull(seconds(name)).doubleValue();
      double epochs = first.doubleValue() * seconds / EPOCH;
      if (epochs > 1 && epochs < 7 && step * seconds <= LONGEST_STEP) {
        return take(name, "since 1970, to judge by their size");
      }
    }
    // A recorder writes seconds with a point, and finer units without.
    boolean pointed = stamps.stream().anyMatch(stamp -> stamp.scale() > 0);
    if (layout != null
        && !layout.timeUnit().isEmpty()
        && (layoutGiven || pointed == layout.timeUnit().equals("s"))) {
      return take(layout.timeUnit(), "as the layout " + layout + " has them");
    }
    throw new BadInputException(
        "it does not give the unit of the times in %s; give it with --time-unit s, ms, us, ns, or d for a spreadsheet's days, or if they count frames, give the frames a second with --frame-rate R"
            .formatted(table.describe(columns())));
  }

  private BigDecimal take(String name, String reason) {
    String source =
        table.describe(columns()) + (nanoseconds < 0 ? "" : " and " + table.describe(nanoseconds));
    table.log().say("took times from %s, in %s %s".formatted(source, name, reason));
    return requireNonNull(seconds(name));
  }
}
