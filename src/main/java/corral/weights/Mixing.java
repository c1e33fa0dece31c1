package corral.weights;

import corral.scenario.Digraph;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** What weights will do to push-sum's mass in the long run, as far as their graph shows. */
public final class Mixing {
  /** A z that stays above 2 to the minus this leaves plain doubles room to spare. */
  private static final double PLAIN_BITS = 900;

  private Mixing() {}

  /**
   * Whether some follower's z may settle too low for a double. For nonnegative weights, z at the
   * end of a path is at least the product of its weights times z at its start, and some z is at
   * least 1/N.
   */
  public static boolean mayVanish(WeightMatrix weights) {
    WeightMatrix used = weights.withoutZeros();
    if (used.signed() || used.edges().length == 0) {
      return false;
    }
    Digraph in = used.graph();
    Digraph out = in.reversed();
    int hub =
        IntStream.range(0, in.size())
            .reduce((one, other) -> used.self()[other] > used.self()[one] ? other : one)
            .orElseThrow();
    double budget = PLAIN_BITS - bits(1.0 / in.size());
    long hops =
        (long) Arrays.stream(in.distancesTo(hub)).max().orElseThrow()
            + Arrays.stream(out.distancesTo(hub)).max().orElseThrow();
    if (hops * bits(Arrays.stream(used.edges()).min().orElseThrow()) <= budget
        || isSettled(used, follower -> 1)
        || isSettled(used, follower -> 1 / used.self()[follower])) {
      return false;
    }
    double wayIn = longestWay(in, hub, budget, (follower, edge) -> used.edges()[edge]);
    double wayOut =
        longestWay(
            out,
            hub,
            budget - wayIn,
            (follower, edge) -> used.edges()[in.edge(follower, out.from()[edge])]);
    return wayIn + wayOut > budget;
  }

  private static double bits(double weight) {
    return -StrictMath.log(weight) / StrictMath.log(2);
  }

  /**
   * Whether masses in these proportions stay as they are: so with equal weights on edges that go
   * both ways.
   */
  private static boolean isSettled(WeightMatrix weights, IntToDoubleFunction mass) {
    Digraph graph = weights.graph();
    for (int follower = 0; follower < graph.size(); follower++) {
      double own = mass.applyAsDouble(follower);
      double next = weights.self()[follower] * own;
      for (int edge = graph.start()[follower]; edge < graph.start()[follower + 1]; edge++) {
        next += weights.edges()[edge] * mass.applyAsDouble(graph.from()[edge]);
      }
      if (!(Math.abs(next - own) <= 1e-12 * own && own < 1e12)) {
        return false;
      }
    }
    return true;
  }

  private interface EdgeWeight {
    double of(int follower, int edge);
  }

  /**
   * The most bits that the best path between the hub and any follower loses, or more than the
   * budget.
   */
  private static double longestWay(Digraph graph, int hub, double budget, EdgeWeight weight) {
    record Reached(int follower, double bits) {}
    double[] best = new double[graph.size()];
    Arrays.fill(best, Double.POSITIVE_INFINITY);
    best[hub] = 0;
    Queue<Reached> queue = new PriorityQueue<>(Comparator.comparingDouble(Reached::bits));
    queue.add(new Reached(hub, 0));
    double longest = 0;
    while (!queue.isEmpty() && longest <= budget) {
      Reached next = queue.remove();
      int follower = next.follower();
      if (next.bits() == best[follower]) {
        longest = next.bits();
        for (int edge = graph.start()[follower]; edge < graph.start()[follower + 1]; edge++) {
          double bits = longest + bits(weight.of(follower, edge));
          if (bits < best[graph.from()[edge]]) {
            best[graph.from()[edge]] = bits;
            queue.add(new Reached(graph.from()[edge], bits));
          }
        }
      }
    }
    return longest;
  }

  /**
   * The groups through which periodic weights pass all mass in turn: each follower's, from 0. If
   * the weights are not periodic, there is one group.
   */
  public static int[] cyclicGroups(WeightMatrix weights) {
    if (Arrays.stream(weights.self()).anyMatch(kept -> kept != 0)) {
      return new int[weights.self().length];
    }
    Digraph graph = weights.withoutZeros().graph();
    int[] distances = graph.distancesTo(0);
    int[] receivers = graph.receivers();
    int period =
        IntStream.range(0, receivers.length)
            .map(edge -> distances[receivers[edge]] + 1 - distances[graph.from()[edge]])
            .reduce(0, Mixing::greatestCommonDivisor);
    return Arrays.stream(distances).map(distance -> distance % Math.max(1, period)).toArray();
  }

  private static int greatestCommonDivisor(int one, int other) {
    return other == 0 ? one : greatestCommonDivisor(other, one % other);
  }
}
