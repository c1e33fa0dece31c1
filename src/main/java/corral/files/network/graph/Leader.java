package corral.files.network.graph;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A leader of an imported network.
 *
 * @param node the node of the network that it is, or −1 if it is added
 * @param state null if no file gives one
 * @param feeds the nodes that an added leader sends to
 */
public record Leader(String id, int node, double @Nullable [] state, List<Integer> feeds) {
  /** A node of the network as a leader, which keeps the edges that leave it. */
  public static Leader of(int node, NodeIndex nodes) {
    return new Leader(nodes.name(node), node, null, List.of());
  }
}
