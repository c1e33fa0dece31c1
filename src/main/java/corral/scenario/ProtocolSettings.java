package corral.scenario;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/**
 * How followers move, and when they stop.
 *
 * @param tolerance 0 runs to the round limit
 * @param stepSize α of the protocol {@code classic}; null for a safe one
 */
public record ProtocolSettings(
    @JsonProperty("method") String method,
    @JsonProperty("tolerance") double tolerance,
    @JsonProperty("maxRounds") int maxRounds,
    @JsonProperty("stepSize") @Nullable Double stepSize) {
  public static final ProtocolSettings DEFAULTS =
      new ProtocolSettings("push-sum", 1e-6, 100_000, null);

  public ProtocolSettings {
    Settings.require(
        tolerance >= 0 && Double.isFinite(tolerance), "protocol.tolerance", "0 or more", tolerance);
    Settings.requirePositive("protocol.maxRounds", maxRounds);
    Settings.requirePositive("protocol.stepSize", stepSize);
  }
}
