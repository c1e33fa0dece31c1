package corral.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import corral.avro.SetPoint;
import corral.files.ScenarioFiles;
import corral.scenario.BadInputException;
import corral.scenario.Bodies;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class FleetTest {
  private static final double TICK = 1.0 / 64;
  private static final double PERIOD = 1.0 / 8;
  private static final Flaws NONE = new Flaws(0, 0, 0, 0, 0, 1);

  private static final Bodies BODIES =
      Bodies.of(ScenarioFiles.read("examples/robot/pair.json").settings(), true);

  private final List<String> failed = new ArrayList<>();

  private static Mishaps mishaps(String... planned) {
    return new Mishaps(Arrays.stream(planned).map(Mishap::parse).toList(), 0, 1.5, 2);
  }

  private static SetPoint near(String robot, long round, double x, double y) {
    return SetPoint.newBuilder(point("a", robot, round, 0, x, y)).setReach(0.6).build();
  }

  private List<MeasuredPose> run(Fleet fleet, double from, double to) {
    List<MeasuredPose> poses = new ArrayList<>();
    for (double now = from + TICK; now <= to; now += TICK) {
      poses.addAll(fleet.advance(now, failed::add));
    }
    return poses;
  }

  /** A at the origin, and B at a place. */
  private static Fleet pair(double[] b, Set<String> placed, Mishaps mishaps) {
    Map<String, double[]> places = new TreeMap<>(Map.of("A", new double[2], "B", b));
    return new Fleet(places, placed, BODIES, NONE, mishaps, 0);
  }

  /** Where the seed has a mishap leave A. */
  private double[] landing(String mishap) {
    return run(pair(new double[] {9, 9}, Set.of(), mishaps(mishap)), 0, 3).stream()
        .filter(pose -> pose.robot().equals("A"))
        .reduce((earlier, later) -> later)
        .orElseThrow()
        .position();
  }

  private static SetPoint point(String run, String robot, long round, double time, Double... at) {
    return new SetPoint("s", run, robot, round, time, List.of(at), List.of(), null, null, false);
  }

  private static Robot robot(Flaws flaws) {
    return new Robot("F1", new double[2], flaws, PERIOD, new SplittableRandom(flaws.seed()), 0);
  }

  private static List<MeasuredPose> run(Robot robot, double from, double to) {
    List<MeasuredPose> poses = new ArrayList<>();
    for (double now = from + TICK; now <= to; now += TICK) {
      robot.advance(now, poses::add);
    }
    return poses;
  }

  @Test
  void aRobotObeysTheHighestRoundOfTheNewestRun() {
    Robot robot = robot(NONE);
    robot.hear(point("a", "F1", 9, 100, 1.0, 0.0), 0);
    robot.hear(point("a", "F1", 8, 101, 2.0, 0.0), 0);
    run(robot, 0, 1);
    assertThat(robot.position()).containsExactly(1, 0);
    robot.hear(point("b", "F1", 1, 102, 3.0, 0.0), 1);
    robot.hear(point("a", "F1", 10, 101, 4.0, 0.0), 1);
    run(robot, 1, 2);
    assertThat(robot.position()).containsExactly(3, 0);
  }

  @ParameterizedTest
  @EnumSource(names = {"CARRY", "PUSH"})
  void aRobotOutOfReachStopsAndGoesOnReporting(Mishap.Kind kind) {
    Robot robot = robot(NONE);
    robot.hear(near("F1", 1, 0.5, 0), 0);
    run(robot, 0, 1);
    robot.suffer(kind, mishaps(), 0, 1);
    assertThat(run(robot, 1, 3)).hasSize(16);
    assertThat(robot.position()).containsExactly(2, 0);
    robot.hear(near("F1", 2, 2.5, 0), 3);
    run(robot, 3, 4);
    assertThat(robot.position()).containsExactly(2.5, 0);
  }

  @Test
  void aStalledRobotReportsTrulyButForOneWildPose() {
    Robot robot = robot(NONE);
    robot.hear(near("F1", 1, 0.5, 0), 0);
    run(robot, 0, 1);
    robot.suffer(Mishap.Kind.STALL, mishaps(), 0, 1);
    robot.suffer(Mishap.Kind.WILD, mishaps(), 0, 1);
    robot.hear(near("F1", 2, 1, 0), 1);
    List<MeasuredPose> poses = run(robot, 1, 2.875);
    assertThat(poses.get(0).position()).containsExactly(0, 0);
    assertThat(poses.subList(1, poses.size())).hasSize(14).allMatch(p -> p.position()[0] == 0.5);
    run(robot, 2.875, 4);
    assertThat(robot.position()).containsExactly(1, 0);
  }

  @Test
  void aRebootRestartsTheClockOrMakesItLeap() {
    Robot robot = robot(NONE);
    run(robot, 0, 50);
    robot.suffer(Mishap.Kind.REBOOT, mishaps(), 0, 50);
    assertThat(run(robot, 50, 53)).isNotEmpty().allMatch(p -> p.time() >= 0 && p.time() <= 1);
    robot.suffer(Mishap.Kind.LEAP, mishaps(), 0, 53);
    assertThat(run(robot, 53, 55.875)).isNotEmpty().allMatch(pose -> pose.time() > 7200);
    assertThat(run(robot, 56, 57)).isNotEmpty().allMatch(pose -> pose.time() <= 5);
  }

  @Test
  void aFailedRobotIsNamedOnceAndStaysInTheFindings() {
    Fleet fleet = pair(new double[] {1, 0}, Set.of(), mishaps("fail:A@0", "fail:A@1"));
    fleet.hear(near("A", 1, -0.5, 0), 0);
    fleet.hear(near("B", 1, 0.45, 0), 0);
    assertThat(run(fleet, 0, 3)).filteredOn(pose -> pose.robot().equals("A")).hasSize(30);
    assertThat(failed).containsExactly("A");
    assertThat(fleet.findings().closest().distance()).isCloseTo(0.45, within(1e-12));
    assertThat(fleet.within(1e-9)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"carry:A@1", "push:A@1", "late:A"})
  void aMishapIsBlamedForWhereItLeavesARobotAndTheJobForAnyCloser(String mishap) {
    double[] at = landing(mishap);
    double[] beyond = {at[0] * 1.2, at[1] * 1.2};
    Fleet fleet = pair(beyond, Set.of(), mishaps(mishap));
    run(fleet, 0, 10);
    assertThat(fleet.findings().forced().distance()).isCloseTo(0.3, within(1e-9));
    assertThat(fleet.findings().kept(0.5)).isTrue();
    fleet.hear(near("B", 1, at[0] * 1.1, at[1] * 1.1), 10);
    run(fleet, 10, 11);
    assertThat(fleet.findings().closest().distance()).isCloseTo(0.15, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({
    "carry:A@1, false, 1.25, true",
    "carry:A@1, false, 2.5, false",
    "late:A, false, 1, false",
    "late:A, true, 1, true"
  })
  void theJobIsBlamedOnceItCouldHaveKnown(
      String mishap, boolean steeredBefore, double when, boolean kept) {
    double[] at = landing(mishap);
    Fleet fleet =
        pair(
            new double[] {at[0] * 1.5, at[1] * 1.5},
            steeredBefore ? Set.of("A") : Set.of(),
            mishaps(mishap));
    run(fleet, 0, when);
    fleet.hear(near("B", 1, at[0] * 1.2, at[1] * 1.2), when);
    run(fleet, when, 10);
    assertThat(fleet.findings().kept(0.5)).isEqualTo(kept);
    assertThat(fleet.findings().forced().distance()).isCloseTo(kept ? 0.3 : 0.75, within(1e-9));
  }

  @Test
  void robotsThatHaveBegunToPartAreTheJobsAgain() {
    double[] at = landing("carry:A@1");
    Fleet fleet = pair(new double[] {at[0] * 1.2, at[1] * 1.2}, Set.of(), mishaps("carry:A@1"));
    run(fleet, 0, 5);
    fleet.hear(near("B", 1, at[0] * 1.5, at[1] * 1.5), 5);
    run(fleet, 5, 6);
    assertThat(fleet.findings().closest().distance()).isCloseTo(1.8, within(1e-9));
    fleet.hear(near("B", 2, at[0] * 1.3, at[1] * 1.3), 6);
    run(fleet, 6, 7);
    assertThat(fleet.findings().closest().distance()).isCloseTo(0.45, within(1e-9));
  }

  @Test
  void theSeedDecidesTheMishaps() {
    Mishaps often = new Mishaps(List.of(Mishap.parse("fail")), 0.5, 1.5, 1);
    LongFunction<List<FleetMeasurements.Event>> drawn =
        seed -> {
          Map<String, double[]> places = Map.of("A", new double[2]);
          Fleet fleet =
              new Fleet(places, Set.of(), BODIES, new Flaws(0, 0, 0, 0, 0, seed), often, 0);
          run(fleet, 0, 100);
          return fleet.findings().mishaps();
        };
    assertThat(drawn.apply(1))
        .hasSizeBetween(160, 240)
        .isEqualTo(drawn.apply(1))
        .isNotEqualTo(drawn.apply(2));
    assertThat(drawn.apply(1).stream().map(FleetMeasurements.Event::kind).distinct()).hasSize(7);
  }

  @Test
  void delayHoldsBothWaysAndLagIsATimeConstant() {
    Robot robot = robot(new Flaws(0.25, 0.5, 0, 0, 0, 1));
    robot.hear(point("a", "F1", 1, 0, 1.0, 0.0), 0);
    assertThat(run(robot, 0, 0.5)).isEmpty();
    assertThat(robot.position()).containsExactly(0, 0);
    assertThat(run(robot, 0.5, 0.75))
        .hasSize(2)
        .allMatch(pose -> pose.time() <= 0.25 && pose.position()[0] == 0);
    assertThat(robot.position()[0]).isCloseTo(1 - 1 / Math.E, within(1e-12));
  }

  @Test
  void noiseFillsItsBallAndLeavesTheRobotWhereItIs() {
    Robot robot = robot(new Flaws(0, 0, 0.1, 0, 0, 1));
    List<MeasuredPose> poses = run(robot, 0, 50);
    assertThat(poses).hasSize(400);
    assertThat(poses.stream().mapToDouble(p -> Math.hypot(p.position()[0], p.position()[1])).max())
        .hasValueCloseTo(0.099, within(0.001));
    assertThat(robot.position()).containsExactly(0, 0);
  }

  @Test
  void aSilentRobotNeitherReportsNorMoves() {
    Robot robot = robot(new Flaws(1e4, 0, 0, 6, 2, 1));
    robot.hear(point("a", "F1", 1, 0, 1e4, 0.0), 0);
    List<MeasuredPose> poses = run(robot, 0, 2000);
    int silences = 0;
    for (int next = 1; next < poses.size(); next++) {
      double gap = poses.get(next).time() - poses.get(next - 1).time();
      if (gap > 2 * PERIOD) {
        silences++;
        assertThat(gap).isBetween(2 - TICK, 2 + 2 * PERIOD);
        assertThat(poses.get(next).position()[0] - poses.get(next - 1).position()[0])
            .isLessThan(2 * PERIOD);
      }
    }
    assertThat(silences).isBetween(200, 300);
  }

  @Test
  void aSetPointOfAnotherDimensionNamesTheCause() {
    Robot robot = robot(NONE);
    robot.hear(point("a", "F1", 1, 0, 1.0, 2.0, 3.0), 0);
    assertThatThrownBy(() -> run(robot, 0, 1))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("has 3 coordinates, but its state in the file has 2");
  }

  @Test
  void robotsThatPassWithinOneStepAreCaught() {
    Map<String, double[]> places =
        new TreeMap<>(
            Map.of(
                "A", new double[] {0, 0}, "B", new double[] {4, 0.25}, "C", new double[] {9, 9}));
    Fleet fleet = new Fleet(places, Set.of(), BODIES, NONE, mishaps(), 10);
    fleet.hear(point("a", "A", 1, 0, 4.0, 0.0), 10);
    fleet.hear(point("a", "B", 1, 0, 0.0, 0.25), 10);
    fleet.hear(point("a", "stranger", 1, 0, 0.0, 0.0), 10);
    fleet.advance(11, failed::add);
    fleet.advance(12, failed::add);
    assertThat(fleet.findings())
        .isEqualTo(
            new FleetMeasurements(
                3,
                2,
                6,
                2,
                List.of("C"),
                new FleetMeasurements.Extreme(0.25, List.of("A", "B"), 2),
                null,
                new FleetMeasurements.Extreme(4, List.of("A"), 1),
                List.of()));
  }

  @Test
  void theSweepFindsWhatSamplingEveryPairDoes() {
    for (int seed = 0; seed < 50; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      int dimension = 2 + seed % 2;
      double[][] from = new double[12][];
      Arrays.setAll(from, point -> random.doubles(dimension, 0, 20).toArray());
      Separation separation = new Separation(from.length, 0.5, 0);
      double sampled = Double.POSITIVE_INFINITY;
      for (int step = 0; step < 4; step++) {
        double[][] to = from.clone();
        Arrays.setAll(
            to, p -> Arrays.stream(to[p]).map(x -> x + random.nextDouble(-1, 1)).toArray());
        separation.step(from, to, step, point -> false);
        sampled = Math.min(sampled, sampled(from, to));
        from = to;
      }
      assertThat(separation.closest().distance()).isBetween(sampled - 0.02, sampled + 1e-12);
    }
  }

  private static double sampled(double[][] from, double[][] to) {
    double least = Double.POSITIVE_INFINITY;
    for (int sample = 0; sample <= 100; sample++) {
      double t = sample / 100.0;
      for (int one = 0; one < from.length; one++) {
        for (int other = 0; other < one; other++) {
          double[] a = between(from[one], to[one], t);
          double[] b = between(from[other], to[other], t);
          least =
              Math.min(
                  least,
                  IntStream.range(0, a.length)
                      .mapToDouble(i -> a[i] - b[i])
                      .reduce(0, Math::hypot));
        }
      }
    }
    return least;
  }

  private static double[] between(double[] from, double[] to, double share) {
    double[] place = new double[from.length];
    Arrays.setAll(place, axis -> from[axis] + share * (to[axis] - from[axis]));
    return place;
  }
}
