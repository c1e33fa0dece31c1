package corral.files.network.track;

import corral.files.network.options.TrackOptions;
import corral.files.network.text.Cells;
import corral.files.network.text.Column;
import corral.files.network.text.Delimiter;
import corral.files.network.text.Row;
import corral.files.network.text.Table;
import corral.files.network.text.Times;
import corral.scenario.BadInputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntSupplier;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The columns of a track file: those that the user names, and the rest by their names. */
final class TrackColumns {
  static final String FRAMES =
      "(frame|step|timestep|round|sample)s?(id|no|nr|num|number|idx|index)?";

  private static final String AGENT =
      "agent|drone|robot|uav|vehicle|track|trajectory|ped|pedestrian|walker|person|player|object|obj|body|rigidbody|leader|marker|tag|animal|particle|subject|node|cf";

  /** In order of preference, as are the next. */
  private static final List<String> TIMES =
      List.of(
          "t|ts|time|times|timestamps?|stamp|datetime|date|utc|epoch|elapsed",
          ".*(time|stamp|date|utc|epoch|elapsed|tick).*");

  private static final List<String> IDS =
      List.of(
          "(" + AGENT + ")(id|name|no|nr|number)",
          "id|" + AGENT + "|mmsi|icao24|callsign|individual(localidentifier)?",
          "name|sysid|(field)?childframeid");

  /** An object's coordinates. Its name is empty if it is the only one in a row. */
  record Position(String name, List<Integer> columns) {}

  private final Table table;
  private final TrackHeader header;
  private final TrackOptions options;
  private final List<Position> positions;
  private final int time;
  private final int id;

  TrackColumns(Table table, TrackHeader header, TrackOptions options) {
    this.table = table;
    this.header = header;
    this.options = options;
    List<Integer> chosen =
        Stream.of("x", "y", "z").map(key -> chosen(key, () -> -1)).filter(at -> at >= 0).toList();
    if (header.headings().isEmpty()) {
      List<Integer> free =
          new ArrayList<>(
              IntStream.range(table.header().labels(), table.usualWidth()).boxed().toList());
      free.removeAll(chosen);
      id =
          chosen(
              "id",
              () ->
                  free.stream()
                      .limit(chosen.isEmpty() ? 2 : 0)
                      .filter(this::holdsWords)
                      .findFirst()
                      .orElse(-1));
      free.remove((Integer) id);
      time = chosen("time", () -> unnamedTime(free, chosen));
      free.removeAll(
          time >= 0 && Times.isSplit(table.sample().get(0), time)
              ? List.of(time, time + 1)
              : List.of(time));
      if (chosen.isEmpty() && free.size() != 2 && (time >= 0 || free.size() != 3)) {
        throw unclear(table, "it does not name its columns, and they are not just a time, x and y");
      }
      positions = List.of(new Position("", chosen.isEmpty() ? free : chosen));
    } else {
      positions = chosen.isEmpty() ? namedPositions() : List.of(new Position("", chosen));
      time = chosen("time", this::namedTime);
      id = chosen("id", () -> positions.size() > 1 ? -1 : namedId());
    }
    if (Set.copyOf(used()).size() < used().size()) {
      throw unclear(table, "one column would have two jobs");
    }
  }

  static BadInputException unclear(Table table, String problem) {
    return table.unclear(
        problem
            + "; name the columns, or number them from 1, as in --track-columns time=1,x=2,y=3,z=4, with id=C if it holds several agents, or name its recorder with --track-format");
  }

  /** One for each object that a row holds. */
  List<Position> positions() {
    return positions;
  }

  /** This and the next two are −1 for none. */
  int time() {
    return time;
  }

  int id() {
    return id;
  }

  /** What ROS adds to the whole seconds of the time. */
  int nanoseconds() {
    Heading seconds = header.heading(time);
    return first(
        at ->
            seconds.unit().startsWith("sec")
                && header.heading(at).unit().matches("n(ano)?secs?")
                && header.heading(at).words().equals(seconds.words()));
  }

  List<Integer> used() {
    return Stream.concat(
            Stream.of(time, nanoseconds(), id),
            positions.stream().flatMap(position -> position.columns().stream()))
        .filter(column -> column >= 0)
        .toList();
  }

  /** The column that {@code --track-columns} gives a key, or else what is found. */
  private int chosen(String key, IntSupplier found) {
    String name = options.columns().get(key);
    Row names = table.header().unnamed() ? Row.NONE : table.header().names();
    return name == null
        ? found.getAsInt()
        : name.equals("none") && key.length() > 1 ? -1 : names.find(name);
  }

  private boolean holdsWords(int column) {
    return table.column(column).all(cell -> cell.matches("\\p{L}.*") && !Times.isTime(cell));
  }

  /** The first free column, unless a row is a frame and that column cannot count frames. */
  private int unnamedTime(List<Integer> free, List<Integer> position) {
    if (free.isEmpty() || (!position.isEmpty() && free.get(0) > Collections.min(position))) {
      return -1;
    }
    Column cells = table.column(free.get(0));
    if (options.frameRate() != null
        && position.isEmpty()
        && (free.size() == 2 || (free.size() == 3 && cells.any(Cells::isFraction)))) {
      return -1;
    }
    double[] times = cells.cells().stream().mapToDouble(Cells::number).toArray();
    if (position.isEmpty()
        && id < 0
        && 4 * IntStream.range(1, times.length).filter(at -> times[at] < times[at - 1]).count()
            > times.length) {
      throw unclear(table, "it does not name its columns, and the first does not rise as times do");
    }
    return free.get(0);
  }

  private List<Position> namedPositions() {
    if (table.delimiter() == Delimiter.SPACES
        && table.header().whole()
        && table.header().names().width() > table.width()) {
      throw unclear(table, "its header has more words than its rows have cells");
    }
    List<Axes> found = Axes.positions(Axes.in(header.headings()), header.headings());
    if (found.isEmpty()) {
      throw unclear(table, "no column's name is plainly that of a position");
    }
    if (found.size() == 1) {
      return List.of(new Position("", found.get(0).columns()));
    }
    List<String> own = found.stream().map(this::ownName).toList();
    List<String> above = found.stream().map(axes -> header.object(axes.columns().get(0))).toList();
    List<String> names =
        (own.stream().allMatch(name -> name.matches("\\d*"))
                ? Stream.of(above, own)
                : Stream.of(own, above))
            .filter(list -> !list.contains("") && Set.copyOf(list).size() == list.size())
            .findFirst()
            .orElseThrow(
                () ->
                    unclear(
                        table,
                        "it has " + found.size() + " sets of coordinates, and no name for each"));
    return IntStream.range(0, names.size())
        .mapToObj(at -> new Position(names.get(at), found.get(at).columns()))
        .toList();
  }

  /** A name such as "Left Wing" as it stands, if the column's only adds the axis to it. */
  private String ownName(Axes vector) {
    String name =
        table
            .header()
            .names()
            .cell(vector.columns().get(0))
            .replaceFirst("(?i)[ _.:/-]x(\\s*+[\\[(].*)?$", "");
    return Heading.of(name, "").joined().equals(vector.name().replace("-", ""))
        ? name
        : vector.name();
  }

  private int namedTime() {
    Predicate<Column> times = cells -> cells.any(cell -> cell.matches(".*\\d.*"));
    int frames = first(List.of(FRAMES), cells -> cells.any(Cells::isNumber));
    int named = first(TIMES, times);
    int column =
        named >= 0
            ? named
            : first(
                at ->
                    Clock.seconds(header.heading(at).unit()) != null
                        || table.column(at).all(Times::isDate));
    if (column > 0 && Times.isSplit(table.sample().get(0), column - 1)) {
      return column - 1;
    }
    boolean unitless =
        Clock.seconds(header.heading(column).unit()) == null
            && table.column(column).all(Cells::isNumber);
    boolean rated =
        options.frameRate() != null
            || (options.timeUnit() == null
                && header.frameRate() != null
                && header.layout() != TrackLayout.QUALISYS);
    return column < 0 || (frames >= 0 && unitless && rated) ? frames : column;
  }

  /** A column that only numbers the rows holds no ids. */
  private int namedId() {
    return first(
        IDS,
        cells ->
            cells.any(cell -> !cell.isEmpty())
                && !(cells.cells().size() > 2 && cells.counts() && table.column(time).distinct()));
  }

  private int first(List<String> names, Predicate<Column> fits) {
    return names.stream()
        .mapToInt(
            name ->
                first(
                    at -> header.heading(at).joined().matches(name) && fits.test(table.column(at))))
        .filter(column -> column >= 0)
        .findFirst()
        .orElse(-1);
  }

  private int first(IntPredicate test) {
    return IntStream.range(0, header.headings().size()).filter(test).findFirst().orElse(-1);
  }
}
