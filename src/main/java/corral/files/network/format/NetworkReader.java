package corral.files.network.format;

import corral.files.TextFiles;
import corral.files.network.graph.GraphBuilder;
import corral.files.network.graph.Leader;
import corral.files.network.graph.MergedEdges;
import corral.files.network.graph.NodeIndex;
import corral.files.network.options.NetworkFormat;
import corral.files.network.options.ReadOptions;
import corral.files.network.table.LeadersReader;
import corral.files.network.table.NetworkTable;
import corral.files.network.table.PositionsReader;
import corral.files.network.text.Head;
import corral.files.network.text.ImportLog;
import corral.scenario.BadInputException;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.Objects;

/** Reads a network with the reader for its format, and then the tables that go with it. */
public final class NetworkReader {
  private final ReadOptions options;
  private final ImportLog log;
  private final GraphBuilder graph;
  private final NodeIndex nodes;

  public NetworkReader(ReadOptions options, ImportLog log) {
    this.options = options;
    this.log = log;
    graph = new GraphBuilder(options.edges(), log);
    nodes = graph.nodes();
  }

  /** The nodes of the network that was read. */
  public NodeIndex nodes() {
    return nodes;
  }

  /** Reads the network. This comes first, and once. */
  public MergedEdges network(TextFiles.Content content) throws IOException {
    NetworkFormat given =
        options.format() != null
            ? options.format()
            : FormatSigns.of(new Head(content.head().strip()));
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
          format = NetworkTable.read(content.text(), options, graph);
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
      nodes.notePlaceholders(log);
    }
    return edges;
  }

  /**
   * Reads a table of leaders for the network. Those that are {@code tracked} need no coordinates.
   */
  public List<Leader> leaders(Reader text, boolean tracked) throws IOException {
    return LeadersReader.read(text, nodes, tracked, log);
  }

  /** Places the nodes anew from a table, and counts the rows that name no node. */
  public int positions(Reader text) throws IOException {
    return PositionsReader.place(text, options, graph);
  }
}
