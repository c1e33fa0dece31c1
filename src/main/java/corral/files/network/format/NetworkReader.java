package corral.files.network.format;

import corral.files.TextFiles;
import corral.files.network.graph.GraphBuilder;
import corral.files.network.graph.MergedEdges;
import corral.files.network.graph.NodeIndex;
import corral.files.network.options.NetworkFormat;
import corral.files.network.options.ReadOptions;
import corral.files.network.table.NetworkTable;
import corral.files.network.table.PositionsReader;
import corral.files.network.text.ImportLog;
import corral.scenario.BadInputException;
import java.io.IOException;
import java.util.Objects;

/** Reads a network with the reader for its format. */
public final class NetworkReader {
  private NetworkReader() {}

  /** Reads a file into a graph, and merges its edges. */
  public static MergedEdges read(
      String path, TextFiles.Content content, ReadOptions options, GraphBuilder graph)
      throws IOException {
    ImportLog log = graph.log();
    NodeIndex nodes = graph.nodes();
    NetworkFormat given =
        options.format() != null ? options.format() : NetworkFormat.of(path, content.head());
    NetworkFormat format = Objects.requireNonNullElse(given, NetworkFormat.EDGES);
    if (options.timeColumn() != null && format != NetworkFormat.EDGES) {
      throw new BadInputException(
          "this is "
              + format.description()
              + ", and --time-column is for edge lists; save the contacts as rows of time, i, j");
    }
    switch (format) {
      case GRAPHML -> GraphMlReader.read(content, graph);
      case GML -> GmlReader.read(content.text(), graph);
      case DOT -> DotReader.read(content.text(), graph);
      case PAJEK -> PajekReader.read(content.text(), graph, options.relation());
      case MTX -> MatrixMarketReader.read(content.text(), graph);
      case JSON -> NodeLinkReader.read(content, graph, options.linksByPosition());
      case EDGES, ADJLIST, MATRIX, POSITIONS, SIF ->
          format = NetworkTable.read(content.text(), given, options, graph);
    }
    if (options.header() != null && !format.isTable()) {
      log.say("made no use of --header, which is for tables");
    }
    if (options.linksByPosition() != null && format != NetworkFormat.JSON) {
      log.say("made no use of --links-by-position, which is for node-link JSON");
    }
    if (format != NetworkFormat.EDGES
        && (options.fromColumn() != null || options.tieColumn() != null)) {
      throw new BadInputException(
          "this is "
              + format.description()
              + ", and --from-column, --to-column and --tie-column are for edge lists; leave them out");
    }
    if (options.noEdge() != null && format != NetworkFormat.MATRIX) {
      log.say("made no use of --no-edge, which is for matrices");
    }
    if (options.relation() != null
        && format != NetworkFormat.PAJEK
        && format != NetworkFormat.SIF) {
      throw new BadInputException(
          "this is "
              + format.description()
              + ", and --relation is for Pajek and SIF; leave it out");
    }
    if (nodes.size() == 0) {
      throw new BadInputException(
          "it has no nodes when read as "
              + format.description()
              + "; check the file, or give its --format");
    }
    if (options.radius() != null) {
      PositionsReader.link(graph, options.radius());
    }
    MergedEdges edges = graph.finish(format.description());
    nodes.chooseNames(options.ignoreLabels(), log);
    nodes.noteLookalikes(log);
    if (!format.isTable() && options.positions() == null) {
      nodes.notePositions(log);
    }
    return edges;
  }
}
