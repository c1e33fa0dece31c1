package corral.rounds;

import corral.scenario.Digraph;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Cuts a graph into the {@link Wiring} of each shard. */
public final class Wirings {
  private final Digraph graph;
  private final double[] weights;

  private final int[] outDegrees;
  private final @Nullable Digraph reversed;
  private final int[] memberOf;
  private final int[][] members;

  private Wirings(
      Digraph graph, double[] weights, int[] shardOf, int shards, boolean namesReceivers) {
    this.graph = graph;
    reversed = namesReceivers ? graph.reversed() : null;
    this.weights = weights;

    outDegrees = graph.outDegrees();
    memberOf = new int[graph.size()];
    int[] counts = new int[shards];
    Arrays.setAll(memberOf, agent -> counts[shardOf[agent]]++);
    members = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
    for (int agent = 0; agent < graph.size(); agent++) {
      members[shardOf[agent]][memberOf[agent]] = agent;
    }
  }

  /**
   * The wirings, by shard.
   *
   * @param followers nodes below this number are followers
   * @param weights by edge, or empty
   * @param namesReceivers whether the program may ask where its links lead
   */
  public static List<Wiring> of(
      Digraph graph,
      int followers,
      double[] weights,
      int[] shardOf,
      int shards,
      boolean namesReceivers) {
    Wirings cut = new Wirings(graph, weights, shardOf, shards, namesReceivers);
    int[][][] heard =
        IntStream.range(0, shards).mapToObj(cut::outsideSenders).toArray(int[][][]::new);
    return IntStream.range(0, shards).mapToObj(shard -> cut.wire(shard, followers, heard)).toList();
  }

  /** The agents that a shard hears in each other shard, in rising order. */
  private int[][] outsideSenders(int shard) {
    BitSet senders = new BitSet(graph.size());
    for (int agent : members[shard]) {
      for (int edge = graph.start()[agent]; edge < graph.start()[agent + 1]; edge++) {
        senders.set(graph.from()[edge]);
      }
    }
    int[][] byShard = new int[members.length][];
    Arrays.setAll(
        byShard,
        other ->
            other == shard
                ? new int[0]
                : Arrays.stream(members[other]).filter(senders::get).toArray());
    return byShard;
  }

  private Wiring wire(int shard, int followers, int[][][] heard) {
    int[] own = members[shard];
    int[] agents =
        IntStream.concat(
                Arrays.stream(own), Arrays.stream(heard[shard]).flatMapToInt(Arrays::stream))
            .toArray();
    int[] slotOf = new int[graph.size()];
    for (int slot = 0; slot < agents.length; slot++) {
      slotOf[agents[slot]] = slot;
    }
    int[] start = new int[own.length + 1];
    for (int member = 0; member < own.length; member++) {
      start[member + 1] = start[member] + graph.inDegree(own[member]);
    }
    int[] slots = new int[start[own.length]];
    double[] linkWeights = new double[weights.length == 0 ? 0 : slots.length];
    for (int member = 0; member < own.length; member++) {
      int edge = graph.start()[own[member]];
      for (int link = start[member]; link < start[member + 1]; link++, edge++) {
        slots[link] = slotOf[graph.from()[edge]];
        if (weights.length > 0) {
          linkWeights[link] = weights[edge];
        }
      }
    }
    Map<Integer, int[]> imports = new TreeMap<>();
    Map<Integer, int[]> exports = new TreeMap<>();
    for (int other = 0; other < members.length; other++) {
      if (heard[shard][other].length > 0) {
        imports.put(other, pick(slotOf, heard[shard][other]));
      }
      if (heard[other][shard].length > 0) {
        exports.put(other, pick(memberOf, heard[other][shard]));
      }
    }
    int ownFollowers = (int) Arrays.stream(own).filter(agent -> agent < followers).count();
    return new Wiring(
        agents,
        ownFollowers,
        followers,
        start,
        slots,
        linkWeights,
        out(own),
        imports,
        exports,
        null);
  }

  private Wiring.Out out(int[] own) {
    int[] start = new int[own.length + 1];
    for (int member = 0; member < own.length; member++) {
      start[member + 1] = start[member] + outDegrees[own[member]];
    }
    IntStream.Builder receivers = IntStream.builder();
    DoubleStream.Builder shares = DoubleStream.builder();
    for (int member = 0; reversed != null && member < own.length; member++) {
      for (int receiver : reversed.senders(own[member])) {
        receivers.add(receiver);
        shares.add(weights.length == 0 ? 0 : weights[graph.edge(own[member], receiver)]);
      }
    }
    return new Wiring.Out(start, receivers.build().toArray(), shares.build().toArray());
  }

  private static int[] pick(int[] values, int[] at) {
    return Arrays.stream(at).map(index -> values[index]).toArray();
  }
}
