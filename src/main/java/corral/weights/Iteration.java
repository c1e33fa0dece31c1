package corral.weights;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/**
 * One iteration's figures, for the residuals topic. All are finite.
 *
 * @param residuals by follower; empty for a method that runs in one place
 * @param objectives by follower; empty if the method has none
 */
public record Iteration(
    @JsonProperty("number") int number,
    @JsonProperty("maxResidual") double maxResidual,
    @JsonProperty("lowerBound") @Nullable Double lowerBound,
    @JsonProperty("upperBound") @Nullable Double upperBound,
    @JsonProperty("residuals") double[] residuals,
    @JsonProperty("objectives") double[] objectives) {}
