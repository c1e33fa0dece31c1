package corral.rounds;

/**
 * One round of a program's followers, straight on a shard's arrays. It must give the bits that the
 * program's own step gives, in which every follower sends a full message to all its out-neighbours.
 */
public interface Kernel extends AgentStore.Step {
  /** What a kernel works on. Messages and reports lie one after another, by member. */
  record Round(
      long number, Wiring wiring, Losses losses, double[] heard, double[] said, double[] reports) {}

  /** Makes a round's kernel. */
  interface Factory {
    Kernel of(Round round);
  }

  /** Where a member's state would begin if all were followers', and lay one after another. */
  int offset(int member);

  /** Steps a follower whose state begins at the given place in an array. */
  void step(int member, double[] states, int at);

  @Override
  default double[] apply(int member, double[] state) {
    step(member, state, 0);
    return state;
  }
}
