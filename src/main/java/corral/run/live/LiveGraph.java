package corral.run.live;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.run.mail.LiveAgent;
import corral.run.plan.ValidatedScenario;
import corral.scenario.Agent;
import corral.scenario.AgentBody;
import corral.scenario.Digraph;
import corral.scenario.Ids;
import corral.scenario.LinkSettings;
import corral.scenario.Network;
import corral.scenario.Schedule;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A live run's agents and edges. It holds its leaders, and those followers that differ from the
 * network that the run began with, so a change costs no more than the edges that it touches.
 */
final class LiveGraph {
  private final Network base;
  private final Digraph baseOut;
  private final long baseLeaderEdges;
  private final LinkSettings links;
  private final Map<String, LiveAgent> leaders = new TreeMap<>(Ids.ORDER);
  private final Map<String, LiveAgent> changed = new TreeMap<>(Ids.ORDER);

  /** The first followers that have gone, or are in {@link #changed}. */
  private final BitSet replaced = new BitSet();

  /** The senders to each follower, among the leaders and the changed followers. */
  private final Map<String, Set<String>> heard = new HashMap<>();

  /** How many edges those have. */
  private long edges;

  /**
   * How a graph differs from its base: all its leaders, and the followers that have changed or
   * gone.
   */
  record Saved(
      @JsonProperty("agents") List<LiveAgent> agents, @JsonProperty("replaced") int[] replaced) {}

  /** A graph with the base's followers and no leaders. {@code baseOut} is the base's reversed. */
  LiveGraph(Network base, Digraph baseOut, LinkSettings links, Saved saved) {
    this.base = base;
    this.baseOut = baseOut;
    baseLeaderEdges =
        IntStream.range(base.followers(), base.size())
            .mapToLong(leader -> baseOut.senders(leader).length)
            .sum();
    this.links = links;
    Arrays.stream(saved.replaced()).forEach(replaced::set);
    saved.agents().forEach(agent -> set(agent.id(), agent));
  }

  /** A scenario's own network. */
  static Saved first(ValidatedScenario scenario) {
    Network network = scenario.network();
    Saved bare = new Saved(List.of(), new int[0]);
    LiveGraph graph =
        new LiveGraph(network, network.graph().reversed(), scenario.settings().links(), bare);
    return new Saved(
        IntStream.range(network.followers(), network.size()).mapToObj(graph::fromBase).toList(),
        bare.replaced());
  }

  Saved save() {
    return new Saved(others().toList(), replaced.stream().toArray());
  }

  /** An agent as the base has it. */
  private LiveAgent fromBase(int agent) {
    Map<String, Double> edges = new HashMap<>();
    for (int receiver : baseOut.senders(agent)) {
      edges.put(base.ids().get(receiver), base.loss(base.graph().edge(agent, receiver), links));
    }
    return new LiveAgent(
        base.ids().get(agent), agent >= base.followers(), 0, base.state(agent), edges, null);
  }

  /** An id's number among the base's followers or leaders; negative if it has none. */
  int baseNumber(String id, boolean leader) {
    int first = leader ? base.followers() : 0;
    int at =
        Collections.binarySearch(
            base.ids().subList(first, leader ? base.size() : base.followers()), id, Ids.ORDER);
    return at < 0 ? -1 : first + at;
  }

  @Nullable LiveAgent get(String id) {
    LiveAgent agent = leaders.containsKey(id) ? leaders.get(id) : changed.get(id);
    int number = agent == null ? baseNumber(id, false) : -1;
    return number >= 0 && !replaced.get(number) ? fromBase(number) : agent;
  }

  boolean hasFollower(String id) {
    int number = baseNumber(id, false);
    return changed.containsKey(id) || (number >= 0 && !replaced.get(number));
  }

  /** The agents that send to a follower. */
  Set<String> senders(String id) {
    Set<String> senders = new TreeSet<>(heard.getOrDefault(id, Set.of()));
    int number = baseNumber(id, false);
    if (number >= 0) {
      Arrays.stream(base.graph().senders(number))
          .filter(sender -> sender < base.followers() && !replaced.get(sender))
          .forEach(sender -> senders.add(base.ids().get(sender)));
    }
    return senders;
  }

  /** Puts an agent under an id, or for null takes it out. Edges into it stay as they are. */
  void set(String id, @Nullable LiveAgent agent) {
    LiveAgent old = leaders.containsKey(id) ? leaders.remove(id) : changed.remove(id);
    if (old != null) {
      edges -= old.sendsTo().size();
      for (String receiver : old.sendsTo().keySet()) {
        heard.computeIfPresent(
            receiver, (key, senders) -> senders.remove(id) && senders.isEmpty() ? null : senders);
      }
    }
    int number = baseNumber(id, false);
    if (number >= 0) {
      replaced.set(number);
    }
    if (agent != null) {
      edges += agent.sendsTo().size();
      (agent.leader() ? leaders : changed).put(id, agent);
      agent
          .sendsTo()
          .keySet()
          .forEach(receiver -> heard.computeIfAbsent(receiver, key -> new HashSet<>()).add(id));
    }
  }

  /** Takes an agent out with the edges into it, and returns their senders. */
  Set<String> remove(String id) {
    Set<String> senders = senders(id);
    senders.forEach(sender -> set(sender, requireNonNull(get(sender)).withEdge(id, null)));
    set(id, null);
    return senders;
  }

  Collection<LiveAgent> leaders() {
    return leaders.values();
  }

  /** How many agents it holds one by one, beyond the base's leaders. */
  int addedAgents() {
    return leaders.size() + changed.size() - (base.size() - base.followers());
  }

  /** The same of edges. */
  long addedEdges() {
    return edges - baseLeaderEdges;
  }

  int followerCount() {
    return base.followers() - replaced.cardinality() + changed.size();
  }

  /** The schedule that the base gives the edge between two numbers, if it gives one. */
  @Nullable Schedule schedule(int sender, int receiver) {
    boolean scheduled =
        base.changes() != null
            && sender >= 0
            && receiver >= 0
            && Math.max(sender, receiver) < base.size();
    return scheduled ? base.script().schedules().get(base.graph().edge(sender, receiver)) : null;
  }

  /** Whether that edge never goes down for good. */
  boolean lasts(int sender, int receiver) {
    Schedule schedule = schedule(sender, receiver);
    return schedule == null || schedule.lastRound(links.cycle()) == Schedule.FOREVER;
  }

  boolean hasLeader(String id) {
    return leaders.containsKey(id);
  }

  /** Whether a leader is part of the target. */
  boolean counts(LiveAgent leader) {
    return base.byPosition() || !leader.sendsTo().isEmpty();
  }

  /** What an agent says of its body. */
  AgentBody body(LiveAgent agent) {
    return agent.profile() == null
        ? base.bodyOf(baseNumber(agent.id(), agent.leader()))
        : requireNonNullElse(agent.profile().body(), AgentBody.NONE);
  }

  /** A follower with another slot of its own, or none. */
  LiveAgent withOffset(LiveAgent follower, double @Nullable [] offset) {
    Agent profile =
        requireNonNullElseGet(
            follower.profile(),
            () ->
                new Agent(
                    follower.id(),
                    follower.state(),
                    null,
                    List.of(),
                    base.parametersOf(baseNumber(follower.id(), false)),
                    null));
    return follower.with(profile.withBody(body(follower).withOffset(offset)));
  }

  /** Whether an agent of this id is there, and is a robot. */
  boolean isReal(String id) {
    LiveAgent agent = leaders.getOrDefault(id, changed.get(id));
    return agent != null
        ? body(agent).real()
        : hasFollower(id) && base.bodyOf(baseNumber(id, false)).real();
  }

  /** Whether a number is that of a follower that is as the base has it. */
  boolean isUnchanged(int number) {
    return number < base.followers() && !replaced.get(number);
  }

  IntStream unchanged() {
    return IntStream.range(0, base.followers()).filter(this::isUnchanged);
  }

  /** Every agent but those. */
  Stream<LiveAgent> others() {
    return Stream.concat(leaders.values().stream(), changed.values().stream());
  }

  /** The followers' ids: first those that have not changed. */
  Stream<String> followers() {
    return Stream.concat(unchanged().mapToObj(base.ids()::get), changed.keySet().stream());
  }

  /** The whole graph, numbered afresh in the order of {@code ids}. */
  record Numbered(Digraph graph, BitSet followers, List<String> ids, Map<String, Integer> byId) {
    int[] numbers(Stream<String> some) {
      return some.mapToInt(id -> requireNonNull(byId.get(id))).toArray();
    }
  }

  /** The edges that last, where agents have some numbers. It takes a pass over all edges. */
  Numbered numbered(ToIntFunction<String> numberOf) {
    List<String> ids =
        Stream.concat(followers().sorted(Ids.ORDER), leaders.keySet().stream()).toList();
    Map<String, Integer> numbers = new HashMap<>();
    ids.forEach(id -> numbers.put(id, numbers.size()));
    IntStream.Builder senders = IntStream.builder();
    IntStream.Builder receivers = IntStream.builder();
    for (int sender = 0; sender < ids.size(); sender++) {
      for (String receiver : requireNonNull(get(ids.get(sender))).sendsTo().keySet()) {
        if (base.changes() == null
            || lasts(numberOf.applyAsInt(ids.get(sender)), numberOf.applyAsInt(receiver))) {
          senders.add(sender);
          receivers.add(requireNonNull(numbers.get(receiver)));
        }
      }
    }
    BitSet followers = new BitSet();
    followers.set(0, followerCount());
    return new Numbered(
        Digraph.of(ids.size(), senders.build().toArray(), receivers.build().toArray()),
        followers,
        ids,
        numbers);
  }
}
