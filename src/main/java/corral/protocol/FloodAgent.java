package corral.protocol;

import corral.plugin.Inbox;
import corral.plugin.Layout;
import corral.plugin.Outbox;
import corral.plugin.Vector;
import corral.rounds.AgentProgram;
import java.util.Arrays;

/**
 * A follower of {@code flood} keeps the newest entry that it has heard for each leader, sends that
 * table, and takes x as the mean of its entries. Its signal is how many it has.
 *
 * <p>An entry is a version and a state. The version is the round in which the leader's message
 * could first be heard; negated, it says that the leader has not counted since then; 0 is no news.
 */
final class FloodAgent extends ChangingAgent {
  /** What all agents are told; {@code slots} is how many leaders a table has room for. */
  record Told(int dimension, int slots, int maxDelay, long seed) {}

  private final Told told;
  private final LinkFate fate;
  private final int entrySize;
  private final Vector table;

  /** What is in the air, merged by the round in which it lands. */
  private final Vector[] late;

  private final Vector heard;

  FloodAgent(Told told) {
    super(told.dimension());
    this.told = told;
    fate = new LinkFate(told.maxDelay(), told.seed());
    entrySize = 1 + told.dimension();
    table = memory.vector(told.slots() * entrySize);
    late = new Vector[told.maxDelay()];
    Arrays.setAll(late, delay -> memory.vector(table.length()));
    heard = new Layout().vector(table.length());
  }

  @Override
  void lead(Outbox outbox) {
    heard.fill(0);
    heard.set(view.slot() * entrySize, (double) (round + 1));
    stateIn(heard, view.slot()).set(x);
    send(heard, outbox);
  }

  @Override
  void alarm(int slot) {
    if (slot >= 0) {
      table.set(slot * entrySize, (double) -(round + 1));
    }
  }

  @Override
  void absorb(Inbox inbox) {
    if (late.length > 0) {
      merge(landingIn(round), table);
    }
    for (int link = 0; link < inbox.size(); link++) {
      if (inbox.has(link) && view.hears(link)) {
        boolean reliable = late.length == 0 && view.loss(link) == 0;
        int delay =
            reliable
                ? 0
                : fate.delay(
                    fate.link(inbox.sender(link), inbox.self()), round - 1, view.loss(link));
        if (delay != LinkFate.LOST) {
          inbox.read(link, heard);
          merge(heard, delay == 0 ? table : landingIn(round + delay));
        }
      }
    }
  }

  @Override
  void follow(boolean sends, Outbox outbox) {
    int count = 0;
    for (int entry = 0; entry < table.length(); entry += entrySize) {
      if (table.get(entry) > 0) {
        for (int axis = 0; axis < x.length(); axis++) {
          x.set(axis, (count == 0 ? 0 : x.get(axis)) + table.get(entry + 1 + axis));
        }
        count++;
      }
    }
    for (int axis = 0; count > 0 && axis < x.length(); axis++) {
      x.set(axis, x.get(axis) / count);
    }
    signal.set(count);
    if (sends && round > 0) {
      send(table, outbox);
    }
  }

  @Override
  void inherit(AgentProgram before, Inbox inbox) {
    FloodAgent old = (FloodAgent) before;
    x.set(old.x);
    table.slice(0, old.table.length()).set(old.table);
    for (int delay = 0; delay < late.length; delay++) {
      late[delay].slice(0, old.table.length()).set(old.late[delay]);
    }
  }

  /**
   * Keeps the newer of each pair of entries; of equals, the one that says that the leader has gone.
   */
  private void merge(Vector news, Vector into) {
    for (int entry = 0; entry < into.length(); entry += entrySize) {
      double version = news.get(entry);
      if (version > Math.abs(into.get(entry))
          || (version < 0 && -version >= Math.abs(into.get(entry)))) {
        for (int at = entry; at < entry + entrySize; at++) {
          into.set(at, news.get(at));
        }
      }
    }
  }

  /** What has already landed from there is older than the table, so it need not be cleared. */
  private Vector landingIn(long when) {
    return late[(int) (when % late.length)];
  }

  private Vector stateIn(Vector entries, int slot) {
    return entries.slice(slot * entrySize + 1, told.dimension());
  }

  private void send(Vector message, Outbox outbox) {
    int listeners = view.listeners();
    if (listeners > 0) {
      outbox.send(message, listeners);
    }
  }

  @Override
  public int messageSize() {
    return table.length();
  }
}
