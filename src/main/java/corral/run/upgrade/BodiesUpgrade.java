package corral.run.upgrade;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import corral.bodies.Body;
import java.io.IOException;

/** Release 0.3.0 had bodies, but no world, and one formation for a whole run. */
final class BodiesUpgrade {

  /** Of a body's row. */
  private static final int WIDTH = 23;

  private BodiesUpgrade() {}

  /** Converts all that a stored actor or envelope holds of bodies. */
  static void upgrade(ObjectMapper mapper, JsonNode stored) throws IOException {
    if (stored instanceof ObjectNode node) {
      if (node.has("roundSeconds") && node.has("maxSpeed")) {
        settings(node);
      } else if (node.has("findings")) {
        widen(mapper, node, "rows");
      } else if (node.get("bodies") instanceof ObjectNode rows && rows.has("values")) {
        widen(mapper, rows, "values");
      }
    }
    for (JsonNode part : stored) {
      upgrade(mapper, part);
    }
  }

  private static void settings(ObjectNode bodies) {
    double separation = bodies.get("separation").asDouble();
    bodies.put("clearance", separation / 2).put("verticalSeparation", separation);
    ObjectNode formation = bodies.putObject("formation").set("shape", bodies.remove("shape"));
    if (bodies.get("spacing").asDouble() > 0) {
      formation.set("spacing", bodies.get("spacing"));
    }
    bodies.putObject("world").putArray("obstacles");
  }

  /** A shard widens its own rows, since some are in its agents' states. */
  private static void widen(ObjectMapper mapper, ObjectNode holder, String key) throws IOException {
    double[] rows = mapper.treeToValue(holder.get(key), double[].class);
    holder.set(key, mapper.valueToTree(Body.widened(rows, rows.length / WIDTH)));
  }
}
