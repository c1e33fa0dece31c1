package corral.scenario;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Map;

/**
 * The script by which a network changes.
 *
 * @param lifetimes of the agents that join, leave or fail, by number
 * @param schedules of the edges that are not always up, by their number in {@link Network#graph}
 */
public record Changes(
    @JsonProperty("lifetimes") Map<Integer, Lifetime> lifetimes,
    @JsonProperty("schedules") Map<Integer, Schedule> schedules) {
  /** The script of a network that does not change. */
  public static final Changes NONE = new Changes(Map.of(), Map.of());

  public Lifetime lifetime(int agent) {
    return lifetimes.getOrDefault(agent, Lifetime.ALWAYS);
  }

  public Schedule schedule(int edge) {
    return schedules.getOrDefault(edge, Schedule.ALWAYS);
  }

  /** The last round in which an agent joins, leaves or fails, or 0. */
  public int lastAgentEvent() {
    return lifetimes.values().stream().mapToInt(Lifetime::lastEvent).max().orElse(0);
  }
}
