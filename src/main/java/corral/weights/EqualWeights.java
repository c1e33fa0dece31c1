package corral.weights;

import corral.scenario.Digraph;
import corral.scenario.Network;
import corral.scenario.WeightSettings;
import java.util.Arrays;

/** Each sender splits equally over itself and its out-neighbours. O(edges), at any size. */
public final class EqualWeights implements WeightMethod.Direct {
  @Override
  public String name() {
    return "equal";
  }

  @Override
  public void check(Network network, WeightSettings settings) {}

  @Override
  public boolean suitsUnreliableLinks(Network network, WeightSettings settings) {
    return true;
  }

  @Override
  public Weighting solve(Network network, WeightSettings settings) {
    return Weighting.of(on(network.followerGraph()));
  }

  static WeightMatrix on(Digraph graph) {
    double[] shares =
        Arrays.stream(graph.outDegrees()).mapToDouble(degree -> 1.0 / (degree + 1)).toArray();
    return new WeightMatrix(
        graph, shares, Arrays.stream(graph.from()).mapToDouble(sender -> shares[sender]).toArray());
  }
}
