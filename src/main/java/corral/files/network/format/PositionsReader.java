package corral.files.network.format;

import corral.files.network.graph.GraphBuilder;
import corral.files.network.graph.NodeIndex;
import corral.files.network.text.Cells;
import corral.files.network.text.ImportLog;
import corral.files.network.text.Row;
import corral.files.network.text.Table;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.generate.Proximity;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads a table with a node's position a row, and links the nodes that are near each other. */
final class PositionsReader {
  static final List<String> ID =
      List.of("id", "nodeid", "node", "name", "agent", "moteid", "mote", "sensor", "label");

  private PositionsReader() {}

  static boolean isHeader(Row row) {
    return !axes(row).isEmpty();
  }

  /** The columns of a header that are called x, y and z, or longitude and latitude. */
  static List<Integer> axes(Row header) {
    List<String> names = header.cells().stream().map(Cells::name).toList();
    return NodeIndex.axes(names).stream().map(names::indexOf).toList();
  }

  /** Gives each row's id and position to {@code sink}. Rows without ids are numbered from 1. */
  static void read(Table table, ImportLog log, BiConsumer<String, double[]> sink)
      throws IOException {
    if (table.header() == null) {
      List<Row> rows = table.sample();
      int wordy =
          (int)
              rows.stream()
                  .limit(Math.min(Table.TITLE_LINES, rows.size() - 1))
                  .takeWhile(row -> !Cells.isNumber(row.cell(1)))
                  .count();
      if (wordy > 0 && rows.get(wordy - 1).width() == rows.get(wordy).width()) {
        table.useHeader(rows.get(wordy - 1));
      } else {
        table.skipTitles(wordy);
      }
    }
    if (table.sample().isEmpty()) {
      throw new BadInputException("it has a header but no rows; add a row for each node");
    }
    Row header = table.header();
    List<Integer> named = header == null ? List.of() : axes(header);
    int width = Objects.requireNonNullElse(header, table.sample().get(0)).width();
    int id = idColumn(table, named, width);
    List<Integer> axes =
        named.isEmpty()
            ? IntStream.range(0, width).filter(column -> column != id).boxed().toList()
            : named;
    if (header != null) {
      axes.forEach(header::requireUnique);
    }
    log.say(
        (id < 0 ? "numbered the nodes from 1" : "took ids from " + table.describe(id))
            + ", and positions from "
            + axes.stream().limit(3).map(table::describe).collect(Collectors.joining(", "))
            + (axes.size() > 3 ? " and on" : ""));
    AtomicInteger count = new AtomicInteger();
    DoubleAdder sum = new DoubleAdder();
    table.forEach(
        row -> {
          if (row.width() > width) {
            throw new BadInputException(
                "it has "
                    + row.width()
                    + " cells, but the first row has "
                    + width
                    + "; give every row the same columns");
          }
          double[] position = axes.stream().mapToDouble(axis -> table.number(row, axis)).toArray();
          if (row.cell(id).matches("(?i)(grand )?total|sum")
              && Math.abs(position[0] - sum.sum()) <= 1e-6 * Math.abs(position[0])) {
            throw new BadInputException("this row adds up the ones above; remove it");
          }
          sum.add(position[0]);
          sink.accept(id < 0 ? Integer.toString(count.incrementAndGet()) : row.cell(id), position);
        });
  }

  /** Adds an undirected edge between every two nodes that are within {@code radius}. */
  static void link(GraphBuilder graph, double radius) {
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
    GraphBuilder.Values none = column -> Double.NaN;
    for (int node : proximity.order()) {
      proximity.within(
          points[node],
          radius,
          other -> {
            if (node < other) {
              graph.edge(node, other, true, none);
            }
          });
    }
    graph
        .log()
        .say("linked the nodes at most " + radius + " apart, in the unit of their coordinates");
  }

  private static int idColumn(Table table, List<Integer> axes, int width) {
    Row header = table.header();
    if (header != null && header.column(ID) >= 0) {
      return header.column(ID);
    }
    List<String> first = table.sample().stream().map(row -> Cells.id(row.cell(0))).toList();
    boolean words = first.stream().noneMatch(Cells::isNumber);
    boolean whole =
        first.stream().noneMatch(cell -> Cells.number(cell) % 1 != 0 && Cells.isNumber(cell));
    return !axes.contains(0) && (words || (whole && width > 2)) ? 0 : -1;
  }
}
