package corral.rounds;

import corral.bodies.LeaderNews;
import corral.plugin.ProtocolPlugin;
import org.jspecify.annotations.Nullable;

/**
 * The program of one of Corral's own protocols. It sees what a user's sees, and can tell the engine
 * a little more. It is trusted to fill a message before it sends it.
 */
public interface OwnProgram extends ProtocolPlugin.Program {
  /** How many numbers at the start of its memory a follower reports, for the stopping rule. */
  int signals();

  /** See {@link AgentProgram#leadersSilentAfter}. */
  default long leadersSilentAfter() {
    return Long.MAX_VALUE;
  }

  /** Takes what the leader whose turn comes next says of its motion. */
  default void setMotion(double[] motion) {}

  /** Fills in what the loaded follower has heard of each leader, and says whether it does. */
  default boolean tellLeaders(long round, LeaderNews news) {
    return false;
  }

  /** See {@link AgentProgram#kernel}. */
  default Kernel.@Nullable Factory kernel() {
    return null;
  }

  /**
   * Whether a follower's turn changes nothing when it has no message, no news and no listener, and
   * had none in the turn before. The engine may then leave it out.
   */
  default boolean restsWhenAlone() {
    return false;
  }

  /**
   * Whether a follower only merges messages, with no regard to their links or order, so that one
   * which it has read or said before changes nothing. The engine may then count such a message
   * without delivering it, and needs no link for one that is only overheard. Without news, it says
   * the same again.
   */
  default boolean merges() {
    return false;
  }
}
