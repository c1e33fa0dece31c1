package corral.rounds;

import corral.plugin.Inbox;
import corral.plugin.Outbox;
import corral.plugin.Vector;

/**
 * What every agent does in a round, in the manner of a Pregel vertex program.
 *
 * <p>An agent sees its own state and what its in-neighbours sent in the round before, and nothing
 * else. The engine stores each state as an array, to whose numbers the program gives names with a
 * {@link Layout}. One instance serves many agents in turn on one thread, so its other fields may
 * hold settings and scratch space only.
 *
 * <p>A step must be a pure function of the state and the inbox, to the bit: after a failure it is
 * run again, perhaps on another machine. The order of the fields is part of the savepoint format.
 */
public interface AgentProgram {
  /** How many numbers a message holds. */
  int messageSize();

  /** The fields that a follower reports to the monitor after its step. */
  Vector report();

  /** Followers report after round 0 and after every so many rounds: one iteration. */
  default int roundsPerReport() {
    return 1;
  }

  /**
   * Leaders send nothing after this round, so the engine may stop stepping them: Pregel's vote to
   * halt.
   */
  default long leadersSilentAfter() {
    return Long.MAX_VALUE;
  }

  /** Points the program's fields at an agent's state. */
  void load(double[] state);

  /**
   * Round 0: makes, loads and returns an agent's state, from its briefing, which is what it is told
   * about itself. It may send.
   */
  double[] start(double[] briefing, Inbox inbox, Outbox outbox);

  /** Round 1 and on: updates the loaded state, and may send. */
  void step(long round, Inbox inbox, Outbox outbox);

  /** Hands the loaded follower what a live leader sent it, just before its step. */
  default void receive(Vector message) {
    throw new UnsupportedOperationException("this program has no live leaders");
  }
}
