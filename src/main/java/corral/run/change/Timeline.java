package corral.run.change;

import corral.protocol.ProtocolContext;
import corral.protocol.Protocols;
import corral.rounds.DoubleWriter;
import corral.rounds.ProgramSpec;
import corral.rounds.links.Event;
import corral.rounds.links.Event.Kind;
import corral.rounds.links.LinkProperties;
import corral.rounds.links.ShardUpdate;
import corral.run.plan.ValidatedScenario;
import corral.scenario.LinkSettings;
import corral.scenario.Schedule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns changes to a network, scripted or live, into each shard's events. The rules of who notices
 * what, and when, are here. A sender acts in the round before its message arrives.
 */
public final class Timeline {
  private final ChangingGraph topology;
  private final LinkSettings links;
  private final boolean bodies;
  private final boolean byPosition;
  private final List<Event.Sorter> shards;
  private final List<News> told = new ArrayList<>();
  private long lastEvent;
  private long lastNews;

  private record News(int[] formerLeaders, List<Integer> witnesses) {}

  public Timeline(ChangingGraph topology, ValidatedScenario scenario) {
    this.topology = topology;
    links = scenario.settings().links();
    bodies = scenario.settings().bodies() != null;
    byPosition = scenario.network().byPosition();
    shards = Stream.generate(Event.Sorter::new).limit(scenario.shards()).toList();
  }

  /** An agent comes in a round, and takes turns from then or from the next. */
  public void join(long round, int agent, long firstTurn, double[] initialValues) {
    add(
        agent,
        Event.of(
            round,
            Kind.JOIN,
            agent,
            new DoubleWriter().add(firstTurn).addAll(initialValues).toArray()));
  }

  /** An agent's body is there from its first turn. */
  public void enter(long firstTurn, int agent, double[] row) {
    broadcast(new Event(firstTurn, Kind.ENTER, agent, topology.shard(agent), row));
  }

  /** Something happens to bodies, which every shard senses. */
  public void broadcast(Event event) {
    lastEvent = Math.max(lastEvent, event.round());
    shards.forEach(shard -> shard.add(event));
  }

  /** Tells the bodies which leaders do not count from a round on. */
  public void idleLeaders(long round, int[] leaders) {
    broadcast(
        Event.of(round, Kind.IDLE_LEADERS, -1, Arrays.stream(leaders).asDoubleStream().toArray()));
  }

  public void move(long round, int leader, double[] state) {
    add(leader, Event.of(round, Kind.MOVE, leader, state));
  }

  /**
   * A link carries what is sent from a round on, as far as its schedule allows. It goes for good
   * when that ends, unless it is a leader's and its gift had better stay.
   */
  public void link(
      long round, int sender, int receiver, double weight, double loss, @Nullable Schedule up) {
    LinkProperties terms =
        new LinkProperties(
            weight, loss, topology.isLeader(sender), topology.shard(receiver), false, up);
    Event event = new Event(round, Kind.LINK, sender, receiver, terms.toArray());
    add(sender, event);
    if (topology.shard(sender) != terms.shard()) {
      add(receiver, event);
    }
    int last = up == null ? Schedule.FOREVER : up.lastRound(links.cycle());
    if (last != Schedule.FOREVER && (!terms.fromLeader() || topology.givesAgain(sender))) {
      long known = lastEvent;
      cut(Math.max(round, last), sender, receiver);
      lastEvent = known; // Nothing need wait for a schedule.
    }
  }

  /** A link carries nothing that is sent from a round on. */
  public void cut(long round, int sender, int receiver) {
    add(sender, Event.ofLink(round, Kind.CLOSE_OUT, sender, receiver));
    add(receiver, Event.ofLink(round + 1, Kind.CLOSE_IN, sender, receiver));
  }

  /** The round in which those that send to an agent stop, if it ends in a round. */
  long sendersStop(long ends, boolean fails) {
    return fails ? ends + links.notice() : ends - 1;
  }

  /** The round in which those that hear it notice. */
  long receiversNotice(long ends, boolean fails) {
    return fails ? ends + links.notice() : ends;
  }

  /**
   * An agent goes. Its neighbours notice a failure, if it took mass with it, and learn which
   * leaders no longer count, in case it was the only one to know.
   *
   * @param ends the round in which its hand-over arrives, or the first in which nothing from it
   *     does
   */
  public void depart(int agent, long ends, boolean fails) {
    boolean follower = !topology.isLeader(agent);
    if (follower) {
      add(agent, Event.of(ends - 1, fails ? Kind.MUTE : Kind.LEAVE, agent));
    }
    add(agent, Event.of(follower ? ends : ends - 1, Kind.REMOVE, agent));
    if (bodies) {
      broadcast(Event.of(follower ? ends : ends - 1, Kind.EXIT, agent));
    }
    for (int sender : topology.senders(agent)) {
      add(sender, Event.ofLink(sendersStop(ends, fails), Kind.CLOSE_OUT, sender, agent));
    }
    for (int receiver : topology.receivers(agent)) {
      add(receiver, Event.ofLink(receiversNotice(ends, fails), Kind.CLOSE_IN, agent, receiver));
    }
    boolean tookMass = follower && (fails || byPosition || !topology.handsOver(agent, ends));
    long round = receiversNotice(ends, fails || tookMass);
    int[] former = topology.formerLeaders(round);
    if (byPosition) {
      tellNear(agent, round, tookMass, former);
    } else if (tookMass || former.length > 0) {
      List<Integer> witnesses = nearest(agent, round);
      for (int witness : tookMass ? witnesses : List.<Integer>of()) {
        add(witness, Event.of(round, Kind.FAILURE, witness));
      }
      tell(witnesses, round, former);
    }
  }

  /** Where links follow positions, only the shards can tell who an agent's neighbours were. */
  private void tellNear(int agent, long round, boolean tookMass, int[] former) {
    lastNews = Math.max(lastNews, round);
    if (tookMass) {
      broadcast(Event.of(round, Kind.FAILURE_NEAR, agent));
    }
    if (former.length > 0) {
      broadcast(
          Event.of(
              round,
              Kind.FORMER_LEADERS_NEAR,
              agent,
              Arrays.stream(former).asDoubleStream().toArray()));
    }
  }

  /** Some followers learn which leaders no longer count. */
  public void tell(List<Integer> witnesses, long round, int[] former) {
    told.add(new News(former, witnesses));
    double[] ranks = Arrays.stream(former).asDoubleStream().toArray();
    for (int witness : witnesses) {
      lastNews = Math.max(lastNews, round);
      if (ranks.length > 0) {
        add(witness, Event.of(round, Kind.FORMER_LEADERS, witness, ranks));
      }
    }
  }

  /** An agent's neighbours among the followers present in a round. If all have gone too, theirs. */
  private List<Integer> nearest(int agent, long round) {
    Set<Integer> seen = new HashSet<>(Set.of(agent));
    List<Integer> layer = List.of(agent);
    while (!layer.isEmpty()) {
      layer =
          layer.stream()
              .flatMapToInt(
                  gone ->
                      IntStream.concat(
                          Arrays.stream(topology.senders(gone)),
                          Arrays.stream(topology.receivers(gone))))
              .filter(neighbour -> !topology.isLeader(neighbour))
              .boxed()
              .filter(seen::add)
              .toList();
      List<Integer> present =
          layer.stream().filter(next -> topology.isPresent(next, round)).toList();
      if (!present.isEmpty()) {
        return present;
      }
    }
    return topology.bystanders();
  }

  private void add(int owner, Event event) {
    lastEvent = Math.max(lastEvent, event.round());
    shards.get(topology.shard(owner)).add(event);
  }

  /** The followers that are told of all of some former leaders at once. */
  public Set<Integer> informedOf(int[] ranks) {
    return told.stream()
        .filter(
            news ->
                Arrays.stream(ranks)
                    .allMatch(rank -> Arrays.binarySearch(news.formerLeaders(), rank) >= 0))
        .flatMap(news -> news.witnesses().stream())
        .collect(Collectors.toSet());
  }

  /** The last round in which anything happens. */
  public long lastEvent() {
    return lastEvent;
  }

  /** The last in which a follower learns of a failure, or of a former leader. */
  long lastNews() {
    return lastNews;
  }

  /** Each shard's orders. */
  public List<ShardUpdate> orders(ProtocolContext protocolContext) {
    ProgramSpec program = Protocols.spec(protocolContext);
    return shards.stream()
        .map(events -> new ShardUpdate(program, protocolContext.shares(), events.toArray()))
        .toList();
  }
}
