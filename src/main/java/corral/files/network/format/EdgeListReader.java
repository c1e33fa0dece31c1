package corral.files.network.format;

import corral.files.network.graph.GraphBuilder;
import corral.files.network.text.Cells;
import corral.files.network.text.Column;
import corral.files.network.text.Row;
import corral.files.network.text.Table;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table with an edge a row: SNAP, KONECT, NetworkX, Gephi, a radio or contact trace, or any
 * CSV.
 */
final class EdgeListReader {

  private static final List<String> DELIVERY = List.of("pdr", "prr", "delivery", "deliveryratio");
  private static final List<String> LOSS = List.of("loss", "lossrate", "packetloss");

  /** Columns in which 0 is an ordinary value. */
  private static final Pattern NOT_A_TIE =
      Pattern.compile(
          ".*(time|date|loss|delay|latency|dist|length|cost|channel|layer|type|label|index).*|t|ts|day|key|id|edgeid|");

  private static final Pattern UNDIRECTED_COMMENT =
      Pattern.compile("(?i)\\s*(#\\s*undirected graph|%\\s*sym )");

  /** Gephi's edge types, also as its translations write them. */
  private static final Pattern TWO_WAY =
      Pattern.compile(
          "(?iu)undirected|mutual|non[ -]orient(ée?|at[oa])|ungerichtet|no dirigid[oa]");

  private static final Pattern DICTIONARY_ENTRY =
      Pattern.compile("['\"](\\w++)['\"]\\s*+:\\s*+(?:np\\.\\w++\\()?([^,})]++)");

  private final TableShape shape;
  private final Table table;
  private final GraphBuilder graph;
  private final ReadOptions options;
  private final Row header;
  private final @Nullable TimeColumn time;
  private final List<Integer> timeColumns;
  private final int from;
  private final int to;
  private final List<Integer> ties;
  private final int value;
  private final boolean numberedNodes;
  private final int type;
  private final Map<String, Integer> columns = new HashMap<>();
  private int zeros;
  private int blanks;
  private int width;

  private EdgeListReader(TableShape shape, GraphBuilder graph, ReadOptions options) {
    this.shape = shape;
    this.graph = graph;
    this.options = options;
    table = shape.table();
    header = shape.header();
    String timeName = options.timeColumn();
    time = timeName == null ? null : new TimeColumn(shape, timeName);
    timeColumns = time == null ? List.of() : time.columns();
    if (options.fromColumn() != null && options.toColumn() != null) {
      List<Integer> ends = shape.columns(options.fromColumn(), options.toColumn());
      from = ends.get(0);
      to = ends.get(1);
    } else if (ColumnNames.namesEnds(header)) {
      from = header.column(ColumnNames.FROM);
      to = header.column(ColumnNames.TO);
    } else if (time != null) {
      from = besideTimes(shape.labels());
      to = besideTimes(from + 1);
    } else {
      // The row labels are the senders if no two other columns can be the ends.
      int second = shape.labels() + 1;
      boolean room = second < header.width() && header.column(ColumnNames.VALUE) != second;
      from = room ? shape.labels() : Math.max(0, shape.labels() - 1);
      to = from + 1;
    }
    if (timeColumns.contains(from) || timeColumns.contains(to)) {
      throw new BadInputException(
          table.describe(timeColumns.contains(from) ? from : to)
              + " cannot hold both the times and an end of the edges; check --time-column, or name the ends with --from-column and --to-column");
    }
    header.requireUnique(from);
    header.requireUnique(to);
    ties = tieColumns();
    value = ties.size() == 1 ? ties.get(0) : -1;
    numberedNodes =
        2 * table.sample().stream().filter(row -> Cells.isNumber(row.cell(from))).count()
            > table.sample().size();
    type = header.column(List.of("type"));
  }

  static void read(TableShape shape, GraphBuilder graph, ReadOptions options) throws IOException {
    if (shape.table().comments().stream()
        .anyMatch(line -> UNDIRECTED_COMMENT.matcher(line.text()).lookingAt())) {
      graph.makeUndirected();
    }
    new EdgeListReader(shape, graph, options).read();
  }

  /** The first column from {@code start} on that holds no time. */
  private int besideTimes(int start) {
    return timeColumns.contains(start) ? besideTimes(start + 1) : start;
  }

  /** Reads the rows of a table that has no time column, unless it is something else. */
  private void readChecked() throws IOException {
    EdgeListCheck check = new EdgeListCheck(shape, from, to, graph.log());
    if (options.format() != null || ColumnNames.namesEnds(header)) {
      check.run(options, false);
      readRows(this::add);
      return;
    }
    TraceSigns signs = new TraceSigns(shape, from);
    signs.checkFirstRows();
    try {
      check.run(options, signs.suspected());
    } catch (BadInputException e) {
      throw signs.suspected()
          ? new BadInputException(signs.verdict() + ". If it is none: " + e.getMessage(), e)
          : e;
    }
    readRows(
        row -> {
          add(row);
          signs.see(row);
        });
    signs.checkAllRows(graph.log());
  }

  private void readRows(Consumer<Row> visitor) throws IOException {
    graph
        .log()
        .say(
            "took each row as an edge from "
                + table.describe(from)
                + " to "
                + table.describe(to)
                + (time == null ? "" : ", at the time in " + table.describe(timeColumns.get(0))));
    table.forEach(visitor);
  }

  private void read() throws IOException {
    if (options.fromColumn() == null && time == null) {
      readChecked();
    } else {
      readRows(this::add);
    }
    List<Integer> used = new ArrayList<>(List.of(from, to, type, zeros > 0 ? value : -1));
    used.addAll(columns.values());
    used.addAll(timeColumns);
    table.noteUnused(shape.labels(), width, used);
    if (time == null) {
      TraceSigns.offer(shape, used, graph.log());
    } else {
      TraceSigns.doubtColumns(table, timeColumns.get(0), from, graph.log());
    }
    String where = table.describe(value);
    graph
        .log()
        .count("left out", zeros, "row", "with 0 in " + where + "; --keep-zeros makes them edges");
    graph.log().count("kept", blanks, "row", "with no value in " + where);
    for (int column : ties) {
      if (value < 0 && table.column(column).any(Cells::isZero)) {
        graph
            .log()
            .say(
                "kept the rows with 0 in "
                    + table.describe(column)
                    + "; --tie-column leaves them out");
      }
    }
    if (options.edges().lossColumn() == null && options.edges().deliveryColumn() == null) {
      offer("--delivery-column", header.column(DELIVERY));
      offer("--loss-column", header.column(LOSS));
    }
  }

  private void offer(String option, int column) {
    if (column >= 0) {
      graph
          .log()
          .say(
              "took the links as reliable; "
                  + option
                  + " "
                  + Ids.quote(header.cell(column))
                  + " gives them their losses");
    }
  }

  private void add(Row row) {
    table.requireWithinHeader(row);
    width =
        Math.max(
            width,
            hasDictionary(row) ? (options.edges().columns().isEmpty() ? 3 : 2) : row.width());
    for (int end : new int[] {from, to}) {
      String id = row.cell(end);
      if (id.isEmpty() || (numberedNodes && id.charAt(0) > '9' && Cells.isMissing(id))) {
        throw new BadInputException(
            table.describe(end)
                + " names no node; give the edge both ends, or make the line a comment with #");
      }
    }
    int sender = graph.nodes().number(row.cell(from));
    int receiver = graph.nodes().number(row.cell(to));
    if (value >= 0 && Cells.isZero(row.cell(value))) {
      zeros++;
      return;
    }
    blanks += value >= 0 && Cells.isMissing(row.cell(value)) ? 1 : 0;
    graph.edge(sender, receiver, isTwoWay(row), name -> value(row, name));
    if (time != null) {
      graph.time(time.read(row));
    }
  }

  private boolean isTwoWay(Row row) {
    if (type < 0 || row.cell(type).equalsIgnoreCase("directed")) {
      return false;
    }
    boolean twoWay = TWO_WAY.matcher(Cells.id(row.cell(type))).matches();
    if (!twoWay) {
      graph.noteUnknownWay("type", row.cell(type), "Directed or Undirected");
    }
    return twoWay;
  }

  private double value(Row row, String name) {
    if (hasDictionary(row)) {
      Map<String, String> attributes = new HashMap<>();
      for (Matcher entry = DICTIONARY_ENTRY.matcher(String.join(",", row.from(2)));
          entry.find(); ) {
        attributes.put(Cells.name(entry.group(1)), entry.group(2));
      }
      return GraphBuilder.Values.of(attributes).get(name);
    }
    int column = columns.computeIfAbsent(name, this::column);
    return Cells.isMissing(row.cell(column)) ? Double.NaN : table.number(row, column);
  }

  private int column(String name) {
    return ColumnNames.find(header, name);
  }

  /** The columns in which 0 could mean that there is no edge. */
  private List<Integer> tieColumns() {
    if (options.tieColumn() != null) {
      return List.of(column(options.tieColumn()));
    }
    if (options.keepZeros() || table.sample().stream().anyMatch(EdgeListReader::hasDictionary)) {
      return List.of();
    }
    List<Integer> taken = new ArrayList<>(List.of(from, to));
    taken.addAll(timeColumns);
    options.edges().columns().forEach(name -> taken.add(column(name)));
    int third = shape.labels() + 2;
    int named =
        shape.unnamed() || header.width() <= third ? third : header.column(ColumnNames.VALUE);
    // A trace's further columns describe its nodes, as in the class 0.
    IntStream candidates =
        named >= 0 || time != null
            ? IntStream.of(named)
            : IntStream.range(shape.labels(), header.width())
                .filter(column -> !NOT_A_TIE.matcher(Cells.name(header.cell(column))).matches())
                .filter(column -> !numbersRows(column));
    return candidates
        .filter(column -> !taken.contains(column) && table.column(column).any(Cells::isValue))
        .boxed()
        .toList();
  }

  /** Whether a column is an index, whose 0 is only the first row's number. */
  private boolean numbersRows(int column) {
    Column cells = table.column(column);
    return ColumnNames.isNameless(header.cell(column))
        || (cells.cells().size() > 2 && cells.countsFrom(0))
        || (column < Math.min(from, to) && cells.distinct() && cells.holdsIds());
  }

  static boolean hasDictionary(Row row) {
    return row.cell(2).startsWith("{");
  }
}
