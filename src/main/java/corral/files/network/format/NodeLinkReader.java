package corral.files.network.format;

import com.fasterxml.jackson.databind.JsonNode;
import corral.files.TextFiles;
import corral.files.network.graph.GraphBuilder;
import corral.files.network.graph.NodeIndex;
import corral.files.network.text.Cells;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.JsonTokens;
import corral.scenario.JsonValues;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the node-link JSON of NetworkX and D3, which is undirected unless it says otherwise. */
final class NodeLinkReader {
  private NodeLinkReader() {}

  static void read(
      TextFiles.Content content, GraphBuilder graph, @Nullable Boolean linksByPosition) {
    JsonNode root =
        JsonDialects.plain(JsonTokens.document(content::json, JsonTokens::tree), graph.log());
    if (root.has("agents")) {
      throw new BadInputException("this is already a scenario; give it to corral run");
    }
    String key = JsonValues.absent(root.path("links")) ? "edges" : "links";
    if (!root.path("nodes").isArray() || !root.path(key).isArray()) {
      throw new BadInputException(
          "node-link JSON needs the arrays \"nodes\" and \"links\" or \"edges\"; add them");
    }
    boolean directed = JsonValues.bool(root.path("directed"), "directed");
    if (!root.hasNonNull("directed")) {
      graph.noteNoWay("both ways", "\"directed\": true in it makes them go one way");
    }
    NodeIndex nodes = graph.nodes();
    for (JsonNode node : root.path("nodes")) {
      String place = "nodes[" + nodes.size() + "]";
      JsonNode id = node.isObject() ? node.path("id") : node;
      if (JsonValues.absent(id)
          && node.path("name").isTextual()
          && root.path(key).path(0).path("source").isTextual()) {
        id = node.path("name");
      }
      String name = JsonValues.absent(id) ? Integer.toString(nodes.size()) : id(id, place + ".id");
      nodes.describe(nodes.declare(name), attributes(node));
    }
    boolean byIndex =
        linksByPosition != null ? linksByPosition : byPosition(root, root.path(key), graph);
    int index = 0;
    for (JsonNode edge : root.path(key)) {
      String place = key + "[" + index++ + "].";
      graph.edge(
          end(edge.path("source"), place + "source", byIndex, nodes),
          end(edge.path("target"), place + "target", byIndex, nodes),
          edge.path("undirected").asBoolean(!edge.path("directed").asBoolean(directed)),
          column -> GraphBuilder.Values.of(attributes(edge)).get(column));
    }
  }

  /** D3, and NetworkX before 2.0, name an edge's ends by their places in the array of nodes. */
  private static boolean byPosition(JsonNode root, JsonNode links, GraphBuilder graph) {
    NodeIndex nodes = graph.nodes();
    List<JsonNode> ends =
        links
            .valueStream()
            .flatMap(link -> Stream.of(link.path("source"), link.path("target")))
            .toList();
    List<JsonNode> places = ends.stream().filter(end -> isPlace(end, nodes)).toList();
    if (places.stream().allMatch(end -> nodes.find(end.asText()) == end.intValue())) {
      return false;
    }
    long ids = places.stream().filter(end -> nodes.find(end.asText()) >= 0).count();
    if (places.size() < ends.size()
        && (ids > 0 || ends.stream().filter(JsonNode::isNumber).count() > places.size())) {
      return false;
    }
    if (ids == places.size() && !root.has("graph")) {
      throw new BadInputException(
          "the links' ends could be ids, or positions in the array of nodes; say which with --no-links-by-position or --links-by-position");
    }
    // Only NetworkX before 2.0 wrote the graph's attributes as an array.
    boolean byPosition = ids < places.size() || root.path("graph").isArray();
    graph
        .log()
        .say(
            byPosition
                ? "took the links' ends for positions in the array of nodes; --no-links-by-position takes them for ids"
                : "took the links' ends for ids, as NetworkX writes them; --links-by-position takes them for positions");
    return byPosition;
  }

  private static boolean isPlace(JsonNode end, NodeIndex nodes) {
    return end.isInt() && end.intValue() >= 0 && end.intValue() < nodes.size();
  }

  private static int end(JsonNode end, String place, boolean byIndex, NodeIndex nodes) {
    if (byIndex && end.isNumber()) {
      return Cells.requireWhole(end.asText(), place + ", as a position,", 0, nodes.size() - 1);
    }
    String id = id(end, place);
    int node = nodes.find(id);
    if (node < 0) {
      throw new BadInputException(
          "%s is %s, which is not among the nodes; add the node or correct the edge"
              .formatted(place, Ids.quote(id)));
    }
    return node;
  }

  /** NetworkX writes a tuple, such as a grid's (0, 1), as an array. */
  private static String id(JsonNode id, String place) {
    return id.isArray()
        ? "(" + String.join(", ", JsonValues.array(id, place, JsonValues::id)) + ")"
        : JsonValues.id(id, place);
  }

  private static Map<String, String> attributes(JsonNode object) {
    Map<String, String> attributes = new HashMap<>();
    for (Map.Entry<String, JsonNode> member : object.properties()) {
      JsonNode value = member.getValue();
      if (!value.isNull() && !value.isObject()) {
        attributes.put(
            Cells.name(member.getKey()), value.isArray() ? value.toString() : value.asText());
      }
    }
    return attributes;
  }
}
