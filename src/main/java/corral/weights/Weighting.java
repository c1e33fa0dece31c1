package corral.weights;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How a weight method ended.
 *
 * @param matrix null only if the method diverged
 * @param advice what to change, if it did not converge
 * @param lowerBound a proved bound on the optimal norm
 * @param rawNorm the norm of the agents' stacked rows, where that is what the paper reports
 * @param history the iterations of a method that runs in one place, published when it ends
 */
public record Weighting(
    @JsonProperty("status") Status status,
    @JsonProperty("iterations") int iterations,
    @JsonProperty("matrix") @Nullable WeightMatrix matrix,
    @JsonProperty("advice") @Nullable String advice,
    @JsonProperty("lowerBound") @Nullable Double lowerBound,
    @JsonProperty("rawNorm") @Nullable Double rawNorm,
    @JsonProperty("rawSpectralRadius") @Nullable Double rawSpectralRadius,
    @JsonProperty("history") List<Iteration> history) {

  /** Why the method stopped. */
  public enum Status {
    @JsonProperty("CONVERGED")
    CONVERGED,
    @JsonProperty("ITERATION_LIMIT")
    ITERATION_LIMIT,
    @JsonProperty("DIVERGED")
    DIVERGED;

    /** The name that records carry. */
    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** Weights that take no iterations. */
  public static Weighting of(WeightMatrix matrix) {
    return new Weighting(Status.CONVERGED, 0, matrix, null, null, null, null, List.of());
  }

  /** The end of a method that found no usable weights. */
  public static Weighting diverged(int iterations, String advice) {
    return new Weighting(Status.DIVERGED, iterations, null, advice, null, null, null, List.of());
  }
}
