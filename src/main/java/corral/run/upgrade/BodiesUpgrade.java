package corral.run.upgrade;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** Release 0.3.0 had bodies, but no world, and one formation for a whole run. */
final class BodiesUpgrade {

  private BodiesUpgrade() {}

  /** Converts all that a stored actor or envelope holds of bodies. */
  static void upgrade(JsonNode stored) {
    for (JsonNode node : stored.findParents("roundSeconds")) {
      if (node.has("maxSpeed") && node instanceof ObjectNode bodies) {
        double separation = bodies.get("separation").asDouble();
        bodies.put("clearance", separation / 2).put("verticalSeparation", separation);
        ObjectNode formation = bodies.putObject("formation").set("shape", bodies.remove("shape"));
        if (bodies.get("spacing").asDouble() > 0) {
          formation.set("spacing", bodies.get("spacing"));
        }
        bodies.putObject("world").putArray("obstacles");
      }
    }
  }
}
