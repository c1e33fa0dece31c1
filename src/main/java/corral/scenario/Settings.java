package corral.scenario;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/**
 * Everything about a scenario but its network.
 *
 * @param shards how many shards to cut it into; null to choose by size
 * @param reportEvery publish every so many rounds; null for a schedule that thins out
 * @param reportFollowers the most followers whose states a round before the last carries
 * @param roundSeconds the time that a round stands for; null for the default
 * @param bodies null if no setting of bodies is given
 * @param formation likewise
 * @param world null for the endless empty plane
 */
public record Settings(
    @JsonProperty("weights") WeightSettings weights,
    @JsonProperty("protocol") ProtocolSettings protocol,
    @JsonProperty("links") LinkSettings links,
    @JsonProperty("shards") @Nullable Integer shards,
    @JsonProperty("reportEvery") @Nullable Integer reportEvery,
    @JsonProperty("reportFollowers") int reportFollowers,
    @JsonProperty("live") boolean live,
    @JsonProperty("roundSeconds") @JsonInclude(JsonInclude.Include.NON_NULL)
        @Nullable Double roundSeconds,
    @JsonProperty("bodies") @JsonInclude(JsonInclude.Include.NON_NULL)
        @Nullable BodySettings bodies,
    @JsonProperty("formation") @JsonInclude(JsonInclude.Include.NON_NULL)
        @Nullable FormationSettings formation,
    @JsonProperty("world") @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable World world) {
  /** The {@code reportFollowers} with which the last round and the result have no states either. */
  public static final int NO_STATES = -1;

  /** The default {@code reportFollowers} with bodies: as many as the pages draw. */
  public static final int REPORTED_BODIES = 2_000;

  public static final Settings DEFAULTS =
      new Settings(
          WeightSettings.of("auto"),
          ProtocolSettings.DEFAULTS,
          LinkSettings.RELIABLE,
          null,
          null,
          1_000,
          false,
          null,
          null,
          null,
          null);

  private static final double DEFAULT_ROUND_SECONDS = 0.1;

  public Settings {
    SettingChecks.require(
        shards == null || (shards >= 1 && shards <= Limits.SHARDS),
        "shards",
        "from 1 to " + Limits.SHARDS,
        shards);
    SettingChecks.require(
        reportEvery == null || reportEvery >= 1, "reportEvery", "at least 1", reportEvery);
    SettingChecks.require(
        reportFollowers >= NO_STATES,
        "reportFollowers",
        "0 or more, or -1 for no states at all",
        reportFollowers);
    SettingChecks.requireSize("roundSeconds", roundSeconds);
    bodies = BodySettings.NONE.equals(bodies) ? null : bodies;
    formation = FormationSettings.NONE.equals(formation) ? null : formation;
    world = World.OPEN.equals(world) ? null : world;
  }

  /** The time that a round stands for. */
  public double secondsPerRound() {
    return requireNonNullElse(roundSeconds, DEFAULT_ROUND_SECONDS);
  }

  /** These settings with other weight settings. */
  public Settings with(WeightSettings other) {
    return new Settings(
        other,
        protocol,
        links,
        shards,
        reportEvery,
        reportFollowers,
        live,
        roundSeconds,
        bodies,
        formation,
        world);
  }

  /** These settings with other protocol settings. */
  public Settings with(ProtocolSettings other) {
    return new Settings(
        weights,
        other,
        links,
        shards,
        reportEvery,
        reportFollowers,
        live,
        roundSeconds,
        bodies,
        formation,
        world);
  }

  /** These settings with other link settings. */
  public Settings with(LinkSettings other) {
    return new Settings(
        weights,
        protocol,
        other,
        shards,
        reportEvery,
        reportFollowers,
        live,
        roundSeconds,
        bodies,
        formation,
        world);
  }

  /** These settings in another world. */
  public Settings with(World other) {
    return new Settings(
        weights,
        protocol,
        links,
        shards,
        reportEvery,
        reportFollowers,
        live,
        roundSeconds,
        bodies,
        formation,
        other);
  }

  /** These settings for a run that ends when it has converged. */
  public Settings notLive() {
    return new Settings(
        weights,
        protocol,
        links,
        shards,
        reportEvery,
        reportFollowers,
        false,
        roundSeconds,
        bodies,
        formation,
        world);
  }
}
