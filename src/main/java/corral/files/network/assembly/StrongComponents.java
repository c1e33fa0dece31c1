package corral.files.network.assembly;

import corral.files.network.text.ImportLog;
import corral.scenario.Digraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The strongly connected components among some nodes of a graph, by Kosaraju's two passes. It takes
 * linear time, and keeps its own stack so that a path of a million nodes cannot overflow the JVM's.
 */
final class StrongComponents {
  private static final int LISTED = 8;

  private final int[] component;
  private final List<Integer> sizes = new ArrayList<>();

  StrongComponents(Digraph graph, BitSet among) {
    component = new int[graph.size()];
    Arrays.fill(component, -1);
    int[] finished = finishingOrder(graph.reversed(), among);
    int[] queue = new int[graph.size()];
    for (int at = finished.length - 1; at >= 0; at--) {
      if (component[finished[at]] >= 0) {
        continue;
      }
      int count = 0;
      queue[count++] = finished[at];
      component[finished[at]] = sizes.size();
      for (int head = 0; head < count; head++) {
        for (int edge = graph.start()[queue[head]]; edge < graph.start()[queue[head] + 1]; edge++) {
          int next = graph.from()[edge];
          if (among.get(next) && component[next] < 0) {
            component[next] = sizes.size();
            queue[count++] = next;
          }
        }
      }
      sizes.add(count);
    }
  }

  int count() {
    return sizes.size();
  }

  /** The nodes of the largest component; of equals, the one with the lowest node. */
  BitSet largest() {
    int most = Collections.max(sizes);
    int chosen =
        Arrays.stream(component)
            .filter(own -> own >= 0 && sizes.get(own) == most)
            .findFirst()
            .orElseThrow();
    BitSet nodes = new BitSet();
    IntStream.range(0, component.length)
        .filter(node -> component[node] == chosen)
        .forEach(nodes::set);
    return nodes;
  }

  /** As in "1 of 239 nodes, 1 of 2 nodes, 56 of 1 node". */
  String describeSizes() {
    Map<Integer, Integer> counts = new TreeMap<>(Comparator.reverseOrder());
    sizes.forEach(size -> counts.merge(size, 1, Integer::sum));
    return counts.entrySet().stream()
        .limit(LISTED)
        .map(entry -> entry.getValue() + " of " + ImportLog.counted(entry.getKey(), "node"))
        .collect(Collectors.joining(", ", "", counts.size() > LISTED ? " and smaller ones" : ""));
  }

  private static int[] finishingOrder(Digraph graph, BitSet among) {
    int[] order = new int[among.cardinality()];
    int[] stack = new int[order.length];
    int[] nextEdge = graph.start().clone();
    BitSet unseen = (BitSet) among.clone();
    int finished = 0;
    for (int root = unseen.nextSetBit(0); root >= 0; root = unseen.nextSetBit(root)) {
      int top = 0;
      stack[0] = root;
      unseen.clear(root);
      while (top >= 0) {
        int node = stack[top];
        if (nextEdge[node] == graph.start()[node + 1]) {
          order[finished++] = stack[top--];
        } else {
          int next = graph.from()[nextEdge[node]++];
          if (unseen.get(next)) {
            unseen.clear(next);
            stack[++top] = next;
          }
        }
      }
    }
    return order;
  }
}
