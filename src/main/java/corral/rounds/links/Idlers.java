package corral.rounds.links;

import java.util.Arrays;

/**
 * Which of a shard's agents would only take their last turns over again. It is kept in arrays by
 * agent number, so that a round need not touch an idle agent at all. It is never stored.
 */
final class Idlers {
  /** The round before which each stays idle, unless something happens to it. */
  private long[] until = {};

  /** How many listen to each. */
  private int[] audiences = {};

  void makeRoom(int numbers) {
    until = Arrays.copyOf(until, numbers);
    audiences = Arrays.copyOf(audiences, numbers);
  }

  boolean isIdle(int number, long round) {
    return round < until[number];
  }

  void rest(int number, long before) {
    until[number] = before;
  }

  /** Has an agent take its next turn. */
  void wake(int number) {
    until[number] = 0;
  }

  int audience(int number) {
    return audiences[number];
  }

  void setAudience(int number, int audience) {
    audiences[number] = audience;
  }
}
