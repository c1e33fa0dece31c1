package corral.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import corral.Fixtures;
import corral.avro.Convergence;
import corral.avro.Details;
import corral.avro.LeaderDetails;
import corral.bodies.WorldRuler;
import corral.run.client.Recording;
import corral.scenario.Scenario;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

/** Makes scenarios with bodies, and measures their runs with none of the code that moves them. */
final class Swarms {
  private Swarms() {}

  /** One from the tests' resources. */
  static Scenario stored(String name, String... settings) {
    try (InputStream file = Swarms.class.getResourceAsStream("/bodies/" + name + ".json")) {
      return Fixtures.with(Fixtures.parse(new String(file.readAllBytes(), UTF_8)), settings);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** R is 0.5 and s is 0.1, and all hear all. The JSON has single quotes. */
  static Scenario of(String keys, String agents, String... settings) {
    return Fixtures.with(
        Fixtures.parse(
            "{'id': 'fleet', 'reportEvery': 1, 'bodies': {'maxSpeed': 1, 'maxAcceleration': 2, 'separation': 0.5}, 'links': {'range': 100}, %s 'agents': [%s]}"
                .formatted(keys.isEmpty() ? "" : keys + ",", agents)
                .replace('\'', '"')),
        settings);
  }

  /** Followers F0, F1 and so on, in rows of four from a corner, each with some further keys. */
  static String block(int count, double x, double y, String more) {
    return IntStream.range(0, count)
        .mapToObj(
            at ->
                "{'id': 'F%d', 'state': [%s, %s%s}"
                    .formatted(at, x + at / 4 * 0.8, y + at % 4 * 0.8, more))
        .collect(Collectors.joining(", "));
  }

  static Details closing(Recording run) {
    return run.details().all().stream().reduce((earlier, later) -> later).orElseThrow();
  }

  static double[] place(List<Double> state) {
    return IntStream.range(0, 3)
        .mapToDouble(axis -> axis < state.size() ? state.get(axis) : 0)
        .toArray();
  }

  /** The least distance from a follower's path to a wall. Every round must have been reported. */
  static double clearance(Scenario scenario, Recording run) {
    WorldRuler ruler = new WorldRuler(scenario.settings().world(), new double[3]);
    double least = Double.POSITIVE_INFINITY;
    Convergence before = run.rounds().get(0);
    for (Convergence round : run.rounds()) {
      for (String id : round.getFollowers().keySet()) {
        List<Double> to = round.getFollowers().get(id);
        least =
            Math.min(
                least,
                ruler.distance(place(before.getFollowers().getOrDefault(id, to)), place(to)));
      }
      before = round;
    }
    return least;
  }

  /** How far the furthest follower is outside the leaders' hull in a round, as seen from above. */
  static double outside(Recording run, Convergence round) {
    GeometryFactory factory = new GeometryFactory();
    Geometry hull =
        factory
            .createMultiPointFromCoords(
                run.details().leadersAt(round.getRound()).stream()
                    .filter(LeaderDetails::getCounts)
                    .map(leader -> coordinate(leader.getState()))
                    .toArray(Coordinate[]::new))
            .convexHull();
    return round.getFollowers().values().stream()
        .mapToDouble(state -> hull.distance(factory.createPoint(coordinate(state))))
        .max()
        .orElseThrow();
  }

  private static Coordinate coordinate(List<Double> state) {
    return new Coordinate(state.get(0), state.get(1));
  }
}
