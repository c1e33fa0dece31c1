package corral.run.monitor;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.run.input.Input;
import corral.run.mail.Mail.Injection;
import corral.run.mail.Mail.Leader;
import corral.run.mail.Mail.Stride;
import corral.scenario.Agent;
import corral.scenario.AgentCheck;
import corral.scenario.BadInputException;
import corral.scenario.Digraph;
import corral.scenario.Ids;
import corral.scenario.Limits;
import corral.scenario.Network;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A live run's leaders: as their newest records want them, and as the followers have been told.
 *
 * <p>Only the difference between the two is ever injected, so updates merge, and one that is read
 * again after a restore cannot count twice.
 */
final class LiveLeaders {
  private final Network network;
  private final Map<String, Leader> wanted = new TreeMap<>(Ids.ORDER);
  private final Map<String, Leader> told = new TreeMap<>(Ids.ORDER);
  private long wantedUpdates;
  private long toldUpdates;
  private double[] target;

  record Roster(
      @JsonProperty("wanted") List<Leader> wanted,
      @JsonProperty("wantedUpdates") long wantedUpdates,
      @JsonProperty("told") List<Leader> told,
      @JsonProperty("toldUpdates") long toldUpdates) {
    static Roster of(Network network) {
      Digraph out = network.graph().reversed();
      List<Leader> leaders =
          IntStream.range(network.followers(), network.size())
              .mapToObj(
                  leader ->
                      new Leader(
                          network.ids().get(leader),
                          network.state(leader),
                          Arrays.copyOfRange(
                              out.from(), out.start()[leader], out.start()[leader + 1])))
              .toList();
      return new Roster(leaders, 0, leaders, 0);
    }
  }

  LiveLeaders(Network network, Roster roster) {
    this.network = network;
    roster.wanted().forEach(leader -> wanted.put(leader.id(), leader));
    roster.told().forEach(leader -> told.put(leader.id(), leader));
    wantedUpdates = roster.wantedUpdates();
    toldUpdates = roster.toldUpdates();
    target = mean();
  }

  Roster roster() {
    return new Roster(
        List.copyOf(wanted.values()), wantedUpdates, List.copyOf(told.values()), toldUpdates);
  }

  /** The mean of the leaders as the followers have been told. */
  double[] target() {
    return target;
  }

  /** Takes a leader's record, or throws {@link BadInputException} and changes nothing. */
  void update(Input.Node node) {
    Agent agent = node.agent();
    String name = Ids.quote(agent.id());
    int follower = follower(agent.id());
    if (follower >= 0) {
      if (!node.leave() && Arrays.equals(agent.state(), network.state(follower))) {
        return; // A repeat of the record that the scenario was built from.
      }
      throw new BadInputException(
          name + " is a follower; only a leader can be moved, join or leave");
    }
    if (node.leave()) {
      if (wanted.size() == 1 && wanted.containsKey(agent.id())) {
        throw new BadInputException(
            name
                + " is the last leader and cannot leave; let another join first, or cancel the scenario");
      }
      wanted.remove(agent.id());
    } else {
      wanted.put(agent.id(), leader(node, wanted.get(agent.id())));
    }
    wantedUpdates++;
  }

  private Leader leader(Input.Node node, @Nullable Leader known) {
    Agent agent = node.agent();
    String name = Ids.quote(agent.id());
    AgentCheck.check(agent);
    if (agent.state().length != network.dimension()) {
      throw new BadInputException(
          name
              + " has a state of dimension "
              + agent.state().length
              + ", but the scenario has dimension "
              + network.dimension());
    }
    if (!agent.moves().isEmpty() || "follower".equals(agent.role())) {
      throw new BadInputException(
          name
              + " has moves or the role follower; an update to a live scenario is a leader's new state");
    }
    List<String> receivers = node.sendsTo().stream().filter(id -> !id.equals(agent.id())).toList();
    List<String> unknown = receivers.stream().filter(id -> follower(id) < 0).toList();
    if (!unknown.isEmpty()) {
      throw new BadInputException(
          name
              + " sends to "
              + Ids.list(unknown)
              + ", which the scenario does not have as followers");
    }
    int[] feeds = receivers.stream().mapToInt(this::follower).sorted().distinct().toArray();
    if (known == null) {
      if (feeds.length == 0) {
        throw new BadInputException(
            name + " is not a leader of this scenario; to join, it needs sendsTo");
      }
      Limits.check(network.followers() + wanted.size() + 1L, Limits.AGENTS, "agents");
    }
    return new Leader(
        agent.id(), agent.state(), known != null && feeds.length == 0 ? known.feeds() : feeds);
  }

  private int follower(String id) {
    return Collections.binarySearch(network.ids().subList(0, network.followers()), id, Ids.ORDER);
  }

  /**
   * A stride with what has changed. After a restore, strides can be ahead of the records read so
   * far.
   */
  Stride propose(long after) {
    if (wantedUpdates < toldUpdates) {
      return new Stride(after, toldUpdates, List.of(), List.of());
    }
    List<Leader> changed =
        wanted.values().stream()
            .filter(
                leader ->
                    !told.containsKey(leader.id())
                        || !Arrays.equals(leader.state(), told.get(leader.id()).state()))
            .toList();
    return new Stride(
        after,
        wantedUpdates,
        changed,
        told.keySet().stream().filter(id -> !wanted.containsKey(id)).toList());
  }

  /** Adopts a stride, and returns what the leaders that changed send their followers. */
  List<Injection> adopt(Stride stride) {
    List<Injection> injections = new ArrayList<>();
    for (Leader leader : stride.changed()) {
      inject(told.put(leader.id(), leader), leader, leader.feeds(), injections);
    }
    for (String id : stride.left()) {
      Leader leader = requireNonNull(told.remove(id));
      inject(leader, null, leader.feeds(), injections);
    }
    toldUpdates = stride.updates();
    target = mean();
    return injections;
  }

  /** A leader accounts for the mass (state, 1), and splits any change in that equally. */
  private void inject(
      @Nullable Leader before, @Nullable Leader now, int[] feeds, List<Injection> injections) {
    double[] mass = new double[network.dimension() + 1];
    Arrays.setAll(mass, index -> (mass(now, index) - mass(before, index)) / feeds.length);
    Arrays.stream(feeds).forEach(follower -> injections.add(new Injection(follower, mass)));
  }

  private static double mass(@Nullable Leader leader, int index) {
    if (leader == null) {
      return 0;
    }
    return index < leader.state().length ? leader.state()[index] : 1;
  }

  private double[] mean() {
    double[] mean = new double[network.dimension()];
    told.values().forEach(leader -> Arrays.setAll(mean, axis -> mean[axis] + leader.state()[axis]));
    Arrays.setAll(mean, axis -> mean[axis] / told.size());
    return mean;
  }
}
