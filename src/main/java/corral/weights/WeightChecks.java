package corral.weights;

import corral.scenario.BadInputException;
import corral.scenario.Digraph;
import corral.scenario.Ids;
import corral.scenario.Network;
import corral.scenario.WeightSettings;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** The checks on weights that Corral did not find itself. */
final class WeightChecks {
  private WeightChecks() {}

  /**
   * Refuses weights with which followers cannot agree, and negative ones if those are forbidden.
   */
  static void check(Network network, WeightMatrix matrix, WeightSettings settings) {
    checkConnected(network, matrix);
    int sender = negativeSender(matrix);
    if (settings.nonnegative() && sender >= 0) {
      throw new BadInputException(
          name(network, sender)
              + " sends or keeps a negative weight, as it does if its edges' weights sum to more than 1. weights.nonnegative forbids that, and so do links that are unreliable or come and go; correct its weights");
    }
  }

  private static void checkConnected(Network network, WeightMatrix matrix) {
    Digraph graph = matrix.withoutZeros().graph();
    int mute = firstNotReaching(graph);
    int deaf = firstNotReaching(graph.reversed());
    if (mute < graph.size() || deaf < graph.size()) {
      throw new BadInputException(
          "the edges of weight 0 cut every path from "
              + name(network, mute < graph.size() ? mute : 0)
              + " to "
              + name(network, mute < graph.size() ? 0 : deaf)
              + ", so the followers cannot agree; give one such path weights other than 0");
    }
  }

  /** The first node without a path to node 0, or the graph's size. */
  private static int firstNotReaching(Digraph graph) {
    BitSet reaching = new BitSet(graph.size());
    Arrays.stream(graph.reaching(0)).forEach(reaching::set);
    return reaching.nextClearBit(0);
  }

  /** A follower with a negative weight in its column, or -1. */
  static int negativeSender(WeightMatrix matrix) {
    return IntStream.concat(
            IntStream.range(0, matrix.self().length).filter(node -> matrix.self()[node] < 0),
            IntStream.range(0, matrix.edges().length)
                .filter(edge -> matrix.edges()[edge] < 0)
                .map(edge -> matrix.graph().from()[edge]))
        .findFirst()
        .orElse(-1);
  }

  static String name(Network network, int agent) {
    return Ids.quote(network.ids().get(agent));
  }
}
