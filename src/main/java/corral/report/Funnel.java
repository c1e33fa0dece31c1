package corral.report;

import static java.util.Objects.requireNonNull;

import corral.avro.WeightEntry;
import corral.avro.Weights;
import corral.scenario.Digraph;
import corral.scenario.Network;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Weights that drain all mass into one follower, as {@code funnel}'s do. They are known by their
 * shape, so the same weights are a funnel when they are {@code given}.
 *
 * @param weights by edge of the network; 1 on a leader's edge
 * @param tree the leaders' edges, and each follower's heavy edge towards the root
 */
record Funnel(int root, double[] weights, Digraph tree) {
  /** A funnel's trickles take about a hundredth of a follower's mass at the most. */
  private static final double HEAVY = 0.9;

  /** What an edge does. */
  enum Flow {
    DRAIN,
    TRICKLE,
    UNUSED
  }

  /** Null unless the weights have that shape. */
  static @Nullable Funnel of(Network network, @Nullable Weights published) {
    if (published == null || published.getEntries() == null || network.followers() < 2) {
      return null;
    }
    List<WeightEntry> entries = published.getEntries();
    List<WeightEntry> keeping =
        entries.stream()
            .filter(entry -> entry.getWeight() >= HEAVY && entry.getFrom().equals(entry.getTo()))
            .toList();
    if (keeping.size() != 1 || entries.stream().anyMatch(entry -> entry.getWeight() < 0)) {
      return null;
    }
    Map<String, Integer> numbers = new HashMap<>();
    network.ids().forEach(id -> numbers.put(id, numbers.size()));
    Digraph graph = network.graph();
    double[] weights = new double[graph.edgeCount()];
    Arrays.setAll(weights, edge -> graph.from()[edge] < network.followers() ? 0 : 1);
    for (WeightEntry entry : entries) {
      int edge =
          graph.edge(
              requireNonNull(numbers.get(entry.getFrom())),
              requireNonNull(numbers.get(entry.getTo())));
      if (edge >= 0) {
        weights[edge] = entry.getWeight();
      }
    }
    int root = requireNonNull(numbers.get(keeping.get(0).getFrom()));
    Digraph tree = graph.keeping(edge -> weights[edge] >= HEAVY);
    return tree.reaching(root).length == network.size() ? new Funnel(root, weights, tree) : null;
  }

  Flow flow(int edge) {
    if (weights[edge] == 0) {
      return Flow.UNUSED;
    }
    return weights[edge] >= HEAVY ? Flow.DRAIN : Flow.TRICKLE;
  }
}
