package corral.files.network.track;

import corral.files.network.options.Choices;
import corral.files.network.options.TrackOptions;
import corral.files.network.text.Cells;
import corral.files.network.text.Column;
import corral.files.network.text.Table;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The recorders whose files are recognised. To add one, add a row.
 *
 * <p>A row has a pattern for what the recorder writes at the top of its files, with commas between
 * cells, and the units of its times and its lengths where a header leaves them out. A recorder that
 * writes no header has the names of its columns, and a test of its rows.
 */
public enum TrackLayout {
  VICON("^(Objects|Trajectories|Segments)$", "", "mm"),
  OPTITRACK("^Format Version,", "s", ""),
  QUALISYS("^NO_OF_FRAMES,", "s", "mm"),
  TRC("^PathFileType,", "s", ""),
  EUROC("p_RS_R_x", "ns", ""),
  SKYBRUSH("^Time \\[msec],x", "ms", ""),
  ROS("\\bfield\\.|^rosbagTimestamp", "ns", ""),
  PLOTJUGGLER("^__time|header\\.stamp", "s", ""),
  CRAZYFLIE("^(timestamp|tick),.*stateEstimate\\.x", "ms", ""),
  PX4("\\b(timestamp_sample|ref_timestamp|ref_lat|xy_valid|time_utc_usec)\\b", "us", ""),
  ARDUPILOT("\\bTimeUS\\b|\\bLat,Lng,.*Alt\\b", "us", ""),
  MAVLINK("\\blat,lon,alt\\b", "", ""),
  ROS2_ODOMETRY("(?!)", "s", "stamp_sec stamp_nanosec - - x y z", table -> isStamped(table, 4)),
  ROS2("(?!)", "s", "stamp_sec stamp_nanosec - x y z", table -> isStamped(table, 3)),
  TUM(
      "\\btx.ty.tz.qx.qy.qz.qw\\b",
      "s",
      "t x y z",
      table -> table.width() == 8 && isUnit(table, 4, 4)),
  KITTI(
      "(?!)",
      "",
      "- - - x - - - y - - - z",
      table -> table.width() == 12 && IntStream.of(0, 4, 8).allMatch(at -> isUnit(table, at, 3))),
  ETH("(?!)", "", "frame id x y", TrackLayout::isWalkers);

  /** A rotation's length is within so much of 1, though it may have few digits. */
  private static final double ROUNDING = 0.02;

  private final Pattern sign;
  private final String timeUnit;
  private final String lengthUnit;
  private final String columns;

  @SuppressWarnings("ImmutableEnumChecker")
  private final Predicate<Table> rows;

  TrackLayout(String sign, String timeUnit, String lengthUnit) {
    this(sign, timeUnit, lengthUnit, "", table -> false);
  }

  TrackLayout(String sign, String timeUnit, String columns, Predicate<Table> rows) {
    this(sign, timeUnit, "", columns, rows);
  }

  TrackLayout(
      String sign, String timeUnit, String lengthUnit, String columns, Predicate<Table> rows) {
    this.sign = Pattern.compile(sign, Pattern.CASE_INSENSITIVE | Pattern.MULTILINE);
    this.timeUnit = timeUnit;
    this.lengthUnit = lengthUnit;
    this.columns = columns;
    this.rows = rows;
  }

  /** The recorder that writes this at the top of its files, or null. */
  static @Nullable TrackLayout byText(String top) {
    return Stream.of(values())
        .filter(layout -> layout.sign.matcher(top).find())
        .findFirst()
        .orElse(null);
  }

  /** The recorder that writes such rows with no header, or null. */
  static @Nullable TrackLayout byRows(Table table, TrackOptions options) {
    // Walkers count frames, which have no unit of time and do not start in 1970.
    boolean frames =
        options.timeUnit() == null
            && !table.column(0).any(cell -> Cells.number(cell) > Clock.EPOCH);
    boolean open = !options.columns().containsKey("x") && table.header().labels() == 0;
    return Stream.of(values())
        .filter(layout -> open && (frames || layout != ETH) && layout.rows.test(table))
        .findFirst()
        .orElse(null);
  }

  /** Whether it writes details of the take above its header, as motion capture does. */
  boolean hasPreamble() {
    return compareTo(TRC) <= 0;
  }

  String timeUnit() {
    return timeUnit;
  }

  String lengthUnit() {
    return lengthUnit;
  }

  /** The unit of its altitudes where it writes them and the degrees as whole numbers, or empty. */
  String wholeAltitudeUnit() {
    return this == ARDUPILOT ? "cm" : this == PX4 || this == MAVLINK ? "mm" : "";
  }

  /** What its first columns hold if it has no header; empty if it always has one. */
  List<String> columns() {
    return columns.isEmpty() ? List.of() : List.of(columns.split(" "));
  }

  @Override
  public String toString() {
    return Choices.name(this);
  }

  /** "ros2 topic echo --csv" writes seconds, nanoseconds, the names of frames, and then a pose. */
  private static boolean isStamped(Table table, int position) {
    return table.column(0).all(cell -> cell.matches("\\d++"))
        && table.column(1).all(cell -> cell.matches("\\d{1,9}"))
        && IntStream.range(2, position).noneMatch(at -> table.column(at).any(Cells::isNumber))
        && (isUnit(table, position + 3, 4)
            || (table.width() == position + 3 && table.column(1).any(cell -> cell.length() > 7)));
  }

  /** ETH and UCY write a frame, a walker's number, x, y and perhaps two velocities. */
  private static boolean isWalkers(Table table) {
    Column frames = table.column(0);
    Column ids = table.column(1);
    if ((table.width() != 4 && table.width() != 6)
        || !Stream.of(frames, ids)
            .allMatch(cells -> cells.all(Cells::isNumber) && cells.holdsIds())) {
      return false;
    }
    boolean once =
        table.sample().stream().map(row -> row.cells().subList(0, 2)).distinct().count()
            == table.sample().size();
    // With the number before the frame, the second column would have the wider steps or more
    // values.
    boolean ordered =
        leastStep(frames) > leastStep(ids)
            || (leastStep(frames) == leastStep(ids) && frames.ids().size() >= ids.ids().size());
    return once
        && !ids.distinct()
        && (ids.ids().size() == 1
            ? !ids.any(Cells::isZero)
            : ordered && (!frames.distinct() || leastStep(frames) > 1));
  }

  private static double leastStep(Column column) {
    double[] values = column.ids().stream().mapToDouble(Cells::number).sorted().toArray();
    return IntStream.range(1, values.length)
        .mapToDouble(at -> values[at] - values[at - 1])
        .min()
        .orElse(0);
  }

  /** Whether some columns hold a vector of length 1 in nearly every row, as a rotation's do. */
  private static boolean isUnit(Table table, int first, int count) {
    long units =
        table.sample().stream()
            .mapToDouble(
                row ->
                    IntStream.range(first, first + count)
                        .mapToDouble(at -> Math.pow(Cells.number(row.cell(at)), 2))
                        .sum())
            .filter(square -> Math.abs(square - 1) < 2 * ROUNDING)
            .count();
    return 4 * units >= 3L * table.sample().size();
  }
}
