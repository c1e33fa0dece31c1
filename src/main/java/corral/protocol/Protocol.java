package corral.protocol;

import corral.plugin.AgentView;
import corral.plugin.Figure;
import corral.plugin.ProtocolPlugin;
import corral.registry.BuiltIn;
import corral.rounds.ProgramSpec;
import corral.scenario.Network;
import corral.scenario.Settings;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A way to move followers, as the engine sees it: what it needs, its agents' program, and how to
 * read their signals. Instances hold no state.
 */
public interface Protocol extends BuiltIn {
  /** What it needs, each with the reason why, and what to do instead. */
  Map<Requirement, String> needs();

  /** Throws {@link BadInputException} at once if a scenario that meets its needs does not suit. */
  default void check(Network network, Settings settings) {}

  /** Refuses a network that is too large, or a live one that would grow so. */
  default void checkSize(int followers, int leaders, int dimension) {}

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

  /** Whether its agents may halt. */
  default boolean halts() {
    return false;
  }

  default List<Figure> figures() {
    return List.of();
  }

  /** Works out which edges carry messages, and their weights. May take long. */
  default ProtocolSetup plan(ProtocolContext protocolContext) {
    return ProtocolSetup.of(protocolContext.network(), protocolContext.weights());
  }

  /** What all agents are told. */
  default ProgramSpec spec(ProtocolContext protocolContext) {
    return ProgramSpec.of(name());
  }

  /** The agents' program. */
  ProtocolPlugin.Program program(ProgramSpec spec, AgentView agent);

  /** The stopping rule. */
  boolean settled(RoundStatistics statistics, double tolerance);

  /** Why the run can never settle, if the signals show that. */
  default @Nullable String hopeless(RoundStatistics statistics) {
    return null;
  }

  /** Whether the signals show that some follower still counts a leader that no longer does. */
  default boolean recallsFormerLeader(RoundStatistics statistics) {
    return false;
  }

  /**
   * Whether on fixed, reliable links its error falls by the weights' spectral radius each round.
   */
  default boolean fallsBySpectralRadius() {
    return false;
  }

  /**
   * How many rounds it would take in all, after so many, if it knows better than the error's trend.
   */
  default @Nullable Double roundsNeeded(long rounds, RoundStatistics statistics, double tolerance) {
    return null;
  }

  /** Whether followers learn each leader's state, and not only their mean. */
  default boolean tellsEachLeader() {
    return false;
  }
}
