package corral.files.network.track;

import corral.files.network.options.Choices;
import corral.files.network.options.TrackOptions;
import corral.files.network.text.Cells;
import corral.files.network.text.Column;
import corral.files.network.text.Header;
import corral.files.network.text.HeaderFinder;
import corral.files.network.text.Lines.Line;
import corral.files.network.text.Row;
import corral.files.network.text.Table;
import corral.files.network.text.Times;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a track's file says above its rows.
 *
 * @param layout null if no recorder is recognised
 * @param headings empty if nothing names the columns
 * @param objects the row above the names, where motion capture says whose columns they are
 * @param text the comments and rows above the names
 */
record TrackHeader(@Nullable TrackLayout layout, List<Heading> headings, Row objects, String text) {
  private static final int ROWS = 40;
  private static final Pattern LENGTHS = Pattern.compile("(?i)length units,(\\p{L}++)");
  private static final List<Pattern> RATES =
      Stream.of(
              "export frame rate",
              "(?<!\\w)(frequency|frame[ _]?rate|fps)",
              "^(objects|trajectories|segments)")
          .map(
              name -> Pattern.compile("(?im)" + name + "[\\s:=,]++(?<rate>\\d++([.,]\\d++(?!,))?)"))
          .toList();

  /** Finds the header, and leaves the table at the first row below it. */
  static TrackHeader take(Table table, TrackOptions options) {
    Predicate<Row> known = row -> isHeader(row, options);
    TrackLayout layout = Choices.named(TrackLayout.class, options.format());
    if (layout == null) {
      layout = TrackLayout.byText(text(table, table.sample().subList(0, 1)));
    }
    List<Row> above =
        new ArrayList<>(
            layout != null && layout.hasPreamble() ? takePreamble(table, known) : List.of());
    Header header = new HeaderFinder(table, known).find(null);
    above.addAll(header.titles());
    Row objects = above.isEmpty() ? Row.NONE : above.get(above.size() - 1);
    int labels = layout == TrackLayout.TRC ? 0 : header.labels();
    List<String> names = new ArrayList<>(header.unnamed() ? List.of() : header.names().cells());
    if (layout == TrackLayout.OPTITRACK) {
      nameAsOptiTrack(names, above);
      objects = labelled(above, "Name");
    } else if (layout == TrackLayout.TRC && names.size() > 2) {
      names.set(0, objects.cell(0));
      names.set(1, objects.cell(1));
    } else if (layout == TrackLayout.QUALISYS && names.isEmpty()) {
      nameAsQualisys(names, above, table.width());
    }
    if (names.isEmpty()) {
      layout = options.format() != null ? layout : TrackLayout.byRows(table, options);
      names.addAll(layout == null ? List.of() : layout.columns());
    } else {
      layout = layout != null ? layout : TrackLayout.byText(String.join(",", names));
      table.setHeader(
          new Header(new Row(header.names().line(), names), above, labels, header.whole()));
    }
    Row units = takeUnits(table);
    List<Heading> headings =
        IntStream.range(0, names.size())
            .mapToObj(at -> Heading.of(at < labels ? "" : names.get(at), units.cell(at)))
            .toList();
    return new TrackHeader(layout, headings, objects, text(table, above));
  }

  Heading heading(int column) {
    return column >= 0 && column < headings.size()
        ? headings.get(column)
        : new Heading(List.of(), "");
  }

  /** The first column whose name, without its unit, matches a pattern; −1 for none. */
  int column(String pattern) {
    return IntStream.range(0, headings.size())
        .filter(at -> heading(at).joined().matches(pattern))
        .findFirst()
        .orElse(-1);
  }

  /** The frames a second that the file declares, or null. */
  @Nullable Double frameRate() {
    return RATES.stream()
        .map(rate -> rate.matcher(text))
        .filter(Matcher::find)
        .map(rate -> Cells.number(rate.group("rate")))
        .filter(rate -> rate > 0)
        .findFirst()
        .orElse(null);
  }

  /** The unit of the lengths in a column, as in "mm"; empty if the file does not say. */
  String lengthUnit(int column) {
    Matcher declared = LENGTHS.matcher(text);
    String usual =
        declared.find()
            ? declared.group(1).toLowerCase(Locale.ROOT)
            : layout == null ? "" : layout.lengthUnit();
    return (heading(column).isLength() ? heading(column).unit() : usual)
        .replaceFirst("^(?:(m)illi|(c)enti|(k)ilo)?met.*", "$1$2$3m");
  }

  /** The name above a column. It may stand above only the first of its object's columns. */
  String object(int column) {
    return column > 0 && objects.cell(column).isEmpty()
        ? object(column - 1)
        : objects.cell(column).replaceFirst("^(Global Angle )?(.+):\\2$", "$2");
  }

  /** Whether a row names coordinates, or the columns that the user names. */
  private static boolean isHeader(Row row, TrackOptions options) {
    return !Axes.in(row.cells().stream().map(name -> Heading.of(name, "")).toList()).isEmpty()
        || options.columns().values().stream()
            .anyMatch(name -> Cells.isWord(name) && row.cells().contains(name));
  }

  /** The rows above the header, or above the numbers if there is none. */
  private static List<Row> takePreamble(Table table, Predicate<Row> known) {
    List<Row> rows = table.sample();
    Predicate<Row> start =
        rows.stream().anyMatch(known) ? known : row -> Cells.isNumber(row.cell(0));
    return table.take(
        (int)
            rows.stream().limit(Math.min(ROWS, rows.size() - 1)).takeWhile(start.negate()).count());
  }

  /** A row of units below the header, or none. */
  private static Row takeUnits(Table table) {
    Column cells = new Column(table.sample().get(0).cells());
    boolean units =
        table.sample().size() > 1
            && !cells.any(Times::isTime)
            && cells.any(cell -> Heading.of("", cell).hasKnownUnit());
    return units ? table.take(1).get(0) : Row.NONE;
  }

  /** It lists its markers in place of a header, and may put a frame and a time before them. */
  private static void nameAsQualisys(List<String> names, List<Row> above, int width) {
    List<String> markers = labelled(above, "MARKER_NAMES").from(1);
    Stream.of("Frame", "Time").limit(Math.max(0, width - 3 * markers.size())).forEach(names::add);
    markers.forEach(name -> names.addAll(List.of(name + " X", name + " Y", name + " Z")));
  }

  /** It says above each X, Y and Z what they are. Its markers count only if it has no bodies. */
  private static void nameAsOptiTrack(List<String> names, List<Row> above) {
    Row types = labelled(above, "Rigid Body");
    Row kinds = labelled(above, "Position");
    for (int at = 2; at < names.size(); at++) {
      if (!kinds.cell(at).equals("Position")
          || (types.width() > 0 && !types.cell(at).equals("Rigid Body"))) {
        names.set(
            at,
            labelled(above, "Name").cell(at) + " " + kinds.cell(at) + " (" + names.get(at) + ")");
      }
    }
  }

  private static Row labelled(List<Row> rows, String label) {
    return rows.stream()
        .filter(row -> row.cells().contains(label) && !row.cell(0).equals("Format Version"))
        .findFirst()
        .orElse(Row.NONE);
  }

  private static String text(Table table, List<Row> rows) {
    return Stream.concat(
            table.comments().stream().map(Line::text),
            rows.stream().map(row -> String.join(",", row.from(0))))
        .collect(Collectors.joining("\n"));
  }
}
