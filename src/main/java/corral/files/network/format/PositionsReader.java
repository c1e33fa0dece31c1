package corral.files.network.format;

import corral.files.network.graph.GraphBuilder;
import corral.files.network.graph.NodeIndex;
import corral.files.network.text.ImportLog;
import corral.files.network.text.Row;
import corral.files.network.text.Table;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.generate.Proximity;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a table with a node's position a row, and links the nodes that are near each other. */
final class PositionsReader {

  private PositionsReader() {}

  /** Gives each row's id and position to {@code sink}. Rows without ids are numbered from 1. */
  static void read(
      TableShape shape,
      @Nullable String idColumn,
      GraphBuilder graph,
      BiConsumer<String, double[]> sink)
      throws IOException {
    Table table = shape.table();
    ImportLog log = graph.log();
    Row header = shape.header();
    List<Integer> named = ColumnNames.axes(header);
    int width = Math.max(header.width(), named.isEmpty() ? table.sample().get(0).width() : 0);
    int id = idColumn(shape, idColumn);
    List<Integer> axes =
        named.isEmpty()
            ? IntStream.range(shape.labels(), width).filter(column -> column != id).boxed().toList()
            : named;
    graph.nodes().nameAxes(named.stream().map(header::cell).toList());
    axes.forEach(header::requireUnique);
    log.say(
        (id < 0 ? "numbered the nodes from 1" : "took ids from " + table.describe(id))
            + ", and positions from "
            + axes.stream().limit(3).map(table::describe).collect(Collectors.joining(", "))
            + (axes.size() > 3 ? " and on" : "")
            + (idColumn == null && header.column(ColumnNames.NODE_ID) < 0
                ? "; --id-column chooses other ids"
                : ""));
    table.noteUnused(
        shape.labels(),
        Math.max(width, table.width()),
        Stream.concat(Stream.of(id), axes.stream()).toList());
    AtomicInteger count = new AtomicInteger();
    DoubleAdder sum = new DoubleAdder();
    table.forEach(
        row -> {
          table.requireWithinHeader(row);
          if (named.isEmpty() && row.width() > width) {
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

  private static int idColumn(TableShape shape, @Nullable String option) {
    if (option != null) {
      return option.equals("none") ? -1 : ColumnNames.find(shape.header(), option);
    }
    int named = shape.header().column(ColumnNames.NODE_ID);
    return named >= 0 ? named : shape.idColumn();
  }
}
