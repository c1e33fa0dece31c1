package corral.weights.funnel;

import corral.scenario.Digraph;
import corral.scenario.Network;
import corral.scenario.WeightSettings;
import corral.weights.WeightMatrix;
import corral.weights.WeightMethod;
import corral.weights.Weighting;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * {@code funnel}: all mass drains into one root, whose ratio is then the leaders' mean, and a
 * trickle carries that ratio back out. Push-sum needs only columns that sum to 1, and y / z is as
 * accurate for a tiny z as for a large one. It takes O(edges) time, reads no states, and uses at
 * most 2N edges.
 */
public final class FunnelWeights implements WeightMethod.Direct {
  /** A branch holds 10 to the minus this of the mass where it begins and where it drains. */
  private static final double BEST_STEP = 9;

  /** With a smaller step than this, what drains back would delay the followers. */
  private static final double LEAST_STEP = 2;

  /**
   * The deepest follower's z is about 10 to the minus this, over N, where a plain double is enough.
   */
  private static final double RANGE = 250;

  /** No weight is below 10 to the minus this. */
  private static final double SMALLEST_WEIGHT = 100;

  @Override
  public String name() {
    return "funnel";
  }

  @Override
  public void check(Network network, WeightSettings settings) {}

  @Override
  public boolean drains() {
    return true;
  }

  @Override
  public long workingBytes(Network network, WeightSettings settings) {
    return 80L * network.followers() + 24L * network.graph().edgeCount();
  }

  @Override
  public Weighting solve(Network network, WeightSettings settings) {
    Digraph in = network.followerGraph();
    Digraph out = in.reversed();
    int[] fed =
        IntStream.range(0, in.size())
            .filter(follower -> network.graph().inDegree(follower) > in.inDegree(follower))
            .toArray();
    Branches branches = new Branches(in, out, Root.choose(in, out, fed), fed);

    double range = RANGE + StrictMath.log10(in.size());
    double step = BEST_STEP;
    for (double deepest = max(depths(branches, step));
        deepest > range && step >= LEAST_STEP;
        deepest = max(depths(branches, step))) {
      step *= Math.min(0.99, range / deepest);
    }
    boolean plain = step >= LEAST_STEP;
    WeightMatrix matrix = matrix(in, branches, depths(branches, plain ? step : BEST_STEP));
    String advice =
        plain
            ? null
            : "the funnel is too deep for plain doubles: to use its weights elsewhere, give each follower's y and z an exponent of their own, as Corral does";
    return new Weighting(
        Weighting.Status.CONVERGED, 0, matrix, advice, null, null, null, List.of());
  }

  private static double max(double[] values) {
    return Arrays.stream(values).max().orElseThrow();
  }

  /**
   * How far each follower's z will be below the root's, in powers of ten. A trickle is split in
   * proportion to the followers served, so along any way down those shares multiply to at least
   * 1/N.
   */
  private static double[] depths(Branches branches, double step) {
    int[] drainingInto = new int[branches.drain.length];
    Arrays.stream(branches.drain).forEach(follower -> drainingInto[follower]++);
    double[] depths = new double[drainingInto.length];
    for (int follower : branches.order) {
      int source = branches.source[follower];
      if (branches.isHead(follower)) {
        int last = follower;
        while (branches.source[branches.drain[last]] == last
            && !branches.isHead(branches.drain[last])) {
          last = branches.drain[last];
        }
        int mouth = branches.drain[last];
        double belowSource =
            depths[source]
                + StrictMath.log10((branches.served[source] - 1.0) / branches.served[follower]);
        double belowMouth =
            mouth == source ? 0 : depths[mouth] + StrictMath.log10(drainingInto[mouth]);
        depths[follower] = step + Math.max(belowSource, belowMouth);
      } else if (source >= 0) {
        depths[follower] = depths[source];
      }
    }
    return depths;
  }

  private static WeightMatrix matrix(Digraph graph, Branches branches, double[] depths) {
    double[] self = new double[graph.size()];
    double[] edges = new double[graph.edgeCount()];
    double[] trickled = new double[graph.size()];
    for (int follower = 0; follower < graph.size(); follower++) {
      if (branches.isHead(follower)) {
        int source = branches.source[follower];
        double weight =
            StrictMath.pow(10, -Math.min(SMALLEST_WEIGHT, depths[follower] - depths[source]));
        edges[graph.edge(source, follower)] = weight;
        trickled[source] += weight;
      }
    }
    for (int follower = 0; follower < graph.size(); follower++) {
      if (branches.drain[follower] == follower) {
        self[follower] = 1 - trickled[follower];
      } else {
        edges[graph.edge(follower, branches.drain[follower])] = 1 - trickled[follower];
      }
    }
    return new WeightMatrix(graph, self, edges);
  }
}
