package corral.rounds.links;

import corral.plugin.Outbox;
import corral.plugin.Vector;
import corral.rounds.Traffic;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An agent's links out. It holds what the agent says until the end of its turn, and counts it. */
final class LinkOutbox implements Outbox {
  private Node node = new Node(-1, -1, false, 0, new Footprint());
  private Shares shares = Shares.NONE;
  private long round;
  private int messageSize;
  private @Nullable SentMessage forAll;
  private boolean spoke;
  private final InFlightMessages inFlight;
  private final @Nullable Radio radio;
  private final @Nullable LastSentCache lastSent;
  private long messageCount;
  private long numberCount;

  /** {@code lastSent} are for a program that merges. */
  LinkOutbox(InFlightMessages inFlight, @Nullable Radio radio, @Nullable LastSentCache lastSent) {
    this.inFlight = inFlight;
    this.radio = radio;
    this.lastSent = lastSent;
  }

  void moveTo(Node next, long now, int size, Shares split) {
    node = next;
    round = now;
    messageSize = size;
    shares = split;
    forAll = null;
    spoke = false;
  }

  /** The share that a follower keeps, unless the weights are {@link Shares#FIXED}. */
  double kept() {
    if (shares == Shares.GIVEN) {
      return Math.max(0, 1 - node.listeners.weight());
    }
    return shares == Shares.NONE || node.leaving ? 0 : equalShare();
  }

  private double equalShare() {
    return 1.0 / Math.max(1, node.listeners.count() + (node.leader || node.leaving ? 0 : 1));
  }

  /** Puts what the agent has said on its links. */
  void dispatch() {
    if (lastSent != null && forAll != null) {
      spread(forAll, lastSent);
      return;
    }
    for (int at = spoke ? next(-1) : -1; at >= 0; at = next(at)) {
      Link link = node.out.get(at);
      SentMessage sentMessage = link.sentMessage != null ? link.sentMessage : forAll;
      link.sentMessage = null;
      if (sentMessage != null && link.up) {
        inFlight.send(link, sentMessage, weightOf(link));
      }
    }
  }

  /** Sends a message that its receivers merge, but not where it can change nothing. */
  private void spread(SentMessage sentMessage, LastSentCache known) {
    if (node.spread == sentMessage.numbers()) {
      return;
    }
    boolean sure = radio == null || radio.overhear(sentMessage, known);
    for (int at = next(-1); at >= 0; at = next(at)) {
      Link link = node.out.get(at);
      if (link.up && !known.knows(link.peer, sentMessage.numbers())) {
        inFlight.send(link, sentMessage, 0);
        sure &= inFlight.isSure(link.linkProperties.loss());
      }
    }
    node.spread = sure ? sentMessage.numbers() : null;
  }

  /** Counts what an idle agent would have said again. */
  void repeat(int audience) {
    messageCount += audience;
    numberCount += (long) audience * messageSize;
  }

  Traffic takeTraffic() {
    Traffic traffic = new Traffic(messageCount, numberCount * Double.BYTES);
    messageCount = 0;
    numberCount = 0;
    return traffic;
  }

  private SentMessage write(Vector message, int listeners) {
    Objects.checkFromIndexSize(0, message.length(), messageSize);
    spoke = true;
    messageCount += listeners;
    numberCount += (long) listeners * message.length();
    return new SentMessage(
        node.number,
        round,
        lastSent == null ? message.toArray() : lastSent.note(node.number, message));
  }

  @Override
  public void send(Vector message, int listeners) {
    forAll = write(message, listeners);
  }

  @Override
  public void sendTo(int link, Vector message) {
    if (isUp(link)) {
      node.out.get(link).sentMessage = write(message, 1);
    }
  }

  @Override
  public int outDegree() {
    return node.out.size();
  }

  @Override
  public int receiver(int link) {
    return node.out.get(link).peer;
  }

  @Override
  public double weight(int link) {
    return weightOf(node.out.get(link));
  }

  private double weightOf(Link link) {
    return shares == Shares.EQUAL || (node.leader && shares != Shares.NONE)
        ? equalShare()
        : link.weight;
  }

  @Override
  public int listeners() {
    return node.listeners.count() + (radio == null ? 0 : radio.overhearers());
  }

  @Override
  public int next(int link) {
    return node.out.active.nextSetBit(link + 1);
  }

  @Override
  public boolean isUp(int link) {
    return node.out.get(link).up;
  }

  @Override
  public boolean isNew(int link) {
    return node.out.get(link).isNew;
  }

  @Override
  public boolean isGone(int link) {
    return node.out.get(link).isGone();
  }

  @Override
  public boolean isLeaving() {
    return node.leaving;
  }
}
