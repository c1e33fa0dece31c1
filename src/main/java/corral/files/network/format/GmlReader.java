package corral.files.network.format;

import corral.files.network.graph.GraphBuilder;
import corral.files.network.text.Cells;
import corral.files.network.text.Lines;
import corral.files.network.text.Names;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.Limits;
import java.io.IOException;
import java.io.Reader;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.text.StringEscapeUtils;

/** Reads the Graph Modelling Language, in which a graph is undirected unless it says otherwise. */
final class GmlReader {
  private static final int KEYS = 10_000;

  private final Tokens tokens;
  private final GraphBuilder graph;

  private GmlReader(Tokens tokens, GraphBuilder graph) {
    this.tokens = tokens;
    this.graph = graph;
  }

  static void read(Reader text, GraphBuilder graph) throws IOException {
    new GmlReader(new Tokens(text, false), graph).file();
  }

  private void file() throws IOException {
    boolean seen = false;
    while (!tokens.atEnd()) {
      if (!tokens.skip("graph")) {
        member(new HashMap<>(), 1);
      } else if (seen) {
        throw Lines.bad(tokens.line(), "a second graph starts here; keep one graph a file");
      } else {
        seen = true;
        graph();
      }
    }
    graph.nodes().requireDeclared();
  }

  private void graph() throws IOException {
    Map<String, String> own = new HashMap<>();
    tokens.expect("[");
    while (!tokens.skip("]")) {
      int line = tokens.line();
      if (tokens.skip("node")) {
        Map<String, String> node = list(2);
        Lines.at(
            line, () -> graph.nodes().describe(graph.nodes().declare(required(node, "id")), node));
      } else if (tokens.skip("edge")) {
        Map<String, String> edge = list(2);
        Lines.at(
            line,
            () ->
                graph.edge(
                    end(edge, "source"),
                    end(edge, "target"),
                    Cells.isZero(edge.getOrDefault("directed", "1")),
                    GraphBuilder.Values.of(edge)));
      } else {
        member(own, 2);
      }
    }
    String directed = own.getOrDefault("directed", "0");
    if (Cells.isZero(directed)) {
      graph.makeUndirected();
    } else if (!Cells.isValue(directed)) {
      graph.noteUnknownWay("graph's 'directed'", directed, "0 or 1");
    }
  }

  private Map<String, String> list(int depth) throws IOException {
    tokens.checkDepth(depth);
    tokens.expect("[");
    Map<String, String> members = new HashMap<>();
    while (!tokens.skip("]")) {
      member(members, depth + 1);
    }
    return members;
  }

  private void member(Map<String, String> into, int depth) throws IOException {
    Limits.check(into.size(), KEYS, "keys in one list");
    String key = tokens.value("a key or ']'").toLowerCase(Locale.ROOT);
    if (tokens.at("[")) {
      Map<String, String> inner = list(depth);
      if (key.equals("graphics")) {
        Names.axes(inner.keySet()).forEach(axis -> into.putIfAbsent(axis, inner.get(axis)));
      }
      return;
    }
    String value = unescape(tokens.value("a value for " + Ids.quote(key)));
    if (key.equals("pos")) {
      // NetworkX writes a list by repeating its key.
      into.merge(
          key,
          value,
          (before, more) -> before.length() < Limits.ID_CHARS ? before + "," + more : before);
    } else if (key.equals(Cells.name(key))) {
      into.put(key, value);
    } else {
      into.putIfAbsent(Cells.name(key), value);
    }
  }

  private String unescape(String value) {
    try {
      return value.indexOf('&') < 0 ? value : StringEscapeUtils.unescapeHtml4(value);
    } catch (IllegalArgumentException e) {
      throw Lines.bad(
          tokens.line(), Ids.quote(value) + " names a character that does not exist; correct it");
    }
  }

  private int end(Map<String, String> edge, String key) {
    return graph.nodes().number(required(edge, key));
  }

  private static String required(Map<String, String> members, String key) {
    String value = members.get(key);
    if (value == null) {
      throw new BadInputException("the " + key + " is missing from this node or edge; add it");
    }
    return value;
  }
}
