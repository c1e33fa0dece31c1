package corral.run.output;

import com.fasterxml.jackson.annotation.JsonProperty;

/**
 * Where a run stands after a protocol round. Overshoot, messages and seconds are since its first.
 */
public record RoundMetrics(
    @JsonProperty("round") long round,
    @JsonProperty("spread") double spread,
    @JsonProperty("error") double error,
    @JsonProperty("target") double[] target,
    @JsonProperty("overshoot") double overshoot,
    @JsonProperty("messages") long messages,
    @JsonProperty("seconds") double seconds) {}
