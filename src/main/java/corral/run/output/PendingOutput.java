package corral.run.output;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import corral.weights.Iteration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Output that a monitor has decided on and {@link RecordPublisher} has yet to turn into records.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
public sealed interface PendingOutput {
  /** One iteration of the weight method. */
  @JsonTypeName("OfIteration")
  record OfIteration(@JsonProperty("iteration") Iteration iteration) implements PendingOutput {}

  /** The weights that the monitor holds. */
  @JsonTypeName("OfWeights")
  record OfWeights() implements PendingOutput {}

  /**
   * One round, with the states of every {@code stride}th follower, or of those in {@code ids} if
   * the network changes.
   */
  @JsonTypeName("OfRound")
  record OfRound(
      @JsonProperty("reading") RoundMetrics reading,
      @JsonProperty("settled") boolean settled,
      @JsonProperty("stride") int stride,
      @JsonProperty("states") double[] states,
      @JsonProperty("ids") @Nullable List<String> ids)
      implements PendingOutput {}

  /** The closing record; {@code states} is empty unless the run reached its last round. */
  @JsonTypeName("OfResult")
  record OfResult(
      @JsonProperty("status") Status status,
      @JsonProperty("reason") @Nullable String reason,
      @JsonProperty("last") @Nullable RoundMetrics last,
      @JsonProperty("states") double[] states,
      @JsonProperty("ids") @Nullable List<String> ids)
      implements PendingOutput {
    /** The result of a run that did not reach a last round. */
    public static OfResult early(
        Status status, @Nullable String reason, @Nullable RoundMetrics last) {
      return new OfResult(status, reason, last, new double[0], null);
    }
  }

  /** News of a live run's network. */
  @JsonTypeName("OfNotice")
  record OfNotice(
      @JsonProperty("round") long round,
      @JsonProperty("kind") String kind,
      @JsonProperty("text") String text)
      implements PendingOutput {}
}
