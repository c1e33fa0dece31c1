package corral.scenario.generate;

import corral.scenario.Digraph;
import corral.scenario.Edge;
import corral.scenario.Limits;
import corral.scenario.Schedule;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A growing list of edges between numbered nodes, at eight bytes an edge. */
public final class Pairs {
  private int[] senders = new int[16];
  private int[] receivers = new int[16];
  private int size;

  /** Adds an edge, or refuses it past {@link Limits#EDGES}. */
  public void add(int sender, int receiver) {
    Limits.check(size + 1L, Limits.EDGES, "edges");
    if (size == senders.length) {
      senders = Arrays.copyOf(senders, size * 2);
      receivers = Arrays.copyOf(receivers, size * 2);
    }
    senders[size] = sender;
    receivers[size++] = receiver;
  }

  /** Adds an edge each way. */
  public void addBothWays(int one, int other) {
    add(one, other);
    add(other, one);
  }

  public int size() {
    return size;
  }

  public int sender(int pair) {
    return senders[Objects.checkIndex(pair, size)];
  }

  public int receiver(int pair) {
    return receivers[Objects.checkIndex(pair, size)];
  }

  /** The graph of these edges, without self-loops or repeats. */
  public Digraph graph(int nodes) {
    return Digraph.of(nodes, Arrays.copyOf(senders, size), Arrays.copyOf(receivers, size));
  }

  /** A view as edges between the nodes with these ids, each with its schedule. */
  List<Edge> edges(List<String> ids, IntFunction<@Nullable Schedule> up) {
    return new AbstractList<>() {
      @Override
      public Edge get(int pair) {
        return new Edge(ids.get(sender(pair)), ids.get(receiver(pair)), null, null, up.apply(pair));
      }

      @Override
      public int size() {
        return size;
      }
    };
  }
}
