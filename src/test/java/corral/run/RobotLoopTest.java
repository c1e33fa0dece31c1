package corral.run;

import static org.assertj.core.api.Assertions.assertThat;

import corral.avro.Convergence;
import corral.avro.Details;
import corral.avro.Rejected;
import corral.avro.SetPoint;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Live runs with robots. */
class RobotLoopTest {
  private static final List<Double> TARGET = List.of(9.0, 3.0);

  @Test
  void aHoldStopsEveryBodyThroughACrashUntilItIsLifted() {
    PlayedFleet fleet = new PlayedFleet(1, 4, false);
    fleet.play(20);
    fleet.cluster.checkpoint();
    fleet.send("{'hold': true}");
    fleet.play(40);
    Map<String, List<Double>> held = fleet.places();
    fleet.cluster.crash();
    fleet.play(40);
    held.forEach(
        (id, place) ->
            assertThat(Paths.distance(place, fleet.places().get(id)))
                .isLessThan(3 * PlayedRobot.NOISE));
    assertThat(fleet.cluster.published(Details.class)).last().matches(Details::getHeld);

    int before = fleet.told.get("F0").size();
    fleet.play(50);
    assertThat(fleet.told.get("F0")).as("one heartbeat a second").hasSize(before + 5);
    assertThat(fleet.told.get("F0")).last().matches(SetPoint::getHeld);
    fleet.send("{'hold': false}");
    assertThat(fleet.arrives(TARGET)).isTrue();
    assertThat(fleet.told.get("F0")).last().matches(point -> !point.getHeld());
  }

  @Test
  void aSilentRobotHoldsItsSetPointBackAndAStrayOneIsNamed() {
    PlayedFleet fleet = new PlayedFleet(2, 4, false);
    fleet.play(10);
    PlayedRobot robot = fleet.robots.get("F2");
    List<Double> lastReport = robot.place();
    robot.silentFor = 60;
    fleet.play(60);
    assertThat(Paths.distance(robot.place(), lastReport)).isLessThanOrEqualTo(PlayedFleet.MARGIN);
    fleet.play(10);
    robot.stalledFor = 20;
    fleet.play(10);
    List<Double> setPoint = fleet.told.get("F2").get(fleet.told.get("F2").size() - 1).getPosition();
    robot.putAt(List.of(setPoint.get(0) - 0.3, setPoint.get(1)));
    assertThat(fleet.arrives(TARGET)).isTrue();
    assertThat(fleet.notices()).containsExactly("silent F2", "back F2", "off-course F2", "back F2");
  }

  @Test
  void aRobotThatIsNotWhereTheScenarioSaysGetsItsSetPointWhereItIs() {
    PlayedFleet fleet = new PlayedFleet(3, 3, false);
    fleet.put("F1", -4, 7).silentFor = 15;
    fleet.play(15);
    assertThat(fleet.told).containsOnlyKeys("F0", "F2");

    assertThat(fleet.arrives(TARGET)).isTrue();
    assertThat(Paths.distance(fleet.told.get("F1").get(0).getPosition(), List.of(-4.0, 7.0)))
        .isLessThan(2 * PlayedRobot.NOISE);
  }

  @Test
  void aUnicycleSetsOffFromItsRobotsMeasuredHeadingAndThenLeadsTheTurn() {
    PlayedFleet fleet = new PlayedFleet(7);
    fleet.submit(
        PlayedFleet.scenario(
            List.of("{'id': 'F0', 'state': [0, 0], 'real': true}"),
            List.of(9.0, 0.0),
            "bodies.model=unicycle",
            "bodies.maxTurnRate=1"));
    fleet.cluster.run(0);
    assertThat(headingsTold(fleet, 0, "[0, 0]", 2)).first().isEqualTo(2.0);
    assertThat(fleet.told.get("F0")).last().matches(point -> point.getHeading() < 1.6);
    assertThat(headingsTold(fleet, 1, "[0, 0.3]", -1)).as("pushed").last().isEqualTo(-1.0);
    assertThat(headingsTold(fleet, 2, "[5, 5]", 3 + 2 * Math.PI))
        .as("carried")
        .anyMatch(heading -> Math.abs(heading - 3) < 1e-9);
    assertThat(fleet.cluster.published(Rejected.class)).isEmpty();
  }

  /** Has F0 report one pose for a second. */
  private static List<Double> headingsTold(
      PlayedFleet fleet, int second, String place, double heading) {
    fleet.told.clear();
    for (int tenth = 0; tenth < 10; tenth++) {
      fleet.send(
          "{'id': 'F0', 'state': %s, 'time': %d.%d, 'heading': %s}"
              .formatted(place, second, tenth, heading));
      fleet.play(1);
    }
    return fleet.told.get("F0").stream().map(SetPoint::getHeading).toList();
  }

  @Test
  void aBadPoseIsRejectedOrDroppedAloneAndAFloodTakesNoRoom() {
    PlayedFleet clean = new PlayedFleet(4, 3, true);
    PlayedFleet fleet = new PlayedFleet(4, 3, true);
    List.of(clean, fleet).forEach(each -> each.play(10));

    for (String bad :
        List.of(
            "{'id': 'F1', 'state': [1, 2, 3]}",
            "{'id': 'F1', 'state': [1e200, 2]}",
            "{'id': 'F1', 'state': [], 'time': 99}",
            "{'id': 'F99', 'state': [1, 2]}",
            "{'id': 'F0', 'state': [1, 2]}",
            "{'id': 'F1', 'state': [1, 2], 'sendsTo': ['F2']}")) {
      fleet.send(bad);
    }
    fleet.cluster.run(0);
    int stored = fleet.cluster.image().actors().stream().mapToInt(bytes -> bytes.length).sum();
    IntStream.range(0, 2_000)
        .forEach(each -> fleet.send("{'id': 'F1', 'state': [50, 50], 'time': 3}"));
    fleet.cluster.run(0);
    assertThat(fleet.cluster.image().actors().stream().mapToInt(bytes -> bytes.length).sum())
        .isLessThan(stored + 100);
    assertThat(fleet.cluster.published(Rejected.class))
        .extracting(Rejected::getReason)
        .satisfiesExactly(
            reason -> assertThat(reason).contains("dimension 3"),
            reason -> assertThat(reason).contains("'F1'", "1.0E200"),
            reason -> assertThat(reason).contains("'F1'", "state"),
            reason -> assertThat(reason).contains("'F99' is no leader or robot"),
            reason -> assertThat(reason).contains("the protocol moves it"),
            reason -> assertThat(reason).contains("only id, state and time"));
    List.of(clean, fleet).forEach(each -> each.arrives(TARGET));
    assertThat(Paths.distance(fleet.places().get("F1"), clean.places().get("F1"))).isLessThan(0.02);
    assertThat(fleet.told.get("F1")).allMatch(point -> point.getPosition().get(1) < 10);
  }

  @Test
  void afterAnOutageRoundsAreNotMadeUp() {
    PlayedFleet fleet = new PlayedFleet(5, 2, false);
    fleet.play(10);
    List<SetPoint> points = fleet.told.get("F0");
    SetPoint before = points.get(points.size() - 1);
    fleet.cluster.advance(Duration.ofSeconds(60));
    fleet.play(1);
    assertThat(points.get(points.size() - 2)).isSameAs(before);
    assertThat(points.get(points.size() - 1).getRound()).isEqualTo(before.getRound() + 601);
  }

  @Test
  void followersAndLeadersJoinAndGoByPositionAndTheShapeClosesUp() {
    PlayedFleet fleet = new PlayedFleet(6, 6, true, "shards=2", "links.loss=0.3");
    fleet.play(20);
    fleet.put("R", 0, -3);
    fleet.robots.remove("F1");
    fleet.send("{'id': 'R', 'real': true, 'state': [0, -3]}");
    fleet.send("{'id': 'S', 'role': 'follower', 'state': %s}".formatted(fleet.places().get("F2")));
    fleet.send("{'id': 'F1', 'fail': true}");
    fleet.send("{'id': 'F1', 'remove': true}");
    fleet.send("{'id': 'M', 'role': 'leader', 'state': [4, 4]}");
    fleet.send("{'id': 'L', 'leave': true}");
    assertThat(fleet.arrives(List.of(4.0, 4.0))).isTrue();
    assertThat(fleet.cluster.published(Rejected.class)).isEmpty();
    List<Convergence> rounds = fleet.cluster.published(Convergence.class);
    assertThat(rounds.get(rounds.size() - 1).getFollowers())
        .containsOnlyKeys("F0", "F2", "F3", "F4", "F5", "R", "S");
    assertThat(fleet.notices()).containsExactly("removed F1");
  }
}
