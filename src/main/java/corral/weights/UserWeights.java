package corral.weights;

import corral.plugin.Graph;
import corral.plugin.WeightsPlugin;
import corral.registry.Registered;
import corral.scenario.BadInputException;
import corral.scenario.Digraph;
import corral.scenario.Network;
import corral.scenario.WeightSettings;
import java.util.Arrays;

/** A user's {@link WeightsPlugin}, as the engine sees a weight method. */
record UserWeights(Registered method) implements WeightMethod.Direct {
  /** Shares that should sum to 1 can leave a follower a trace below 0. */
  private static final double ROUNDING = 1e-14;

  @Override
  public String name() {
    return method.name();
  }

  @Override
  public void check(Network network, WeightSettings settings) {
    method.check("weights", network, settings.options());
  }

  /** Negative weights are refused once they have been found. */
  @Override
  public boolean suitsUnreliableLinks(Network network, WeightSettings settings) {
    return true;
  }

  @Override
  public Weighting solve(Network network, WeightSettings settings) {
    Digraph graph = network.followerGraph();
    double[] edges = new double[graph.edgeCount()];
    WeightsPlugin.Shares shares =
        (sender, receiver, share) -> {
          int edge = receiver >= 0 && receiver < graph.size() ? graph.edge(sender, receiver) : -1;
          if (edge < 0) {
            throw new IllegalArgumentException(
                "there is no edge from follower " + sender + " to follower " + receiver);
          }
          if (!Double.isFinite(share)) {
            throw new IllegalArgumentException(
                "the share from " + sender + " to " + receiver + " is " + share);
          }
          edges[edge] = share;
        };
    Graph view = method.graph("weights", network, settings.options());
    WeightMatrix matrix =
        method.call(
            "while finding the weights",
            () -> {
              ((WeightsPlugin) method.plugin()).weigh(view, shares);
              return WeightMatrix.keepingRemainder(graph, edges.clone());
            });
    Arrays.setAll(
        matrix.self(), node -> Math.abs(matrix.self()[node]) < ROUNDING ? 0 : matrix.self()[node]);
    try {
      WeightChecks.check(network, matrix, settings);
    } catch (BadInputException e) {
      throw new BadInputException(
          "the weights of the plug-in " + name() + " cannot be used: " + e.getMessage(), e);
    }
    return Weighting.of(matrix);
  }
}
