package corral.run;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import corral.Fixtures;
import corral.Runs;
import corral.avro.Convergence;
import corral.avro.Result;
import corral.avro.SafetyDetails;
import corral.run.client.Recording;
import corral.run.output.Status;
import corral.scenario.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Swarms with random limits, shapes, protocols, links and scripts, on shards that crash. {@code
 * -Dswarms=2000} runs so many, from the seed {@code -DfirstSwarm}.
 */
class SwarmMixTest {
  private static final int FIRST = Integer.getInteger("firstSwarm", 0);
  private static final double SEPARATION = 0.5;
  private static final String[] PROTOCOLS = {
    "flood", "flood", "push-sum", "test-rumour", "test-wild"
  };
  private static final String[] SHAPES = {"disc", "ring", "line", "grid", "hull"};

  static IntStream seeds() {
    return IntStream.range(FIRST, FIRST + Integer.getInteger("swarms", 30));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void noSwarmBreaksALimitAndAllClustersGiveTheSameBits(int seed) {
    ObjectNode root = draw(new Random(seed));
    Scenario scenario = Fixtures.parse(root.toString());
    Simulation cluster = new Simulation(seed);
    cluster.submit(scenario);
    cluster.run(seed % 4);
    Recording recording = cluster.recording(Fleet.ID);
    Result result = recording.result();
    String what = root + " " + result.getReason();
    assertThat(Runs.transcript(recording)).as(what).isEqualTo(Runs.expected(scenario));
    checkPaths(recording, root.get("bodies"), what);

    String protocol = root.at("/protocol/method").asText();
    if (root.has("world")) {
      assertThat(Swarms.clearance(scenario, recording))
          .as(what)
          .isGreaterThanOrEqualTo(SEPARATION / 2);
    }
    if (root.has("world") || root.at("/formation/changes/0/shape").asText().equals("hull")) {
      assertThat(result.getStatus()).as(what).isIn("converged", "stuck", "round-limit");
    } else if (Status.CONVERGED.is(result)) {
      checkFormation(root, result, what);
    } else if (!protocol.equals("test-wild")) {
      // Only swarms that hear by position alone may be cut off.
      assertThat(root.get("edges")).as(what).isEmpty();
      assertThat(result.getStatus()).as(what).isIn("stuck", "round-limit");
    }
    StoredStatesTest.assertLeavesNothing(cluster, what);
  }

  private static void checkPaths(Recording recording, JsonNode limits, String what) {
    List<Convergence> rounds = recording.rounds();
    double least = Double.POSITIVE_INFINITY;
    double speed = 0;
    double acceleration = 0;
    Map<String, double[]> steps = new HashMap<>();
    for (int round = 0; round < rounds.size(); round++) {
      assertThat(rounds.get(round).getRound()).isEqualTo(round);
      Map<String, List<Double>> from = rounds.get(Math.max(0, round - 1)).getFollowers();
      Map<String, List<Double>> to = rounds.get(round).getFollowers();
      least = Math.min(least, Paths.least(from, to));
      for (String id : to.keySet()) {
        double[] step = Paths.minus(to.get(id), from.getOrDefault(id, to.get(id)));
        double[] change = requireNonNullElse(steps.put(id, step), step).clone();
        Arrays.setAll(change, axis -> change[axis] - step[axis]);
        speed = Math.max(speed, Math.sqrt(Paths.dot(step, step)) / 0.1);
        acceleration = Math.max(acceleration, Math.sqrt(Paths.dot(change, change)) / 0.01);
      }
    }
    assertThat(least).as(what).isGreaterThanOrEqualTo(SEPARATION);
    assertThat(speed).as(what).isLessThanOrEqualTo(limits.get("maxSpeed").asDouble());
    assertThat(acceleration)
        .as(what)
        .isLessThanOrEqualTo(limits.path("maxAcceleration").asDouble(1e9));
    SafetyDetails said = recording.ending().safety();
    assertThat(said.getLeastSeparation().getDistance()).as(what).isCloseTo(least, within(1e-9));
    assertThat(said.getPeakSpeed()).as(what).isCloseTo(speed, within(1e-9));
    assertThat(said.getPeakAcceleration()).as(what).isCloseTo(acceleration, within(1e-9));
  }

  /** Those that stay are there, with their centroid at the mean of the leaders that stay. */
  private static void checkFormation(JsonNode root, Result result, String what) {
    List<String> followers = new ArrayList<>();
    List<JsonNode> leaders = new ArrayList<>();
    for (JsonNode agent : root.get("agents")) {
      if (agent.has("fails") || agent.has("leaves")) {
        continue;
      }
      if (agent.has("role")) {
        leaders.add(agent.has("moves") ? agent.at("/moves/0/state") : agent.get("state"));
      } else {
        followers.add(agent.get("id").asText());
      }
    }
    assertThat(result.getFollowers()).as(what).containsOnlyKeys(followers);
    for (int axis = 0; axis < leaders.get(0).size(); axis++) {
      int at = axis;
      assertThat(
              result.getFollowers().values().stream()
                  .mapToDouble(place -> place.get(at))
                  .average()
                  .orElseThrow())
          .as(what)
          .isCloseTo(
              leaders.stream()
                  .mapToDouble(place -> place.get(at).asDouble())
                  .average()
                  .orElseThrow(),
              within(0.01));
    }
  }

  private static ObjectNode draw(Random random) {
    int dimension = random.nextInt(4) == 0 ? 3 : 2;
    int followers = random.nextInt(5, 20);
    String protocol = PROTOCOLS[random.nextInt(PROTOCOLS.length)];
    ObjectNode root =
        JsonNodeFactory.instance
            .objectNode()
            .put("id", Fleet.ID)
            .put("reportEvery", 1)
            .put("shards", random.nextInt(1, 4));
    root.putObject("protocol")
        .put("method", protocol)
        .put("maxRounds", protocol.equals("test-wild") ? 200 : 3000);
    root.putObject("formation").put("shape", SHAPES[random.nextInt(4)]);
    ObjectNode bodies =
        root.putObject("bodies")
            .put("maxSpeed", random.nextDouble(1, 3))
            .put("separation", SEPARATION)
            .put("solidLeaders", false);
    if (random.nextBoolean()) {
      bodies.put("maxAcceleration", random.nextDouble(1, 6));
    }
    if (dimension == 2 && random.nextInt(3) == 0) {
      bodies.put("model", "unicycle").put("maxTurnRate", 3);
    }
    ObjectNode links = root.putObject("links").put("seed", random.nextInt(1000));
    if (random.nextBoolean()) {
      links.put("loss", 0.3).put("maxDelay", random.nextInt(3));
    }
    if (random.nextInt(4) == 0) {
      links.put("awake", 0.7);
    }
    int kind = random.nextInt(3);
    if (kind > 0) {
      links.put("range", random.nextDouble(3, 7));
    }

    ArrayNode agents = root.putArray("agents");
    ArrayNode edges = root.putArray("edges");
    for (int follower = 0; follower < followers; follower++) {
      ObjectNode agent = agents.addObject().put("id", "F" + follower);
      ArrayNode state =
          agent
              .putArray("state")
              .add(follower % 4 * 1.5 + random.nextDouble(0.9))
              .add(Math.floorDiv(follower, 4) * 1.5 + random.nextDouble(0.9));
      if (dimension == 3) {
        state.add(random.nextDouble(2));
      }
      if (kind > 0 && random.nextInt(4) == 0) {
        agent.put("range", random.nextDouble(2, 9));
      }
      // The first two stay, and every other has edges with both.
      if (follower > 1) {
        script(agent, random);
      }
      for (int hub = 0; kind < 2 && hub < Math.min(2, follower); hub++) {
        edges.addObject().put("from", "F" + hub).put("to", "F" + follower);
        edges.addObject().put("from", "F" + follower).put("to", "F" + hub);
      }
    }
    drawLeaders(root, random, dimension, kind < 2);
    if (protocol.equals("flood") && random.nextBoolean()) {
      ObjectNode formation =
          root.withObjectProperty("formation").put("turns", random.nextBoolean());
      formation
          .putArray("changes")
          .addObject()
          .put("round", random.nextInt(1, 90))
          .put("shape", SHAPES[random.nextInt(5)]);
    }
    if (random.nextInt(3) == 0) {
      ArrayNode obstacles = root.putObject("world").putArray("obstacles");
      obstacles.addObject().put("radius", 0.6).putArray("circle").add(-1).add(2);
      obstacles.addObject().put("radius", 0.6).putArray("circle").add(2).add(-1);
    }
    return root;
  }

  private static void drawLeaders(
      ObjectNode root, Random random, int dimension, boolean withEdges) {
    for (int leader = 0; leader < 3; leader++) {
      ObjectNode agent =
          root.withArray("agents").addObject().put("id", "L" + leader).put("role", "leader");
      random.doubles(dimension, 1, 4).forEach(agent.putArray("state")::add);
      if (leader == 2) {
        script(agent, random);
      } else if (random.nextBoolean()) {
        ObjectNode move =
            agent
                .putArray("moves")
                .addObject()
                .put("round", random.nextInt(1, 80))
                .put("glide", random.nextBoolean());
        random.doubles(dimension, 0, 6).forEach(move.putArray("state")::add);
      }
      if (withEdges) {
        root.withArray("edges").addObject().put("from", "L" + leader).put("to", "F" + leader % 2);
      }
    }
  }

  private static void script(ObjectNode agent, Random random) {
    int joins = random.nextInt(5) == 0 ? random.nextInt(2, 60) : 1;
    agent.put("joins", joins);
    if (random.nextInt(5) == 0) {
      agent.put(random.nextBoolean() ? "fails" : "leaves", joins + random.nextInt(1, 60));
    }
  }
}
