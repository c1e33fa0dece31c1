package corral.files.network.format;

import corral.files.network.graph.GraphBuilder;
import corral.files.network.text.Cells;
import corral.files.network.text.Lines;
import corral.scenario.Ids;
import corral.scenario.Limits;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Reads Graphviz's DOT language, with chains, subgraphs, ports and default attributes. An edge goes
 * the way its {@code dir} attribute draws it.
 */
final class DotReader {
  private static final int ATTRIBUTES = 10_000;

  private final Tokens tokens;
  private final GraphBuilder graph;
  private final boolean directed;

  private DotReader(Tokens tokens, GraphBuilder graph, boolean directed) {
    this.tokens = tokens;
    this.graph = graph;
    this.directed = directed;
  }

  static void read(Reader text, GraphBuilder graph) throws IOException {
    Tokens tokens = new Tokens(text, true);
    tokens.skip("strict");
    boolean directed = tokens.skip("digraph");
    if (!directed) {
      tokens.expect("graph");
    }
    new DotReader(tokens, graph, directed).block(Map.of(), 1);
    tokens.skip(";");
    if (!tokens.atEnd()) {
      throw tokens.unexpected("the end of the file after one graph");
    }
  }

  /** Reads a graph or subgraph from its optional name on, and gives the nodes in it. */
  private Set<Integer> block(Map<String, String> outerDefaults, int depth) throws IOException {
    tokens.checkDepth(depth);
    if (!tokens.at("{")) {
      tokens.value("a name or '{'");
    }
    tokens.expect("{");
    Map<String, String> edgeDefaults = new HashMap<>(outerDefaults);
    Set<Integer> members = new LinkedHashSet<>();
    while (!tokens.skip("}")) {
      if (tokens.skip("edge")) {
        attributes(edgeDefaults);
      } else if (tokens.skip("node") || tokens.skip("graph")) {
        attributes(new HashMap<>());
      } else if (!tokens.skip(";")) {
        statement(edgeDefaults, depth, members);
      }
    }
    return members;
  }

  private void statement(Map<String, String> edgeDefaults, int depth, Set<Integer> members)
      throws IOException {
    int line = tokens.line();
    List<Set<Integer>> chain = new ArrayList<>();
    do {
      chain.add(operand(edgeDefaults, depth));
      Limits.check(chain.size(), Limits.AGENTS, "edges in one chain");
    } while (tokens.skip(directed ? "->" : "--"));
    if (tokens.at("->") || tokens.at("--")) {
      throw tokens.unexpected(directed ? "'->' in a digraph" : "'--' in an undirected graph");
    }
    chain.forEach(members::addAll);
    Map<String, String> attributes = new HashMap<>(chain.size() > 1 ? edgeDefaults : Map.of());
    attributes(attributes);
    if (chain.size() == 1) {
      attributes.remove("label", "\\N");
      Lines.at(line, () -> chain.get(0).forEach(node -> graph.nodes().describe(node, attributes)));
    }
    for (int at = 1; at < chain.size(); at++) {
      Set<Integer> tails = chain.get(at - 1);
      Set<Integer> heads = chain.get(at);
      Lines.at(line, () -> link(tails, heads, attributes));
    }
  }

  /** The nodes at one end of an edge; none for an assignment such as rankdir=LR. */
  private Set<Integer> operand(Map<String, String> edgeDefaults, int depth) throws IOException {
    if (tokens.skip("subgraph") || tokens.at("{")) {
      return block(edgeDefaults, depth + 1);
    }
    Set<Integer> nodes = new LinkedHashSet<>();
    do {
      int line = tokens.line();
      String name = tokens.value("a node or '}'");
      if (tokens.skip("=")) {
        tokens.value("a value for " + Ids.quote(name));
        break;
      }
      Lines.at(line, () -> nodes.add(graph.nodes().number(name)));
      while (tokens.skip(":")) {
        tokens.value("a port");
      }
    } while (tokens.skip(","));
    return nodes;
  }

  private void link(Set<Integer> tails, Set<Integer> heads, Map<String, String> attributes) {
    Limits.check((long) tails.size() * heads.size(), Limits.EDGES, "edges");
    String way = attributes.getOrDefault("dir", directed ? "forward" : "none");
    boolean back = way.equals("back");
    boolean twoWay = way.equals("both") || way.equals("none");
    if (!back && !twoWay && !way.equals("forward")) {
      graph.noteUnknownWay("dir", way, "forward, back, both or none");
    }
    for (int tail : tails) {
      for (int head : heads) {
        graph.edge(
            back ? head : tail, back ? tail : head, twoWay, GraphBuilder.Values.of(attributes));
      }
    }
  }

  private void attributes(Map<String, String> into) throws IOException {
    while (tokens.skip("[")) {
      while (!tokens.skip("]")) {
        if (!tokens.skip(",") && !tokens.skip(";")) {
          String key = Cells.name(tokens.value("an attribute or ']'"));
          into.put(key, tokens.skip("=") ? tokens.value("a value for " + Ids.quote(key)) : "true");
          Limits.check(into.size(), ATTRIBUTES, "attributes in one list");
        }
      }
    }
  }
}
