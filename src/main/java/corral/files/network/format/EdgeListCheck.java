package corral.files.network.format;

import corral.files.network.text.Cells;
import corral.files.network.text.Column;
import corral.files.network.text.Delimiter;
import corral.files.network.text.ImportLog;
import corral.files.network.text.Lines;
import corral.files.network.text.Row;
import corral.files.network.text.Table;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Refuses a table that would be misread as an edge list, and says what else it could be. */
record EdgeListCheck(TableShape shape, int from, int to, ImportLog log) {
  private static final Pattern FRACTION = Pattern.compile("-?\\d++[.,]\\d++(e[+-]\\d++)?");
  private static final Pattern DICTIONARY = Pattern.compile("(^|\\s)\\{(\\}|')");
  private static final int WIDEST_WITHOUT_HEADER = 4;
  private static final String SPLIT_IDS =
      "if ids hold spaces or commas, put quotes round them or tabs between them";

  void run(ReadOptions options, boolean maybeTrace) {
    Row header = shape.header();
    List<Row> rows = shape.table().sample();
    rows.forEach(this::requireWholeIds);
    if (options.format() == null && !ColumnNames.namesEnds(header)) {
      rows.forEach(this::requireEdgeLike);
      requireNoRowNumbers(rows);
      if (!maybeTrace) {
        noteThirdColumn();
      }
    } else if (options.header() == null
        && looksLikeId(header.cell(from))
        && looksLikeId(header.cell(to))) {
      throw Lines.bad(
          header.line(),
          "this could be the header or an edge, since the nodes have names like these; say which with --header or --no-header");
    }
  }

  /** NetworkX writes an edge's attributes right after its two ends. */
  private void requireWholeIds(Row row) {
    if (shape.labels() == 0
        && !ColumnNames.namesEnds(shape.header())
        && !EdgeListReader.hasDictionary(row)
        && row.from(1).stream().anyMatch(cell -> DICTIONARY.matcher(cell).find())) {
      throw Lines.bad(
          row.line(), "it is ambiguous where one id ends and the other starts; " + SPLIT_IDS);
    }
  }

  private void requireNoRowNumbers(List<Row> rows) {
    List<Row> body = rows.subList(Cells.isWord(rows.get(0).cell(0)) ? 1 : 0, rows.size());
    if (shape.labels() == 0
        && shape.header().column(ColumnNames.VALUE) != 2
        && TableShape.numbersEdges(body)) {
      throw new BadInputException(
          "the first column could be row numbers or senders; name the ends with --from-column 2 --to-column 3 or"
              + " with --from-column 1 --to-column 2, or read an adjacency list with --format adjlist,"
              + " or a contact trace with --time-column and --round-length");
    }
  }

  /** Refuses what is more likely a table of positions, or a matrix with a row or column missing. */
  private void requireEdgeLike(Row row) {
    Table table = shape.table();
    String third = row.cell(to + 1);
    boolean dictionary = EdgeListReader.hasDictionary(row);
    if (!shape.hasHeader()
        && !third.isEmpty()
        && table.column(from).any(third::equals)
        && (!Cells.isNumber(third) || table.column(to + 1).any(String::isEmpty))) {
      throw Lines.bad(
          row.line(),
          "it is ambiguous, since its third cell names a node; "
              + SPLIT_IDS
              + "; read an adjacency list with --format adjlist, or only the first two cells with --format edges");
    }
    if (shape.unnamed() && !dictionary && row.width() - from > WIDEST_WITHOUT_HEADER) {
      throw Lines.bad(
          row.line(),
          "it has "
              + row.width()
              + " cells, but the table does not name its columns and is not a square matrix;"
              + " add a header such as from,to, or say what it is with --format edges, matrix or adjlist");
    }
    for (String id : List.of(row.cell(from), row.cell(to))) {
      if (FRACTION.matcher(Cells.id(id)).matches()) {
        throw Lines.bad(
            row.line(),
            Ids.quote(id)
                + " looks like a coordinate; link positions with --radius, or read it as an id with --format edges");
      }
    }
  }

  private void noteThirdColumn() {
    Table table = shape.table();
    Column third = table.column(2);
    if (shape.hasHeader() || third.any(cell -> cell.startsWith("{"))) {
      return;
    }
    Column second = table.column(1);
    if (third.any(Cells::isWord)
        && (table.delimiter() == Delimiter.SPACES || second.all(id -> id.contains(" ")))) {
      log.doubt("took the first two cells of each line for its ids; " + SPLIT_IDS);
    } else if (third.holdsIds()
        && second.overlap(table.column(0)) == 0
        && second.overlap(third) > 0) {
      log.doubt(
          "column 1 shares no id with column 2; if the ends are the next two, add --from-column 2 --to-column 3");
    } else if (table.column(0).distinct()
        && third.holdsIds()
        && third.overlap(table.column(0)) > 0.5) {
      log.doubt("column 3 could name nodes; if this is an adjacency list, add --format adjlist");
    }
  }

  /** Whether a name is one of the ids in the sample, apart from its digits. */
  private boolean looksLikeId(String name) {
    String stem = name.replaceAll("\\d", "");
    return !stem.isEmpty()
        && shape.table().sample().stream()
            .filter(row -> !row.cells().equals(shape.header().cells()))
            .flatMap(row -> Stream.of(row.cell(from), row.cell(to)))
            .anyMatch(id -> id.replaceAll("\\d", "").equals(stem));
  }
}
