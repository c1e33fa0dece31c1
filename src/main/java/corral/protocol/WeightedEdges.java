package corral.protocol;

import corral.scenario.Digraph;
import corral.scenario.Network;
import corral.weights.WeightMatrix;
import java.util.Arrays;

/**
 * The edges of all agents whose weight is not 0: A1 among followers, and A2, in which each leader
 * splits 1 equally.
 */
record WeightedEdges(Digraph graph, double[] weights) {
  static WeightedEdges of(Network network, WeightMatrix matrix) {
    int[] senders = network.graph().from();
    int[] outDegrees = network.graph().outDegrees();
    double[] weights = new double[senders.length];
    int amongFollowers = 0;
    for (int edge = 0; edge < senders.length; edge++) {
      weights[edge] =
          senders[edge] < network.followers()
              ? matrix.edges()[amongFollowers++]
              : 1.0 / outDegrees[senders[edge]];
    }
    Digraph used = network.graph().keeping(edge -> weights[edge] != 0);
    return new WeightedEdges(
        used,
        used.edgeCount() == weights.length
            ? weights
            : Arrays.stream(weights).filter(weight -> weight != 0).toArray());
  }
}
