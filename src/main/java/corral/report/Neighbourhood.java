package corral.report;

import corral.scenario.Digraph;
import corral.scenario.Lifetime;
import corral.scenario.Network;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The network, or the connected part of a large one that is nearest to its first leader. With a
 * {@link Funnel}, it is the part of the tree that is nearest to the root.
 *
 * @param nodes the nearest first
 * @param edges between positions in {@code nodes}
 * @param flows what each of the edges does in a funnel; null for other weights
 */
record Neighbourhood(
    List<Neighbourhood.Node> nodes, List<Frames.Link> edges, @Nullable List<Funnel.Flow> flows) {
  private static final int MOST_NODES = 450;
  private static final int MOST_EDGES = 5_000;

  /** An agent, with its first two coordinates and its degrees in the whole network. */
  record Node(
      String id,
      boolean leader,
      double[] state,
      int inDegree,
      int outDegree,
      @Nullable Lifetime lifetime) {}

  static Neighbourhood of(Network network, Frames frames, @Nullable Funnel funnel) {
    Digraph in = network.graph();
    Digraph out = in.reversed();
    List<Integer> nearest =
        funnel == null
            ? nearest(network.followers(), List.of(out, in))
            : nearest(funnel.root(), List.of(funnel.tree()));
    List<int[]> edges = Frames.edgesAmong(network, nearest);
    edges.sort(Comparator.comparingInt(Neighbourhood::furtherEnd));
    int kept = edges.size() > MOST_EDGES ? furtherEnd(edges.get(MOST_EDGES)) : nearest.size();
    edges.removeIf(edge -> furtherEnd(edge) >= kept);
    return new Neighbourhood(
        nearest.stream().limit(kept).map(agent -> node(network, out, agent)).toList(),
        edges.stream().map(frames::link).toList(),
        funnel == null ? null : edges.stream().map(edge -> funnel.flow(edge[0])).toList());
  }

  private static int furtherEnd(int[] edge) {
    return Math.max(edge[1], edge[2]);
  }

  private static Node node(Network network, Digraph out, int agent) {
    return new Node(
        Sample.label(network.ids().get(agent)),
        agent >= network.followers(),
        Arrays.copyOf(network.state(agent), Math.min(2, network.dimension())),
        network.graph().inDegree(agent),
        out.inDegree(agent),
        network.script().lifetimes().get(agent));
  }

  /** Breadth first along the rows of some graphs; in a large network, fewer for legibility. */
  private static List<Integer> nearest(int root, List<Digraph> graphs) {
    int most = graphs.get(0).size() <= MOST_NODES ? MOST_NODES : MOST_NODES / 3;
    List<Integer> order = new ArrayList<>(List.of(root));
    Set<Integer> seen = new HashSet<>(order);
    for (int head = 0; head < order.size(); head++) {
      int agent = order.get(head);
      for (Digraph graph : graphs) {
        int end = graph.start()[agent + 1];
        for (int edge = graph.start()[agent]; edge < end && order.size() < most; edge++) {
          if (seen.add(graph.from()[edge])) {
            order.add(graph.from()[edge]);
          }
        }
      }
    }
    return order;
  }
}
