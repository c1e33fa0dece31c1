package corral.files.network.format;

import corral.files.network.graph.GraphBuilder;
import corral.files.network.text.Cells;
import corral.files.network.text.Lines;
import corral.files.network.text.Row;
import corral.files.network.text.Table;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.Spelling;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a table with an edge a row: SNAP, KONECT, NetworkX, Gephi, a radio trace, or any CSV. */
final class EdgeListReader {
  private static final List<String> FROM =
      spellings(
          "from",
          "source",
          "src",
          "sender",
          "ego",
          "origin",
          "tail",
          "tx",
          "transmitter",
          "start",
          "1");
  private static final List<String> TO =
      spellings(
          "to",
          "target",
          "dst",
          "dest",
          "destination",
          "receiver",
          "recipient",
          "alter",
          "head",
          "rx",
          "end",
          "2");
  private static final List<String> VALUE = List.of("weight", "value", "tie", "strength", "count");
  private static final List<String> DELIVERY = List.of("pdr", "prr", "delivery", "deliveryratio");
  private static final List<String> LOSS = List.of("loss", "lossrate", "packetloss");

  /** Columns in which 0 is an ordinary value. */
  private static final Pattern NOT_A_TIE =
      Pattern.compile(
          ".*(time|date|loss|delay|latency|dist|length|cost|channel|layer|type|label|index).*|t|ts|day|key|id|edgeid|");

  private static final Pattern UNDIRECTED_COMMENT =
      Pattern.compile("(?i)\\s*(#\\s*undirected graph|%\\s*sym )");
  private static final Pattern DICTIONARY_ENTRY =
      Pattern.compile("['\"](\\w++)['\"]\\s*+:\\s*+(?:np\\.\\w++\\()?([^,})]++)");
  private static final Pattern FRACTION = Pattern.compile("-?\\d++[.,]\\d++(e[+-]\\d++)?");
  private static final int WIDEST_WITHOUT_HEADER = 4;

  private final Table table;
  private final GraphBuilder graph;
  private final ReadOptions options;
  private final Row header;
  private final int from;
  private final int to;
  private final List<Integer> ties;
  private final int value;
  private final boolean numberedNodes;
  private final int type;
  private final Map<String, Integer> columns = new HashMap<>();
  private int zeros;
  private int blanks;

  private EdgeListReader(Table table, GraphBuilder graph, ReadOptions options) {
    this.options = options;
    this.table = table;
    this.graph = graph;
    header = Objects.requireNonNullElse(table.header(), new Row(0, List.of()));
    if (options.fromColumn() != null && options.toColumn() != null) {
      from = column(options.fromColumn());
      to = column(options.toColumn());
    } else if (namesEnds(header)) {
      from = header.column(FROM);
      to = header.column(TO);
    } else {
      // pandas and R write a column of row numbers with no name.
      from = header.width() > 2 && header.cell(0).isEmpty() ? 1 : 0;
      to = from + 1;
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

  /** Whether a row is the header of an edge list. */
  static boolean isHeader(Row row, ReadOptions options) {
    String named = options.fromColumn();
    if (named != null && !Cells.isNumber(named)) {
      return row.width() > 1 && row.column(List.of(Cells.name(named))) >= 0;
    }
    // With "node 3" beside "node 1" and "node 2", this is the top of a matrix.
    return namesEnds(row) && row.column(List.of("node3")) < 0;
  }

  static void read(Table table, GraphBuilder graph, ReadOptions options) throws IOException {
    if (table.header() == null) {
      guessHeader(table, graph);
    }
    if (table.comments().stream().anyMatch(line -> UNDIRECTED_COMMENT.matcher(line).lookingAt())) {
      graph.makeUndirected();
    }
    new EdgeListReader(table, graph, options).read();
  }

  private static boolean namesEnds(Row row) {
    return row.column(FROM) >= 0 && row.column(TO) >= 0;
  }

  private static List<String> spellings(String... words) {
    return Stream.of("%s", "%sid", "%snode", "%snodeid", "%sname", "node%s")
        .flatMap(form -> Arrays.stream(words).map(word -> form.replace("%s", word)))
        .filter(name -> !Character.isDigit(name.charAt(0)))
        .toList();
  }

  /** Finds a header with unknown names, as words above a column of numbers. */
  private static void guessHeader(Table table, GraphBuilder graph) {
    List<Row> rows = table.sample();
    int wordy =
        (int)
            rows.stream()
                .takeWhile(row -> !Cells.isNumber(row.cell(0)) && !Cells.isNumber(row.cell(1)))
                .count();
    List<Row> body = rows.subList(wordy, rows.size());
    boolean aboveIds =
        wordy > 0
            && wordy <= Math.min(Table.TITLE_LINES, body.size() + 1)
            && numeric(body, 0)
            && numeric(body, 1);
    Row first = rows.get(aboveIds ? wordy - 1 : 0);
    boolean aboveValues =
        !Cells.isNumber(first.cell(2))
            && !Cells.isMissing(first.cell(2))
            && numeric(rows.subList(1, rows.size()), 2);
    if (aboveIds && first.width() != body.get(0).width()) {
      table.skipTitles(wordy);
    } else if (aboveIds || aboveValues) {
      table.useHeader(first);
      graph.log().say("took line " + first.line() + " for a header");
    }
  }

  private static boolean numeric(List<Row> rows, int column) {
    return !rows.isEmpty() && rows.stream().allMatch(row -> Cells.isNumber(row.cell(column)));
  }

  private void read() throws IOException {
    if (options.format() == null && options.fromColumn() == null && !namesEnds(header)) {
      table.sample().forEach(this::requireEdgeLike);
    } else if (options.fromColumn() == null
        && looksLikeId(header.cell(from))
        && looksLikeId(header.cell(to))) {
      throw Lines.bad(
          header.line(),
          "this could be the header or an edge, since the nodes have names like these; start the table with the header from,to");
    }
    graph
        .log()
        .say("took each row as an edge from " + table.describe(from) + " to " + table.describe(to));
    table.forEach(this::add);
    String where = table.describe(value);
    graph
        .log()
        .count("left out", zeros, "row", "with 0 in " + where + "; --keep-zeros makes them edges");
    graph.log().count("kept", blanks, "row", "with no value in " + where);
    for (int column : ties) {
      if (value < 0 && holds(column, Cells::isZero)) {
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

  /** Whether a name is one of the ids in the sample, apart from its digits. */
  private boolean looksLikeId(String name) {
    String stem = name.replaceAll("\\d", "");
    return !stem.isEmpty()
        && table.sample().stream()
            .filter(row -> !row.cells().equals(header.cells()))
            .flatMap(row -> Stream.of(row.cell(from), row.cell(to)))
            .anyMatch(id -> id.replaceAll("\\d", "").equals(stem));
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

  /** Refuses what is more likely a table of positions, or a matrix with a row or column missing. */
  private void requireEdgeLike(Row row) {
    boolean unnamed = header.width() == 0 && !hasDictionary(row);
    boolean thirdNamesNode = !row.cell(2).isEmpty() && holds(from, row.cell(2)::equals);
    if (unnamed && thirdNamesNode && (!Cells.isNumber(row.cell(2)) || holds(2, String::isEmpty))) {
      throw Lines.bad(
          row.line(),
          "its third cell names a node, as in an adjacency list; write one edge a row, or take only the first two cells as ends with --format edges");
    }
    if (unnamed && row.width() > WIDEST_WITHOUT_HEADER) {
      throw Lines.bad(
          row.line(),
          "it has "
              + row.width()
              + " cells, but the table has no header and is not a square matrix;"
              + " add a header such as from,to, or say what it is with --format edges or --format matrix");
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

  private void add(Row row) {
    table.requireWithinHeader(row);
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
    graph.edge(
        sender, receiver, row.cell(type).equalsIgnoreCase("undirected"), name -> value(row, name));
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
    int column = header.column(List.of(Cells.name(name)));
    if (column >= 0) {
      header.requireUnique(column);
      return column;
    }
    if (name.matches("[1-9]\\d{0,5}")) {
      return Integer.parseInt(name) - 1;
    }
    throw new BadInputException(
        "there is no column "
            + Ids.quote(name)
            + "; "
            + (header.width() == 0
                ? "without a header, give its number, counting from 1"
                : Spelling.suggest(name, header.from(0))));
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
    Stream.of(
            options.edges().lossColumn(),
            options.edges().deliveryColumn(),
            options.edges().weightColumn())
        .filter(Objects::nonNull)
        .forEach(name -> taken.add(column(name)));
    int named = header.width() == 0 ? 2 : header.column(VALUE);
    IntStream candidates =
        named >= 0
            ? IntStream.of(named)
            : IntStream.range(0, header.width())
                .filter(column -> !NOT_A_TIE.matcher(Cells.name(header.cell(column))).matches());
    return candidates
        .filter(
            column ->
                !taken.contains(column)
                    && holds(
                        column,
                        cell -> Cells.isNumber(cell) || cell.matches("(?i)true|false|yes|no")))
        .boxed()
        .toList();
  }

  private boolean holds(int column, Predicate<String> wanted) {
    return table.sample().stream().map(row -> row.cell(column)).anyMatch(wanted);
  }

  private static boolean hasDictionary(Row row) {
    return row.cell(2).startsWith("{");
  }
}
