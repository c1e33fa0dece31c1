package corral.protocol;

import corral.registry.BuiltIn;
import corral.rounds.AgentProgram;
import corral.rounds.ProgramSpec;
import corral.scenario.Network;
import corral.scenario.Settings;
import corral.weights.WeightMatrix;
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

  /** Whether x is as accurate with a tiny mass as with a large one, which {@code funnel} needs. */
  default boolean takesTinyMass() {
    return false;
  }

  /** Refuses a live network that would grow too large. */
  default void checkSize(int followers, int leaders, int dimension) {}

  /**
   * Why the followers of a live scenario cannot join, go or change their edges; null if they can.
   */
  default @Nullable String whyFollowersStay(Network network, Settings settings) {
    return "protocol.method " + name() + " needs a fixed network";
  }

  /**
   * The program for a live network that changes, with room for so many leaders. Its briefings are
   * itineraries.
   */
  default ProgramSpec liveProgram(Network network, Settings settings, int leaderSlots) {
    throw new UnsupportedOperationException(name() + " needs a fixed network");
  }

  /**
   * How many rounds it would take in all, after so many, if the protocol knows better than the
   * error's trend.
   */
  default @Nullable Double roundsNeeded(long rounds, Standing standing, double tolerance) {
    return null;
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

  /** What the monitor knows of all followers after a round, and how many leaders count then. */
  record Standing(
      double spread, double error, double lowestSignal, double highestSignal, int leaders) {}
}
