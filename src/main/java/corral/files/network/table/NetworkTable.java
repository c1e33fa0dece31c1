package corral.files.network.table;

import corral.files.network.graph.GraphBuilder;
import corral.files.network.options.NetworkFormat;
import corral.files.network.options.ReadOptions;
import corral.files.network.text.Cells;
import corral.files.network.text.Header;
import corral.files.network.text.HeaderFinder;
import corral.files.network.text.Names;
import corral.files.network.text.Row;
import corral.files.network.text.Table;
import java.io.Reader;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a network from a table. Unless its format is known, that is a matrix or an edge list. */
public final class NetworkTable {
  private NetworkTable() {}

  /** Reads the table into a graph, and gives the kind that it was. */
  public static NetworkFormat read(
      Reader text, @Nullable NetworkFormat format, ReadOptions options, GraphBuilder graph) {
    Table table = new Table(text, graph.log());
    if (format == NetworkFormat.SIF || format == NetworkFormat.ADJLIST) {
      if (Boolean.TRUE.equals(options.header())) {
        table.setHeader(new Header(table.take(1).get(0), List.of(), 0, false));
      }
      ListReader.read(table, format == NetworkFormat.SIF, options.relation(), graph);
      return format;
    }
    boolean matrix = format == NetworkFormat.MATRIX;
    Declaration declared = matrix ? Declaration.NONE : Declaration.of(table, options);
    Predicate<Row> edges = row -> !matrix && namesEdges(row, options);
    boolean positions =
        format == NetworkFormat.POSITIONS || (format == null && options.radius() != null);
    Header header =
        new HeaderFinder(table, positions ? edges.or(PositionsReader::isHeader) : edges)
            .find(options.header());
    if (positions && !Names.namesEnds(header.names())) {
      PositionsReader.readNodes(table, options, graph);
      return NetworkFormat.POSITIONS;
    }
    boolean open =
        format == null
            && options.fromColumn() == null
            && options.timeColumn() == null
            && !declared.isEdgeList()
            && !edges.test(header.names());
    if (matrix || open) {
      MatrixReader reader = new MatrixReader(table, options, graph);
      if (matrix || reader.isMatrix()) {
        reader.read();
        return NetworkFormat.MATRIX;
      }
    }
    new EdgeListReader(table, declared, graph, options).read();
    return NetworkFormat.EDGES;
  }

  /** With "node 3" beside "node 1" and "node 2", a row is the top of a matrix. */
  private static boolean namesEdges(Row row, ReadOptions options) {
    return (Names.namesEnds(row) && row.column(List.of("node3")) < 0)
        || Stream.of(options.fromColumn(), options.timeColumn())
            .anyMatch(
                name ->
                    name != null
                        && Cells.isWord(name)
                        && row.column(List.of(Cells.name(name))) >= 0);
  }
}
