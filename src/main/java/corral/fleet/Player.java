package corral.fleet;

import corral.avro.AgentRecord;
import corral.avro.Convergence;
import corral.avro.SetPoint;
import corral.kafka.Connection;
import corral.kafka.Format;
import corral.kafka.InputRecords;
import corral.kafka.RecordEncoder;
import corral.kafka.SetPoints;
import corral.kafka.Submitter;
import corral.kafka.Subscription;
import corral.kafka.Topic;
import corral.scenario.Bodies;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/** Plays robots over a job's topics, by the clock: set-points in, and poses out. */
public final class Player {
  /** The longest that robots go without moving. */
  private static final double TICK_SECONDS = 0.01;

  /** Long enough for a job to repeat an unchanged set-point, if its rounds are short. */
  private static final double LISTENING_SECONDS = 1.5;

  private final Connection connection;
  private final String scenario;
  private final Bodies bodies;
  private final RecordEncoder encoder;

  /** A step of the system's clock must not move a robot, or make its poses look old. */
  private final double epoch = System.currentTimeMillis() / 1e3 - System.nanoTime() / 1e9;

  /**
   * When to stop.
   *
   * @param seconds infinite for no limit
   * @param settled also once the run has settled, and the robots have reached their set-points
   */
  public record Until(double seconds, boolean settled) {}

  /** Poses are written in the {@code format}; set-points are read in any. */
  public Player(Connection connection, Format format, String scenario, Bodies bodies) {
    this.connection = connection;
    this.scenario = scenario;
    this.bodies = bodies;
    encoder = new RecordEncoder(connection, format);
  }

  /**
   * Plays the robots, and hands on the findings after each of their steps.
   *
   * @param starts each robot's place, unless the job already steers it
   * @return whether it stopped because the run had settled
   */
  public boolean play(
      Map<String, double[]> starts,
      Flaws flaws,
      Mishaps mishaps,
      Until until,
      Consumer<FleetMeasurements> findings) {
    List<Topic> topics =
        until.settled() ? List.of(Topic.SETPOINTS, Topic.CONVERGENCE) : List.of(Topic.SETPOINTS);
    try (Subscription output = new Subscription(connection, topics, scenario, false);
        Submitter input = Submitter.patient(connection)) {
      // Robots that were played before take up where their set-points are, and do not jump back.
      Map<String, SetPoint> steered = listen(output);
      Map<String, double[]> places = new LinkedHashMap<>(starts);
      steered.forEach(
          (robot, point) ->
              places.computeIfPresent(robot, (id, old) -> SetPoints.place(point, old.length)));
      Fleet fleet = new Fleet(places, steered.keySet(), bodies, flaws, mishaps, now());
      Consumer<SpecificRecord> send =
          record -> input.send(Topic.AGENTS, scenario, encoder.encode(record));
      double end = now() + until.seconds();
      boolean settled = false;
      boolean arrived;
      do {
        for (SpecificRecord record : poll(output, Math.min(TICK_SECONDS, bodies.roundSeconds()))) {
          if (record instanceof SetPoint point) {
            fleet.hear(point, now());
          } else if (record instanceof Convergence round) {
            settled = round.getSettled();
          }
        }
        for (MeasuredPose pose : fleet.advance(now(), robot -> send.accept(failure(robot)))) {
          send.accept(InputRecords.pose(pose.robot(), pose.position(), pose.time()));
        }
        findings.accept(fleet.findings());
        arrived = settled && fleet.within(bodies.tolerance());
      } while (!arrived && now() < end);
      input.flush();
      return arrived;
    }
  }

  private static SpecificRecord failure(String robot) {
    return AgentRecord.newBuilder().setId(robot).setFail(true).build();
  }

  /** The newest set-point of each robot that the job already steers. */
  private Map<String, SetPoint> listen(Subscription output) {
    Map<String, SetPoint> newest = new HashMap<>();
    double end = now() + LISTENING_SECONDS + bodies.roundSeconds();
    while (now() < end) {
      for (SpecificRecord record : poll(output, TICK_SECONDS)) {
        if (record instanceof SetPoint point
            && SetPoints.outranks(point, newest.get(point.getAgent()))) {
          newest.put(point.getAgent(), point);
        }
      }
    }
    return newest;
  }

  private static List<SpecificRecord> poll(Subscription output, double seconds) {
    return output.poll(Duration.ofMillis((long) Math.ceil(seconds * 1e3)));
  }

  private double now() {
    return epoch + System.nanoTime() / 1e9;
  }
}
