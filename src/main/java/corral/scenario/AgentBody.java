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
 * @param real a robot follows this body
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record AgentBody(
    @JsonProperty("offset") double @Nullable [] offset,
    @JsonProperty("heading") @Nullable Double heading,
    @JsonProperty("range") @Nullable Double range,
    @JsonProperty("real") @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean real) {
  public static final AgentBody NONE = new AgentBody(null, null, null, false);

  /** What an agent's keys give, or null if it has none of them. */
  static @Nullable AgentBody read(JsonNode agent, String place) {
    boolean real = JsonValues.field(agent, place, "real", JsonValues::bool);
    if (!real
        && !agent.hasNonNull("offset")
        && !agent.hasNonNull("heading")
        && !agent.hasNonNull("range")) {
      return null;
    }
    return new AgentBody(
        optional(agent.path("offset"), place + ".offset", JsonValues::state),
        optional(agent.path("heading"), place + ".heading", JsonValues::number),
        optional(agent.path("range"), place + ".range", JsonValues::number),
        real);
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
    return fields;
  }
}
