package corral.rounds.links;

import static java.util.Objects.requireNonNull;

import corral.bodies.Body;
import corral.bodies.Kind;
import corral.bodies.RangeQuery;
import corral.bodies.Rules;
import corral.rounds.DoubleReader;
import corral.rounds.DoubleWriter;
import corral.scenario.Limits;
import corral.scenario.LinkSettings;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an agent's links out in step with who is in its range.
 *
 * <p>A link comes when its receiver is first in range, is down while it is not, and goes once it
 * has been down for {@code links.noticeRounds}. An edge between the same two serves instead, and is
 * up whenever they are in range. Only the sender decides; the receiver has the news with that
 * round's messages.
 */
final class Radio {
  private final LinkSettings links;
  private final RangeQuery rangeQuery;
  private final Nodes nodes;
  private final InFlightMessages inFlight;

  /** With this, those in range that a sender has no edge to need no link, and only overhear it. */
  private final @Nullable LastSentCache lastSent;

  /** Whether all followers are in this shard, and whether all have last said the same. */
  private final boolean alone;

  private boolean unanimous;
  private final IntUnaryOperator shardOf;
  private final Map<Integer, LinkProperties> linkProperties = new HashMap<>();
  private double[] rows = {};
  private long round;
  private long linksInRound;
  private int overhearers;

  /**
   * For each receiver, {@link #mark} if it is in the sender's range, and its negative once it has a
   * link too.
   */
  private long[] marks = {};

  private long mark;

  /** What becomes of a link. */
  enum News {
    OPENS(0),
    UP(1),
    DOWN(2),
    GOES(3);

    private static final News[] ALL = values();
    private final int code;

    News(int code) {
      this.code = code;
    }

    void write(DoubleWriter packed, Link link, long round) {
      packed.add(code).add(link.owner.agent.number).add(link.peer).add(round);
      link.linkProperties.write(packed);
    }

    /** Applies what {@link #write} wrote at the receiver. */
    static void apply(DoubleReader packed, Nodes nodes) {
      News news = ALL[packed.nextInt()];
      int sender = packed.nextInt();
      Node receiver = nodes.get(packed.nextInt());
      long round = packed.nextLong();
      LinkProperties linkProperties = LinkProperties.read(packed);
      if (receiver == null) {
        return;
      }
      nodes.wake(receiver);
      Link link =
          switch (news) {
            case OPENS -> receiver.in.open(sender, linkProperties, round);
            case UP, DOWN -> receiver.in.find(sender, round);
            case GOES -> receiver.in.lasting(sender, true);
          };
      if (link != null && news == GOES) {
        receiver.in.close(link, round + 1);
      } else if (link != null) {
        link.apartSince = news == DOWN ? round : Link.NEVER;
        link.isNew |= news == OPENS;
      }
    }
  }

  Radio(
      Rules rules,
      ShardSetup frame,
      Nodes nodes,
      InFlightMessages inFlight,
      @Nullable LastSentCache lastSent,
      IntUnaryOperator shardOf) {
    links = frame.links();
    alone = frame.partners().length == 0;
    this.nodes = nodes;
    this.lastSent = lastSent;
    this.inFlight = inFlight;
    this.shardOf = shardOf;
    rangeQuery = new RangeQuery(rules);
  }

  /** Begins a round in which bodies are where these rows say. */
  void take(double[] newRows, long now) {
    rows = newRows;
    round = now;
    linksInRound = 0;
    unanimous = alone && lastSent != null && lastSent.areAlike(nodes.followers());
    rangeQuery.take(rows);
    if (marks.length < Body.count(rows)) {
      marks = new long[Body.count(rows)];
    }
  }

  /** What another thread needs to {@link #recount}. */
  RangeQuery newQuery() {
    return rangeQuery.twin();
  }

  /** Whether all that an idle agent's moves change is how many overhear it. */
  boolean onlyCounts(Node node) {
    return lastSent != null && node.out.size() == 0 && links.wakefulness() == 1;
  }

  /** Counts such an agent's audience anew, and says whether they all know what it has to say. */
  boolean recount(int sender, RangeQuery query) {
    LastSentCache said = requireNonNull(lastSent);
    double[] numbers = said.of(sender);
    int count = unanimous ? query.count(sender) : query.findUnsorted(sender);
    for (int index = 0; !unanimous && index < count; index++) {
      if (said.of(query.found()[index]) != numbers) {
        return false;
      }
    }
    nodes.idlers.setAudience(sender, count);
    return numbers != null;
  }

  /** Refuses a round with too many links. */
  void countLinks(long more) {
    linksInRound += more;
    Limits.check(linksInRound, Limits.EDGES, "edges and links by position");
  }

  /** Brings an agent's links out up to date. */
  void update(Node node) {
    boolean linkless = lastSent != null;
    int count = rangeQuery.findUnsorted(node.number);
    countLinks(count);
    int[] near = rangeQuery.found();
    int unlinked = node.out.size() == 0 ? count : review(node, near, count);
    overhearers = linkless && !node.mute ? unlinked : 0;
    for (int index = 0; !linkless && index < unlinked; index++) {
      Link link = node.out.open(near[index], linkProperties(node, near[index]), round);
      node.setInRange(link, true, round);
      inFlight.tell(link, News.OPENS, round);
    }
  }

  /** How many overhear the agent that was last brought up to date. */
  int overhearers() {
    return overhearers;
  }

  /**
   * Sends its message to those of them that may learn from it, and says whether all are sure to
   * have it.
   */
  boolean overhear(SentMessage sentMessage, LastSentCache said) {
    boolean any = false;
    int[] near = rangeQuery.found();
    for (int index = 0; index < overhearers; index++) {
      if (!said.knows(near[index], sentMessage.numbers())) {
        inFlight.overhear(near[index], shardOf.applyAsInt(near[index]), sentMessage);
        any = true;
      }
    }
    return !any || inFlight.isSure(links.loss());
  }

  /**
   * Reviews the links that it has. Moves those in range that have none to the front, and counts
   * them.
   */
  private int review(Node node, int[] near, int count) {
    mark++;
    for (int index = 0; index < count; index++) {
      marks[near[index]] = mark;
    }
    for (int at = 0; at < node.out.size(); at++) {
      Link link = node.out.get(at);
      if (!link.isGone()) {
        review(node, link, at, count > 0);
      }
    }
    int unlinked = 0;
    for (int index = 0; index < count; index++) {
      if (marks[near[index]] == mark) {
        near[unlinked++] = near[index];
      }
    }
    return unlinked;
  }

  private void review(Node node, Link link, int at, boolean reachesAny) {
    boolean inRange = link.peer < marks.length && marks[link.peer] == mark;
    if (link.linkProperties.byPosition()
        && (givesWay(node, link, at) || (!inRange && ends(node, link, reachesAny)))) {
      close(node, link, round);
      return;
    }
    if (inRange) {
      marks[link.peer] = -mark;
    }
    if (inRange != link.inRange()) {
      node.setInRange(link, inRange, round);
      inFlight.tell(link, inRange ? News.UP : News.DOWN, round);
    }
  }

  /** Whether an edge has come between the same two. */
  private static boolean givesWay(Node node, Link link, int at) {
    return at + 1 < node.out.size()
        && node.out.get(at + 1).peer == link.peer
        && node.out.lasting(link.peer, false) != null;
  }

  /**
   * A leader's gift stays with a follower that is out of range, unless some of it may have been
   * lost and there is another to give it to.
   */
  private boolean ends(Node node, Link link, boolean reachesAny) {
    if (Body.kind(rows, link.peer) == Kind.ABSENT) {
      return true;
    }
    long apart = link.inRange() ? 0 : round - link.apartSince;
    return apart >= links.notice() && (!node.leader || (links.loss() > 0 && reachesAny));
  }

  /** Ends the links by position of an agent that goes. */
  void closeAll(Node node, long now) {
    for (int at = 0; at < node.out.size(); at++) {
      Link link = node.out.get(at);
      if (link.linkProperties.byPosition() && !link.isGone()) {
        close(node, link, now);
      }
    }
  }

  private void close(Node node, Link link, long now) {
    node.out.close(link, now);
    inFlight.tell(link, News.GOES, now);
  }

  private LinkProperties linkProperties(Node sender, int receiver) {
    int shard = shardOf.applyAsInt(receiver);
    return linkProperties.computeIfAbsent(
        sender.leader ? ~shard : shard,
        key -> new LinkProperties(0, links.loss(), sender.leader, shard, true, null));
  }
}
