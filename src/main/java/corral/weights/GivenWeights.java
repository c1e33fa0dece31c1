package corral.weights;

import corral.scenario.BadInputException;
import corral.scenario.Digraph;
import corral.scenario.Network;
import corral.scenario.WeightSettings;
import java.util.Arrays;

/**
 * {@code given}: the weights written on the scenario's edges, checked. A follower without a
 * weighted self-loop keeps what its edges leave of 1. O(edges), at any size.
 */
public final class GivenWeights implements WeightMethod.Direct {
  /** How far a sum may be from 1 and still count as rounding, which is then scaled away. */
  private static final double ROUNDING = 1e-9;

  @Override
  public String name() {
    return "given";
  }

  @Override
  public void check(Network network, WeightSettings settings) {
    checkLeaders(network);
    WeightChecks.check(network, matrix(network), settings);
  }

  @Override
  public boolean suitsUnreliableLinks(Network network, WeightSettings settings) {
    return WeightChecks.negativeSender(matrix(network)) < 0;
  }

  @Override
  public long workingBytes(Network network, WeightSettings settings) {
    return 32L * network.graph().edgeCount();
  }

  @Override
  public Weighting solve(Network network, WeightSettings settings) {
    return Weighting.of(matrix(network));
  }

  private static WeightMatrix matrix(Network network) {
    Digraph graph = network.followerGraph();
    double[] edges = edgeWeights(network, graph);
    double[] sums = new double[graph.size()];
    for (int edge = 0; edge < edges.length; edge++) {
      sums[graph.from()[edge]] += edges[edge];
    }
    double[] self = new double[graph.size()];
    for (int node = 0; node < self.length; node++) {
      self[node] = valueAt(network.givenSelfWeights(), node);
      if (Double.isNaN(self[node])) {
        self[node] = Math.abs(1 - sums[node]) <= ROUNDING ? 0 : 1 - sums[node];
      }
      sums[node] += self[node];
      if (!(Math.abs(sums[node] - 1) <= ROUNDING)) {
        throw new BadInputException(
            "the weights that "
                + WeightChecks.name(network, node)
                + " sends and keeps sum to "
                + sums[node]
                + ", but must sum to 1; correct them, or leave out its self-loop so that it keeps"
                + " the remainder");
      }
      self[node] /= sums[node];
    }
    Arrays.setAll(edges, edge -> edges[edge] / sums[graph.from()[edge]]);
    return new WeightMatrix(graph, self, edges);
  }

  private static double[] edgeWeights(Network network, Digraph graph) {
    double[] edges = new double[graph.edgeCount()];
    for (int node = 0; node < graph.size(); node++) {
      // Followers are numbered first, so they head a node's senders in both graphs.
      int shift = network.graph().start()[node] - graph.start()[node];
      for (int edge = graph.start()[node]; edge < graph.start()[node + 1]; edge++) {
        edges[edge] = valueAt(network.givenWeights(), edge + shift);
        if (Double.isNaN(edges[edge])) {
          throw new BadInputException(
              edgeName(network, graph.from()[edge], node)
                  + " has no weight, and weights.method given needs one on every edge between"
                  + " followers; add its \"weight\", or use another method");
        }
      }
    }
    return edges;
  }

  /** A leader's weights are fixed, so any that is written must be the one that will be used. */
  private static void checkLeaders(Network network) {
    Digraph graph = network.graph();
    int[] outDegrees = graph.outDegrees();
    int[] receivers = graph.receivers();
    for (int edge = 0; edge < receivers.length; edge++) {
      int sender = graph.from()[edge];
      if (sender >= network.followers()) {
        double weight = valueAt(network.givenWeights(), edge);
        checkLeaderEdge(network, sender, receivers[edge], weight, 1.0 / outDegrees[sender]);
      }
    }
    for (int leader = network.followers(); leader < network.size(); leader++) {
      checkLeaderEdge(network, leader, leader, valueAt(network.givenSelfWeights(), leader), 1);
    }
  }

  private static void checkLeaderEdge(
      Network network, int leader, int receiver, double given, double fixed) {
    if (Math.abs(given - fixed) > ROUNDING) {
      throw new BadInputException(
          edgeName(network, leader, receiver)
              + " has the weight "
              + given
              + ", but a leader keeps its state and splits 1 equally over its followers, which"
              + " makes it "
              + fixed
              + "; remove that weight");
    }
  }

  private static double valueAt(double[] given, int index) {
    return given.length == 0 ? Double.NaN : given[index];
  }

  private static String edgeName(Network network, int sender, int receiver) {
    return "the edge from "
        + WeightChecks.name(network, sender)
        + " to "
        + WeightChecks.name(network, receiver);
  }
}
