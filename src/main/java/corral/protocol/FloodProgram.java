package corral.protocol;

import corral.bodies.LeaderNews;
import corral.plugin.AgentView;
import corral.plugin.Inbox;
import corral.plugin.Outbox;
import corral.plugin.Scalar;
import corral.plugin.Vector;
import corral.rounds.OwnProgram;

/**
 * A follower of {@code flood} keeps the newest entry that it has heard for each leader, sends that
 * table, and takes x as the mean of its entries. Its signal is how many it has.
 *
 * <p>An entry is a version and a state, and for bodies perhaps a motion. The version is the round
 * in which the leader's message could first be heard; negated, it says that the leader has not
 * counted since then; 0 is no news. Versions stop rising once no leader can have anything new to
 * say, so tables then stop changing.
 */
final class FloodProgram implements OwnProgram {
  private final AgentView agent;
  private final int entrySize;
  private final double lastVersion;
  private final Scalar count;

  /** It is the last field, so that it can grow when leaders join a live run. */
  private final Vector table;

  private final Vector message;
  private final double[] motion;
  private final double[] told;

  FloodProgram(AgentView agent, int leaderRoom, double lastVersion, boolean withMotion) {
    this.agent = agent;
    this.lastVersion = lastVersion;
    motion = new double[withMotion ? LeaderNews.motionSize(agent.dimension()) : 0];
    entrySize = 1 + agent.dimension() + motion.length;
    told = new double[entrySize - 1];
    count = agent.memory().scalar();
    table = agent.memory().vector(leaderRoom * entrySize);
    message = agent.message().vector(table.length());
  }

  @Override
  public void lead(long round, Outbox outbox) {
    int entry = agent.rank() * entrySize;
    message.fill(0);
    message.set(entry, Math.min((double) (round + 1), lastVersion));
    message.slice(entry + 1, agent.dimension()).set(agent.position());
    message.slice(entry + 1 + agent.dimension(), motion.length).copyFrom(motion, 0);
    outbox.send(message);
  }

  @Override
  public void setMotion(double[] next) {
    System.arraycopy(next, 0, motion, 0, motion.length);
  }

  @Override
  public boolean tellLeaders(long round, LeaderNews news) {
    if (motion.length == 0) {
      return false;
    }
    news.clear(table.length() / entrySize);
    for (int entry = 0; entry < table.length(); entry += entrySize) {
      if (table.get(entry) > 0) {
        for (int at = 0; at < told.length; at++) {
          told[at] = table.get(entry + 1 + at);
        }
        news.add(entry / entrySize, told, (double) round - table.get(entry));
      }
    }
    return true;
  }

  @Override
  public void follow(long round, Inbox inbox, Outbox outbox) {
    boolean news = inbox.formerLeaders().length > 0;
    for (int rank : inbox.formerLeaders()) {
      table.set(rank * entrySize, (double) -(round + 1));
    }
    for (int link = inbox.next(-1); link >= 0; link = inbox.next(link)) {
      inbox.read(link, message);
      merge();
      news = true;
    }
    if (news) {
      average();
    }
    if (round > 0) {
      outbox.send(table);
    }
  }

  /**
   * Keeps the newer of each pair of entries; of equals, the one that says that the leader has gone.
   */
  private void merge() {
    for (int entry = 0; entry < table.length(); entry += entrySize) {
      double version = message.get(entry);
      double own = Math.abs(table.get(entry));
      if (version > own || (version < 0 && -version >= own)) {
        for (int at = entry; at < entry + entrySize; at++) {
          table.set(at, message.get(at));
        }
      }
    }
  }

  private void average() {
    Vector x = agent.position();
    int counted = 0;
    for (int entry = 0; entry < table.length(); entry += entrySize) {
      if (table.get(entry) > 0) {
        for (int axis = 0; axis < x.length(); axis++) {
          x.set(axis, (counted == 0 ? 0 : x.get(axis)) + table.get(entry + 1 + axis));
        }
        counted++;
      }
    }
    for (int axis = 0; counted > 0 && axis < x.length(); axis++) {
      x.set(axis, x.get(axis) / counted);
    }
    count.set(counted);
  }

  @Override
  public int signals() {
    return 1;
  }

  @Override
  public boolean restsWhenAlone() {
    return true;
  }

  @Override
  public boolean merges() {
    return true;
  }
}
