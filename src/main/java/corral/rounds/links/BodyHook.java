package corral.rounds.links;

import corral.rounds.AgentStore;
import corral.rounds.DoubleReader;
import corral.rounds.ProgramHost;
import corral.rounds.Rows;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The one way in which bodies enter the {@link LinkLayer}'s rounds. As it stands here it does
 * nothing, which serves followers that have none.
 */
interface BodyHook {

  BodyHook NONE = new BodyHook() {};

  /** What makes links by position; null if there are none. */
  default @Nullable Radio radio() {
    return null;
  }

  /** Applies an event if it is one of bodies, and says whether it was. */
  default boolean apply(Event event, long round) {
    return false;
  }

  /** Begins a round, once its events are over, and returns which agent present has each turn. */
  default IntUnaryOperator openRound(long round) {
    return IntUnaryOperator.identity();
  }

  /** Takes up the states that were restored. */
  default void restored(ProgramHost host, AgentStore store) {}

  /** Goes on in mid-round after a restore. */
  default void resumeRound(ProgramHost host) {}

  /** How many turns to take together, of which so many were asked for. */
  default int batchSize(int asked) {
    return asked;
  }

  /**
   * Moves the bodies of some idle agents, given by their places among those present. It wakes any
   * that must take its turn after all.
   */
  default void coast(int[] idle, int count) {}

  /** Brings an agent's links by position up to date, before its state is loaded. */
  default void relink(Node node) {}

  /** Looks at the loaded agent before its turn, and moves it if it is a leader. */
  default void beforeTurn(Node node, ProgramHost host, long round) {}

  /** Looks at the loaded agent after its turn or its sleep. */
  default void afterTurn(Node node, ProgramHost host, long round) {}

  /** Moves the followers among some agents that have had their turns. */
  default void move(List<Node> batch) {}

  /** Every agent has had its turn. */
  default void closeRound() {}

  /** The numbers of a bundle for each other shard: this round's news of bodies, if any. */
  default double[] news() {
    return new double[0];
  }

  /** Reads another shard's {@link #news}. */
  default void hear(DoubleReader news) {}

  /** Leaves a round that is closed, and returns this shard's bodies. */
  default Rows endRound() {
    return Rows.NONE;
  }

  /** Also brings the bodies in the agents' states up to date. */
  default ShardBodies.Saved save(ProgramHost host, AgentStore store) {
    return ShardBodies.Saved.EMPTY;
  }
}
