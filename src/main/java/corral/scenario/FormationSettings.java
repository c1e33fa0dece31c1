package corral.scenario;

import static corral.scenario.JsonValues.optional;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A formation as its author wrote it, with null for what is left out.
 *
 * @param turns whether it turns as the leaders do
 * @param changes scripted, in order of round
 */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record FormationSettings(
    @JsonProperty("shape") @Nullable Shape shape,
    @JsonProperty("spacing") @Nullable Double spacing,
    @JsonProperty("turns") @Nullable Boolean turns,
    @JsonProperty("changes") List<Change> changes) {

  public static final FormationSettings NONE = new FormationSettings(null, null, null, List.of());

  /** How slots lie. All but the hull are in the plane of the first two coordinates. */
  public enum Shape {
    @JsonProperty("disc")
    DISC,
    @JsonProperty("ring")
    RING,
    @JsonProperty("line")
    LINE,
    @JsonProperty("grid")
    GRID,
    @JsonProperty("hull")
    HULL
  }

  /** From a round on, the keys that are given take other values. */
  public record Change(
      @JsonProperty("round") int round, @JsonProperty("keys") FormationSettings keys) {}

  public FormationSettings {
    SettingChecks.requireSize("formation.spacing", spacing);
    changes = requireNonNullElse(changes, List.of());
    int before = 0;
    for (Change change : changes) {
      SettingChecks.require(
          change.round() > before,
          "each round of formation.changes",
          "above " + before,
          change.round());
      before = change.round();
    }
  }

  /** This formation after a change, with no script. */
  public FormationSettings with(FormationSettings keys) {
    return new FormationSettings(
        keys.shape != null ? keys.shape : shape,
        keys.spacing != null ? keys.spacing : spacing,
        keys.turns != null ? keys.turns : turns,
        List.of());
  }

  /** The whole formation from round 0, and from each change on. */
  public List<Change> stages() {
    List<Change> stages = new ArrayList<>(List.of(new Change(0, with(NONE))));
    for (Change change : changes) {
      stages.add(
          new Change(change.round(), stages.get(stages.size() - 1).keys().with(change.keys())));
    }
    return stages;
  }

  /** The round of the last change; 0 if there is none. */
  public int lastRound() {
    return changes.isEmpty() ? 0 : changes.get(changes.size() - 1).round();
  }

  /** Whether a follower must know each leader's state, and not only their mean, at any time. */
  public boolean needsEachLeader() {
    return shape == Shape.HULL
        || Boolean.TRUE.equals(turns)
        || changes.stream().anyMatch(change -> change.keys().needsEachLeader());
  }

  /** Reads an object with the keys of {@code formation}. */
  public static FormationSettings read(JsonNode node, String place) {
    return read(node, place, "changes");
  }

  private static FormationSettings read(JsonNode node, String place, String otherKey) {
    JsonValues.checkKeys(node, place, Set.of("shape", "spacing", "turns", otherKey));
    return new FormationSettings(
        JsonValues.choice(node.path("shape"), place + ".shape", Shape.values()),
        optional(node.path("spacing"), place + ".spacing", JsonValues::number),
        optional(node.path("turns"), place + ".turns", JsonValues::bool),
        JsonValues.array(
            node.path("changes"),
            place + ".changes",
            (change, at) ->
                new Change(
                    JsonValues.integer(change.path("round"), at + ".round"),
                    read(change, at, "round"))));
  }

  ObjectNode toTree() {
    ObjectNode node =
        JsonNodeFactory.instance
            .objectNode()
            .put("shape", JsonValues.label(shape))
            .put("spacing", spacing)
            .put("turns", turns)
            .removeNulls();
    for (Change change : changes) {
      node.withArrayProperty("changes")
          .addObject()
          .put("round", change.round())
          .setAll(change.keys().toTree());
    }
    return node;
  }
}
