package corral.files.network.graph;

import corral.files.network.text.ImportLog;
import corral.scenario.BadInputException;
import corral.scenario.Digraph;
import corral.scenario.Edge;
import corral.scenario.Ids;
import corral.scenario.Schedule;
import corral.scenario.generate.Pairs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** A file's distinct edges, with the weights, losses and schedules that were asked for. */
public final class MergedEdges {
  private final NodeIndex nodes;
  private final Digraph graph;
  private final double[] weights;
  private final double[] selfWeights;
  private final double[] lossSums;
  private final int[] lossCounts;
  private final List<Schedule> schedules;
  private final int rounds;
  private int selfLoops;
  private int repeats;

  /**
   * Merges pairs. Their weights and losses are NaN where missing. Those and their rounds are empty
   * if not asked for.
   */
  MergedEdges(
      NodeIndex nodes,
      Pairs pairs,
      BitSet bothWays,
      double[] pairWeights,
      double[] pairLosses,
      ContactTimes.Rounds pairRounds) {
    this.nodes = nodes;
    Pairs directed = new Pairs();
    for (int pair = 0; pair < pairs.size(); pair++) {
      directed.add(pairs.sender(pair), pairs.receiver(pair));
      if (bothWays.get(pair)) {
        directed.add(pairs.receiver(pair), pairs.sender(pair));
      }
    }
    graph = directed.graph(nodes.size());
    weights = new double[pairWeights.length == 0 ? 0 : graph.edgeCount()];
    selfWeights = new double[nodes.size()];
    Arrays.fill(weights, Double.NaN);
    Arrays.fill(selfWeights, Double.NaN);
    lossSums = new double[pairLosses.length == 0 ? 0 : graph.edgeCount()];
    lossCounts = new int[lossSums.length];
    rounds = Arrays.stream(pairRounds.lasts()).max().orElse(0);
    schedules = schedules(graph, pairs, bothWays, pairRounds);
    BitSet seen = new BitSet();
    for (int pair = 0; pair < pairs.size(); pair++) {
      int from = pairs.sender(pair);
      int to = pairs.receiver(pair);
      double weight = pairWeights.length == 0 ? Double.NaN : pairWeights[pair];
      double loss = pairLosses.length == 0 ? Double.NaN : pairLosses[pair];
      if (from == to) {
        selfLoops += Double.isNaN(weight) ? 1 : 0;
        setWeight(selfWeights, from, weight, from, to);
        continue;
      }
      repeats += seen.get(graph.edge(from, to)) ? 1 : 0;
      seen.set(merge(from, to, weight, loss));
      if (bothWays.get(pair)) {
        seen.set(merge(to, from, weight, loss));
      }
    }
  }

  /** Each edge is up in the rounds of its pairs. */
  private static List<Schedule> schedules(
      Digraph graph, Pairs pairs, BitSet bothWays, ContactTimes.Rounds pairRounds) {
    LongStream.Builder contacts = LongStream.builder();
    for (int pair = 0; pair < pairRounds.firsts().length; pair++) {
      int from = pairs.sender(pair);
      int to = pairs.receiver(pair);
      if (from != to) {
        contacts.add(((long) graph.edge(from, to) << Integer.SIZE) | pair);
        if (bothWays.get(pair)) {
          contacts.add(((long) graph.edge(to, from) << Integer.SIZE) | pair);
        }
      }
    }
    long[] sorted = contacts.build().sorted().toArray();
    List<Schedule> schedules = new ArrayList<>();
    for (int at = 0; at < sorted.length; ) {
      List<int[]> spans = new ArrayList<>();
      for (; at < sorted.length && (sorted[at] >> Integer.SIZE) == schedules.size(); at++) {
        int pair = (int) sorted[at];
        spans.add(new int[] {pairRounds.firsts()[pair], pairRounds.lasts()[pair]});
      }
      schedules.add(Schedule.of(spans));
    }
    return schedules;
  }

  /** The length of a contact trace; 0 for any other network. */
  public int rounds() {
    return rounds;
  }

  /** Every distinct edge, dead or not. */
  Digraph graph() {
    return graph;
  }

  /** The edges that ever deliver a message. */
  public Pairs live() {
    Pairs live = new Pairs();
    int[] receivers = graph.receivers();
    for (int edge = 0; edge < receivers.length; edge++) {
      if (!dead(edge)) {
        live.add(graph.from()[edge], receivers[edge]);
      }
    }
    return live;
  }

  /** An edge for the scenario. */
  public Edge edge(int from, int to) {
    int edge = graph.edge(from, to);
    Double weight = edge < 0 || weights.length == 0 ? null : boxed(weights[edge]);
    return new Edge(
        nodes.name(from),
        nodes.name(to),
        weight,
        edge < 0 ? null : boxed(loss(edge)),
        edge < 0 || rounds == 0 ? null : schedules.get(edge));
  }

  /** A node's self-loop, if it has one with a weight. */
  public Optional<Edge> selfLoop(int node) {
    return Optional.ofNullable(boxed(selfWeights[node]))
        .map(weight -> new Edge(nodes.name(node), nodes.name(node), weight, null));
  }

  /** The weights that the file gives. */
  public DoubleStream weights() {
    return DoubleStream.concat(Arrays.stream(weights), Arrays.stream(selfWeights))
        .filter(weight -> !Double.isNaN(weight));
  }

  void noteChanges(ImportLog log) {
    log.count("dropped", selfLoops, "self-loop", "");
    log.count(
        "merged",
        repeats,
        "repeated edge",
        lossSums.length == 0 ? "" : "and averaged their losses");
    log.count(
        "dropped",
        IntStream.range(0, lossSums.length).filter(this::dead).count(),
        "edge",
        "on which every message is lost");
  }

  private int merge(int from, int to, double weight, double loss) {
    int edge = graph.edge(from, to);
    setWeight(weights, edge, weight, from, to);
    if (!Double.isNaN(loss)) {
      lossSums[edge] += loss;
      lossCounts[edge]++;
    }
    return edge;
  }

  private void setWeight(double[] into, int at, double weight, int from, int to) {
    if (Double.isNaN(weight)) {
      return;
    }
    if (!Double.isNaN(into[at]) && into[at] != weight) {
      throw new BadInputException(
          "the edge from %s to %s is listed with two weights, %s and %s; keep one"
              .formatted(Ids.quote(nodes.name(from)), Ids.quote(nodes.name(to)), into[at], weight));
    }
    into[at] = weight;
  }

  /** The mean loss, without the rounding error that makes 1 − 0.9 long to write; NaN if unknown. */
  private double loss(int edge) {
    return lossSums.length == 0
        ? Double.NaN
        : Math.rint(lossSums[edge] / lossCounts[edge] * 1e12) / 1e12;
  }

  private boolean dead(int edge) {
    return loss(edge) >= 1;
  }

  private static @Nullable Double boxed(double value) {
    return Double.isNaN(value) ? null : value;
  }
}
