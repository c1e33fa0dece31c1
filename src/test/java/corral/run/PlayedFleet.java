package corral.run;

import corral.Fixtures;
import corral.avro.Convergence;
import corral.avro.Notice;
import corral.avro.SetPoint;
import corral.run.input.Input;
import corral.scenario.Agent;
import corral.scenario.Scenario;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Played robots, steered by the real workers on a simulated cluster. */
final class PlayedFleet {

  static final double SEPARATION = 0.5;
  static final double MARGIN = 0.2;

  /** The partitions of the simulated input: Java's for the key, kcat's, and the other topic. */
  static final int POSES = 0;

  static final int OTHER = 1;
  static final int SCENARIOS = 2;

  private static final int STEPS = 4;
  private static final double[] NONE = {};

  final Simulation cluster;
  final Map<String, PlayedRobot> robots = new TreeMap<>();
  final Map<String, List<SetPoint>> told = new TreeMap<>();

  /** The least distance between two robots so far. */
  double least = Double.POSITIVE_INFINITY;

  /** The last round that the job has published. */
  Convergence shown;

  /** What was last submitted. */
  Scenario scenario;

  private final Random random;
  private int read;
  private int round;

  /** No robots, and no run. */
  PlayedFleet(long seed) {
    random = new Random(seed);
    cluster = new Simulation(seed);
  }

  /**
   * Followers F0, F1 and so on, of which every third is simulated if {@code mixed}, and a leader L.
   */
  PlayedFleet(long seed, int followers, boolean mixed, String... settings) {
    this(seed);
    List<String> agents = new ArrayList<>();
    for (int follower = 0; follower < followers; follower++) {
      List<Double> start =
          List.of(
              follower % 5 * 1.6 + random.nextDouble(0.6),
              Math.floorDiv(follower, 5) * 1.6 + random.nextDouble(0.6));
      boolean real = !mixed || follower % 3 > 0;
      agents.add("{'id': 'F%d', 'state': %s, 'real': %s}".formatted(follower, start, real));
      if (real) {
        put("F" + follower, start.get(0), start.get(1));
      }
    }
    submit(scenario(agents, List.of(9.0, 3.0), settings));
    cluster.run(0);
  }

  /** Goes on from a checkpoint an hour later, with robots in some places. */
  PlayedFleet(Simulation.Image image, Map<String, List<Double>> places) {
    this(0);
    places.forEach((id, place) -> put(id, place.get(0), place.get(1)));
    cluster.restore(image);
    cluster.advance(Duration.ofHours(1));
  }

  /** Some followers, as JSON in single quotes, and the leader L. */
  static Scenario scenario(List<String> followers, List<Double> leader, String... settings) {
    return Fixtures.with(
        Fixtures.parse(
            """
            {'id': 'fleet', 'live': true, 'links': {'range': 60},
             'bodies': {'maxSpeed': 0.5, 'separation': %s, 'margin': %s, 'solidLeaders': false},
             'agents': [%s, {'id': 'L', 'role': 'leader', 'state': %s}]}"""
                .formatted(SEPARATION, MARGIN, String.join(", ", followers), leader)
                .replace('\'', '"')),
        settings);
  }

  PlayedRobot put(String id, double x, double y) {
    robots.put(id, new PlayedRobot(List.of(x, y), random));
    return robots.get(id);
  }

  void submit(Scenario next) {
    scenario = next;
    cluster.write(SCENARIOS, origin -> new Input.Whole(origin, "", next));
  }

  void cancel() {
    cluster.write(SCENARIOS, origin -> new Input.Cancel(origin, Fleet.ID));
  }

  int send(String record) {
    return send(POSES, record);
  }

  /** Writes an agent record, and returns its offset. */
  int send(int partition, String record) {
    return Fleet.write(cluster, partition, record.replace('\'', '"'));
  }

  /** Plays so many rounds, in each of which the job finishes its work. */
  void play(int rounds) {
    IntStream.range(0, rounds).forEach(each -> round(Integer.MAX_VALUE));
  }

  /** Plays a round in which the job takes up to so many steps. */
  void round(int steps) {
    robots.forEach(this::report);
    cluster.advance(Duration.ofMillis(100));
    if (++round % 10 == 0 && steps > 0) {
      cluster.tick();
    }
    int left = steps;
    while (left > 0 && cluster.step()) {
      left--;
    }
    for (; read < cluster.output.size(); read++) {
      if (cluster.output.get(read) instanceof SetPoint point) {
        hear(point);
      } else if (cluster.output.get(read) instanceof Convergence latest) {
        shown = latest;
      }
    }
    robots.values().forEach(PlayedRobot::listen);
    Map<String, List<Double>> from = places();
    for (int step = 0; step < STEPS; step++) {
      robots.values().forEach(robot -> robot.drive(0.1 / STEPS));
    }
    least = Math.min(least, Paths.least(from, places()));
  }

  private void report(String id, PlayedRobot robot) {
    double[] pose = robot.report();
    if (pose != null) {
      Input.Node node =
          new Input.Node(
              new Agent(id, pose[0], pose[1]),
              List.of(),
              NONE,
              NONE,
              false,
              Map.of(),
              List.of(),
              false,
              pose[2],
              null);
      cluster.write(POSES, origin -> new Input.Member(origin, Fleet.ID, "", node));
    }
  }

  private void hear(SetPoint point) {
    told.computeIfAbsent(point.getAgent(), id -> new ArrayList<>()).add(point);
    if (robots.containsKey(point.getAgent())) {
      robots.get(point.getAgent()).hear(point);
    }
  }

  Map<String, List<Double>> places() {
    Map<String, List<Double>> places = new TreeMap<>();
    robots.forEach((id, robot) -> places.put(id, robot.place()));
    return places;
  }

  /** The furthest that a robot is from where it was. */
  double movedSince(Map<String, List<Double>> before) {
    return before.entrySet().stream()
        .mapToDouble(was -> Paths.distance(was.getValue(), robots.get(was.getKey()).place()))
        .max()
        .orElseThrow();
  }

  /**
   * Plays until the job says that the formation is complete round a target, with every robot that
   * it steers on its place.
   */
  boolean arrives(List<Double> target) {
    for (int left = 150; left > 0; left--) {
      play(10);
      if (shown != null
          && shown.getSettled()
          && Paths.distance(shown.getTarget(), target) == 0
          && offShown() < 0.01) {
        return true;
      }
    }
    return false;
  }

  /** The furthest that a robot is from where the last published round has its follower. */
  double offShown() {
    return robots.entrySet().stream()
        .filter(robot -> shown.getFollowers().containsKey(robot.getKey()))
        .mapToDouble(
            robot ->
                Paths.distance(robot.getValue().place(), shown.getFollowers().get(robot.getKey())))
        .max()
        .orElse(0);
  }

  /** Each notice's kind and agents. */
  List<String> notices() {
    return cluster.published(Notice.class).stream()
        .map(notice -> (notice.getKind() + " " + String.join(" ", notice.getAgents())).strip())
        .toList();
  }
}
