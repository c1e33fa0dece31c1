package corral.scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/**
 * The strongly connected components among some nodes of a graph, by Kosaraju's two passes. It takes
 * linear time, and keeps its own stack so that a path of a million nodes cannot overflow the JVM's.
 */
public final class StrongComponents {
  private final int[] component;
  private final List<Integer> sizes = new ArrayList<>();

  public StrongComponents(Digraph graph, BitSet among) {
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

  /**
   * Each component's nodes in rising order. The largest comes first; of equals, the one with the
   * lowest node.
   */
  public List<int[]> groups() {
    List<int[]> groups = sizes.stream().map(int[]::new).toList();
    int[] filled = new int[groups.size()];
    for (int node = 0; node < component.length; node++) {
      if (component[node] >= 0) {
        groups.get(component[node])[filled[component[node]]++] = node;
      }
    }
    return groups.stream()
        .sorted(
            Comparator.<int[]>comparingInt(group -> -group.length)
                .thenComparingInt(group -> group[0]))
        .toList();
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
