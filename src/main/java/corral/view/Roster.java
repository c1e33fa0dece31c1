package corral.view;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import corral.run.input.Input;
import corral.scenario.Agent;
import corral.scenario.Ids;
import corral.scenario.Scenario;
import corral.scenario.ScenarioJson;
import corral.scenario.Settings;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A run's leaders, as its input records give them: the agents that nobody sends to, and then the
 * live updates. The newest updates are kept apart, so that one which the job rejects can be undone.
 */
final class Roster {
  /** About 200,000 agents with short ids. The leaders of a larger run are not shown. */
  private static final long MAX_BYTES = 32L << 20;

  private static final int MAX_UPDATES = 256;

  private final Map<String, Agent> leaders = new HashMap<>();
  private final Set<String> followers = new HashSet<>();
  private final Set<String> arrived = new HashSet<>();
  private final Map<Position, Input.Node> updates = new LinkedHashMap<>();
  private @Nullable Settings settings;
  private @Nullable Position first;
  private boolean untokened;
  private int expected;
  private int received;
  private long bytes;
  private boolean tooLarge;

  /** What the page says of a run's input. {@code settings} is null if its scenario was not seen. */
  record Outline(
      @Nullable JsonNode settings, int received, int expected, int followers, boolean tooLarge) {}

  boolean described() {
    return settings != null;
  }

  boolean live() {
    return settings != null && settings.live();
  }

  boolean complete() {
    return described() && received >= expected;
  }

  /** Whether agent records without a token belong here. */
  boolean awaitsUntokened() {
    return untokened && !complete();
  }

  boolean beganAt(Position position) {
    return position.equals(first);
  }

  long bytes() {
    return bytes;
  }

  Outline outline() {
    return new Outline(
        settings == null ? null : ScenarioJson.toTree(settings),
        received,
        expected,
        followers.size(),
        tooLarge);
  }

  void take(Scenario whole) {
    if (!described()) {
      settings = whole.settings();
      expected = whole.agents().size();
      whole.edges().forEach(edge -> connect(edge.from(), edge.to()));
      whole.agents().forEach(this::add);
      dropArrivals();
    }
  }

  void take(Input.Header header) {
    if (!described()) {
      settings = header.settings();
      expected = header.agentCount();
      untokened = header.token().isEmpty();
      dropArrivals();
    }
  }

  void take(Input.Member member) {
    if (complete()) {
      return;
    }
    if (first == null) {
      first = Position.of(member.origin());
      untokened = member.token().isEmpty();
    }
    Agent agent = member.node().agent();
    member.node().hears().forEach(sender -> connect(sender, agent.id()));
    member.node().sendsTo().forEach(receiver -> connect(agent.id(), receiver));
    add(agent);
    dropArrivals();
  }

  private void connect(String from, String to) {
    if (!tooLarge && !from.equals(to) && followers.add(to)) {
      charge(size(to) - size(leaders.remove(to)));
    }
  }

  private void add(Agent agent) {
    if (tooLarge) {
      received++;
      return;
    }
    if (arrived.add(agent.id())) {
      received++;
      bytes += size(agent.id());
    }
    charge(followers.contains(agent.id()) ? 0 : size(agent) - size(leaders.put(agent.id(), agent)));
  }

  private void dropArrivals() {
    if (complete()) {
      arrived.forEach(id -> bytes -= size(id));
      arrived.clear();
    }
  }

  private void charge(long more) {
    bytes += more;
    if (bytes > MAX_BYTES) {
      tooLarge = true;
      bytes = 0;
      Stream.of(leaders.keySet(), followers, arrived, updates.keySet()).forEach(Set::clear);
    }
  }

  void update(Position position, Input.Node node) {
    if (tooLarge) {
      return;
    }
    updates.put(position, node);
    long more = size(node);
    if (updates.size() > MAX_UPDATES) {
      Input.Node oldest = requireNonNull(updates.remove(updates.keySet().iterator().next()));
      String id = oldest.agent().id();
      more -= size(oldest) + sizeHeld(id);
      apply(oldest, leaders, followers);
      more += sizeHeld(id);
    }
    charge(more);
  }

  void withdraw(Position position) {
    Input.Node node = updates.remove(position);
    bytes -= node == null ? 0 : size(node);
  }

  /** The leaders now, by id; none until all agents are in. */
  Map<String, Agent> leaders() {
    Map<String, Agent> now = new TreeMap<>(Ids.ORDER);
    if (complete()) {
      now.putAll(leaders);
      Set<String> following =
          updates.values().stream()
              .map(update -> update.agent().id())
              .filter(followers::contains)
              .collect(Collectors.toCollection(HashSet::new));
      updates.values().forEach(update -> apply(update, now, following));
    }
    return now;
  }

  private static void apply(Input.Node update, Map<String, Agent> leading, Set<String> following) {
    Agent agent = update.agent();
    String id = agent.id();
    if (update.leave() || update.fail()) {
      leading.remove(id);
      following.remove(id);
    } else if (!leading.containsKey(id)
        && ("follower".equals(agent.role()) || !update.hears().isEmpty())) {
      following.add(id);
    } else if (!following.contains(id)
        && agent.state().length > 0
        && (leading.containsKey(id) || !update.sendsTo().isEmpty())) {
      leading.put(id, agent);
    }
  }

  private long sizeHeld(String id) {
    return followers.contains(id) ? size(id) : size(leaders.get(id));
  }

  private static long size(String id) {
    return 80L + id.length();
  }

  private static long size(@Nullable Agent agent) {
    return agent == null
        ? 0
        : size(agent.id())
            + (48L + 8L * agent.state().length) * (1 + agent.moves().size())
            + agent.parameters().toString().length();
  }

  private static long size(Input.Node node) {
    return size(node.agent())
        + Stream.concat(node.sendsTo().stream(), node.hears().stream())
            .mapToLong(Roster::size)
            .sum();
  }
}
