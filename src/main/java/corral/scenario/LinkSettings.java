package corral.scenario;

import com.fasterxml.jackson.annotation.JsonProperty;

/** How links lose messages, and delay them by up to {@code maxDelay} rounds. */
public record LinkSettings(
    @JsonProperty("loss") double loss,
    @JsonProperty("maxDelay") int maxDelay,
    @JsonProperty("seed") long seed) {
  public static final LinkSettings RELIABLE = new LinkSettings(0, 0, 0);

  public LinkSettings {
    Settings.require(loss >= 0 && loss < 1, "links.loss", "at least 0 and below 1", loss);
    Settings.require(
        maxDelay >= 0 && maxDelay <= Limits.DELAY_ROUNDS,
        "links.maxDelay",
        "from 0 to " + Limits.DELAY_ROUNDS,
        maxDelay);
  }
}
