package corral.rounds.links;

import corral.plugin.Vector;
import corral.rounds.AgentStore;
import corral.rounds.DoubleReader;
import corral.rounds.DoubleWriter;
import corral.rounds.ProgramHost;
import corral.rounds.Rows;
import corral.rounds.StateLayout;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The agents of one shard, and what each {@link Event} does to them. */
final class Nodes {
  final Footprint footprint = new Footprint();

  final Idlers idlers = new Idlers();
  private final AgentStore store;
  private final BitSet taken = new BitSet();
  private @Nullable Node[] byNumber = {};

  /** How many local indices have ever been used, and one below which none is free. */
  private int localIndices;

  private int firstFree;

  /** Those that take turns, and the followers' numbers among them; both hold until a round. */
  private List<Node> present = List.of();

  private int[] followers = {};
  private int[] numbers = {};
  private long listedUntil = -1;

  Nodes(AgentStore store, int localIndices, DoubleReader saved) {
    this.store = store;
    this.localIndices = localIndices;
    while (saved.hasNext()) {
      add(Node.read(saved, footprint));
    }
  }

  double[] save() {
    DoubleWriter packed = new DoubleWriter();
    all().forEach(node -> node.write(packed));
    return packed.toArray();
  }

  int localIndices() {
    return localIndices;
  }

  Stream<Node> all() {
    return Arrays.stream(byNumber).filter(Objects::nonNull);
  }

  /** The agent of a number, if it is in this shard. */
  @Nullable Node get(int number) {
    return number >= 0 && number < byNumber.length ? byNumber[number] : null;
  }

  /** Something has happened to an agent, if it is here. */
  void wake(@Nullable Node node) {
    if (node != null) {
      idlers.wake(node.number);
    }
  }

  /** The receiving end of the link on which a message travels, if it is here. */
  @Nullable Link linkOf(SentMessage sentMessage, int receiver) {
    Node node = get(receiver);
    return node == null ? null : node.in.find(sentMessage.sender(), sentMessage.sent());
  }

  /** Those that take turns in a round, in rising order of number. */
  List<Node> present(long round) {
    if (round > listedUntil) {
      present = all().filter(node -> node.firstTurn <= round).toList();
      numbers = present.stream().mapToInt(node -> node.number).toArray();
      followers =
          present.stream().filter(node -> !node.leader).mapToInt(node -> node.number).toArray();
      for (int at = 0, row = 0; at < numbers.length; at++) {
        Node node = present.get(at);
        node.bodyRow = at;
        node.row = node.leader ? -1 : row++;
      }
      listedUntil = all().anyMatch(node -> node.firstTurn > round) ? round : Link.NEVER;
    }
    return present;
  }

  /** The numbers of those last found to be {@link #present}. */
  int[] numbers() {
    return numbers;
  }

  /** The followers among those last found to be {@link #present}. */
  int[] followers() {
    return followers;
  }

  /** Some fields of all those last found to be {@link #present}. */
  Rows gather(ProgramHost host, Vector fields) {
    return Rows.gather(numbers, row -> present.get(row).localIndex, store, host, fields);
  }

  /** Applies the part of an event that concerns this shard's agents. */
  void apply(Event event, long round, ProgramHost host) {
    Node node = get(event.agent());
    Node peer = get(event.peer());
    wake(node);
    wake(peer);
    switch (event.kind()) {
      case JOIN -> join(event, host);
      case LINK -> {
        LinkProperties linkProperties = LinkProperties.read(new DoubleReader(event.data()));
        if (node != null) {
          node.out.open(event.peer(), linkProperties, round);
        }
        if (peer != null) {
          peer.in.open(event.agent(), linkProperties, round);
        }
      }
      case CLOSE_IN -> {
        if (peer != null) {
          peer.in.close(event.agent(), round);
        }
      }
      default -> {
        if (node != null) {
          applyTo(node, event, round, host);
        }
      }
    }
  }

  private void applyTo(Node node, Event event, long round, ProgramHost host) {
    switch (event.kind()) {
      case MOVE ->
          store.update(
              node.localIndex,
              (localIndex, state) -> {
                host.load(state);
                host.move(event.data());
                return state;
              });
      case CLOSE_OUT -> node.out.close(event.peer(), round);
      case LEAVE -> node.leaving = true;
      case MUTE -> node.mute = true;
      case REMOVE -> remove(node);
      case FAILURE -> node.noticedFailure = true;
      case FORMER_LEADERS -> node.learnFormerLeaders(event.data());
      default -> throw new IllegalArgumentException(event.kind().name());
    }
  }

  private void join(Event event, ProgramHost host) {
    DoubleReader data = new DoubleReader(event.data());
    long firstTurn = data.nextLong();
    double[] initialValues = data.rest();
    firstFree = taken.nextClearBit(firstFree);
    add(
        new Node(
            event.agent(), firstFree, StateLayout.isLeader(initialValues), firstTurn, footprint));
    store.update(firstFree, (localIndex, none) -> host.open(initialValues, 0, 0));
  }

  private void add(Node node) {
    if (node.number >= byNumber.length) {
      byNumber = Arrays.copyOf(byNumber, node.number + node.number / 2 + 1);
      idlers.makeRoom(byNumber.length);
    }
    byNumber[node.number] = node;
    wake(node);
    footprint.agents++;
    taken.set(node.localIndex);
    localIndices = Math.max(localIndices, node.localIndex + 1);
    listedUntil = -1;
  }

  private void remove(Node node) {
    byNumber[node.number] = null;
    footprint.agents--;
    footprint.linkEnds -= node.in.size() + node.out.size();
    footprint.deliveries -= node.overheard.size();
    taken.clear(node.localIndex);
    firstFree = Math.min(firstFree, node.localIndex);
    store.remove(node.localIndex);
    listedUntil = -1;
  }
}
