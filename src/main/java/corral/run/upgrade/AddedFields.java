package corral.run.upgrade;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/**
 * Gives the stored monitors and mail of release 0.3.0 and earlier the fields that they have now.
 */
final class AddedFields {

  private AddedFields() {}

  static void monitor(ObjectNode monitor) {
    judge(monitor.at("/stage/judge"));
    judge(monitor.at("/stage/sofar"));
    controlTick(monitor.at("/coordinator/beat"));
    monitor.at("/unread/mail").forEach(AddedFields::mail);
    monitor.at("/backlog/queue").forEach(AddedFields::output);
    output(monitor.at("/backlog/told/latest"));
    addLists(monitor.at("/live/world/health"), "deafIds");
    drop(monitor.path("live"), "toldUpdates", "wantedUpdates");
  }

  static void mail(JsonNode mail) {
    drop(mail, "updates");
    controlTick(mail.path("beat"));
  }

  private static void judge(JsonNode stored) {
    if (stored instanceof ObjectNode judge) {
      if (judge.get("bodies") instanceof ObjectNode bodies) {
        judge.set("kind", bodies.put("type", "Bodies").without("tooClose"));
      } else {
        judge.putObject("kind").put("type", "Estimates").set("trend", judge.get("trend"));
      }
      drop(judge, "bodies", "trend");
      addLists(judge.path("verdict"), "agents");
    }
  }

  private static void controlTick(JsonNode stored) {
    if (stored instanceof ObjectNode controlTick) {
      controlTick.put("held", controlTick.at("/order/held").asBoolean()).putObject("unsteered");
      controlTick.putObject("headings");
      drop(controlTick, "order");
      addLists(controlTick, "doubted", "moved", "claims");
    }
  }

  private static void output(JsonNode pending) {
    if (pending.path("type").asText().equals("OfNotice")) {
      addLists(pending, "agents", "groups");
    } else if (pending.get("bodies") instanceof ObjectNode bodies) {
      bodies.putObject("unsteered");
    }
  }

  private static void addLists(JsonNode node, String... names) {
    if (node instanceof ObjectNode object) {
      List.of(names).forEach(object::putArray);
    }
  }

  private static void drop(JsonNode node, String... names) {
    if (node instanceof ObjectNode object) {
      object.remove(List.of(names));
    }
  }
}
