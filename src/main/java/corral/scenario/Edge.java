package corral.scenario;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/**
 * A directed edge, the way information flows.
 *
 * @param weight read by the weight method {@code given} alone
 * @param loss the chance that a message is lost, in place of {@link LinkSettings#loss}
 * @param up null if it is always up
 */
public record Edge(
    @JsonProperty("from") String from,
    @JsonProperty("to") String to,
    @JsonProperty("weight") @Nullable Double weight,
    @JsonProperty("loss") @Nullable Double loss,
    @JsonProperty("up") @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Schedule up) {
  public Edge(String from, String to, @Nullable Double weight, @Nullable Double loss) {
    this(from, to, weight, loss, null);
  }

  /** The same edge with another schedule. */
  public Edge with(@Nullable Schedule other) {
    return new Edge(from, to, weight, loss, other);
  }

  public Edge(String from, String to) {
    this(from, to, null, null);
  }
}
