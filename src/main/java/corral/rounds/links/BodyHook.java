package corral.rounds.links;

import corral.rounds.AgentStore;
import corral.rounds.DoubleReader;
import corral.rounds.ProgramHost;
import corral.rounds.Rows;
import java.util.List;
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

  /** Begins a round's turns, once its events are over, and returns their order. */
  default List<Node> openRound(List<Node> present, long round) {
    return present;
  }

  /** Takes up the states that were restored. */
  default void restored(ProgramHost host, AgentStore store) {}

  /** Goes on in mid-round after a restore. */
  default void resumeRound(ProgramHost host) {}

  /** Whether all that an agent at rest can sense or reach is as it was a round ago. */
  default boolean isCalm(Node node) {
    return true;
  }

  /** Brings an agent's links by position up to date, before its state is loaded. */
  default void relink(Node node) {}

  /** Looks at the loaded agent before its turn, and moves it if it is a leader. */
  default void beforeTurn(Node node, ProgramHost host, long round) {}

  /** Moves the loaded follower, after its turn or its sleep, and says whether it rests. */
  default boolean afterTurn(Node node, ProgramHost host, long round) {
    return true;
  }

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

  default ShardBodies.Saved save() {
    return ShardBodies.Saved.EMPTY;
  }
}
