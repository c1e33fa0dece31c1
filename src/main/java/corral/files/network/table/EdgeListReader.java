package corral.files.network.table;

import corral.files.network.graph.GraphBuilder;
import corral.files.network.options.ReadOptions;
import corral.files.network.options.TraceOptions;
import corral.files.network.text.Cells;
import corral.files.network.text.Column;
import corral.files.network.text.Delimiter;
import corral.files.network.text.ImportLog;
import corral.files.network.text.Names;
import corral.files.network.text.Row;
import corral.files.network.text.Table;
import corral.files.network.text.Times;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a table with an edge a row: SNAP, KONECT, NetworkX, Gephi, a trace, or any CSV. */
final class EdgeListReader {
  /** Gephi's edge types, also as its translations write them. */
  private static final Pattern TWO_WAY =
      Pattern.compile(
          "(?iu)undirected|mutual|non[ -]orient(ée?|at[oa])|ungerichtet|no dirigid[oa]");

  /** Names that give the ends an order, and stand the other way round. */
  private static final Pattern BACKWARDS = Pattern.compile("(.*)(b \\1a|j \\1i|v \\1u|2 \\1[1])");

  /** Columns in which 0 is an ordinary value. */
  private static final Pattern NOT_A_TIE =
      Pattern.compile(
          ".*(time|date|loss|delay|latency|dist|length|cost|channel|direct|layer|type|label|index|unnamed).*|t|ts|n|day|key|id|edgeid|");

  private static final Pattern DICTIONARY_ENTRY =
      Pattern.compile("['\"](\\w++)['\"]\\s*+:\\s*+(?:np\\.\\w++\\()?([^,})]++)");

  private final Table table;
  private final Declaration declared;
  private final GraphBuilder graph;
  private final ReadOptions options;
  private final ImportLog log;
  private final Row header;
  private final @Nullable ContactColumns contacts;
  private final List<Integer> used = new ArrayList<>();
  private final Map<String, Integer> values = new HashMap<>();
  private final int from;
  private final int to;
  private final int tie;
  private final int type;
  private final boolean numberedNodes;
  private long rows;
  private int zeros;
  private int blanks;
  private int width;

  EdgeListReader(Table table, Declaration declared, GraphBuilder graph, ReadOptions options) {
    this.table = table;
    this.declared = declared;
    this.graph = graph;
    this.options = options;
    log = graph.log();
    header = table.header().names();
    if (declared.undirected()) {
      graph.makeUndirected();
    }
    TraceOptions trace = options.edges().trace();
    contacts = trace == null ? null : new ContactColumns(table, declared, trace, graph);
    used.addAll(contacts == null ? List.of() : contacts.columns());
    List<Integer> ends = ends();
    from = ends.get(0);
    to = ends.get(1);
    for (int end : ends) {
      if (used.contains(end)) {
        throw new BadInputException(
            table.describe(end)
                + " cannot hold both the times and an end of the edges; check --time-column, or name the ends with --from-column and --to-column");
      }
      header.requireUnique(end);
    }
    type = header.without(used).column(List.of("type"));
    used.addAll(List.of(from, to, type));
    tie = tie();
    numberedNodes = table.column(from).holdsValues();
  }

  void read() {
    RivalReadings rivals = new RivalReadings(table, Math.min(from, to), declared, options);
    log.count("took the first", table.header().labels(), "column", "for row labels");
    Row first = table.sample().get(0);
    if (header.width() == 0
        && options.header() == null
        && table.delimiter() != Delimiter.SPACES
        && new Column(first.from(0)).countsFrom(0)) {
      log.say(
          "took line "
              + first.line()
              + " for an edge; if it could be a header, say which with --header or --no-header");
    }
    log.say(
        "took each row as an edge from "
            + table.describe(from)
            + " to "
            + table.describe(to)
            + (contacts == null ? "" : contacts.describe()));
    table.forEach(row -> add(row, rivals));
    rivals.finish(graph.nodes());
    declared.settle(rows, graph.nodes(), log);
    used.addAll(values.values());
    used.add(zeros > 0 ? tie : -1);
    table.noteUnused(width, used);
    log.count(
        "left out",
        zeros,
        "row",
        "with 0 in " + table.describe(tie) + "; --keep-zeros makes them edges");
    log.count("kept", blanks, "row", "with no value in " + table.describe(tie));
    IntStream.range(table.header().labels(), width)
        .filter(at -> !used.contains(at))
        .forEach(this::offer);
    if (contacts != null) {
      contacts.finish(
          IntStream.range(table.header().labels(), width).anyMatch(at -> !used.contains(at)));
    }
  }

  /** The columns that the options or the header name, or else the first two that are free. */
  private List<Integer> ends() {
    if (options.fromColumn() != null && options.toColumn() != null) {
      return table.header().find(options.fromColumn(), options.toColumn());
    }
    // Start and end may name the times or the nodes.
    Row names = used.size() > 1 ? header.without(used) : header;
    if (Names.namesEnds(names)) {
      return List.of(names.column(Names.FROM), names.column(Names.TO));
    }
    // The row labels are the senders if no two other columns can be the ends.
    int labels = table.header().labels();
    boolean room = labels + 1 < header.width() && header.column(Names.VALUE) != labels + 1;
    List<Integer> free =
        Stream.iterate(room ? labels : Math.max(0, labels - 1), at -> at + 1)
            .filter(at -> !used.contains(at))
            .limit(2)
            .toList();
    String both = Cells.name(header.cell(free.get(0))) + " " + Cells.name(header.cell(free.get(1)));
    return BACKWARDS.matcher(both).matches() ? List.of(free.get(1), free.get(0)) : free;
  }

  /** The column in which 0 means that there is no edge, or −1. */
  private int tie() {
    if (options.tieColumn() != null) {
      return header.find(options.tieColumn());
    }
    if (options.keepZeros() || table.sample().stream().anyMatch(EdgeListReader::hasDictionary)) {
      return -1;
    }
    List<Integer> asked = options.edges().columns().stream().map(header::find).toList();
    int third = table.header().labels() + 2;
    int named =
        table.header().unnamed() || header.width() <= third ? third : header.column(Names.VALUE);
    // A trace's further columns describe its nodes, as in the class 0.
    IntStream candidates =
        named >= 0 || contacts != null
            ? IntStream.of(named)
            : IntStream.range(table.header().labels(), header.width())
                .filter(at -> !NOT_A_TIE.matcher(Cells.name(header.cell(at))).matches())
                .filter(at -> table.sample().size() < 3 || !table.column(at).countsFrom(0));
    int[] ties =
        candidates
            .filter(
                at ->
                    !used.contains(at)
                        && !asked.contains(at)
                        && table.column(at).any(Cells::isValue))
            .toArray();
    if (ties.length > 1 && IntStream.of(ties).anyMatch(at -> table.column(at).any(Cells::isZero))) {
      log.say(
          "kept the rows with 0 in "
              + table.describe(IntStream.of(ties).boxed().toList())
              + "; --tie-column leaves them out");
    }
    return ties.length == 1 ? ties[0] : -1;
  }

  /** Names the option that would make use of a column. */
  private void offer(int column) {
    String name = Cells.name(header.cell(column));
    Column cells = table.column(column);
    if (name.matches("pdr|prr|delivery(ratio)?|(packet)?loss(rate)?") && values.isEmpty()) {
      log.say(
          "took the links as reliable; --%s-column %s gives them their losses"
              .formatted(
                  name.contains("loss") ? "loss" : "delivery", Ids.quote(header.cell(column))));
    } else if (contacts == null
        && (Names.isTime(name)
            || Names.START.contains(name)
            || cells.all(Times::isDate)
            || cells.all(RivalReadings::isEpoch))) {
      log.once("times", "took every edge as always up; " + RivalReadings.traceAdvice(column));
    }
  }

  private void add(Row row, RivalReadings rivals) {
    if (contacts != null && contacts.skips(row)) {
      return;
    }
    rows++;
    declared.check(row);
    table.requireWithinHeader(row);
    width =
        Math.max(
            width,
            hasDictionary(row) ? (options.edges().columns().isEmpty() ? 3 : 2) : row.width());
    int sender = node(row, from, 0);
    int receiver = node(row, to, 1);
    rivals.see(row, sender, receiver);
    if (!row.cell(tie).isEmpty() && Cells.isZero(row.cell(tie))) {
      zeros++;
      return;
    }
    blanks += tie >= 0 && tie < width && Cells.isMissing(row.cell(tie)) ? 1 : 0;
    Runnable addEdge = () -> graph.edge(sender, receiver, isTwoWay(row), name -> value(row, name));
    if (contacts == null) {
      addEdge.run();
    } else {
      contacts.add(row, sender, receiver, addEdge);
    }
  }

  private int node(Row row, int column, int side) {
    String id = row.cell(column);
    if (id.isEmpty() || (numberedNodes && id.charAt(0) > '9' && Cells.isMissing(id))) {
      throw new BadInputException(
          table.describe(column)
              + " names no node; give the edge both ends, or make the line a comment with #");
    }
    return graph.nodes().number(declared.name(side, id));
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
      DICTIONARY_ENTRY
          .matcher(String.join(",", row.from(2)))
          .results()
          .forEach(entry -> attributes.put(Cells.name(entry.group(1)), entry.group(2)));
      return GraphBuilder.Values.of(attributes).get(name);
    }
    int column = values.computeIfAbsent(name, header::find);
    return Cells.isMissing(row.cell(column)) ? Double.NaN : table.number(row, column);
  }

  private static boolean hasDictionary(Row row) {
    return row.cell(2).startsWith("{");
  }
}
