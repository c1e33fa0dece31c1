package corral.bodies;

import java.util.Arrays;

/**
 * What one follower has heard of each leader, carried forward to the round that is under way. One
 * instance serves follower after follower.
 */
public final class LeaderNews {
  /** News is carried forward for so long at the most, or for {@link #LEAST_ROUNDS}. */
  private static final double MOST_SECONDS = 3;

  private static final double LEAST_ROUNDS = 10;

  /** The leaders at the end of this round, and at its start. */
  private LeaderStates now = LeaderStates.NONE;

  private LeaderStates before = LeaderStates.NONE;
  private boolean anyMoves;
  private Belief last = Belief.of(null);

  private final int dimension;
  private final double mostRounds;

  public LeaderNews(Rules rules) {
    dimension = rules.dimension();
    mostRounds = Math.max(LEAST_ROUNDS, MOST_SECONDS / rules.roundSeconds());
  }

  /** How many numbers a leader tells of its motion: its step, and how old its state is already. */
  public static int motionSize(int dimension) {
    return dimension + 1;
  }

  /** Forgets all leaders, and makes room for so many ranks. */
  public void clear(int ranks) {
    if (now.places().length != 3 * ranks) {
      now = new LeaderStates(new double[3 * ranks]);
      before = new LeaderStates(new double[3 * ranks]);
    }
    Arrays.fill(now.places(), Double.NaN);
    Arrays.fill(before.places(), Double.NaN);
    anyMoves = false;
  }

  /** What a follower with this news and some estimate believes. Equal beliefs are mostly shared. */
  public Belief belief(double[] mean) {
    LeaderStates known = last.now();
    if (anyMoves
        || !last.lasts()
        || known == null
        || !Arrays.equals(known.places(), now.places())
        || !Arrays.equals(last.mean(), mean)) {
      last = new Belief(mean, now.copy(), anyMoves ? before.copy() : null);
    }
    return last;
  }

  /**
   * Adds a leader.
   *
   * @param told its state, and then its motion
   * @param rounds since that could first be heard
   */
  public void add(int rank, double[] told, double rounds) {
    double age = rounds + told[2 * dimension];
    for (int axis = 0; axis < 3; axis++) {
      double state = axis < dimension ? told[axis] : 0;
      double step = axis < dimension ? told[dimension + axis] : 0;
      now.places()[3 * rank + axis] = state + step * Math.min(age, mostRounds);
      before.places()[3 * rank + axis] = state + step * Math.min(age - 1, mostRounds);
      anyMoves |= step != 0 && age - 1 < mostRounds;
    }
  }
}
