package corral.bodies.inspect;

import com.fasterxml.jackson.annotation.JsonProperty;

/**
 * How near two bodies came, on their way from the round before to this round.
 *
 * @param first a body's number
 * @param second a higher one, or a leader's
 */
public record Approach(
    @JsonProperty("distance") double distance,
    @JsonProperty("first") int first,
    @JsonProperty("second") int second,
    @JsonProperty("round") long round) {}
