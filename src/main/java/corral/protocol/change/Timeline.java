package corral.protocol.change;

import corral.scenario.Changes;
import corral.scenario.Digraph;
import corral.scenario.Lifetime;
import corral.scenario.LinkSettings;
import corral.scenario.Network;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Works out each agent's {@link Itinerary} from a scenario's script. */
public final class Timeline {
  private final Network network;
  private final LinkSettings links;
  private final Changes script;
  private final Digraph in;
  private final Digraph out;
  private final double[] weights;
  private final Map<Integer, List<Itinerary.Alarm>> alarms = new HashMap<>();

  /**
   * A timeline on the edges that carry messages.
   *
   * @param weights by edge of {@code used}, or empty
   */
  public Timeline(Network network, LinkSettings links, Digraph used, double[] weights) {
    this.network = network;
    this.links = links;
    this.weights = weights;
    script = network.script();
    in = used;
    out = used.reversed();
    script
        .lifetimes()
        .forEach(
            (agent, lifetime) -> {
              if (!lifetime.stays()) {
                announce(agent, lifetime);
              }
            });
  }

  /** The last round in which an agent comes or goes, or its going is noticed. */
  public long lastEvent() {
    return Math.max(
        script.lastAgentEvent(),
        alarms.values().stream()
            .flatMap(List::stream)
            .mapToLong(Itinerary.Alarm::round)
            .max()
            .orElse(0));
  }

  /** An agent's itinerary, with its path. */
  public Itinerary of(int agent, double[] path) {
    boolean leader = agent >= network.followers();
    List<Itinerary.Link> heard = new ArrayList<>();
    List<Itinerary.Link> reached = new ArrayList<>();
    List<Itinerary.Account> accounts = new ArrayList<>();
    for (int sender : in.senders(agent)) {
      int edge = network.graph().edge(sender, agent);
      if (sender >= network.followers()) {
        accounts.add(
            new Itinerary.Account(
                sender, heard.size(), noticed(script.lifetime(sender)), new double[0]));
      }
      heard.add(
          new Itinerary.Link(script.schedule(edge), 1, Itinerary.NEVER, network.loss(edge, links)));
    }
    for (int receiver : out.senders(agent)) {
      Itinerary.Link link = outLink(agent, receiver);
      if (leader) {
        accounts.add(new Itinerary.Account(receiver, reached.size(), link.last(), new double[0]));
      }
      reached.add(link);
    }
    return new Itinerary(
        leader ? agent - network.followers() : -1,
        Itinerary.Stay.of(script.lifetime(agent)),
        path,
        links.cycle(),
        heard,
        reached,
        accounts,
        alarms.getOrDefault(agent, List.of()));
  }

  /** A sender goes on sending to a follower that has failed until it notices. */
  private Itinerary.Link outLink(int sender, int receiver) {
    Lifetime lifetime = script.lifetime(receiver);
    return new Itinerary.Link(
        script.schedule(network.graph().edge(sender, receiver)),
        lifetime.joins(),
        lifetime.stays() || lifetime.fails() ? noticed(lifetime) : lifetime.ends() - 1,
        weights.length == 0 ? 1 : weights[in.edge(sender, receiver)]);
  }

  private long noticed(Lifetime lifetime) {
    return lifetime.stays()
        ? Itinerary.NEVER
        : (long) lifetime.ends() + (lifetime.fails() ? links.notice() : 0);
  }

  /**
   * The neighbours of an agent that has gone notice a failure, if it took mass with it, and learn
   * which leaders no longer count, in case it was the only one to know.
   */
  private void announce(int agent, Lifetime lifetime) {
    boolean follower = agent < network.followers();
    boolean failed =
        follower
            && (lifetime.fails()
                || Arrays.stream(out.senders(agent))
                    .noneMatch(
                        receiver -> outLink(agent, receiver).upIn(lifetime.ends(), links.cycle())));
    long round = failed ? (long) lifetime.ends() + links.notice() : noticed(lifetime);
    List<Itinerary.Alarm> news = new ArrayList<>();
    if (failed) {
      news.add(new Itinerary.Alarm(round, Itinerary.Alarm.FAILURE));
    }
    for (int leader = network.followers(); leader < network.size(); leader++) {
      if (!counts(network, out, leader, round) && script.lifetime(leader).joins() <= round) {
        news.add(new Itinerary.Alarm(round, leader - network.followers()));
      }
    }
    if (!news.isEmpty()) {
      nearest(agent, round)
          .forEach(
              witness -> alarms.computeIfAbsent(witness, key -> new ArrayList<>()).addAll(news));
    }
  }

  /**
   * Whether a leader is there after a round, and feeds a follower that is. {@code out} lists
   * receivers.
   */
  public static boolean counts(Network network, Digraph out, int leader, long round) {
    Changes script = network.script();
    return script.lifetime(leader).covers(round)
        && Arrays.stream(out.from(), out.start()[leader], out.start()[leader + 1])
            .anyMatch(follower -> script.lifetime(follower).covers(round));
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
                          Arrays.stream(in.senders(gone)), Arrays.stream(out.senders(gone))))
              .filter(neighbour -> neighbour < network.followers())
              .boxed()
              .filter(seen::add)
              .toList();
      List<Integer> present =
          layer.stream().filter(neighbour -> script.lifetime(neighbour).covers(round)).toList();
      if (!present.isEmpty()) {
        return present;
      }
    }
    return List.of();
  }
}
