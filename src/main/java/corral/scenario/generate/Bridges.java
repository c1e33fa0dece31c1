package corral.scenario.generate;

import corral.scenario.Digraph;
import corral.scenario.StrongComponents;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Adds the edges that keep a network whole when some followers go.
 *
 * <p>Each that goes has an heir: the nearest follower that it reaches and that stays. Merging nodes
 * into their heirs keeps a graph strongly connected, so it is enough to repeat an edge between the
 * heirs of its ends, and only once for each pair of the survivors' strong components.
 */
final class Bridges {
  private Bridges() {}

  /**
   * Adds to the edges of followers that are strongly connected, and of leaders that feed one each.
   * Leaders are numbered after followers.
   */
  static void add(Pairs pairs, int followers, int agents, BitSet staying) {
    Digraph graph = pairs.graph(agents).firstNodes(followers);
    int[] heirs = heirs(graph, staying);
    int[] component = new int[followers];
    List<int[]> groups = new StrongComponents(graph, staying).groups();
    for (int group = 0; group < groups.size(); group++) {
      for (int node : groups.get(group)) {
        component[node] = group;
      }
    }
    Set<Long> linked = new HashSet<>();
    int original = pairs.size();
    // The edges between survivors come first, since they need no bridge.
    for (boolean lost : new boolean[] {false, true}) {
      for (int pair = 0; pair < original; pair++) {
        int from = pairs.sender(pair);
        int to = pairs.receiver(pair);
        if (from >= followers) {
          if (lost && !staying.get(to)) {
            pairs.add(from, heirs[to]);
          }
        } else if (lost != (staying.get(from) && staying.get(to))) {
          int one = component[heirs[from]];
          int other = component[heirs[to]];
          if (one != other && linked.add((long) one * followers + other) && lost) {
            pairs.add(heirs[from], heirs[to]);
          }
        }
      }
    }
  }

  /** A follower that stays is its own heir. */
  private static int[] heirs(Digraph graph, BitSet staying) {
    int[] heirs = new int[graph.size()];
    Arrays.setAll(heirs, node -> staying.get(node) ? node : -1);
    int[] queue = Arrays.copyOf(staying.stream().toArray(), graph.size());
    int count = staying.cardinality();
    for (int head = 0; head < count; head++) {
      for (int sender : graph.senders(queue[head])) {
        if (heirs[sender] < 0) {
          heirs[sender] = heirs[queue[head]];
          queue[count++] = sender;
        }
      }
    }
    return heirs;
  }
}
