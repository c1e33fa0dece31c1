package corral.scenario;

import com.fasterxml.jackson.annotation.JsonProperty;

/**
 * A leader is at {@code state} in {@code round}, by a jump or a straight glide from its last stop.
 */
public record Move(
    @JsonProperty("round") int round,
    @JsonProperty("state") double[] state,
    @JsonProperty("glide") boolean glide) {}
