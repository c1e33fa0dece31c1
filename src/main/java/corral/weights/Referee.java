package corral.weights;

import org.jspecify.annotations.Nullable;

/**
 * The monitor's part in a distributed method: it reads each iteration's reports, and says when to
 * stop. It makes the weights from them too. Followers may run only a few iterations ahead of it,
 * and then wait.
 */
public interface Referee {
  /** The memory before the first iteration. It is checkpointed; the referee's fields are not. */
  double[] initialMemory();

  /**
   * Judges one iteration. Called once for each, in order, from 1.
   *
   * @param reports every follower's report, one after another
   * @param memory updated in place
   */
  Ruling judge(int iteration, double[] reports, double[] memory);

  /** The figures to publish, if any, and the outcome if this iteration is the last. */
  record Ruling(@Nullable Iteration figures, @Nullable Weighting outcome) {}
}
