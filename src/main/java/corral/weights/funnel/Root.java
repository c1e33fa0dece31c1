package corral.weights.funnel;

import corral.scenario.Digraph;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The follower that the funnel drains into: one for which the longest way in from a follower that a
 * leader feeds, plus the longest way out to any, is small.
 *
 * <p>Each candidate's sweeps show the ends of its two longest ways. Sweeps from those ends bound
 * every other follower's sum from below, and the least bound gives the next candidate.
 *
 * @param wayIn each follower's distance to the root
 */
record Root(int follower, int[] wayIn) {
  private static final int CANDIDATES = 10;

  static Root choose(Digraph in, Digraph out, int[] fed) {
    int[] leastIn = new int[in.size()];
    int[] leastOut = new int[in.size()];
    Root best = new Root(fed[0], new int[0]);
    long bestCost = Long.MAX_VALUE;
    int candidate = fed[0];
    for (int tried = 0;
        tried < CANDIDATES && cost(leastIn[candidate], leastOut[candidate]) < bestCost;
        tried++) {
      int[] wayIn = in.distancesTo(candidate);
      int[] wayOut = out.distancesTo(candidate);
      int lastIn = furthest(Arrays.stream(fed), wayIn);
      int lastOut = furthest(IntStream.range(0, in.size()), wayOut);
      if (cost(wayIn[lastIn], wayOut[lastOut]) < bestCost) {
        bestCost = cost(wayIn[lastIn], wayOut[lastOut]);
        best = new Root(candidate, wayIn);
      }
      raise(leastIn, out.distancesTo(lastIn));
      raise(leastOut, in.distancesTo(lastOut));
      for (int other = 0; other < in.size(); other++) {
        if (cost(leastIn[other], leastOut[other]) < cost(leastIn[candidate], leastOut[candidate])) {
          candidate = other;
        }
      }
    }
    return best;
  }

  /** Among equal sums the shorter way out is better, since it needs fewer small weights. */
  private static long cost(int wayIn, int wayOut) {
    return (long) (wayIn + wayOut) << 32 | wayOut;
  }

  private static int furthest(IntStream followers, int[] distances) {
    return followers
        .reduce((one, other) -> distances[other] > distances[one] ? other : one)
        .orElseThrow();
  }

  private static void raise(int[] bounds, int[] distances) {
    Arrays.setAll(bounds, follower -> Math.max(bounds[follower], distances[follower]));
  }
}
