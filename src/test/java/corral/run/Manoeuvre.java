package corral.run;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import corral.Fixtures;
import corral.run.client.Recording;
import corral.scenario.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/**
 * Leaders travel, narrow to 40% of their width while they grow 80% longer, widen again, and turn a
 * right angle. Their followers have the shape {@code hull}, and lose 30% of their messages.
 */
public final class Manoeuvre {
  /** The round in which the leaders set off. */
  static final int START = 300;

  private Manoeuvre() {}

  /**
   * Prints a table. Its arguments are the first seed, how many seeds, and cases as {@code
   * point:0.5}.
   */
  public static void main(String[] args) {
    long first = Long.parseLong(args[0]);
    for (String each : List.of(args).subList(2, args.length)) {
      for (int followers : new int[] {12, 40, 150}) {
        int outside = 0;
        int converged = 0;
        double furthest = 0;
        double nearest = Double.POSITIVE_INFINITY;
        for (long seed = first; seed < first + Integer.parseInt(args[1]); seed++) {
          Scenario scenario = of(followers, Double.parseDouble(each.replaceAll(".*:", "")), seed);
          Recording run =
              Recording.of(
                  Fixtures.with(
                      scenario,
                      "bodies.model=" + each.replaceAll(":.*", ""),
                      "reportEvery=100000"));
          double distance = Swarms.closing(run).getFurthestOutsideHull();
          outside += distance > 0 ? 1 : 0;
          converged += run.result().getStatus().equals("converged") ? 1 : 0;
          furthest = Math.max(furthest, distance);
          nearest = Math.min(nearest, run.ending().safety().getLeastLeaderDistance().getDistance());
        }
        System.out.printf(
            Locale.ROOT,
            "| %s | %d | %d converged | %d ever outside | %.3f | %.3f |%n",
            each,
            followers,
            converged,
            outside,
            furthest,
            nearest);
      }
    }
  }

  /** {@code pace} is the fastest leader's speed, as a share of the followers' top speed. */
  static Scenario of(int followers, double pace, long seed) {
    Random random = new Random(31 * seed + 17 * seed * seed);
    int leaders = followers <= 12 ? 3 : followers <= 40 ? 4 : 6;
    // The hull has 2 square units for each follower, which is 8 squares of the separation.
    double radius = Math.sqrt(2 * 2.0 * followers / (leaders * Math.sin(2 * Math.PI / leaders)));
    ObjectNode root = JsonNodeFactory.instance.objectNode().put("id", Fleet.ID);
    root.putObject("bodies")
        .put("maxSpeed", 1)
        .put("maxAcceleration", 2)
        .put("separation", 0.5)
        .put("maxTurnRate", 2);
    root.putObject("formation").put("shape", "hull");
    root.putObject("links").put("loss", 0.3).put("seed", seed).put("range", 2 * radius);
    ArrayNode agents = root.putArray("agents");
    double phase = random.nextDouble(2 * Math.PI);
    List<double[]> taken = new ArrayList<>();
    List<ObjectNode> corners = new ArrayList<>();
    List<double[]> shape = new ArrayList<>();
    for (int leader = 0; leader < leaders; leader++) {
      double angle = phase + 2 * Math.PI * (leader + random.nextDouble(-0.05, 0.05)) / leaders;
      shape.add(new double[] {radius * Math.cos(angle), radius * Math.sin(angle)});
      corners.add(add(agents, "L" + leader, shape.get(leader)).put("role", "leader"));
    }
    taken.addAll(shape);
    while (taken.size() < leaders + followers) {
      double[] place = random.doubles(2, -radius, radius).toArray();
      if (taken.stream()
          .allMatch(other -> Math.hypot(other[0] - place[0], other[1] - place[1]) > 0.6)) {
        add(agents, "F" + taken.size(), place).put("heading", random.nextDouble(-3, 3));
        taken.add(place);
      }
    }
    // Each stage is how far they have come, their length, their width and their turn.
    List<double[]> stages =
        new ArrayList<>(
            List.of(
                new double[] {0, 1, 1, 0},
                new double[] {5, 1, 1, 0},
                new double[] {10, 1.8, 0.4, 0},
                new double[] {15, 1.8, 0.4, 0},
                new double[] {20, 1, 1, 0}));
    for (int part = 1; part <= 12; part++) {
      stages.add(new double[] {20, 1, 1, Math.PI / 2 * part / 12});
    }
    int round = START;
    double[] before = stages.get(0);
    for (double[] stage : stages) {
      double longest = 0;
      for (double[] corner : shape) {
        double[] from = place(corner, before);
        double[] to = place(corner, stage);
        longest = Math.max(longest, Math.hypot(to[0] - from[0], to[1] - from[1]));
      }
      round += (int) Math.ceil(longest / (0.1 * pace));
      for (int leader = 0; leader < leaders; leader++) {
        double[] to = place(shape.get(leader), stage);
        corners
            .get(leader)
            .withArrayProperty("moves")
            .addObject()
            .put("round", round)
            .put("glide", true)
            .putArray("state")
            .add(to[0])
            .add(to[1]);
      }
      before = stage;
    }
    return Fixtures.parse(root.toString());
  }

  private static double[] place(double[] corner, double[] stage) {
    double x = corner[0] * stage[1];
    double y = corner[1] * stage[2];
    double cos = Math.cos(stage[3]);
    double sin = Math.sin(stage[3]);
    return new double[] {stage[0] + cos * x - sin * y, sin * x + cos * y};
  }

  private static ObjectNode add(ArrayNode agents, String id, double[] place) {
    ObjectNode agent = agents.addObject().put("id", id);
    agent.putArray("state").add(place[0]).add(place[1]);
    return agent;
  }
}
