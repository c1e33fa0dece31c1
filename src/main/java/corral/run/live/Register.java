package corral.run.live;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.run.mail.LiveAgent;
import corral.run.plan.ValidatedScenario;
import corral.scenario.Network;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The numbers, shards and table slots of a live run's agents. A number is never given twice. */
final class Register {
  private final ValidatedScenario scenario;
  private final LiveGraph graph;
  private final Map<String, Integer> numbers = new TreeMap<>();
  private final Map<Integer, String> ids = new HashMap<>();

  /** The leader in each slot that has been used; empty for none. */
  private final List<String> slots;

  private int next;

  /** {@code numbers} has those that the first network did not give. */
  record Saved(
      @JsonProperty("numbers") Map<String, Integer> numbers,
      @JsonProperty("next") int next,
      @JsonProperty("slots") List<String> slots) {
    static Saved of(Network network) {
      return new Saved(
          Map.of(), network.size(), network.ids().subList(network.followers(), network.size()));
    }
  }

  Register(ValidatedScenario scenario, LiveGraph graph, Saved saved) {
    this.scenario = scenario;
    this.graph = graph;
    numbers.putAll(saved.numbers());
    numbers.forEach((id, number) -> ids.put(number, id));
    next = saved.next();
    slots = new ArrayList<>(saved.slots());
  }

  Saved save() {
    return new Saved(new TreeMap<>(numbers), next, List.copyOf(slots));
  }

  void add(LiveAgent agent) {
    numbers.put(agent.id(), next);
    ids.put(next, agent.id());
    next = Math.incrementExact(next);
    if (agent.leader() && slots.contains("")) {
      slots.set(slots.indexOf(""), agent.id());
    } else if (agent.leader()) {
      slots.add(agent.id());
    }
  }

  void remove(String id, boolean leader) {
    ids.remove(numbers.remove(id));
    if (leader) {
      slots.set(slots.indexOf(id), "");
    }
  }

  /** The number of an agent that is present. */
  int number(String id) {
    Integer added = numbers.get(id);
    return added != null
        ? added
        : Math.max(graph.baseNumber(id, false), graph.baseNumber(id, true));
  }

  @Nullable String id(int number) {
    return number < scenario.network().size()
        ? scenario.network().ids().get(number)
        : ids.get(number);
  }

  int shard(int number) {
    return number < scenario.shardOf().length
        ? scenario.shardOf()[number]
        : number % scenario.shards();
  }

  /** A leader's slot; -1 for any other id. */
  int slot(String id) {
    return slots.indexOf(id);
  }

  int slotsUsed() {
    return slots.size();
  }

  /** The slots of leaders that have gone, or feed nobody. */
  IntStream idleSlots() {
    return IntStream.range(0, slots.size())
        .filter(
            slot ->
                slots.get(slot).isEmpty()
                    || requireNonNull(graph.get(slots.get(slot))).sendsTo().isEmpty());
  }
}
