package corral.protocol;

import static java.util.Objects.requireNonNull;

import corral.plugin.Inbox;
import corral.plugin.Vector;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An inbox seen through links that lose and delay: each has the newest message that has just
 * landed.
 */
final class UnreliableInbox implements Inbox {
  private final LossyLink link;
  private final BitSet landed = new BitSet();
  private @Nullable Inbox sent;
  private double[] state = {};
  private int offset;

  UnreliableInbox(LinkFate fate, int messageSize) {
    link = new LossyLink(fate, messageSize);
  }

  /** The numbers that a follower keeps for links with these chances of loss. */
  double[] newLinks(double[] losses) {
    state = new double[losses.length * link.fields.size()];
    offset = 0;
    for (int at = 0; at < losses.length; at++) {
      select(at).open(losses[at]);
    }
    return state;
  }

  /**
   * Passes what was sent through a follower's links, whose numbers begin at an offset in its state.
   */
  Inbox deliver(long round, Inbox inbox, double[] follower, int linksAt) {
    sent = inbox;
    state = follower;
    offset = linksAt;
    for (int at = 0; at < inbox.size(); at++) {
      Vector arrived = select(at).deliver(round, inbox, at);
      landed.set(at, arrived != null);
      if (arrived != null) {
        link.newest.set(arrived);
      } else {
        link.newest.fill(0);
      }
    }
    return this;
  }

  private LossyLink select(int at) {
    link.fields.bind(state, offset + at * link.fields.size());
    return link;
  }

  @Override
  public int self() {
    return requireNonNull(sent).self();
  }

  @Override
  public int size() {
    return requireNonNull(sent).size();
  }

  @Override
  public int sender(int at) {
    return requireNonNull(sent).sender(at);
  }

  @Override
  public double weight(int at) {
    return requireNonNull(sent).weight(at);
  }

  @Override
  public boolean has(int at) {
    return landed.get(Objects.checkIndex(at, size()));
  }

  @Override
  public void read(int at, Vector into) {
    into.set(select(Objects.checkIndex(at, size())).newest.slice(0, into.length()));
  }

  @Override
  public void weightedSum(Vector into) {
    into.fill(0);
    for (int at = 0; at < size(); at++) {
      into.addScaled(weight(at), select(at).newest.slice(0, into.length()));
    }
  }
}
