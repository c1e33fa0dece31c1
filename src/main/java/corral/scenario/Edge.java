package corral.scenario;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/**
 * A directed edge, the way information flows.
 *
 * @param weight read by the weight method {@code given} alone
 * @param loss the chance that a message is lost, in place of {@link LinkSettings#loss}
 */
public record Edge(
    @JsonProperty("from") String from,
    @JsonProperty("to") String to,
    @JsonProperty("weight") @Nullable Double weight,
    @JsonProperty("loss") @Nullable Double loss) {
  public Edge(String from, String to) {
    this(from, to, null, null);
  }
}
