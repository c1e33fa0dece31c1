package corral.rounds.links;

import static java.util.Objects.requireNonNull;

import corral.rounds.DoubleReader;
import corral.rounds.DoubleWriter;
import corral.rounds.SplitMix;
import corral.scenario.LinkSettings;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The messages on their way. Whether one is lost, and how late it is, is settled when it is sent.
 * It then waits at its receiver's shard for the round in which it lands.
 */
final class InFlightMessages {
  /** In a bundle, opens a message. Its deliveries follow, and each opens with a receiver. */
  private static final int SENT_MESSAGE = -1;

  private static final long LOST = -1;

  /**
   * Opens a {@link Radio.News} of a link, which its receiver must have before the messages on it.
   */
  private static final int NEWS = -2;

  private final Nodes nodes;
  private final LinkSettings links;
  private final int shard;

  /** A ring, by the round of landing. */
  private final List<List<Delivery>> due;

  /** For each round of the ring, the contents of the late messages that first go there. */
  private final long[] lateBytes;

  private @Nullable SentMessage lastLate;

  /** The deliveries in this round's bundles. */
  private long bundled;

  private final Footprint footprint;
  private final Map<Integer, Bundle> bundles = new TreeMap<>();

  /** A message with no link is overheard. In a bundle its weight is NaN. */
  private record Delivery(
      Node receiver, @Nullable Link link, SentMessage sentMessage, double weight) {
    @SuppressWarnings("ReferenceEquality") // A number may have gone to another agent.
    void land(Nodes nodes) {
      if (link == null && nodes.get(receiver.number) == receiver) {
        receiver.overheard.add(sentMessage);
        nodes.footprint.deliveries++;
      } else if (link != null) {
        link.land(sentMessage, weight);
      }
      nodes.wake(receiver);
    }
  }

  /** Deliveries as numbers. A message that is on several links in a row is written once. */
  private static final class Bundle {
    final DoubleWriter packed = new DoubleWriter();
    private @Nullable SentMessage last;

    @SuppressWarnings("ReferenceEquality") // One message is one object.
    void add(SentMessage sentMessage, int receiver, long lands, double weight) {
      if (sentMessage != last) {
        last = sentMessage;
        packed
            .add(SENT_MESSAGE)
            .add(sentMessage.sender())
            .add(sentMessage.sent())
            .addArray(sentMessage.numbers());
      }
      packed.add(receiver).add(lands).add(weight);
    }
  }

  InFlightMessages(Nodes nodes, LinkSettings links, int shard) {
    this.nodes = nodes;
    this.links = links;
    this.shard = shard;
    due = Stream.<List<Delivery>>generate(ArrayList::new).limit(links.maxDelay() + 1L).toList();
    lateBytes = new long[due.size()];
    footprint = nodes.footprint;
  }

  /** Puts a message on a link that is up. */
  void send(Link link, SentMessage sentMessage, double weight) {
    long lands = landing(sentMessage, link.peer, link.linkProperties.loss());
    if (lands == LOST) {
      return;
    }
    // The far end of a new link by position comes with the bundle, in any shard.
    if (link.linkProperties.shard() != shard
        || (link.since == sentMessage.sent() && link.linkProperties.byPosition())) {
      bundle(link.linkProperties.shard(), sentMessage, link.peer, lands, weight);
      return;
    }
    if (link.far == null) {
      link.far = nodes.linkOf(sentMessage, link.peer);
    }
    if (link.far != null) {
      post(lands, new Delivery(link.far.owner.agent, link.far, sentMessage, weight));
    }
  }

  /** Sends a message to a receiver in some shard, with which it has no link. */
  void overhear(int receiver, int itsShard, SentMessage sentMessage) {
    long lands = landing(sentMessage, receiver, links.loss());
    if (lands != LOST && itsShard != shard) {
      bundle(itsShard, sentMessage, receiver, lands, Double.NaN);
    } else if (lands != LOST) {
      post(lands, new Delivery(requireNonNull(nodes.get(receiver)), null, sentMessage, Double.NaN));
    }
  }

  /** Whether all that is sent with some chance of loss lands in the next round. */
  boolean isSure(double loss) {
    return loss == 0 && links.maxDelay() == 0;
  }

  private long landing(SentMessage sentMessage, int receiver, double loss) {
    if (isSure(loss)) {
      return sentMessage.sent() + 1;
    }
    long draw =
        SplitMix.draw(
            SplitMix.key(links.seed(), sentMessage.sender(), receiver), sentMessage.sent());
    return SplitMix.fraction(draw) < loss
        ? LOST
        : sentMessage.sent() + 1 + Math.floorMod(SplitMix.mix(draw), due.size());
  }

  /** Tells a link's receiver, before the next round, what has become of the link. */
  void tell(Link link, Radio.News news, long round) {
    DoubleWriter packed = bundleFor(link.linkProperties.shard()).packed.add(NEWS);
    news.write(packed, link, round);
  }

  private Bundle bundleFor(int other) {
    return bundles.computeIfAbsent(other, key -> new Bundle());
  }

  private void bundle(int other, SentMessage sentMessage, int receiver, long lands, double weight) {
    bundleFor(other).add(sentMessage, receiver, lands, weight);
    bundled++;
    footprint.deliveries++;
  }

  @SuppressWarnings("ReferenceEquality") // One message is one object.
  private void post(long lands, Delivery delivery) {
    int slot = Math.floorMod(lands, due.size());
    due.get(slot).add(delivery);
    footprint.deliveries++;
    SentMessage sentMessage = delivery.sentMessage();
    if (due.size() > 1 && sentMessage != lastLate) {
      lastLate = sentMessage;
      long bytes = Footprint.sentMessageBytes(sentMessage.numbers().length);
      lateBytes[slot] += bytes;
      footprint.lateBytes += bytes;
    }
  }

  private void empty(int slot) {
    footprint.deliveries -= due.get(slot).size();
    footprint.lateBytes -= lateBytes[slot];
    due.get(slot).clear();
    lateBytes[slot] = 0;
  }

  /** Takes in another shard's bundle, or what {@link #save} wrote. */
  void hear(DoubleReader bundle) {
    SentMessage sentMessage = null;
    while (bundle.hasNext()) {
      int receiver = bundle.nextInt();
      if (receiver == NEWS) {
        Radio.News.apply(bundle, nodes);
        continue;
      }
      if (receiver == SENT_MESSAGE) {
        sentMessage = new SentMessage(bundle.nextInt(), bundle.nextLong(), bundle.nextArray());
        continue;
      }
      long lands = bundle.nextLong();
      Delivery delivery = address(requireNonNull(sentMessage), receiver, bundle.next());
      if (delivery != null && lands < 0) {
        delivery.land(nodes);
      } else if (delivery != null) {
        post(lands, delivery);
      }
    }
  }

  /** Null if the receiver, or its link, has gone. */
  private @Nullable Delivery address(SentMessage sentMessage, int number, double weight) {
    Node receiver = nodes.get(number);
    if (receiver == null) {
      return null;
    }
    Link link = Double.isNaN(weight) ? null : nodes.linkOf(sentMessage, number);
    return link != null || Double.isNaN(weight)
        ? new Delivery(receiver, link, sentMessage, weight)
        : null;
  }

  /** Lands what is due in a round. */
  void land(long round) {
    int slot = Math.floorMod(round, due.size());
    for (Delivery delivery : due.get(slot)) {
      delivery.land(nodes);
    }
    empty(slot);
  }

  /** Loses every message that has not been read. */
  void clear() {
    IntStream.range(0, due.size()).forEach(this::empty);
    unread().map(Delivery::link).filter(Objects::nonNull).forEach(link -> link.sentMessage = null);
  }

  private Stream<Delivery> unread() {
    return nodes
        .all()
        .flatMap(
            node ->
                Stream.concat(
                    IntStream.range(0, node.in.size())
                        .mapToObj(node.in::get)
                        .filter(link -> link.sentMessage != null)
                        .map(
                            link ->
                                new Delivery(
                                    node, link, requireNonNull(link.sentMessage), link.weight)),
                    node.overheard.stream()
                        .map(sentMessage -> new Delivery(node, null, sentMessage, Double.NaN))));
  }

  /** What has been sent to each other shard in this round so far. */
  Map<Integer, double[]> bundles() {
    Map<Integer, double[]> copy = new TreeMap<>();
    bundles.forEach((other, bundle) -> copy.put(other, bundle.packed.toArray()));
    return copy;
  }

  /** Ends a round, and takes in this shard's bundle to itself. */
  void endRound() {
    Bundle own = bundles.get(shard);
    bundles.clear();
    footprint.deliveries -= bundled;
    bundled = 0;
    if (own != null) {
      hear(new DoubleReader(own.packed.toArray()));
    }
  }

  /** Goes on with the bundles of a round that was interrupted. */
  void openBundles(Map<Integer, double[]> begun) {
    begun.forEach((other, numbers) -> bundleFor(other).packed.addAll(numbers));
  }

  /** Every message that is in flight or unread, each written once however many links it is on. */
  @SuppressWarnings("ReferenceEquality") // A number may have gone to another agent.
  double[] save() {
    IdentityHashMap<SentMessage, List<Consumer<Bundle>>> bySentMessage = new IdentityHashMap<>();
    BiConsumer<Delivery, Integer> note =
        (each, lands) ->
            bySentMessage
                .computeIfAbsent(each.sentMessage(), sentMessage -> new ArrayList<>())
                .add(
                    bundle ->
                        bundle.add(
                            each.sentMessage(), each.receiver().number, lands, each.weight()));
    for (int slot = 0; slot < due.size(); slot++) {
      for (Delivery delivery : due.get(slot)) {
        if (nodes.get(delivery.receiver().number) == delivery.receiver()) {
          note.accept(delivery, slot);
        }
      }
    }
    unread().forEach(delivery -> note.accept(delivery, -1));
    Bundle saved = new Bundle();
    bySentMessage
        .values()
        .forEach(deliveries -> deliveries.forEach(delivery -> delivery.accept(saved)));
    return saved.packed.toArray();
  }
}
