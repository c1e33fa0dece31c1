package corral.run;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import corral.Fixtures;
import corral.scenario.Scenario;
import corral.scenario.World;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.union.UnaryUnionOp;
import org.locationtech.jts.simplify.DouglasPeuckerSimplifier;

/** A map of unit cells, and seeded swarms on it. R is 0.5, so a door of one cell is 2R wide. */
record Rooms(String name, int width, int depth, BiPredicate<Integer, Integer> blocked) {
  static final Rooms HALLS = new Rooms("two halls", 41, 20, (x, y) -> x == 20 && y != 10);

  static final Rooms SIXTEEN =
      new Rooms(
          "16 rooms", 31, 31, (x, y) -> (x % 8 == 7 && y % 8 != 3) || (y % 8 == 7 && x % 8 != 3));

  private record Cell(int x, int y) {}

  /** The lines of a MovingAI map. */
  static Rooms of(String name, List<String> lines) {
    List<String> rows = lines.subList(4, lines.size());
    return new Rooms(
        name, rows.get(0).length(), rows.size(), (x, y) -> rows.get(y).charAt(x) != '.');
  }

  private List<Cell> cells(boolean solid) {
    return IntStream.range(0, width * depth)
        .mapToObj(at -> new Cell(at % width, at / width))
        .filter(cell -> blocked.test(cell.x, cell.y) == solid)
        .toList();
  }

  World world() {
    GeometryFactory factory = new GeometryFactory();
    List<Geometry> squares =
        cells(true).stream()
            .map(cell -> factory.toGeometry(new Envelope(cell.x, cell.x + 1, cell.y, cell.y + 1)))
            .toList();
    Geometry all = DouglasPeuckerSimplifier.simplify(UnaryUnionOp.union(squares), 0);
    List<World.Obstacle> obstacles = new ArrayList<>();
    for (int at = 0; at < all.getNumGeometries(); at++) {
      Polygon polygon = (Polygon) all.getGeometryN(at);
      obstacles.add(
          World.Obstacle.of(
              outline(polygon.getExteriorRing()),
              IntStream.range(0, polygon.getNumInteriorRing())
                  .mapToObj(hole -> outline(polygon.getInteriorRingN(hole)))
                  .toList()));
    }
    return new World(
        new World.Bounds(List.of(0.0, 0.0), List.of((double) width, (double) depth)),
        null,
        obstacles);
  }

  private static List<List<Double>> outline(Geometry ring) {
    return Arrays.stream(ring.getCoordinates()).map(corner -> List.of(corner.x, corner.y)).toList();
  }

  /** The free cells by their steps from one, each with the cell before it. */
  private Map<Cell, Cell> spread(Cell from) {
    Map<Cell, Cell> before = new LinkedHashMap<>(Map.of(from, from));
    List<Cell> open = new ArrayList<>(List.of(from));
    for (int at = 0; at < open.size(); at++) {
      Cell cell = open.get(at);
      for (int side = 0; side < 4; side++) {
        Cell next =
            new Cell(
                cell.x + (side < 2 ? 2 * side - 1 : 0), cell.y + (side < 2 ? 0 : 2 * side - 5));
        boolean free =
            next.x >= 0
                && next.x < width
                && next.y >= 0
                && next.y < depth
                && !blocked.test(next.x, next.y);
        if (free && before.putIfAbsent(next, cell) == null) {
          open.add(next);
        }
      }
    }
    return before;
  }

  /**
   * A swarm and a leader that all hear, through loss.
   *
   * @param together whether they start side by side, in the half of the map that is further off
   * @param moving whether the leader goes 30 cells, at half their top speed
   */
  Scenario swarm(int followers, boolean together, boolean moving, long seed) {
    Random random = new Random(31 * seed + 17 * seed * seed);
    List<Cell> free = cells(false);
    Cell target = free.get(random.nextInt(free.size()));
    Map<Cell, Cell> toTarget = spread(target);
    List<Cell> starts = new ArrayList<>(toTarget.keySet());
    List<Cell> way = new ArrayList<>(List.of(target));
    if (moving) {
      way.clear();
      for (Cell cell = starts.get(starts.size() - 1);
          !cell.equals(target);
          cell = toTarget.get(cell)) {
        way.add(cell);
      }
      way = way.subList(Math.max(0, way.size() - 30), way.size());
    }
    if (together) {
      starts =
          List.copyOf(
              spread(starts.get(random.nextInt(starts.size() / 2, starts.size()))).keySet());
    } else {
      Collections.shuffle(starts, random);
    }
    ObjectNode root = JsonNodeFactory.instance.objectNode().put("id", Fleet.ID);
    root.putObject("bodies")
        .put("maxSpeed", 1)
        .put("maxAcceleration", 2)
        .put("separation", 0.5)
        .put("solidLeaders", false);
    root.putObject("links").put("loss", 0.3).put("seed", seed);
    root.putObject("protocol").put("maxRounds", 10_000);
    ArrayNode agents = root.putArray("agents");
    for (int follower = 0; follower < followers; follower++) {
      ObjectNode agent =
          agents.addObject().put("id", "F" + follower).put("heading", random.nextDouble(-3, 3));
      place(agent, starts.get(follower), random);
    }
    ObjectNode leader = agents.addObject().put("id", "L").put("role", "leader").put("range", 1e6);
    place(leader, way.get(0), random);
    for (int at = 1; at < way.size(); at++) {
      ObjectNode move =
          leader.withArrayProperty("moves").addObject().put("round", 20 * at).put("glide", true);
      move.putArray("state").add(way.get(at).x + 0.5).add(way.get(at).y + 0.5);
    }
    Scenario scenario = Fixtures.parse(root.toString());
    return scenario.with(scenario.settings().with(world()));
  }

  private static void place(ObjectNode agent, Cell cell, Random random) {
    agent
        .putArray("state")
        .add(cell.x + random.nextDouble(0.3, 0.7))
        .add(cell.y + random.nextDouble(0.3, 0.7));
  }
}
