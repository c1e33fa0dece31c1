package corral.protocol;

import corral.plugin.Inbox;
import corral.plugin.Layout;
import corral.plugin.Outbox;
import corral.plugin.Scalar;
import corral.plugin.Vector;

/**
 * Push-sum on links that lose and delay messages: Hadjicostis, Vaidya and Domínguez-García's robust
 * ratio consensus. A message is the running total of all mass that the sender has put out, and the
 * receiver takes the difference from the newest total it had, so any later message makes good a
 * lost one. A leader's total is simply (its position, 1).
 *
 * <p>Totals grow without bound while their differences must stay exact, so each is the sum of two
 * doubles, the second holding what rounding took from the first.
 *
 * <p>A follower that hears nothing for some rounds is left with almost no z, and a leader's move
 * divided by that would throw it any distance. So it keeps its last x while z is far below its
 * running mean. No mass changes, and so neither does the limit.
 */
final class RobustPushSumAgent extends RatioAgent {
  /** The share of its usual z below which a follower keeps its last x. */
  static final double FLOOR = 0.5;

  /** The newest z's share in the usual one. */
  static final double MEMORY = 1.0 / 16;

  /** What all agents are told. */
  record Told(int dimension, int maxDelay, long seed, double[] centre) {}

  /** A running total of mass, as its leading doubles and what rounding took from them. */
  private static final class Total {
    final Mass high;
    final Mass low;
    final Vector both;

    Total(Layout layout, int dimension) {
      high = new Mass(layout, dimension);
      low = new Mass(layout, dimension);
      both = layout.from(high.y);
    }

    /** Knuth's error-free sum, and then a renormalisation of the pair. */
    void add(Vector mass) {
      for (int at = 0; at < mass.length(); at++) {
        double before = high.both.get(at);
        double sum = before + mass.get(at);
        double taken = sum - before;
        double rest = (before - (sum - taken)) + (mass.get(at) - taken) + low.both.get(at);
        high.both.set(at, sum + rest);
        low.both.set(at, rest - (high.both.get(at) - sum));
      }
    }
  }

  private final Scalar usualZ = state.scalar();
  private final Total total;
  private final LossyLink link;
  private final Total leaderTotal;

  RobustPushSumAgent(Told told) {
    super(told.dimension(), told.centre());
    total = new Total(state, told.dimension());
    link = new LossyLink(new LinkFate(told.maxDelay(), told.seed()), messageSize());
    leaderTotal = new Total(new Layout(), told.dimension());
    leaderTotal.high.z.set(1);
  }

  @Override
  void lead(long round, LeaderPath path, Outbox outbox) {
    path.locate(round + 1, leaderTotal.high.y);
    centre.subtractFrom(leaderTotal.high);
    outbox.send(leaderTotal.both);
  }

  @Override
  void join(double[] losses, Inbox inbox, Outbox outbox) {
    for (int at = 0; at < inbox.size(); at++) {
      loadLink(link.fields, at);
      link.open(losses[at]);
    }
  }

  @Override
  void follow(long round, Inbox inbox, Outbox outbox) {
    mass.both.fill(0);
    mass.both.addScaled(1, kept.both);
    for (int at = 0; at < inbox.size(); at++) {
      loadLink(link.fields, at);
      Vector arrived = link.deliver(round, inbox, at);
      if (arrived != null) {
        addGrowth(inbox.weight(at), link.newest, arrived);
        link.newest.set(arrived);
      }
    }
    takeRatio(Math.max(Mass.LEAST_Z, FLOOR * usualZ.get()));
    usualZ.add(MEMORY * (Math.abs(mass.z.get()) - usualZ.get()));
    total.add(mass.both);
    outbox.send(total.both);
  }

  /** Adds to the round's mass a link's share of what its sender's total has grown by. */
  private void addGrowth(double weight, Vector before, Vector now) {
    int size = mass.both.length();
    for (int high = 0, low = size; high < size; high++, low++) {
      mass.both.add(
          high, weight * ((now.get(high) - before.get(high)) + (now.get(low) - before.get(low))));
    }
  }

  @Override
  int linkSize() {
    return link.fields.size();
  }

  @Override
  public int messageSize() {
    return total.both.length();
  }
}
