package corral.files.network.text;

import corral.files.network.text.Lines.Line;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a table's header: a row or a comment with names that its reader knows, or else a row that
 * is of another kind than those below it.
 *
 * @param known whether a row has the names that the reader looks for
 */
public record HeaderFinder(Table table, Predicate<Row> known) {
  /** So many fractions below a whole number set it apart from them. */
  private static final int TELLING_ROWS = 4;

  /** A comment's marks, and a lead such as "Columns:". */
  private static final Pattern LEAD =
      Pattern.compile("^\\s*+[#%]++ *+((?!Unnamed)[\\p{L} ]++:\\s)?");

  private static final Pattern SENTENCE =
      Pattern.compile("(?i)\\bfrom \\w++ to \\w|\\s(and|are|in|is|of|the|with)\\s(?![^(]*\\))");
  private static final Predicate<String> NUMERIC =
      Pattern.compile("^[-−+(]?[.,]?\\d").asPredicate();

  /**
   * Takes the header and the titles out of the table, and names its columns.
   *
   * @param given whether the user says that there is a header; null if the text must tell
   */
  public Header find(@Nullable Boolean given) {
    boolean none = Boolean.FALSE.equals(given);
    int at = none ? -1 : headerRow(given != null);
    List<Row> titles = table.take(at >= 0 ? at : none ? Math.min(titles(), fullRow()) : titles());
    Row names = at >= 0 ? withUnits(table.take(1).get(0)) : given == null ? inComment() : Row.NONE;
    table.setHeader(new Header(names, titles, 0, false));
    for (Row title : titles) {
      boolean like =
          isLikeRows(title, table.sample())
              || (!title.cell(0).endsWith(":") && recurs(title.cell(1), table.sample()));
      if (like && title.width() > 1 && title.width() == table.width()) {
        throw table.unclear(
            "line %s could be a title, but is like the rows below it; put a # before a title, or give --no-header if all rows are data"
                .formatted(title.line()));
      }
    }
    if (!titles.isEmpty()) {
      table.log().count("skipped", titles.size(), "title line", "from " + titles.get(0).shown());
    }
    names = at >= 0 ? linedUp(names) : names;
    int labels = 0;
    while (labels < names.width() - 1 && holdsLabels(names, labels, table.sample())) {
      labels++;
    }
    boolean whole = at >= 0 && !names.cells().stream().allMatch(Cells::isNumber);
    table.setHeader(new Header(names, titles, labels, whole));
    return table.header();
  }

  /** The header's place in the sample, or −1. */
  private int headerRow(boolean certain) {
    List<Row> rows = table.sample();
    for (int at = 0; at < Math.min(Table.TITLE_LINES, rows.size()); at++) {
      if (isKnown(rows.get(at), table.delimiter())) {
        return at;
      }
    }
    int at = titles();
    boolean unlike = isUnlikeBelow(rows.get(at), rows.subList(at + 1, rows.size()));
    if (!unlike && at > 0 && namesColumns(withUnits(rows.get(at - 1)), rows.get(at))) {
      at--;
    } else if (!unlike && !certain) {
      return -1;
    }
    table.log().say("took line " + rows.get(at).line() + " for a header");
    return at;
  }

  private boolean isKnown(Row row, Delimiter delimiter) {
    return row.width() > 1
        && row.cells().stream().noneMatch(Times::isTime)
        && known.test(row)
        && !(delimiter == Delimiter.SPACES
            && SENTENCE.matcher(String.join(" ", row.cells())).find());
  }

  /** The first row that has as many cells as most have. */
  private int fullRow() {
    int width = table.usualWidth();
    return table.sample().stream().map(Row::width).toList().indexOf(width);
  }

  /** How many of the first rows are titles. */
  private int titles() {
    List<Row> rows = table.sample();
    int count = 0;
    while (count < Math.min(Table.TITLE_LINES, rows.size() - 1)
        && isTitle(rows.get(count), rows.subList(count + 1, rows.size()))) {
      count++;
    }
    return count;
  }

  /** Whether a row is a lone word or phrase, or has words above a column of numbers. */
  private boolean isTitle(Row row, List<Row> below) {
    if (row.width() == 1) {
      return Cells.isWord(row.cell(0)) && !recurs(row.cell(0), below);
    }
    List<Row> body = Table.belowTitles(below);
    return !isLikeRows(row, below)
        && !isUnlikeBelow(row, below)
        && IntStream.range(0, row.width())
            .anyMatch(
                at ->
                    Cells.isWord(row.cell(at))
                        && Column.of(body, at).holdsValues()
                        && !NUMERIC.test(row.cell(at)));
  }

  private static boolean recurs(String id, List<Row> below) {
    return !id.isEmpty()
        && below.stream().anyMatch(row -> row.cell(0).equals(id) || row.cell(1).equals(id));
  }

  /** Whether a row has numbers of its own, or starts with an id that the rows below have too. */
  private static boolean isLikeRows(Row row, List<Row> below) {
    return NUMERIC.test(row.cell(0))
        || row.cells().stream().filter(NUMERIC).count() > 1
        || recurs(row.cell(0), below);
  }

  /** Whether the last of the titles has a word for each column. */
  private boolean namesColumns(Row row, Row first) {
    return row.width() > 1
        && row.cells().stream().noneMatch(Cells::isNumber)
        && (row.width() >= first.width() - 1 || row.cells().size() == first.cells().size())
        && (table.delimiter() != Delimiter.SPACES
            || row.width() == first.width()
            || lacksCorner(row, List.of(first)));
  }

  /** Whether a row is a header that pandas or R writes, or the top of a matrix. */
  private boolean isUnlikeBelow(Row row, List<Row> body) {
    if (body.isEmpty()) {
      return false;
    }
    boolean serial = Names.areSerial(row.from(0));
    return hasCorner(row, body)
        || (lacksCorner(row, body) && (serial || table.isQuoted(row) || recurs(row.cell(0), body)))
        || (serial && row.width() == body.get(0).width() && numbersColumns(row, body));
  }

  /** Whether a row starts with the cell above the rows' labels, and goes on with names. */
  private static boolean hasCorner(Row row, List<Row> body) {
    Column side = Column.of(body, 0);
    Column top = new Column(row.from(1));
    boolean matrix =
        Cells.isWord(row.cell(0))
            && body.size() > 1
            && Column.of(body, 1).holdsValues()
            && top.ids().containsAll(side.ids());
    boolean labels =
        Names.isNameless(row.cell(0)) || (holdsLabels(row, 0, body) && side.all(Cells::isNumber));
    return row.width() > 2
        && (matrix || labels)
        && Stream.of(top, side).allMatch(names -> names.distinct() && names.holdsIds());
  }

  /** Whether a row such as 0,1,2 or V1,V2 is written unlike the rows below it. */
  private boolean numbersColumns(Row row, List<Row> body) {
    Column side = Column.of(body, 0);
    if (Cells.isWord(row.cell(0))) {
      return !side.any(cell -> Names.stem(cell).equals(Names.stem(row.cell(0))));
    }
    if (table.isQuoted(row) && !table.isQuoted(body.get(0))) {
      return true;
    }
    // pandas writes 0,1,2 above words, or above numbers that all have a point.
    boolean enough = body.size() >= TELLING_ROWS && body.size() + 1 != row.width();
    Predicate<Column> words =
        column -> column.all(cell -> cell.matches("\\p{L}.*+")) && !side.any("0"::equals);
    Predicate<Column> points =
        column -> enough && column.all(cell -> cell.matches("-?\\d++[.,]\\d.*+"));
    return table.delimiter() != Delimiter.SPACES
        && row.cell(0).equals("0")
        && (new Column(body.get(0).from(0)).all(cell -> cell.contains("."))
            || IntStream.range(0, row.width())
                .mapToObj(at -> Column.of(body, at))
                .anyMatch(words.or(points)));
  }

  /** Whether a header is one cell short because R has put none above the row labels. */
  private boolean lacksCorner(Row header, List<Row> body) {
    Column side = Column.of(body, 0);
    if (header.cell(0).isEmpty()
        || !side.distinct()
        || !body.stream().allMatch(row -> row.cells().size() == header.cells().size() + 1)
        || body.stream().allMatch(row -> row.width() <= header.width())) {
      return false;
    }
    boolean blanks = table.delimiter() == Delimiter.SPACES || table.delimiter() == Delimiter.TAB;
    // Counting labels could be the senders of a ring, whose receivers are the same ids.
    boolean ring = side.ids().equals(Column.of(body, 1).ids()) && Names.namesEnds(header);
    return (table.isQuoted(header) && table.isQuoted(body.get(0)))
        || (header.width() > 2 && new Column(header.cells()).ids().containsAll(side.ids()))
        || (blanks && side.counts() && !ring && Cells.isWord(header.cell(0)));
  }

  /** Names with one for each column: R gives its row labels none, and a date can take two. */
  private Row linedUp(Row names) {
    Row first = table.sample().get(0);
    List<String> cells = new ArrayList<>(names.cells());
    for (int at = 0; at < names.width() && cells.size() < first.width(); at++) {
      if (Times.isSplit(first, at)) {
        cells.add(at + 1, "");
      }
    }
    if (cells.size() == names.cells().size() && lacksCorner(names, table.sample())) {
      cells.add(0, "");
    }
    return new Row(names.line(), cells);
  }

  private static boolean holdsLabels(Row header, int column, List<Row> body) {
    Column cells = Column.of(body, column);
    return Names.isNameless(header.cell(column))
        || (Names.couldBeLabels(header, column) && cells.distinct() && cells.holdsIds());
  }

  /** The last comment with known names, where NumPy, ROS and SNAP write theirs. */
  private Row inComment() {
    Row found = Row.NONE;
    for (Line comment : table.comments()) {
      String text = LEAD.matcher(comment.text()).replaceFirst("");
      for (Delimiter delimiter : Delimiter.values()) {
        Row row = withUnits(new Row(comment.number(), delimiter.split(text)));
        // It may leave out the last columns, or go on after them.
        boolean fits =
            row.width() == table.width()
                || (row.width() > 2 && row.width() < table.width())
                || (row.width() > 1 && Names.namesEnds(new Row(0, row.cells().subList(0, 2))));
        if (fits && isKnown(row, delimiter)) {
          found = row;
          break;
        }
      }
    }
    if (found.width() > 0) {
      table.log().say("took the comment on line " + found.line() + " for a header");
    }
    return found;
  }

  /** Between spaces, "x [m]" is two cells. */
  private static Row withUnits(Row row) {
    List<String> cells = new ArrayList<>();
    for (String cell : row.cells()) {
      boolean unit = !cells.isEmpty() && cell.matches("[\\[(][^,]*[\\])]");
      cells.add(unit ? cells.remove(cells.size() - 1) + " " + cell : cell);
    }
    return new Row(row.line(), cells);
  }
}
