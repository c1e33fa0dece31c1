package corral.files.network.table;

import corral.files.network.graph.GraphBuilder;
import corral.files.network.graph.NodeIndex;
import corral.files.network.options.ReadOptions;
import corral.files.network.text.Cells;
import corral.files.network.text.Column;
import corral.files.network.text.Header;
import corral.files.network.text.HeaderFinder;
import corral.files.network.text.ImportLog;
import corral.files.network.text.Names;
import corral.files.network.text.Row;
import corral.files.network.text.Table;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.Limits;
import corral.scenario.generate.Proximity;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a table with a node's position a row, and links the nodes that are near each other. */
public final class PositionsReader {
  private final Table table;
  private final NodeIndex nodes;
  private final int id;
  private final List<Integer> axes;
  private final boolean named;
  private int rows;
  private double sum;

  private PositionsReader(Table table, @Nullable String idColumn, NodeIndex nodes) {
    this.table = table;
    this.nodes = nodes;
    Header header = table.header();
    id =
        idColumn == null
            ? idColumn(table, Names.NODE_ID)
            : idColumn.equals("none") ? -1 : header.names().find(idColumn);
    List<Integer> called = Names.axes(header.names(), header.labels());
    named = !called.isEmpty();
    int width = Math.max(header.names().width(), table.sample().get(0).width());
    axes =
        named
            ? called
            : IntStream.range(header.labels(), width).filter(at -> at != id).boxed().toList();
    nodes.nameAxes(called.stream().map(header.names()::cell).toList());
    List<String> columns = header.names().from(header.labels());
    axes.forEach(at -> new Row(header.names().line(), columns).requireUnique(at - header.labels()));
    table
        .log()
        .say(
            (id < 0 ? "numbered the nodes from 1" : "took ids from " + table.describe(id))
                + ", and positions from "
                + table.describe(axes)
                + (idColumn == null && header.names().column(Names.NODE_ID) < 0
                    ? "; --id-column chooses other ids"
                    : ""));
    table.noteUnused(table.width(), Stream.concat(Stream.of(id), axes.stream()).toList());
  }

  static boolean isHeader(Row row) {
    return Names.namesAxes(row) || row.column(Names.NODE_ID) >= 0;
  }

  /** Reads a table that is the network's own file. */
  static void readNodes(Table table, ReadOptions options, GraphBuilder graph) {
    if (options.radius() == null) {
      throw new BadInputException("positions have no edges; link the near ones with --radius");
    }
    noteFirstRow(table, options.header(), "header");
    NodeIndex nodes = graph.nodes();
    PositionsReader reader = new PositionsReader(table, options.idColumn(), nodes);
    table.forEach(row -> nodes.place(nodes.declare(reader.id(row)), reader.position(row)));
  }

  /** Places a network's nodes anew, and gives the ids that are no nodes. */
  public static List<String> place(
      Reader text, ReadOptions options, NodeIndex nodes, ImportLog log) {
    Table table = new Table(text, log);
    new HeaderFinder(table, PositionsReader::isHeader).find(options.positionsHeader());
    noteFirstRow(table, options.positionsHeader(), "positions-header");
    nodes.forgetPositions();
    PositionsReader reader = new PositionsReader(table, options.idColumn(), nodes);
    List<String> strangers = new ArrayList<>();
    table.forEach(row -> reader.place(row, strangers));
    if (nodes.dimension() == 0) {
      throw new BadInputException(
          "none of its ids is a node of the network; name the nodes in a column called id");
    }
    return strangers;
  }

  /** Adds an undirected edge between every two nodes that are within {@code radius}. */
  public static void link(GraphBuilder graph, double radius) {
    NodeIndex nodes = graph.nodes();
    if (graph.hasEdges()) {
      throw new BadInputException(
          "it has edges of its own, and --radius is for positions alone; leave the option out");
    }
    double[][] points = new double[nodes.size()][];
    for (int node = 0; node < points.length; node++) {
      double[] position = nodes.position(node);
      if (position == null) {
        throw new BadInputException(
            "the node "
                + Ids.quote(nodes.name(node))
                + " has no position, which --radius needs; add one");
      }
      points[node] = position;
    }
    Proximity proximity = new Proximity(points, radius);
    for (int node : proximity.order()) {
      proximity.within(
          points[node],
          radius,
          other -> {
            if (node < other) {
              graph.edge(node, other, true, GraphBuilder.Values.NONE);
            }
          });
    }
    graph
        .log()
        .say("linked the nodes at most " + radius + " apart, in the unit of their coordinates");
  }

  /**
   * The column with one of these names, or else a first column of ids, or the row labels, or −1.
   */
  static int idColumn(Table table, List<String> names) {
    Row header = table.header().names();
    int first = table.header().labels();
    Column cells = table.column(first);
    if (header.column(names) >= 0) {
      return header.column(names);
    }
    boolean free =
        !Names.axes(header, first).contains(first)
            && !Names.isTime(header.cell(first))
            && (first == 0 || table.column(first - 1).counts());
    if (!free || (cells.any(Cells::isNumber) && (!cells.holdsIds() || table.width() - first < 3))) {
      return first - 1;
    }
    boolean plain =
        !cells.all(Cells::isNumber)
            || !table.header().unnamed()
            || cells.counts()
            || (cells.distinct() && table.column(first + 1).any(Cells::isFraction));
    if (!plain) {
      throw table.unclear(
          "%s could hold ids or coordinates; say which with --id-column %s or --id-column none"
              .formatted(table.describe(first), header.width() > 0 ? header.cell(first) : "1"));
    }
    return first;
  }

  private static void noteFirstRow(Table table, @Nullable Boolean given, String option) {
    Row first = table.sample().get(0);
    if (given == null && !table.header().exists() && new Column(first.from(0)).countsFrom(0)) {
      table
          .log()
          .say(
              "took line %s for a position; if it is a header, add --%s"
                  .formatted(first.line(), option));
    }
  }

  private void place(Row row, List<String> strangers) {
    String name = id(row);
    int node = nodes.find(name);
    if (node < 0) {
      strangers.add(name);
      Limits.check(strangers.size(), Limits.AGENTS, "positions");
    } else if (nodes.position(node) != null) {
      throw new BadInputException("the node " + Ids.quote(name) + " is listed twice; keep one row");
    } else {
      nodes.place(node, position(row));
    }
  }

  private String id(Row row) {
    return id < 0 ? Integer.toString(++rows) : row.cell(id);
  }

  private double[] position(Row row) {
    table.requireWithinHeader(row);
    int width = Math.max(table.header().names().width(), table.sample().get(0).width());
    if (!named && row.width() > width) {
      throw new BadInputException(
          "it has %s cells, but the first row has %s; give every row the same columns"
              .formatted(row.width(), width));
    }
    double[] position = axes.stream().mapToDouble(axis -> table.number(row, axis)).toArray();
    if (row.cell(id).matches("(?i)(grand )?total|sum")
        && Math.abs(position[0] - sum) <= 1e-6 * Math.abs(position[0])) {
      throw new BadInputException("this row adds up the ones above; remove it");
    }
    sum += position[0];
    return position;
  }
}
