package corral.files.network.format;

import corral.files.network.text.Cells;
import corral.files.network.text.Column;
import corral.files.network.text.Delimiter;
import corral.files.network.text.ImportLog;
import corral.files.network.text.Row;
import corral.files.network.text.Table;
import corral.files.network.text.Times;
import corral.scenario.BadInputException;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides the shape of a table: which row is its header, which columns are row labels, and whether
 * it holds edges, a matrix or positions. It tells the log of every guess.
 */
final class TableShape {
  /** So many fractions below a whole number set it apart from them. */
  private static final int TELLING_ROWS = 4;

  private static final Row NO_HEADER = new Row(0, List.of());

  private final Table table;
  private final ImportLog log;
  private final @Nullable Boolean hasHeader;
  private final Predicate<Row> known;
  private Format format;
  private int labels;

  /**
   * Starts on a table that is expected to be in {@code format}, and takes a header with known
   * names.
   *
   * @param hasHeader what the user says; null to tell it from the text
   */
  private TableShape(
      Reader text, Format format, @Nullable Boolean hasHeader, Predicate<Row> known, ImportLog log)
      throws IOException {
    this.format = format;
    this.hasHeader = hasHeader;
    this.known = known;
    this.log = log;
    Predicate<Row> isHeader = row -> mayHaveHeader() && known.test(row);
    table = new Table(text, isHeader, log);
    table.sample().stream()
        .limit(Table.TITLE_LINES)
        .filter(isHeader)
        .findFirst()
        .ifPresent(this::useHeader);
  }

  /**
   * The shape of a network's own file, which is in the {@code given} format unless that is null.
   */
  static TableShape ofNetwork(
      Reader text, @Nullable Format given, ReadOptions options, ImportLog log) throws IOException {
    boolean positions = given == Format.POSITIONS || (given == null && options.radius() != null);
    Predicate<Row> edgeHeader = row -> isEdgeHeader(row, options);
    TableShape shape =
        new TableShape(
            text,
            positions ? Format.POSITIONS : Objects.requireNonNullElse(given, Format.EDGES),
            options.header(),
            row ->
                given != Format.MATRIX
                    && given != Format.ADJLIST
                    && (edgeHeader.test(row) || (positions && namesAxes(row))),
            log);
    boolean open =
        given == null && !positions && options.fromColumn() == null && options.timeColumn() == null;
    if (given == Format.ADJLIST
        || (open && !shape.hasHeader() && AdjacencyListReader.recognises(shape.table))) {
      shape.format = Format.ADJLIST;
      if (Boolean.TRUE.equals(options.header())) {
        shape.useHeader(shape.table.sample().get(0));
      }
      return shape;
    }
    shape.findHeader(
        row ->
            (positions && row.column(ColumnNames.NODE_ID) >= 0)
                || (open && namesAxes(row))
                || options.columns().stream()
                    .anyMatch(
                        name -> Cells.isWord(name) && row.column(List.of(Cells.name(name))) >= 0));
    if (given != Format.MATRIX && shape.hasHeader() && edgeHeader.test(shape.header())) {
      shape.format = Format.EDGES;
    } else if (open && MatrixLayout.of(shape).isPlausible()) {
      shape.format = Format.MATRIX;
    } else if (given == null
        && !positions
        && options.timeColumn() == null
        && namesAxes(shape.hasHeader() ? shape.header() : shape.table.sample().get(0))) {
      throw new BadInputException(
          "its header names coordinates; link the positions with --radius, or read it as an edge list with --format edges");
    }
    shape.noteGuesses("--header");
    return shape;
  }

  static TableShape ofPositions(Reader text, @Nullable Boolean hasHeader, ImportLog log)
      throws IOException {
    TableShape shape =
        new TableShape(text, Format.POSITIONS, hasHeader, TableShape::namesAxes, log);
    shape.findHeader(row -> row.column(ColumnNames.NODE_ID) >= 0);
    shape.noteGuesses("--positions-header");
    return shape;
  }

  /** A leaders table has the shape of a table of positions, and always a header. */
  static TableShape ofLeaders(Reader text, ImportLog log) throws IOException {
    Predicate<Row> known =
        row -> (row.column(ColumnNames.SENDS_TO) >= 0 && row.width() > 1) || namesAxes(row);
    TableShape shape = new TableShape(text, Format.POSITIONS, null, known, log);
    shape.findHeader(row -> false);
    Row first = shape.table.sample().get(0);
    if (!shape.hasHeader() && shape.table.sample().size() > 1 && isPandasNumbering(first)) {
      shape.useGuess(first);
    }
    return shape;
  }

  Table table() {
    return table;
  }

  Format format() {
    return format;
  }

  boolean hasHeader() {
    return table.header() != null;
  }

  boolean mayHaveHeader() {
    return !Boolean.FALSE.equals(hasHeader);
  }

  /** The header, which has no cells if the table has none. */
  Row header() {
    return Objects.requireNonNullElse(table.header(), NO_HEADER);
  }

  /** How many columns at the left are row labels. */
  int labels() {
    return labels;
  }

  /** Whether the header says nothing of what the columns hold. */
  boolean unnamed() {
    return !hasHeader() || ColumnNames.onlyNumber(header().from(labels));
  }

  /**
   * The columns that options name. Under pandas' 0,1,2, columns 1 and 2 are still the first two.
   */
  List<Integer> columns(String... names) {
    boolean counted = unnamed() && Stream.of(names).allMatch(name -> Cells.number(name) > labels);
    return Stream.of(names)
        .map(name -> ColumnNames.find(counted ? NO_HEADER : header(), name))
        .toList();
  }

  /** The column of ids in a table that has a node a row and calls no column id; −1 for none. */
  int idColumn() {
    List<Integer> axes = ColumnNames.axes(header());
    Column next = table.column(labels);
    boolean ids =
        !axes.contains(labels)
            && labels != header().column(ColumnNames.SENDS_TO)
            && !Cells.name(header().cell(labels)).matches("time|t|timestamp")
            && (!next.any(Cells::isNumber)
                || (!next.any(Cells::isFraction) && table.width() - labels > 2));
    if (labels == 0) {
      return ids ? 0 : -1;
    }
    return ids && table.column(labels - 1).counts() && next.distinct() ? labels : labels - 1;
  }

  /** Whether the first column numbers the rows, and the next two are more like an edge's ends. */
  static boolean numbersEdges(List<Row> rows) {
    Column first = Column.of(rows, 0);
    Column second = Column.of(rows, 1);
    Column third = Column.of(rows, 2);
    double before = first.overlap(second);
    double after = second.overlap(third);
    return first.counts()
        && third.holdsIds()
        && after > 0
        && !second.meets(third)
        && (before == 0 || first.meets(second) || (after >= before && after > 0.75));
  }

  private static boolean isPandasNumbering(Row row) {
    return row.cell(0).equals("0") && ColumnNames.onlyNumber(row.from(0));
  }

  private static boolean namesAxes(Row row) {
    return !ColumnNames.axes(row).isEmpty();
  }

  private static boolean isEdgeHeader(Row row, ReadOptions options) {
    String time = options.timeColumn();
    if (time != null
        && !Cells.isNumber(time)
        && row.width() > 2
        && row.column(List.of(Cells.name(time))) >= 0) {
      return true;
    }
    String named = options.fromColumn();
    if (named != null && !Cells.isNumber(named)) {
      return row.width() > 1 && row.column(List.of(Cells.name(named))) >= 0;
    }
    // With "node 3" beside "node 1" and "node 2", this is the top of a matrix.
    return ColumnNames.namesEnds(row) && row.column(List.of("node3")) < 0;
  }

  /** Finds the header and the row labels; a comment may also be known by {@code inComment}. */
  private void findHeader(Predicate<Row> inComment) {
    if (!hasHeader()) {
      table.skipTitles();
      Row guess = hasHeader == null ? guessHeader() : null;
      if (guess != null) {
        useGuess(guess);
      } else if (Boolean.TRUE.equals(hasHeader)) {
        useHeader(table.sample().get(0));
      }
    }
    Row comment =
        hasHeader() || hasHeader != null ? null : CommentHeader.find(table, known.or(inComment));
    if (comment != null) {
      table.nameColumns(comment);
      log.say("took the comment on line " + comment.line() + " for a header");
    } else if (hasHeader() && lacksCorner(header(), table.sample())) {
      table.nameColumns(header().shifted());
    }
    if (table.sample().isEmpty()) {
      throw new BadInputException("it has a header but no rows; add them");
    }
    while (hasHeader()
        && labels < header().width() - 1
        && isLabels(header(), labels, table.sample())) {
      labels++;
    }
    // R's X for row labels must not pass for the coordinate x.
    if (labels > 0 && namesAxes(header())) {
      table.nameColumns(header().blankBefore(labels));
    }
  }

  private void useGuess(Row row) {
    useHeader(row);
    log.say("took line " + row.line() + " for a header");
  }

  private void useHeader(Row row) {
    table.useHeader(row, hasHeader == null && row.cells().stream().anyMatch(Cells::isWord));
  }

  private static boolean isLabels(Row header, int column, List<Row> body) {
    Column cells = Column.of(body, column);
    return ColumnNames.isNameless(header.cell(column))
        || (ColumnNames.couldBeLabels(header, column) && cells.distinct() && cells.holdsIds());
  }

  /** A header whose names are not known, told by how it differs from the rows below it. */
  private @Nullable Row guessHeader() {
    List<Row> rows = table.sample();
    Row first = rows.get(0);
    List<Row> body = rows.subList(1, rows.size());
    if (body.isEmpty()) {
      return null;
    }
    if (lacksCorner(first, body) || hasCorner(first, body) || numbersColumns(first, body)) {
      return first;
    }
    if (format == Format.EDGES && namesTimes(first, body)) {
      return first;
    }
    int start = format == Format.POSITIONS ? 1 : 0;
    int wordy =
        (int)
            rows.stream()
                .takeWhile(
                    row ->
                        !Cells.isValue(row.cell(start))
                            && !Cells.isValue(row.cell(1))
                            && row.cells().stream().anyMatch(Cells::isWord))
                .count();
    List<Row> below = rows.subList(wordy, rows.size());
    if (wordy > 0
        && wordy <= Math.min(Table.TITLE_LINES, start == 1 ? wordy : below.size() + 1)
        && Column.of(below, start).holdsValues()
        && Column.of(below, 1).holdsValues()) {
      Row last = rows.get(wordy - 1);
      if (last.width() == below.get(0).width()
          || last.cells().size() == below.get(0).cells().size()
          || lacksCorner(last, below)) {
        return last;
      }
      table.skipTitles(wordy);
      return null;
    }
    return Cells.isWord(first.cell(2)) && Column.of(body, 2).holdsValues() ? first : null;
  }

  private static boolean namesTimes(Row row, List<Row> body) {
    return row.width() > 2
        && new Column(row.from(0)).all(Cells::isWord)
        && IntStream.range(0, row.width())
            .anyMatch(
                at -> ColumnNames.isTime(row.cell(at)) && Column.of(body, at).all(Times::isTime));
  }

  /** Whether a row starts as a header above row labels does. */
  private static boolean hasCorner(Row row, List<Row> body) {
    Column names = new Column(row.from(1));
    Column side = Column.of(body, 0);
    return row.width() > 2
        && isLabels(row, 0, body)
        && (ColumnNames.isNameless(row.cell(0))
            || side.all(Cells::isNumber)
            || ColumnNames.onlyNumber(row.from(1)))
        && names.distinct()
        && names.holdsIds()
        && side.distinct()
        && side.holdsIds();
  }

  /**
   * Whether a header is one cell short because it has none above the row labels, as R writes it,
   * and not because the last column has no name.
   */
  private boolean lacksCorner(Row header, List<Row> body) {
    Column side = Column.of(body, 0);
    if (!side.holdsIds()
        || !side.distinct()
        || header.cell(0).isEmpty()
        || !body.stream().allMatch(row -> row.cells().size() == header.cells().size() + 1)
        || body.stream().allMatch(row -> row.width() <= header.width())) {
      return false;
    }
    char above = table.opening(header);
    char below = table.opening(body.get(0));
    if ((above == '"' && below == '"')
        || (above == ' ' && below != ' ')
        || ColumnNames.couldBeLabels(header, 0)) {
      return true;
    }
    if (format != Format.POSITIONS) {
      boolean square =
          table.complete() ? body.size() == header.width() : body.size() < header.width();
      boolean sameNames = new Column(header.cells()).ids().containsAll(side.ids());
      boolean matrix =
          sameNames
              || (square && (side.all(Cells::isWord) || ColumnNames.onlyNumber(header.from(0))));
      return (matrix && header.width() > 2)
          || numbersEdges(body)
          || Math.min(header.column(ColumnNames.FROM), header.column(ColumnNames.TO)) > 0;
    }
    if (header.column(ColumnNames.NODE_ID) != 0 && header.column(ColumnNames.LEADER_ID) != 0) {
      return known.test(header) || ColumnNames.onlyNumber(header.from(0));
    }
    Column ids = Column.of(body, 1);
    boolean listsFollowers =
        table.delimiter() == Delimiter.SPACES && header.column(ColumnNames.SENDS_TO) >= 0;
    return side.counts()
        && (ids.all(Cells::isWord) || (ids.holdsIds() && ids.distinct() && !listsFollowers));
  }

  /** Whether a row such as 0,1,2 or V1,V2 is written unlike the rows below it. */
  private boolean numbersColumns(Row row, List<Row> body) {
    if (!ColumnNames.onlyNumber(row.from(0)) || row.width() != table.width()) {
      return false;
    }
    List<String> below = body.stream().flatMap(other -> other.cells().stream()).toList();
    if (Cells.isWord(row.cell(0))) {
      String stem = row.cell(0).replaceAll("\\d", "");
      return below.stream().noneMatch(cell -> cell.replaceAll("\\d", "").equals(stem));
    }
    if (table.opening(row) == '"'
        && body.stream().noneMatch(other -> table.opening(other) == '"')) {
      return true;
    }
    boolean enough = body.size() >= TELLING_ROWS && body.size() + 1 != row.width();
    return row.cell(0).equals("0")
        && IntStream.range(0, row.width())
            .mapToObj(column -> Column.of(body, column))
            .anyMatch(
                column ->
                    column.all(cell -> Cells.isWord(cell) && !cell.startsWith("{"))
                        ? !below.contains("0")
                        : enough && column.all(cell -> cell.matches("-?\\d++[.,]\\d.*+")));
  }

  /** Tells of row labels, and of a first row that was taken for data but could be a header. */
  private void noteGuesses(String option) {
    if (format == Format.EDGES && labels > 0) {
      log.count("took the first", labels, "column", "for row labels");
    }
    if (hasHeader() || hasHeader != null || format == Format.MATRIX) {
      return;
    }
    List<Row> rows = table.sample();
    Row first = rows.get(0);
    Set<String> later = Column.of(rows.subList(1, rows.size()), 0).ids();
    later.addAll(Column.of(rows.subList(1, rows.size()), 1).ids());
    boolean stranger =
        format == Format.EDGES && !later.isEmpty() && !later.contains(Cells.id(first.cell(0)));
    boolean numbered = isPandasNumbering(first);
    boolean apart =
        stranger
            && table.complete()
            && Cells.isWord(first.cell(0))
            && !later.contains(Cells.id(first.cell(1)));
    String note =
        "line "
            + first.line()
            + " is ambiguous: it was read as data, but could be a header; say which with "
            + option
            + " or "
            + option.replace("--", "--no-");
    if (apart
        || (numbered && stranger && (table.complete() || table.delimiter() == Delimiter.COMMA))) {
      log.doubt(note);
    } else if (numbered) {
      log.say(note);
    }
  }
}
