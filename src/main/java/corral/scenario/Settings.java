package corral.scenario;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Everything about a scenario but its network.
 *
 * @param shards how many shards to cut it into; null to choose by size
 * @param reportEvery publish every so many rounds; null for a schedule that thins out
 * @param reportFollowers the most followers whose states a round before the last carries
 */
public record Settings(
    @JsonProperty("weights") WeightSettings weights,
    @JsonProperty("protocol") ProtocolSettings protocol,
    @JsonProperty("links") LinkSettings links,
    @JsonProperty("shards") @Nullable Integer shards,
    @JsonProperty("reportEvery") @Nullable Integer reportEvery,
    @JsonProperty("reportFollowers") int reportFollowers,
    @JsonProperty("live") boolean live) {
  /** The {@code reportFollowers} with which the last round and the result have no states either. */
  public static final int NO_STATES = -1;

  public static final Settings DEFAULTS =
      new Settings(
          WeightSettings.of("auto"),
          ProtocolSettings.DEFAULTS,
          LinkSettings.RELIABLE,
          null,
          null,
          1_000,
          false);

  public Settings {
    require(
        shards == null || (shards >= 1 && shards <= Limits.SHARDS),
        "shards",
        "from 1 to " + Limits.SHARDS,
        shards);
    require(reportEvery == null || reportEvery >= 1, "reportEvery", "at least 1", reportEvery);
    require(
        reportFollowers >= NO_STATES,
        "reportFollowers",
        "0 or more, or -1 for no states at all",
        reportFollowers);
  }

  /** These settings with other weight settings. */
  public Settings with(WeightSettings other) {
    return new Settings(other, protocol, links, shards, reportEvery, reportFollowers, live);
  }

  /** These settings with other protocol settings. */
  public Settings with(ProtocolSettings other) {
    return new Settings(weights, other, links, shards, reportEvery, reportFollowers, live);
  }

  /** These settings with other link settings. */
  public Settings with(LinkSettings other) {
    return new Settings(weights, protocol, other, shards, reportEvery, reportFollowers, live);
  }

  /** These settings for a run that ends when it has converged. */
  public Settings notLive() {
    return new Settings(weights, protocol, links, shards, reportEvery, reportFollowers, false);
  }

  static void require(boolean holds, String key, String rule, @Nullable Object value) {
    if (!holds) {
      throw new BadInputException(key + " must be " + rule + ", but is " + value);
    }
  }

  static void requirePositive(String key, @Nullable Number value) {
    require(
        value == null || (value.doubleValue() > 0 && Double.isFinite(value.doubleValue())),
        key,
        "a positive number",
        value);
  }

  /** Values for a plug-in, in a fixed order. State from before there were any has null. */
  static Map<String, Object> sorted(@Nullable Map<String, Object> options) {
    return options == null || options.isEmpty()
        ? Map.of()
        : Collections.unmodifiableMap(new TreeMap<>(options));
  }
}
