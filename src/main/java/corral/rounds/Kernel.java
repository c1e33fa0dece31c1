package corral.rounds;

/**
 * A program's followers' step as one loop over a shard's arrays. It must give the bits that the
 * program's own step gives, in which every follower sends a full message to all its out-neighbours.
 */
public interface Kernel {
  /** The arrays of one round. Messages and reports lie one after another, by member. */
  record Round(Wiring wiring, AgentStore store, double[] heard, double[] said, double[] reports) {}

  /** Steps the followers {@code members[from]} up to {@code members[to]}. */
  void step(Round round, int[] members, int from, int to);
}
