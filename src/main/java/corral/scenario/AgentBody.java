package corral.scenario;

import static corral.scenario.JsonValues.optional;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What an agent says of its own body, with null for what it leaves out.
 *
 * @param offset its own slot, from the leaders' mean
 * @param heading where it points at the start, in radians from the first axis towards the second
 * @param range how far its messages reach, in place of {@code links.range}
 * @param real it is a robot
 * @param steered it is a leader that has a body, and makes for its states as goals
 * @param maxSpeed its own top speed
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record AgentBody(
    @JsonProperty("offset") double @Nullable [] offset,
    @JsonProperty("heading") @Nullable Double heading,
    @JsonProperty("range") @Nullable Double range,
    @JsonProperty("real") @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean real,
    @JsonProperty("steered") @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean steered,
    @JsonProperty("maxSpeed") @Nullable Double maxSpeed) {
  public static final AgentBody NONE = new AgentBody(null, null, null, false);

  public AgentBody(
      double @Nullable [] offset, @Nullable Double heading, @Nullable Double range, boolean real) {
    this(offset, heading, range, real, false, null);
  }

  /** The same with another slot of its own, or none. */
  public AgentBody withOffset(double @Nullable [] other) {
    return new AgentBody(other, heading, range, real, steered, maxSpeed);
  }

  /** What an agent's keys give, or null if it has none of them. */
  static @Nullable AgentBody read(JsonNode agent, String place) {
    boolean real = JsonValues.field(agent, place, "real", JsonValues::bool);
    boolean steered = JsonValues.field(agent, place, "steered", JsonValues::bool);
    if (!real
        && !steered
        && !agent.hasNonNull("maxSpeed")
        && !agent.hasNonNull("offset")
        && !agent.hasNonNull("heading")
        && !agent.hasNonNull("range")) {
      return null;
    }
    return new AgentBody(
        optional(agent.path("offset"), place + ".offset", JsonValues::state),
        optional(agent.path("heading"), place + ".heading", JsonValues::number),
        optional(agent.path("range"), place + ".range", JsonValues::number),
        real,
        steered,
        optional(agent.path("maxSpeed"), place + ".maxSpeed", JsonValues::number));
  }

  /** Whether it gives a heading and nothing else, as a robot's pose may. */
  public boolean onlyHeading() {
    return fields().keySet().equals(Set.of("heading"));
  }

  /** The keys that are given, with values that print as JSON and fit an Avro record. */
  public Map<String, Object> fields() {
    Map<String, Object> fields = new LinkedHashMap<>();
    if (offset != null) {
      fields.put("offset", Arrays.stream(offset).boxed().toList());
    }
    if (heading != null) {
      fields.put("heading", heading);
    }
    if (range != null) {
      fields.put("range", range);
    }
    if (real) {
      fields.put("real", true);
    }
    if (steered) {
      fields.put("steered", true);
    }
    if (maxSpeed != null) {
      fields.put("maxSpeed", maxSpeed);
    }
    return fields;
  }
}
