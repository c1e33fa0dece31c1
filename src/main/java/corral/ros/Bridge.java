package corral.ros;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import corral.avro.AgentRecord;
import corral.avro.SetPoint;
import corral.kafka.Connection;
import corral.kafka.Format;
import corral.kafka.InputRecords;
import corral.scenario.Agent;
import corral.scenario.AgentBody;
import corral.scenario.Bodies;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Joins a scenario's robots to a job: poses in from ROS and on to Kafka, set-points back, and
 * commands out. One thread makes every decision, and never waits for either network.
 */
public final class Bridge {
  /** How often robots without poses are told to stop. */
  private static final double WATCH_SECONDS = 0.05;

  private static final double ROLL_CALL_SECONDS = 1;

  /** DDS takes about this long to find the robots. */
  private static final double FIRST_ROLL_CALL_SECONDS = 2;

  /** The last stop is repeated, since nothing will be there to send a lost one again. */
  private static final int LAST_STOPS = 5;

  private final RosSettings settings;
  private final Bodies bodies;
  private final List<Agent> robots;
  private final Consumer<String> notes;
  private final Map<String, Pilot> pilots = new LinkedHashMap<>();
  private final BlockingQueue<Runnable> events = new LinkedBlockingQueue<>();

  /** {@code notes} gets what the user should know, from any thread, and must not block. */
  public Bridge(RosSettings settings, Bodies bodies, List<Agent> robots, Consumer<String> notes) {
    this.settings = settings;
    this.bodies = bodies;
    this.robots = robots;
    this.notes = notes;
  }

  /** Runs until it is told to end, or fails. Either way it stops the robots. */
  public void run(
      Connection connection, Format format, String scenario, Runnable ready, BooleanSupplier ending)
      throws InterruptedException {
    try (JobLink job = new JobLink(connection, format, scenario, events::add, notes)) {
      job.start(this::hear, Duration.ofNanos(Math.round(bodies.roundSeconds() / 4 * 1e9)));
      try (Dds dds = new FastDds(settings.domain(), settings.addresses(), events::add)) {
        robots.forEach(robot -> join(robot, dds, job));
        ready.run();
        try {
          steer(ending);
        } finally {
          for (int stop = 0; stop < LAST_STOPS; stop++) {
            pilots.values().forEach(pilot -> pilot.stop(now()));
            Thread.sleep(Math.round(WATCH_SECONDS * 1e3));
          }
        }
      }
    }
  }

  private void join(Agent robot, Dds dds, JobLink job) {
    String id = robot.id();
    int dimension = robot.state().length;
    AgentBody own = requireNonNullElse(robot.body(), AgentBody.NONE);
    Controller controller =
        settings.commandType() == CommandType.PoseStamped
            ? new PlaceController(2 * bodies.margin())
            : new DriveController(bodies, requireNonNullElse(own.maxSpeed(), bodies.maxSpeed()));
    Dds.Writer commands =
        dds.advertise(settings.commandTopic().of(id), settings.commandType(), settings.frame());
    Pilot pilot = new Pilot(settings.frame(), bodies, dimension, controller, commands);
    pilots.put(id, pilot);
    dds.subscribe(
        settings.poseTopic().of(id),
        settings.poseType(),
        pose -> {
          if (pilot.hear(pose, now())) {
            double[] position = Arrays.copyOf(pose.position(), dimension);
            double time = pose.stamp() == 0 ? now() : pose.stamp() / 1e9;
            AgentRecord record = InputRecords.pose(id, position, time);
            record.setHeading(pose.heading());
            job.report(id, record);
          }
        });
  }

  private void hear(SetPoint point) {
    Pilot pilot = pilots.get(point.getAgent());
    if (pilot != null) {
      pilot.hear(point, now());
    }
  }

  private void steer(BooleanSupplier ending) throws InterruptedException {
    RollCall rollCall = new RollCall(settings, pilots, notes);
    double nextWatch = now();
    double nextRollCall = now() + FIRST_ROLL_CALL_SECONDS;
    while (!ending.getAsBoolean()) {
      Runnable event = events.poll(Math.round((nextWatch - now()) * 1e9), NANOSECONDS);
      if (event != null) {
        event.run();
      }
      double now = now();
      if (now >= nextWatch) {
        nextWatch = now + WATCH_SECONDS;
        pilots.values().forEach(pilot -> pilot.watch(now));
      }
      if (now >= nextRollCall) {
        nextRollCall = now + ROLL_CALL_SECONDS;
        rollCall.call(now);
      }
    }
  }

  private static double now() {
    return System.nanoTime() / 1e9;
  }
}
