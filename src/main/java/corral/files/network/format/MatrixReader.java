package corral.files.network.format;

import corral.files.network.graph.GraphBuilder;
import corral.files.network.text.Cells;
import corral.files.network.text.ImportLog;
import corral.files.network.text.Lines;
import corral.files.network.text.Row;
import corral.files.network.text.Table;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Reads a square table of numbers, with or without names along its top and its side. */
final class MatrixReader {
  /** Up to this size a matrix without names looks like an edge list. */
  private static final int SMALL = 3;

  /**
   * Where a matrix has its names.
   *
   * @param top the names of the columns; empty if it has none
   * @param side whether each row starts with a name
   */
  private record Layout(int size, List<String> top, boolean side) {}

  private final Table table;
  private final GraphBuilder graph;
  private final Layout layout;
  private int rows;
  private long blanks;

  private MatrixReader(Table table, GraphBuilder graph, Layout layout) {
    this.table = table;
    this.graph = graph;
    this.layout = layout;
  }

  /** Whether a table with no known header is a matrix. */
  static boolean recognises(Table table) {
    List<Row> sample = table.sample();
    Layout layout = layout(table);
    List<Row> body = sample.subList(layout.top().isEmpty() ? 0 : 1, sample.size());
    int first = layout.side() ? 1 : 0;
    long matched =
        body.stream()
            .limit(2)
            .filter(row -> Cells.isNumber(row.cell(1)) || row.cell(1).isEmpty())
            .map(row -> Cells.id(row.cell(0)))
            .distinct()
            .filter(layout.top()::contains)
            .count();
    if (layout.side()
        && matched == 2
        && (layout.size() >= SMALL || sample.get(0).cell(0).isEmpty())) {
      return true;
    }
    boolean square =
        table.complete()
            ? body.size() == layout.size()
            : body.size() < layout.size() && layout.size() > 2 * SMALL;
    if (!square
        || layout.size() < SMALL
        || !body.stream()
            .flatMap(row -> row.from(first).stream())
            .allMatch(cell -> Cells.isNumber(cell) || Cells.isMissing(cell))) {
      return false;
    }
    if (layout.size() == SMALL
        && !body.stream()
            .flatMap(row -> row.from(first).stream())
            .map(Cells::number)
            .allMatch(entry -> entry >= 0 && entry <= 1)) {
      throw new BadInputException(
          "three rows of three numbers could be a matrix or an edge list; say which with --format matrix or --format edges");
    }
    return true;
  }

  static void read(Table table, GraphBuilder graph) throws IOException {
    new MatrixReader(table, graph, layout(table)).read();
  }

  private static Layout layout(Table table) {
    List<Row> sample = table.sample();
    Row first = sample.get(0);
    Row second = sample.get(Math.min(1, sample.size() - 1));
    boolean shortTop = second.width() == first.width() + 1;
    List<String> top = first.from(shortTop ? 0 : 1).stream().map(Cells::id).toList();
    if (!Cells.isNumber(first.cell(0)) || shortTop) {
      if (first.cell(0).isEmpty() || top.contains(Cells.id(second.cell(0)))) {
        if (Set.copyOf(top).size() == top.size() || first.cell(0).isEmpty()) {
          return new Layout(top.size(), top, true);
        }
      }
      if (!Cells.isNumber(second.cell(0))) {
        return new Layout(first.width() - 1, List.of(), true);
      }
    }
    List<String> names = first.from(0).stream().map(Cells::id).toList();
    boolean counts =
        IntStream.range(1, names.size())
            .allMatch(at -> Cells.number(names.get(at)) == Cells.number(names.get(0)) + at);
    boolean spare =
        names.size() > SMALL && (!table.complete() || sample.size() == names.size() + 1);
    boolean named = !Cells.isNumber(first.cell(0)) || (counts && spare);
    return new Layout(names.size(), named ? names : List.of(), false);
  }

  private void read() throws IOException {
    if (!layout.top().isEmpty()) {
      Row top = table.sample().get(0);
      table.useHeader(top);
      Lines.at(top.line(), () -> layout.top().forEach(graph.nodes()::declare));
    } else if (!layout.side()) {
      graph.nodes().addNumbered(layout.size());
      graph.log().say("numbered the nodes from 1");
    }
    graph.noteMatrix();
    BitSet seen = new BitSet();
    table.forEach(row -> add(row, seen));
    graph.log().count("took", blanks, "cell", "with no value for no edge");
    if (rows < layout.size()) {
      throw notSquare(ImportLog.counted(rows, "row"));
    }
  }

  private void add(Row row, BitSet seen) {
    int first = layout.side() ? 1 : 0;
    if (rows == layout.size()) {
      throw notSquare("more rows");
    }
    if (row.width() - first > layout.size() || row.cells().size() - first < layout.size()) {
      throw notSquare("this row has " + ImportLog.counted(row.width() - first, "value"));
    }
    int sender = rows++;
    if (layout.side()) {
      sender =
          layout.top().isEmpty()
              ? graph.nodes().declare(row.cell(0))
              : graph.nodes().require(row.cell(0));
    }
    if (seen.get(sender)) {
      throw new BadInputException("the row " + Ids.quote(row.cell(0)) + " comes twice; keep one");
    }
    seen.set(sender);
    for (int receiver = 0; receiver < layout.size(); receiver++) {
      int column = first + receiver;
      String cell = row.cell(column);
      if (cell.equals("0")) {
        continue;
      }
      if (Cells.isMissing(cell)) {
        blanks++;
      } else if (!Cells.isZero(cell)) {
        double entry = cell.equalsIgnoreCase("true") ? 1 : table.number(row, column);
        graph.edge(sender, receiver, false, GraphBuilder.Values.of(entry));
      }
    }
  }

  private BadInputException notSquare(String found) {
    return new BadInputException(
        "the matrix has "
            + ImportLog.counted(layout.size(), "column")
            + " but "
            + found
            + "; give it a row and a column for each node");
  }
}
