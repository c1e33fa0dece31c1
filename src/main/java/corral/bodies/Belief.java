package corral.bodies;

import org.jspecify.annotations.Nullable;

/**
 * What a follower believes of the leaders in a round. Its arrays are never changed.
 *
 * @param mean its estimate. Without one, or with one that is not finite, it only gives way
 * @param now each leader at the end of the round, if the protocol tells of each
 * @param before the same at its start, if any moves
 */
public record Belief(
    double @Nullable [] mean, @Nullable LeaderStates now, @Nullable LeaderStates before) {
  public static Belief of(double @Nullable [] mean) {
    return new Belief(mean, null, null);
  }

  /** Whether it holds for later rounds too, until the follower hears something new. */
  public boolean lasts() {
    return before == null;
  }
}
