package corral.run;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import corral.Fixtures;
import corral.avro.Result;
import corral.run.client.Recording;
import corral.scenario.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/**
 * Random scenarios such as users write, in which all hear the leaders. Its arguments are the first
 * seed and how many; it prints each that does not converge.
 */
public final class OrdinarySwarms {
  private static final String[] SHAPES = {"disc", "ring", "line", "grid"};

  private OrdinarySwarms() {}

  public static void main(String[] args) {
    Map<String, Integer> counts = new TreeMap<>();
    for (long seed = Long.parseLong(args[0]);
        seed < Long.parseLong(args[0]) + Long.parseLong(args[1]);
        seed++) {
      Scenario scenario = of(seed);
      Result result = Recording.of(scenario).result();
      counts.merge(result.getStatus(), 1, Integer::sum);
      if (!result.getStatus().equals("converged")) {
        System.out.printf(
            "seed %d, %s, %s: %s%n",
            seed,
            scenario.settings().bodies(),
            scenario.settings().formation(),
            result.getReason());
      }
    }
    System.out.println(counts);
  }

  /**
   * It has 2 to 40 followers and 1 to 4 solid leaders among them. The leaders rest, or go at up to
   * a fifth of top speed after a while, or are steered. A third have pillars.
   */
  static Scenario of(long seed) {
    Random random = new Random(31 * seed + 17 * seed * seed);
    int dimension = random.nextInt(4) == 0 ? 3 : 2;
    double separation = random.nextDouble(0.2, 1);
    double speed = random.nextDouble(0.3, 3);
    ObjectNode root =
        JsonNodeFactory.instance.objectNode().put("id", Fleet.ID).put("reportEvery", 100_000);
    ObjectNode bodies =
        root.putObject("bodies").put("maxSpeed", speed).put("separation", separation);
    if (random.nextInt(4) > 0) {
      bodies.put("maxAcceleration", speed * random.nextDouble(0.5, 4));
    }
    if (dimension == 2 && random.nextInt(3) == 0) {
      bodies.put("model", "unicycle").put("maxTurnRate", random.nextDouble(1, 4));
    }
    ObjectNode formation =
        root.putObject("formation").put("shape", SHAPES[random.nextInt(SHAPES.length)]);
    if (random.nextBoolean()) {
      formation.put("spacing", separation * random.nextDouble(1, 3));
    }
    root.putObject("links")
        .put("range", 1000)
        .put("loss", random.nextBoolean() ? 0.3 : 0)
        .put("seed", seed);
    int followers = random.nextInt(2, 41);
    int leaders = random.nextInt(1, 5);
    double side = 4 * separation * (1 + Math.sqrt(followers));
    List<double[]> taken = new ArrayList<>();
    for (int left = random.nextInt(3) == 0 ? random.nextInt(1, 6) : 0; left > 0; left--) {
      double[] centre = free(random, side, taken, 3 * separation);
      ObjectNode pillar =
          root.withObjectProperty("world").withArrayProperty("obstacles").addObject();
      pillar
          .put("radius", separation * random.nextDouble(0.2, 1))
          .putArray("circle")
          .add(centre[0])
          .add(centre[1]);
    }
    int motion = random.nextInt(3);
    double[] way = random.doubles(2, -side, side).toArray();
    ArrayNode agents = root.putArray("agents");
    for (int agent = 0; agent < followers + leaders; agent++) {
      double[] place = free(random, side, taken, 1.6 * separation);
      ObjectNode node = agents.addObject().put("id", (agent < followers ? "F" : "L") + agent);
      ArrayNode state = node.putArray("state").add(place[0]).add(place[1]);
      if (dimension == 3) {
        state.add(random.nextDouble(4 * separation));
      }
      if (agent >= followers) {
        node.put("role", "leader").put("steered", motion == 2);
      }
      if (agent >= followers && motion > 0) {
        node.withArrayProperty("moves").addObject().put("round", 100).set("state", state);
        int rounds = (int) (Math.hypot(way[0], way[1]) / (0.02 * speed)) + 1;
        ArrayNode end = state.deepCopy();
        end.set(0, place[0] + way[0] + (motion == 2 ? 2.5 * side : 0)).set(1, place[1] + way[1]);
        node.withArrayProperty("moves")
            .addObject()
            .put("round", 100 + rounds)
            .put("glide", true)
            .set("state", end);
      }
    }
    return Fixtures.parse(root.toString());
  }

  private static double[] free(Random random, double side, List<double[]> taken, double apart) {
    while (true) {
      double[] place = random.doubles(2, 0, side).toArray();
      if (taken.stream()
          .allMatch(other -> Math.hypot(other[0] - place[0], other[1] - place[1]) > apart)) {
        taken.add(place);
        return place;
      }
    }
  }
}
