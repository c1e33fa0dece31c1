package corral.protocol;

import corral.plugin.Inbox;
import corral.plugin.Layout;
import corral.plugin.Scalar;
import corral.plugin.Vector;
import corral.scenario.LinkSettings;
import corral.scenario.Network;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The receiving end of a link that loses and delays messages. Its fields live in the receiver's
 * state. A message that a newer one has overtaken is dropped.
 */
final class LossyLink {
  final Layout fields = new Layout();
  private final Scalar loss = fields.scalar();

  /** The round in which the newest message to have been taken was sent. */
  private final Scalar newestRound = fields.scalar();

  /** That message; its taker keeps it here. */
  final Vector newest;

  /** The messages in the air, in a ring by round. One that begins with NaN was never sent. */
  private final Vector[] air;

  private final LinkFate fate;

  LossyLink(LinkFate fate, int messageSize) {
    this.fate = fate;
    newest = fields.vector(messageSize);
    air = new Vector[fate.maxDelay() + 1];
    Arrays.setAll(air, slot -> fields.vector(messageSize));
  }

  /** The bytes that all of a network's links take. */
  static long bytes(Network network, LinkSettings links, int messageSize) {
    return Double.BYTES * (2 + (links.maxDelay() + 2L) * messageSize) * network.graph().edgeCount();
  }

  void open(double chanceOfLoss) {
    loss.set(chanceOfLoss);
    newestRound.set(-1);
  }

  /**
   * Puts the link's message of the round before in the air, and returns the newest that lands now.
   */
  @Nullable Vector deliver(long round, Inbox inbox, int link) {
    long latest = round - 1;
    inbox.read(link, slot(latest));
    if (!inbox.has(link)) {
      slot(latest).set(0, Double.NaN);
    }
    long key = fate.link(inbox.sender(link), inbox.self());
    long oldest = Math.max(round - air.length, (long) newestRound.get() + 1);
    for (long sent = latest; sent >= oldest; sent--) {
      if (fate.delay(key, sent, loss.get()) <= latest - sent && !Double.isNaN(slot(sent).get(0))) {
        newestRound.set((double) sent);
        return slot(sent);
      }
    }
    return null;
  }

  private Vector slot(long round) {
    return air[Math.floorMod(round, air.length)];
  }
}
