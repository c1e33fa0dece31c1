package corral.files.network.track;

import static corral.files.network.text.ImportLog.counted;

import corral.files.TextFiles;
import corral.files.network.options.TrackOptions;
import corral.files.network.text.Cells;
import corral.files.network.text.Delimiter;
import corral.files.network.text.ImportLog;
import corral.files.network.text.Row;
import corral.files.network.text.Table;
import corral.files.network.text.UnreadFormats;
import corral.files.network.track.TrackColumns.Position;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the tracks in one file: one in all, one for each id, or one for each set of columns. */
final class TrackReader {
  private static final String REMEDY = "save the track as a CSV table of times and coordinates";

  /** Roughly what an agent and a coordinate take until they are resampled. */
  private static final long AGENT_BYTES = 600;

  private static final long NUMBER_BYTES = 40;

  private final long heap = Runtime.getRuntime().maxMemory();
  private final Table table;
  private final TrackOptions options;
  private final TrackHeader header;
  private final TrackColumns columns;
  private final Clock clock;
  private final Georeference earth;
  private final List<Position> positions;
  private final int usualWidth;
  private final Map<String, Samples> agents = new LinkedHashMap<>();
  private final Map<String, Place> places = new HashMap<>();

  /** The agents' names, in place of their samples once those would fill the heap. */
  private @Nullable Set<String> uncollected;

  private long numbers;
  private long missing;
  private int firstMissing;

  private TrackReader(Table table, TrackOptions options, boolean inMetres) {
    this.table = table;
    this.options = options;
    header = TrackHeader.take(table, options);
    if (header.layout() != null) {
      table.log().say("read the layout " + header.layout());
    }
    columns = new TrackColumns(table, header, options);
    clock = new Clock(table, header, columns, options);
    earth =
        new Georeference(table, header, columns.positions().get(0).columns(), options, inMetres);
    positions =
        columns.positions().size() > 1
            ? columns.positions()
            : List.of(new Position("", earth.axes()));
    usualWidth = table.usualWidth();
  }

  /** Reads a file. Degrees are to become metres if {@code inMetres}. */
  static List<RecordedTrack> read(
      TextFiles.Content file, TrackOptions options, boolean inMetres, ImportLog log) {
    String head = file.head().strip();
    UnreadFormats.refuse(head, REMEDY);
    if (head.matches("(?s)(<[?!\\w]|\\{\\s*+\"|\\[\\s*+[\\[{]).*")) {
      throw UnreadFormats.refusal(head.startsWith("<") ? "XML" : "JSON", REMEDY);
    }
    return new TrackReader(new Table(file.text(), log), options, inMetres).read(log);
  }

  private List<RecordedTrack> read(ImportLog log) {
    String unit = earth.inDegrees() ? "m" : header.lengthUnit(earth.axes().get(0));
    if (!earth.inDegrees()
        && earth.axes().stream()
                .map(header::lengthUnit)
                .filter(one -> !one.isEmpty())
                .distinct()
                .count()
            > 1) {
      throw new BadInputException("its coordinates have different units; save them all in one");
    }
    log.say(
        "took %spositions from %s%s%s; --track-columns chooses others"
            .formatted(
                columns.id() < 0 ? "" : "ids from " + table.describe(columns.id()) + ", and ",
                table.describe(earth.axes()),
                positions.size() > 1 ? " and " + counted(positions.size() - 1, "more set") : "",
                unit.isEmpty() || earth.inDegrees() ? "" : ", in " + unit));
    List<Integer> used = new ArrayList<>(List.of(columns.id(), columns.nanoseconds()));
    Stream.of(clock.columns(), earth.originColumns()).forEach(used::addAll);
    positions.forEach(position -> used.addAll(position.columns()));
    table.noteUnused(table.width(), used);
    table.forEach(this::add);
    if (uncollected != null) {
      throw new OutOfMemoryError("the tracks fill the heap");
    }
    List<String> unseen =
        agents.entrySet().stream()
            .filter(agent -> agent.getValue().isEmpty())
            .map(Map.Entry::getKey)
            .toList();
    unseen.forEach(agents::remove);
    if (agents.isEmpty()) {
      throw TrackColumns.unclear(
          table, "no row has a whole position in " + table.describe(earth.axes()));
    }
    if (!options.columns().containsKey("id")) {
      requireClearAgents(used);
    }
    log.count(
        "left out", missing, "position", "with a missing cell, the first on line " + firstMissing);
    log.count("left out", unseen.size(), "track", "with no position at all: " + Ids.list(unseen));
    Samples.Repairs repairs = new Samples.Repairs();
    List<RecordedTrack> tracks = new ArrayList<>();
    agents.forEach(
        (id, samples) ->
            tracks.add(
                samples
                    .track(id, clock.origin(), unit, repairs)
                    .at(places.get(id), earth.inDegrees())));
    repairs.tell(log);
    return tracks;
  }

  /** Refuses to make one track of several agents' rows, or an agent of each of one's waypoints. */
  private void requireClearAgents(List<Integer> used) {
    int id = columns.id();
    long single = agents.values().stream().filter(samples -> samples.rows() == 1).count();
    if (id >= 0
        && agents.size() > 1
        && 2 * single > agents.size()
        && table.column(columns.time()).distinct()) {
      throw table.unclear(
          "%s could name the waypoints of one agent, or agents that stand still; say which with --track-columns id=none or --track-columns id=%s"
              .formatted(table.describe(id), id + 1));
    }
    int other =
        IntStream.range(0, table.width())
            .filter(at -> id < 0 && positions.size() == 1 && !used.contains(at) && tellsApart(at))
            .findFirst()
            .orElse(-1);
    if (other >= 0 || agents.values().stream().anyMatch(Samples::looksLikeSeveral)) {
      throw table.unclear(
          "its rows jump between places as if they were of several agents; name the column that tells them apart with --track-columns id=%s, or if they are one agent's, give --track-columns id=%s"
              .formatted(other < 0 ? "C" : other + 1, id < 0 ? "none" : id + 1));
    }
  }

  /**
   * Whether a column's ids come by turns, and each one's rows make a far shorter path than all do.
   */
  private boolean tellsApart(int column) {
    Map<String, Row> last = new HashMap<>();
    Row previous = table.sample().get(0);
    double own = 0;
    double across = 0;
    for (Row row : table.sample()) {
      Row before = last.put(row.cell(column), row);
      if (before != null && before.line() != previous.line()) {
        own += step(before, row);
        across += step(previous, row);
      }
      previous = row;
    }
    return table.column(column).holdsIds()
        && 2 * last.size() <= table.sample().size()
        && 2 * own < across;
  }

  private double step(Row from, Row to) {
    return earth.axes().stream()
        .mapToDouble(at -> Math.abs(Cells.number(to.cell(at)) - Cells.number(from.cell(at))))
        .filter(Double::isFinite)
        .sum();
  }

  private void add(Row row) {
    table.requireWithinHeader(row);
    if (row.width() > usualWidth
        && row.width() > table.header().names().width()
        && positions.size() == 1) {
      throw new BadInputException(
          "it has %s cells, and most rows have %s; give every row the same columns"
              .formatted(row.width(), usualWidth));
    }
    // Between spaces, a row that is short may have lost any of its cells.
    boolean cut = table.delimiter() == Delimiter.SPACES && row.width() < usualWidth;
    if (cut && columns.id() >= 0) {
      miss(row);
      return;
    }
    String id = columns.id() < 0 ? "" : Cells.id(row.cell(columns.id()));
    if (columns.id() >= 0 && id.isEmpty()) {
      throw new BadInputException(
          table.describe(columns.id()) + " is empty; give the row its agent's id");
    }
    double time = Double.NaN;
    for (Position position : positions) {
      String name =
          id.isEmpty() || position.name().isEmpty()
              ? id + position.name()
              : id + "-" + position.name();
      numbers += position.columns().size();
      if (uncollected != null) {
        uncollected.add(name);
        continue;
      }
      Samples samples = agents.computeIfAbsent(name, key -> new Samples(position.columns().size()));
      time = Double.isNaN(time) ? clock.read(row, samples.rows()) : time;
      double[] point = cut ? null : point(row, position.columns());
      if (point == null) {
        miss(row);
      } else {
        place(name, row, point);
      }
      samples.add(time, point);
    }
    // A larger heap is poor advice if a limit would then refuse the file, so the rest is counted.
    if (uncollected == null && AGENT_BYTES * agents.size() + NUMBER_BYTES * numbers > heap) {
      uncollected = new HashSet<>(agents.keySet());
      agents.clear();
      places.clear();
    }
    Limits.check(uncollected == null ? agents.size() : uncollected.size(), Limits.AGENTS, "tracks");
    Limits.check(numbers, Limits.COORDINATES, "coordinates in a file of tracks");
  }

  /**
   * Keeps an agent's first place on Earth. If its origin moves, the position counts from the first.
   */
  private void place(String name, Row row, double[] point) {
    Place place =
        earth.inDegrees()
            ? new Place(point[1], point[0], point.length > 2 ? point[2] : 0)
            : earth.origin(row);
    Place first = place == null ? null : places.putIfAbsent(name, place);
    if (place != null && first != null && !earth.inDegrees() && !first.equals(place)) {
      double[] moved = place.from(first);
      Arrays.setAll(point, axis -> point[axis] + (axis < 2 ? moved[1 - axis] : -moved[2]));
    }
  }

  private void miss(Row row) {
    firstMissing = missing++ == 0 ? row.line() : firstMissing;
  }

  /** A row's position, or null if the recorder had lost its object. */
  private double @Nullable [] point(Row row, List<Integer> axes) {
    double[] point = new double[axes.size()];
    for (int axis = 0; axis < point.length; axis++) {
      if (Cells.isMissing(row.cell(axes.get(axis)))) {
        return null;
      }
      point[axis] = table.number(row, axes.get(axis));
    }
    if (earth.inDegrees()) {
      return earth.inUnits(point);
    }
    return header.layout() == TrackLayout.QUALISYS
            && Arrays.stream(point).allMatch(value -> value == 0)
        ? null
        : point;
  }
}
