package corral.scenario;

import static corral.scenario.JsonValues.optional;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;

/** A world to and from JSON. */
final class WorldJson {
  private static final Set<String> OBSTACLE_KEYS =
      Set.of("polygon", "holes", "circle", "radius", "bottom", "top");

  private WorldJson() {}

  static World read(JsonNode node, String place) {
    JsonValues.checkKeys(node, place, Set.of("bounds", "fence", "obstacles"));
    World world =
        new World(
            optional(node.path("bounds"), place + ".bounds", WorldJson::bounds),
            optional(node.path("fence"), place + ".fence", WorldJson::outline),
            JsonValues.array(node.path("obstacles"), place + ".obstacles", WorldJson::obstacle));
    requireSimple(world.fence(), List.of(), place + ".fence");
    for (int at = 0; at < world.obstacles().size(); at++) {
      World.Obstacle obstacle = world.obstacles().get(at);
      requireSimple(obstacle.polygon(), obstacle.holes(), place + ".obstacles[" + at + "]");
    }
    return world;
  }

  private static World.Bounds bounds(JsonNode node, String place) {
    JsonValues.checkKeys(node, place, Set.of("min", "max"));
    List<Double> min = point(node.path("min"), place + ".min");
    List<Double> max = point(node.path("max"), place + ".max");
    boolean ordered = min.size() == max.size() && min.size() >= 2;
    for (int axis = 0; ordered && axis < min.size(); axis++) {
      ordered = min.get(axis) < max.get(axis);
    }
    SettingChecks.require(
        ordered, place, "a box whose min is below its max in each coordinate", min + " to " + max);
    return new World.Bounds(min, max);
  }

  private static World.Obstacle obstacle(JsonNode node, String place) {
    JsonValues.checkKeys(node, place, OBSTACLE_KEYS);
    World.Obstacle obstacle =
        new World.Obstacle(
            optional(node.path("polygon"), place + ".polygon", WorldJson::outline),
            JsonValues.array(node.path("holes"), place + ".holes", WorldJson::outline),
            optional(node.path("circle"), place + ".circle", WorldJson::corner),
            optional(node.path("radius"), place + ".radius", JsonValues::number),
            optional(node.path("bottom"), place + ".bottom", JsonValues::number),
            optional(node.path("top"), place + ".top", JsonValues::number));
    boolean round = obstacle.circle() != null;
    if (round == (obstacle.polygon() != null)
        || round != (obstacle.radius() != null)
        || (round && !obstacle.holes().isEmpty())) {
      throw new BadInputException(
          place + " must be a polygon, perhaps with holes, or a circle with a radius");
    }
    SettingChecks.requireSize(place + ".radius", obstacle.radius());
    SettingChecks.require(
        obstacle.lowest() < obstacle.highest(), place + ".top", "above its bottom", obstacle.top());
    return obstacle;
  }

  private static List<List<Double>> outline(JsonNode node, String place) {
    List<List<Double>> corners = JsonValues.array(node, place, WorldJson::corner);
    if (corners.stream().distinct().count() < 3) {
      throw new BadInputException(
          place + " needs three corners or more; give even a thin wall some thickness");
    }
    return corners;
  }

  private static List<Double> corner(JsonNode node, String place) {
    if (node.size() != 2) {
      throw JsonValues.wrong(node, place, "[x, y]");
    }
    return point(node, place);
  }

  private static List<Double> point(JsonNode node, String place) {
    double[] point = JsonValues.state(node, place);
    SettingChecks.require(
        Arrays.stream(point).allMatch(value -> Math.abs(value) <= Limits.WORLD_MAGNITUDE),
        place,
        "within " + Limits.WORLD_MAGNITUDE + " of 0",
        node);
    return Arrays.stream(point).boxed().toList();
  }

  private static void requireSimple(
      @Nullable List<List<Double>> outline, List<List<List<Double>>> holes, String place) {
    TopologyValidationError error =
        outline == null ? null : new IsValidOp(World.polygon(outline, holes)).getValidationError();
    if (error == null) {
      return;
    }
    boolean crosses =
        error.getErrorType() == TopologyValidationError.SELF_INTERSECTION
            || error.getErrorType() == TopologyValidationError.RING_SELF_INTERSECTION;
    throw new BadInputException(
        "%s %s at (%s, %s); %s"
            .formatted(
                place,
                crosses ? "crosses or touches itself" : "has a hole that does not fit",
                error.getCoordinate().x,
                error.getCoordinate().y,
                crosses
                    ? "list its corners in order round the outline, or split it in two"
                    : "keep each hole inside the outline, and apart from the others"));
  }

  static ObjectNode toTree(World world) {
    ObjectNode root = JsonNodeFactory.instance.objectNode();
    if (world.bounds() != null) {
      ObjectNode bounds = root.putObject("bounds");
      putList(bounds, "min", world.bounds().min());
      putList(bounds, "max", world.bounds().max());
    }
    putList(root, "fence", world.fence());
    for (World.Obstacle obstacle : world.obstacles()) {
      ObjectNode node = root.withArrayProperty("obstacles").addObject();
      putList(node, "polygon", obstacle.polygon());
      putList(node, "holes", obstacle.holes());
      putList(node, "circle", obstacle.circle());
      node.put("radius", obstacle.radius())
          .put("bottom", obstacle.bottom())
          .put("top", obstacle.top())
          .removeNulls();
    }
    return root;
  }

  private static void putList(ObjectNode node, String key, @Nullable List<?> list) {
    if (list != null && !list.isEmpty()) {
      addAll(node.putArray(key), list);
    }
  }

  private static void addAll(ArrayNode array, List<?> list) {
    for (Object item : list) {
      if (item instanceof List<?> inner) {
        addAll(array.addArray(), inner);
      } else {
        array.add((Double) item);
      }
    }
  }
}
