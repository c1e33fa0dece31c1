package corral.protocol;

import corral.registry.BuiltIn;
import corral.rounds.AgentProgram;
import corral.rounds.ProgramSpec;
import corral.scenario.Network;
import corral.scenario.Settings;
import corral.weights.WeightMatrix;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A way to move followers, as the engine sees it. Instances hold no state.
 *
 * <p>A follower's report is its state x and then one more number, the <em>signal</em>, which only
 * the protocol's own stopping rule reads.
 */
public interface Protocol extends BuiltIn {
  /** Throws {@link BadInputException} at once if the scenario does not suit the protocol. */
  void check(Network network, Settings settings);

  /** Whether the protocol runs on the weights of a weight method. */
  default boolean usesWeights() {
    return true;
  }

  /** Whether followers should end at the leaders' mean. */
  default boolean seeksMean() {
    return true;
  }

  /** Works out what the agents are told. May take long. */
  Course plan(Network network, Settings settings, @Nullable WeightMatrix weights);

  /** The agents' program, from {@link Course#program}. */
  AgentProgram program(ProgramSpec spec);

  /** The stopping rule. */
  boolean settled(Standing standing, double tolerance);

  /** Roughly the memory that the protocol needs beyond a mass for each agent. */
  default long workingBytes(Network network, Settings settings) {
    return 0;
  }

  /**
   * How a protocol runs on one network.
   *
   * @param briefings what each agent is told about itself
   * @param weights by edge of {@link Network#graph}, or empty
   * @param limits where each follower ends, if not at the leaders' mean; for the monitor alone
   */
  record Course(
      ProgramSpec program, IntFunction<double[]> briefings, double[] weights, double[] limits) {
    /** A course on the weights A1 among followers and A2, in which each leader splits 1 equally. */
    static Course weighted(
        ProgramSpec program,
        IntFunction<double[]> briefings,
        Network network,
        WeightMatrix matrix) {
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
      return new Course(program, briefings, weights, new double[0]);
    }
  }

  /** What the monitor knows of all followers after a round. */
  record Standing(double spread, double error, double lowestSignal, double highestSignal) {}
}
