package corral.run.upgrade;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import corral.run.actor.SavedActor;
import corral.run.input.Input;
import corral.run.input.Pose;
import corral.run.input.Stamp;
import corral.run.robots.Floor;
import corral.run.robots.Track;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Up to release 0.3.0 each run kept its own poses, hold and waiting orders. This moves them out.
 */
final class FloorUpgrade {

  private FloorUpgrade() {}

  static SavedActor intake(ObjectMapper mapper, ObjectNode intake) throws IOException {
    JsonNode hold = intake.at("/earlyHold/hold");
    intake.remove("earlyHold");
    intake.set("floor", mapper.valueToTree(Floor.Saved.EMPTY));
    intake.putArray("orders");
    return new Upgraded(
        mapper.treeToValue(intake, SavedActor.class),
        Floor.Saved.EMPTY,
        hold.isObject()
            ? List.of(mapper.treeToValue(((ObjectNode) hold).put("type", "Hold"), Input.class))
            : List.of());
  }

  static SavedActor monitor(ObjectMapper mapper, ObjectNode monitor) throws IOException {
    List<Input> unread = new ArrayList<>();
    for (JsonNode update : monitor.path("updates")) {
      ((ObjectNode) update).put("type", update.has("held") ? "Hold" : "Member");
      unread.add(mapper.treeToValue(update, Input.class));
    }
    monitor.remove("updates");
    Floor.Saved floor = Floor.Saved.EMPTY;
    if (monitor.get("coordinator") instanceof ObjectNode coordinator) {
      // A run that has been replaced must not speak for the one after it.
      String stage = monitor.at("/stage/type").asText();
      if (!stage.equals("Live")) {
        coordinator.remove("poses");
      }
      if (!stage.equals("Ended")) {
        floor = floor(mapper, coordinator);
      }
      coordinator.remove(List.of("order", "poses"));
    }
    return new Upgraded(mapper.treeToValue(monitor, SavedActor.class), floor, unread);
  }

  private static Floor.Saved floor(ObjectMapper mapper, JsonNode coordinator) throws IOException {
    Map<String, Track> robots = new HashMap<>();
    for (Map.Entry<String, JsonNode> robot : coordinator.at("/poses/newest").properties()) {
      double[] place = mapper.treeToValue(robot.getValue().get("place"), double[].class);
      boolean silent = coordinator.path("amiss").path(robot.getKey()).asText().equals("silent");
      robots.put(robot.getKey(), Track.at(new Pose(Stamp.EARLIEST, place, null, null), silent));
    }
    return new Floor.Saved(
        robots, List.of(), null, coordinator.at("/order/held").asBoolean(), Stamp.EARLIEST);
  }
}
