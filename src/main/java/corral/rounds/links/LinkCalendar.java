package corral.rounds.links;

import corral.scenario.Schedule;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * Which of an agent's links out are up. A calendar of their switches saves looking at the others.
 */
final class LinkCalendar {
  private static final int[] NONE = {};

  private final Links out;

  /**
   * In rising order, a number for each switch: its {@link Schedule#counted} round in the upper
   * half, and below that twice the link's number, plus 1 if the link comes up.
   */
  private long[] calendar = {};

  private int next;

  /** The round in which all links must be looked at again, and that of any change. */
  private long lookAt;

  private long earliest;
  private int count;

  LinkCalendar(Links out) {
    this.out = out;
  }

  /** The links have been numbered anew. */
  void renumbered() {
    LongStream.Builder switches = LongStream.builder();
    for (int at = 0; at < out.size(); at++) {
      Schedule schedule = out.get(at).linkProperties.schedule();
      int[] bounds = schedule == null ? NONE : schedule.bounds();
      for (int bound = 0; bound < bounds.length && bounds[bound] != Schedule.FOREVER; bound++) {
        long isLast = bound % 2;
        switches.add(((bounds[bound] + isLast) << Integer.SIZE) + 2L * at + 1 - isLast);
      }
    }
    calendar = switches.build().toArray();
    Arrays.sort(calendar);
    lookAgain();
  }

  /** Something other than its schedule may have switched a link. */
  void lookAgain() {
    lookAt = 0;
    earliest = 0;
  }

  /** The first round in which they may not be as they were last found. */
  long holdUntil() {
    return earliest;
  }

  /** Whether they are in a round as they were last found. */
  boolean hold(long round) {
    return round < earliest;
  }

  /**
   * Finds the links that carry what is sent in a round, and so arrives in the next. None does if
   * the agent is {@code mute}.
   */
  void find(long round, int period, boolean mute) {
    long counted = Schedule.counted(round + 1, period);
    if (mute || round >= lookAt) {
      count = 0;
      for (int at = 0; at < out.size(); at++) {
        out.get(at).up = false;
        set(at, !mute && out.get(at).carries(round + 1, period));
      }
      // No link has this number, so the search ends between two rounds.
      next = -1 - Arrays.binarySearch(calendar, (counted << Integer.SIZE) + Integer.MAX_VALUE);
      lookAt = period == 0 ? Link.NEVER : round + period + 1 - counted;
    }
    for (; next < calendar.length && roundOf(next) <= counted; next++) {
      int at = (int) calendar[next] / 2;
      set(at, out.get(at).carries(calendar[next] % 2 == 1));
    }
    earliest = next == calendar.length ? lookAt : Math.min(lookAt, round + roundOf(next) - counted);
  }

  private long roundOf(int entry) {
    return calendar[entry] >> Integer.SIZE;
  }

  private void set(int at, boolean up) {
    Link link = out.get(at);
    count += (up ? 1 : 0) - (link.up ? 1 : 0);
    link.up = up;
    out.active.set(at, up || link.isGone());
  }

  int count() {
    return count;
  }

  /** The sum of their given weights. */
  double weight() {
    double sum = 0;
    for (int at = out.active.nextSetBit(0); at >= 0; at = out.active.nextSetBit(at + 1)) {
      sum += out.get(at).up ? out.get(at).weight : 0;
    }
    return sum;
  }
}
