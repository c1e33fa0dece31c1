package corral.files.network.text;

import corral.files.network.text.Lines.Line;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import java.io.Reader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table in text, streamed row by row. Its first rows are held as a sample. */
public final class Table {
  /** How far down a header may stand. */
  static final int TITLE_LINES = 40;

  private static final int SAMPLE_LINES = 200;
  private static final int SHOWN_ROWS = 3;
  private static final int LISTED = 8;

  /** A comment, but not a spreadsheet's error. */
  private static final Pattern COMMENT =
      Pattern.compile("\\h*+(%|#(?!N/A|NAME\\?|(REF|DIV/0|VALUE|NUM|NULL)!))");

  private final Lines lines;
  private final ImportLog log;
  private final Deque<Line> unread = new ArrayDeque<>();
  private final List<Line> comments = new ArrayList<>();
  private final Set<Integer> quoted = new HashSet<>();
  private final List<Row> sample = new ArrayList<>();
  private final Delimiter delimiter;
  private final Splitter splitter;
  private final boolean complete;
  private final int margin;
  private final boolean decimalCommas;
  private final boolean decimalPoints;
  private Header header = Header.NONE;

  public Table(Reader text, ImportLog log) {
    this.log = log;
    lines = new Lines(text);
    Delimiter declared = null;
    Line line = lines.next();
    for (long chars = 0; line != null; line = lines.next()) {
      if (unread.isEmpty() && Delimiter.declared(line.text()) != null) {
        declared = Delimiter.declared(line.text());
      } else if (unread.isEmpty() && (isComment(line.text()) || line.text().startsWith("{\""))) {
        // The first few and the last are kept. A K7 trace has a line of JSON here.
        comments.subList(Math.min(TITLE_LINES, comments.size()), comments.size()).clear();
        comments.add(line);
      } else if (!line.text().matches("[\\h,;|\"]*+")) {
        unread.add(line);
        chars += line.text().length();
        if (line.text().startsWith("\"")) {
          quoted.add(line.number());
        }
      }
      if (unread.size() == SAMPLE_LINES || chars > 4 * Lines.LINE_CHARS) {
        break;
      }
    }
    complete = line == null;
    List<String> texts = unread.stream().map(Line::text).filter(one -> !isComment(one)).toList();
    delimiter = declared != null ? declared : Delimiter.of(texts);
    splitter = new Splitter(delimiter, () -> nextLine().map(Line::text).orElse(null));
    while (!unread.isEmpty()) {
      Optional.ofNullable(nextRow()).ifPresent(sample::add);
    }
    if (sample.isEmpty()) {
      throw new BadInputException("it is empty, or has only comments; add its rows");
    }
    margin = sample.stream().mapToInt(Table::emptyAtLeft).min().orElseThrow();
    sample.replaceAll(this::withoutMargin);
    decimalCommas = shows(',');
    decimalPoints = shows('.');
  }

  /** The later lines or rows of a sample, which are no titles. */
  static <T> List<T> belowTitles(List<T> sample) {
    return sample.subList(Math.min(sample.size() / 2, TITLE_LINES), sample.size());
  }

  /** The first rows that have not been taken. */
  public List<Row> sample() {
    return Collections.unmodifiableList(sample);
  }

  /** A column of the sample. */
  public Column column(int column) {
    return Column.of(sample, column);
  }

  /** The width of the sample's widest row. */
  public int width() {
    return sample.stream().mapToInt(Row::width).max().orElse(0);
  }

  /** The median width of the sample's rows. */
  public int usualWidth() {
    return sample.stream().mapToInt(Row::width).sorted().toArray()[sample.size() / 2];
  }

  /** Whether the sample holds every row. */
  public boolean complete() {
    return complete;
  }

  /** The comments above the first row. */
  public List<Line> comments() {
    return comments;
  }

  public Delimiter delimiter() {
    return delimiter;
  }

  public ImportLog log() {
    return log;
  }

  public Header header() {
    return header;
  }

  /** Names the columns, once the header's rows have been taken. */
  public void setHeader(Header found) {
    header = found;
    if (sample.isEmpty()) {
      throw new BadInputException("it has a header but no rows; add them");
    }
  }

  /** Whether a row of the sample starts with a quote. */
  boolean isQuoted(Row row) {
    return quoted.contains(row.line());
  }

  /** Takes the first rows out of the sample. */
  public List<Row> take(int count) {
    List<Row> taken = List.copyOf(sample.subList(0, count));
    sample.subList(0, count).clear();
    return taken;
  }

  /** Visits every row but repeats of the header, and adds its line to any refusal. */
  public void forEach(Consumer<Row> visitor) {
    boolean mayRepeat = header.inWords() && !column(1).any(header.names().cell(0)::equals);
    List<String> names = mayRepeat || header.labels() > 0 ? header.names().from(0) : List.of();
    int repeats = 0;
    Iterator<Row> first = sample.iterator();
    for (Row row = first.next(); row != null; row = first.hasNext() ? first.next() : laterRow()) {
      try {
        if (row.width() == names.size() && row.from(0).equals(names)) {
          repeats++;
        } else {
          visitor.accept(row);
        }
      } catch (BadInputException e) {
        throw Lines.bad(row.line(), e);
      }
    }
    log.count("skipped", repeats, "repeat", "of the header");
  }

  /** Refuses a row with cells that the header does not name: they may have shifted the others. */
  public void requireWithinHeader(Row row) {
    if (header.whole() && row.width() > header.names().width()) {
      throw new BadInputException(
          "it has %s cells, but the header on line %s has %s; name every column, and put quotes round a cell that holds the delimiter"
              .formatted(row.width(), header.names().line(), header.names().width()));
    }
  }

  /** The finite number in a cell, refused if its mark could separate thousands. */
  public double number(Row row, int column) {
    String cell = row.cell(column);
    requireClearMark(cell);
    double value = Cells.number(cell);
    return Double.isFinite(value) ? value : Cells.requireNumber(cell, describe(column));
  }

  void requireClearMark(String cell) {
    boolean commas = decimalCommas || (delimiter == Delimiter.SEMICOLON && !decimalPoints);
    if ((cell.contains(",") ? !commas : decimalCommas && !decimalPoints)
        && Cells.isAmbiguous(cell)) {
      throw new BadInputException(
          "the mark in %s could be a decimal or a thousands mark; use one decimal mark throughout, preferably a point, and no thousands mark"
              .formatted(Ids.quote(cell)));
    }
  }

  /** A column as messages name it. */
  public String describe(int column) {
    String name = header.names().cell(column);
    return "column " + (name.isEmpty() ? column + 1 : Ids.quote(name));
  }

  public String describe(List<Integer> columns) {
    return columns.stream().map(this::describe).collect(Collectors.joining(", "));
  }

  /** Names the columns that went unused: the first few, and all that could be coordinates. */
  public void noteUnused(int width, Collection<Integer> used) {
    List<Integer> unused =
        IntStream.range(header.labels(), width).filter(at -> !used.contains(at)).boxed().toList();
    List<Integer> named =
        IntStream.range(0, unused.size())
            .filter(
                at -> at < LISTED || Names.couldBeCoordinate(header.names().cell(unused.get(at))))
            .mapToObj(unused::get)
            .toList();
    if (!unused.isEmpty()) {
      int more = unused.size() - named.size();
      log.say("made no use of " + describe(named) + (more > 0 ? " and " + more + " more" : ""));
    }
  }

  /**
   * A refusal of a table that fits two readings. It shows the first rows as they were understood.
   */
  public BadInputException unclear(String problemAndRemedy) {
    StringBuilder text =
        new StringBuilder(problemAndRemedy + ". Its first rows were understood as:");
    if (header.exists()) {
      text.append("\n  header: ").append(header.names().shown());
    }
    for (Row row : sample.subList(0, Math.min(SHOWN_ROWS, sample.size()))) {
      text.append("\n  line ").append(row.line()).append(": ").append(row.shown());
    }
    return new BadInputException(text.toString());
  }

  private Optional<Line> nextLine() {
    return Optional.ofNullable(unread.isEmpty() ? lines.next() : unread.remove());
  }

  private @Nullable Row laterRow() {
    Row row = nextRow();
    return row == null ? null : withoutMargin(row);
  }

  private @Nullable Row nextRow() {
    for (Optional<Line> next = nextLine(); next.isPresent(); next = nextLine()) {
      Line line = next.get();
      if (isComment(line.text())) {
        requireComment(line);
        continue;
      }
      Row row = new Row(line.number(), splitter.split(line.text()));
      if (row.width() > 0) {
        return row;
      }
      if (row.cells().isEmpty() && !Cells.trim(line.text()).isEmpty()) {
        throw Lines.bad(
            line.number(),
            "a quote is not closed where its cell ends; close it, and double any quote inside");
      }
    }
    return null;
  }

  private void requireComment(Line line) {
    String text = Cells.trim(line.text());
    List<String> cells = text.matches("[#%][\\p{L}\\p{N}].*") ? delimiter.split(text) : List.of();
    if (cells.size() > 1
        && comments.stream().noneMatch(above -> above.text().equals(line.text()))) {
      throw Lines.bad(
          line.number(),
          "%s could start a comment or be an id; put a space after the %s of a comment, or quotes round an id"
              .formatted(Ids.quote(cells.get(0)), text.charAt(0)));
    }
  }

  private static boolean isComment(String line) {
    return (line.contains("#") || line.contains("%")) && COMMENT.matcher(line).lookingAt();
  }

  private static int emptyAtLeft(Row row) {
    return (int) row.cells().stream().takeWhile(String::isEmpty).count();
  }

  private Row withoutMargin(Row row) {
    if (margin > 0 && emptyAtLeft(row) < margin) {
      throw Lines.bad(row.line(), "it starts left of the rows above; line up the columns");
    }
    return margin == 0 ? row : new Row(row.line(), row.from(margin));
  }

  /** Whether some number in the sample can only have {@code mark} as its decimal mark. */
  private boolean shows(char mark) {
    return sample.stream()
        .flatMap(row -> row.cells().stream())
        .filter(
            cell ->
                cell.indexOf(mark)
                    >= Math.max(0, Math.max(cell.lastIndexOf(','), cell.lastIndexOf('.'))))
        .anyMatch(cell -> Cells.isNumber(cell) && !Cells.isAmbiguous(cell));
  }
}
