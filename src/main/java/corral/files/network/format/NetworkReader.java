package corral.files.network.format;

import corral.files.network.graph.GraphBuilder;
import corral.files.network.graph.Leader;
import corral.files.network.graph.MergedEdges;
import corral.files.network.graph.NodeIndex;
import corral.files.network.text.ImportLog;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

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
  public MergedEdges network(BufferedReader text) throws IOException {
    Format given = options.format() != null ? options.format() : Format.detect(text);
    Format format = Objects.requireNonNullElse(given, Format.EDGES);
    if (options.timeColumn() != null && format != Format.EDGES) {
      throw new BadInputException(
          "this is "
              + format.description()
              + ", and --time-column is for edge lists; save the contacts as rows of time, i, j");
    }
    switch (format) {
      case GRAPHML -> GraphMlReader.read(text, graph);
      case GML -> GmlReader.read(text, graph);
      case DOT -> DotReader.read(text, graph);
      case PAJEK -> PajekReader.read(text, graph);
      case MTX -> MatrixMarketReader.read(text, graph);
      case JSON -> NodeLinkReader.read(text, graph, options.linksByPosition());
      case EDGES, ADJLIST, MATRIX, POSITIONS -> format = table(text, given);
    }
    if (options.header() != null && !format.isTable()) {
      log.say("made no use of --header, which is for tables");
    }
    if (options.linksByPosition() != null && format != Format.JSON) {
      log.say("made no use of --links-by-position, which is for node-link JSON");
    }
    if (format != Format.EDGES && (options.fromColumn() != null || options.tieColumn() != null)) {
      throw new BadInputException(
          "this is "
              + format.description()
              + ", and --from-column, --to-column and --tie-column are for edge lists; leave them out");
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

  /** Reads a table of leaders for the network. */
  public List<Leader> leaders(Reader text) throws IOException {
    return LeadersReader.read(text, nodes, log);
  }

  private Format table(Reader text, @Nullable Format given) throws IOException {
    TableShape shape = TableShape.ofNetwork(text, given, options, log);
    switch (shape.format()) {
      case POSITIONS -> {
        if (options.radius() == null) {
          throw new BadInputException("positions have no edges; link the near ones with --radius");
        }
        PositionsReader.read(
            shape,
            options.idColumn(),
            graph,
            (id, position) -> nodes.place(nodes.declare(id), position));
      }
      case MATRIX -> MatrixReader.read(shape, graph);
      case ADJLIST -> AdjacencyListReader.read(shape.table(), graph);
      default -> EdgeListReader.read(shape, graph, options);
    }
    return shape.format();
  }

  /** Places the nodes anew from a table, and counts the rows that name no node. */
  public int positions(Reader text) throws IOException {
    nodes.forgetPositions();
    AtomicInteger strangers = new AtomicInteger();
    PositionsReader.read(
        TableShape.ofPositions(text, options.positionsHeader(), log),
        options.idColumn(),
        graph,
        (id, position) -> {
          int node = nodes.find(id);
          if (node < 0) {
            strangers.incrementAndGet();
          } else if (nodes.position(node) != null) {
            throw new BadInputException(
                "the node " + Ids.quote(id) + " is listed twice; keep one row");
          } else {
            nodes.place(node, position);
          }
        });
    if (nodes.dimension() == 0) {
      throw new BadInputException(
          "none of its ids is a node of the network; name the nodes in a column called id");
    }
    return strangers.get();
  }
}
