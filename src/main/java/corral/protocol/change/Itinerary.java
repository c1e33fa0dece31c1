package corral.protocol.change;

import corral.scenario.Lifetime;
import corral.scenario.Schedule;
import java.util.List;

/**
 * All that one agent will learn through its own links while the network changes: when each is up,
 * and when it notices that a neighbour has gone. It is the agent's briefing, which {@link
 * LocalView} reads.
 *
 * @param slot a leader's place in {@code flood}'s tables; -1 for a follower
 * @param path its stops, encoded; a follower's is its start
 * @param period the rounds after which its links' schedules repeat, or 0
 * @param in in the order of its inbox
 */
public record Itinerary(
    int slot,
    Stay stay,
    double[] path,
    int period,
    List<Link> in,
    List<Link> out,
    List<Account> accounts,
    List<Alarm> alarms) {
  /** No round of a run is as late as this. */
  public static final long NEVER = 1L << 52;

  /** As a {@link Lifetime}, for a live run, whose rounds may pass the range of an int. */
  public record Stay(long joins, long ends, boolean fails) {
    public static final Stay ALWAYS = new Stay(1, NEVER, false);

    static Stay of(Lifetime lifetime) {
      return new Stay(
          lifetime.joins(), lifetime.stays() ? NEVER : lifetime.ends(), lifetime.fails());
    }
  }

  /**
   * A link, which carries messages in the rounds of its schedule from {@code first} to {@code
   * last}.
   *
   * @param value an in-link's chance of loss, or an out-link's weight
   */
  public record Link(Schedule schedule, long first, long last, double value) {
    public boolean upIn(long round, int period) {
      return round >= first && round <= last && schedule.covers(round, period);
    }
  }

  /**
   * What a leader has given a follower in all, which both keep.
   *
   * @param peer the other's number
   * @param link the leader's out-link or the follower's in-link; -1 if the peer is already silent
   * @param closes the round in which the agent learns that the peer has gone
   * @param given the mass so far; empty for none, or for what the agent already has
   */
  public record Account(int peer, int link, long closes, double[] given) {}

  /**
   * In a round, the agent notices that a follower has failed or, for a {@code slot} from 0, that
   * this leader no longer counts.
   */
  public record Alarm(long round, int slot) {
    public static final int FAILURE = -1;
  }

  /** The briefing for a network of so many dimensions. */
  public double[] briefing(int dimension) {
    return new LocalView(dimension).write(this);
  }
}
