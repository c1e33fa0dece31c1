package corral.scenario;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/**
 * The followers' bodies as their author wrote them, with null for what is left out. Settings are
 * changed one at a time, so {@link Network#of} checks them together. {@link Bodies} has the values
 * that hold.
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record BodySettings(
    @JsonProperty("maxSpeed") @Nullable Double maxSpeed,
    @JsonProperty("maxAcceleration") @Nullable Double maxAcceleration,
    @JsonProperty("model") @Nullable Model model,
    @JsonProperty("maxTurnRate") @Nullable Double maxTurnRate,
    @JsonProperty("separation") @Nullable Double separation,
    @JsonProperty("tolerance") @Nullable Double tolerance,
    @JsonProperty("solidLeaders") @Nullable Boolean solidLeaders,
    @JsonProperty("margin") @Nullable Double margin,
    @JsonProperty("clearance") @Nullable Double clearance,
    @JsonProperty("verticalSeparation") @Nullable Double verticalSeparation) {
  static final BodySettings NONE =
      new BodySettings(null, null, null, null, null, null, null, null, null, null);

  /** How a body can move. */
  public enum Model {
    /** In any direction. */
    @JsonProperty("point")
    POINT,
    /** Along its heading, which turns at a limited rate. */
    @JsonProperty("unicycle")
    UNICYCLE
  }

  public BodySettings {
    SettingChecks.requireSize("bodies.maxSpeed", maxSpeed);
    SettingChecks.requireSize("bodies.maxAcceleration", maxAcceleration);
    SettingChecks.requireSize("bodies.maxTurnRate", maxTurnRate);
    SettingChecks.requireSizeOrZero("bodies.separation", separation);
    SettingChecks.requireSize("bodies.tolerance", tolerance);
    SettingChecks.requireSize("bodies.margin", margin);
    SettingChecks.requireSize("bodies.clearance", clearance);
    SettingChecks.requireSize("bodies.verticalSeparation", verticalSeparation);
  }
}
