package corral.scenario.generate;

import static java.util.Objects.requireNonNullElse;

import corral.scenario.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * How a generated network changes.
 *
 * @param join the share of followers that join late
 * @param leave the share that leave
 * @param fail the share that fail
 * @param within the last round in which one does so
 * @param down the share of a period's rounds in which each edge among followers is down
 */
public record Churn(double join, double leave, double fail, int within, double down, int period) {
  private static final int USUAL_WITHIN = 50;
  private static final int USUAL_PERIOD = 10;

  /** Half of the default round limit. */
  private static final int MAX_WITHIN = 50_000;

  private static final int MAX_PERIOD = 1_000;

  /** No change. */
  public static final Churn NONE = new Churn(0, 0, 0, USUAL_WITHIN, 0, USUAL_PERIOD);

  public Churn {
    requireShare("--join", join);
    requireShare("--leave", leave);
    requireShare("--fail", fail);
    requireShare("--down", down);
    requireRounds("--within", within, MAX_WITHIN);
    requireRounds("--period", period, MAX_PERIOD);
    if (count(down, period) == period) {
      throw new BadInputException(
          "--down "
              + down
              + " leaves an edge up in none of a period's "
              + period
              + " rounds; lower it, or give a longer --period");
    }
  }

  /** What the command's options ask for, with null for one that is not given. */
  public static Churn of(
      @Nullable Double join,
      @Nullable Double leave,
      @Nullable Double fail,
      @Nullable Integer within,
      @Nullable Double down,
      @Nullable Integer period) {
    if (within != null && join == null && leave == null && fail == null) {
      throw new BadInputException(
          "--within is for --join, --leave and --fail; give one of those too");
    }
    if (period != null && down == null) {
      throw new BadInputException("--period is for --down; give that too");
    }
    return new Churn(
        requireNonNullElse(join, 0.0),
        requireNonNullElse(leave, 0.0),
        requireNonNullElse(fail, 0.0),
        requireNonNullElse(within, USUAL_WITHIN),
        requireNonNullElse(down, 0.0),
        requireNonNullElse(period, USUAL_PERIOD));
  }

  /** A share of a total: the nearest whole number, but at least 1 unless the share is 0. */
  static int count(double share, int total) {
    return share == 0 ? 0 : (int) Math.max(1, Math.round(share * total));
  }

  /** Refuses shares that leave no follower there throughout. */
  void requireRoom(int followers) {
    int changing = count(join, followers) + count(leave, followers) + count(fail, followers);
    if (changing >= followers) {
      throw new BadInputException(
          "--join, --leave and --fail take "
              + changing
              + " of "
              + followers
              + " followers, but at least one must be there throughout; lower them, or add followers");
    }
  }

  private static void requireShare(String option, double share) {
    if (!(share >= 0 && share < 1)) {
      throw new BadInputException(
          option + " must be a share, at least 0 and below 1, but is " + share);
    }
  }

  private static void requireRounds(String option, int rounds, int most) {
    if (rounds < 2 || rounds > most) {
      throw new BadInputException(option + " must be from 2 to " + most + ", but is " + rounds);
    }
  }
}
