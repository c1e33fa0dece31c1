package corral.rounds.links;

import corral.rounds.DoubleReader;
import corral.rounds.DoubleWriter;
import corral.rounds.ProgramHost;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An agent as the link layer knows it: its links, and what it has noticed since its last turn. */
final class Node {
  private static final int[] NONE = {};

  final int number;

  /** Where the store keeps its state. */
  final int localIndex;

  final boolean leader;
  final long firstTurn;
  final Footprint footprint;
  final Links in;
  final Links out;
  final LinkCalendar listeners;

  /** Its row among the shard's bodies; -1 until it is present. */
  int bodyRow = -1;

  /** A follower's row among the reports. */
  int row;

  boolean leaving;
  boolean mute;
  boolean noticedFailure;
  int[] formerLeaders = NONE;

  /** The messages without a link that it has yet to read. */
  final List<SentMessage> overheard = new ArrayList<>(0);

  /** A message that all its listeners surely have. */
  double @Nullable [] spread;

  Node(int number, int localIndex, boolean leader, long firstTurn, Footprint footprint) {
    this.footprint = footprint;
    this.number = number;
    this.localIndex = localIndex;
    this.leader = leader;
    this.firstTurn = firstTurn;
    in = new Links(this);
    out = new Links(this);
    listeners = new LinkCalendar(out);
  }

  /** Gives the agent's state memory for the links that it has now, in another host if need be. */
  double[] relink(double[] state, ProgramHost before, ProgramHost host) {
    double[] relinked =
        host.layout()
            .relink(
                state, before.layout(), in.placed(), out.placed(), in.renumber(), out.renumber());
    listeners.renumbered();
    return relinked;
  }

  /** Notes whether the receiver of a link out is in range, from a round on. */
  void setInRange(Link link, boolean inRange, long round) {
    link.apartSince = inRange ? Link.NEVER : round;
    listeners.lookAgain();
  }

  /** Works out which links carry what is sent in a round, and so arrives in the next. */
  void findListeners(long round, int period) {
    if (!listeners.hold(round) || mute) {
      listeners.find(round, period, mute);
      spread = null;
    }
  }

  boolean hasNoNews() {
    return in.active.isEmpty()
        && !in.changed()
        && !out.changed()
        && overheard.isEmpty()
        && !noticedFailure
        && formerLeaders.length == 0
        && !leaving
        && !mute;
  }

  /** Each such news names them all. */
  void learnFormerLeaders(double[] ranks) {
    formerLeaders = Arrays.stream(ranks).mapToInt(rank -> (int) rank).toArray();
  }

  /** Forgets what the agent has been shown in its turn. */
  void endTurn(long round, int maxDelay) {
    footprint.deliveries -= overheard.size();
    overheard.clear();
    for (int at = in.active.nextSetBit(0); at >= 0; at = in.active.nextSetBit(at + 1)) {
      in.get(at).sentMessage = null;
    }
    in.active.clear();
    in.age(round - maxDelay);
    out.age(round);
    noticedFailure = false;
    formerLeaders = NONE;
  }

  void write(DoubleWriter packed) {
    packed.add(number).add(localIndex).add(leader).add(firstTurn);
    packed.add(leaving).add(mute).add(noticedFailure).addInts(formerLeaders);
    in.write(packed);
    out.write(packed);
  }

  static Node read(DoubleReader packed, Footprint footprint) {
    Node node =
        new Node(
            packed.nextInt(), packed.nextInt(), packed.nextFlag(), packed.nextLong(), footprint);
    node.leaving = packed.nextFlag();
    node.mute = packed.nextFlag();
    node.noticedFailure = packed.nextFlag();
    node.formerLeaders = packed.nextInts();
    node.in.read(packed);
    node.out.read(packed);
    return node;
  }
}
