package corral.scenario;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/**
 * The values that hold for a scenario's bodies, with every default filled in. Lengths are in the
 * states' unit, times in seconds and angles in radians.
 *
 * @param maxAcceleration infinite if there is no limit
 * @param maxTurnRate infinite for points
 * @param separation the least distance between centres
 * @param margin how far a robot may be from its set-point; 0 if none is given and no agent is real
 *     at the start
 * @param tolerance how near its slot a body counts as arrived; by default with room for robots'
 *     noise
 * @param spacing between neighbouring slots at the start; 0 puts every slot at the leaders' mean
 * @param clearance the least distance from a centre to a wall
 */
public record Bodies(
    @JsonProperty("roundSeconds") double roundSeconds,
    @JsonProperty("maxSpeed") double maxSpeed,
    @JsonProperty("maxAcceleration") double maxAcceleration,
    @JsonProperty("model") BodySettings.Model model,
    @JsonProperty("maxTurnRate") double maxTurnRate,
    @JsonProperty("separation") double separation,
    @JsonProperty("margin") double margin,
    @JsonProperty("tolerance") double tolerance,
    @JsonProperty("solidLeaders") boolean solidLeaders,
    @JsonProperty("spacing") double spacing,
    @JsonProperty("clearance") double clearance,
    @JsonProperty("verticalSeparation") double verticalSeparation,
    @JsonProperty("formation") FormationSettings formation,
    @JsonProperty("world") World world) {

  /** The least distance between set-points: the separation, and a margin for each of the two. */
  public double setPointSeparation() {
    return separation + 2 * margin;
  }

  /** The bodies of a checked scenario, or null if its followers have none. */
  public static @Nullable Bodies of(Settings settings, Network network) {
    return of(settings, network.bodies().values().stream().anyMatch(AgentBody::real));
  }

  /** The same from settings, and whether any agent is real at the start. */
  public static @Nullable Bodies of(Settings settings, boolean robots) {
    BodySettings given = settings.bodies();
    if (given == null || given.maxSpeed() == null) {
      return null;
    }
    FormationSettings formation = requireNonNullElse(settings.formation(), FormationSettings.NONE);
    BodySettings.Model model = requireNonNullElse(given.model(), BodySettings.Model.POINT);
    double separation = requireNonNullElse(given.separation(), 0.0);
    double margin = requireNonNullElse(given.margin(), robots ? separation / 2 : 0.0);
    double spacing = requireNonNullElse(formation.spacing(), 2 * (separation + 2 * margin));
    double exact = spacing > 0 ? spacing / 100 : settings.protocol().tolerance();
    return new Bodies(
        settings.secondsPerRound(),
        given.maxSpeed(),
        requireNonNullElse(given.maxAcceleration(), Double.POSITIVE_INFINITY),
        model,
        model == BodySettings.Model.POINT || given.maxTurnRate() == null
            ? Double.POSITIVE_INFINITY
            : given.maxTurnRate(),
        separation,
        margin,
        requireNonNullElse(given.tolerance(), robots ? Math.max(exact, margin / 4) : exact),
        requireNonNullElse(given.solidLeaders(), true),
        spacing,
        requireNonNullElse(given.clearance(), separation / 2),
        requireNonNullElse(given.verticalSeparation(), separation),
        formation,
        requireNonNullElse(settings.world(), World.OPEN));
  }
}
