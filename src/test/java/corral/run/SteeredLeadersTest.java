package corral.run;

import static org.assertj.core.api.Assertions.assertThat;

import corral.Fixtures;
import corral.Runs;
import corral.avro.LeaderDetails;
import corral.avro.Rejected;
import corral.run.client.Recording;
import corral.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Leaders that have bodies, and leaders that are robots. */
class SteeredLeadersTest {
  private static final String PILLAR = "'world': {'obstacles': [{'circle': [5, 0], 'radius': 2}]}";
  private static final String STEERED =
      ", {'id': 'L', 'role': 'leader', 'steered': true, 'maxSpeed': 0.5, 'state': [0, 0]%s}";

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theExampleKeepsItsFollowersInsideWithTheSameBitsOnAnyCluster(int shards) throws IOException {
    Scenario scenario =
        Fixtures.with(
            Runs.named(Fleet.ID, Fixtures.parse(Files.readString(Path.of("examples/door.json")))),
            "reportEvery=1",
            "shards=" + shards);
    Simulation cluster = new Simulation(shards);
    cluster.submit(scenario);
    cluster.run(3);
    Recording run = cluster.recording(Fleet.ID);
    assertThat(Runs.transcript(run)).isEqualTo(Runs.expected(scenario));
    assertThat(run.result().getStatus()).isEqualTo("converged");
    assertThat(run.rounds().subList(80, run.rounds().size()))
        .allMatch(round -> Swarms.outside(run, round) == 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"flood", "push-sum"})
  void oneGoesRoundAWallAtItsOwnSpeedAndItsFollowersComeAfter(String protocol) {
    String agents =
        Swarms.block(4, -3, -1, "]")
            + STEERED.formatted(", 'moves': [{'round': 1, 'state': [10, 0]}]");
    Recording run = Recording.of(Swarms.of(PILLAR, agents, "protocol.method=" + protocol));
    assertThat(run.result().getStatus()).as(run.result().getReason()).isEqualTo("converged");
    assertThat(Paths.distance(run.result().getTarget(), List.of(10.0, 0.0)))
        .isLessThanOrEqualTo(0.01);
    List<Double> before = List.of(0.0, 0.0);
    for (var round : run.rounds()) {
      LeaderDetails leader = run.details().leadersAt(round.getRound()).get(0);
      assertThat(leader.getState()).isEqualTo(round.getTarget());
      assertThat(Paths.distance(leader.getState(), before)).isLessThanOrEqualTo(0.05);
      assertThat(Paths.distance(leader.getState(), List.of(5.0, 0.0))).isGreaterThanOrEqualTo(2.25);
      before = leader.getState();
    }
    assertThat(Swarms.closing(run).getSteeredLeaders().get(0).getGoal()).containsExactly(10.0, 0.0);
  }

  @Test
  void aGoalInAWallIsNamed() {
    String agents =
        Swarms.block(1, -3, -1, "]")
            + STEERED.formatted(", 'moves': [{'round': 1, 'state': [5, 0]}]");
    assertThat(Recording.of(Swarms.of(PILLAR, agents)).result().getReason())
        .contains("'L' ((5.00, 0.00) is in world.obstacles[0]");
  }

  private static PlayedFleet withRobotLeader(String keys) {
    PlayedFleet fleet = new PlayedFleet(1);
    fleet.put("A", -3, 0);
    fleet.put("L", 1, 1);
    fleet.submit(
        Swarms.of(
            "'live': true",
            "{'id': 'A', 'state': [-3, 0], 'real': true}, {'id': 'B', 'state': [-3, 3]}, {'id': 'L', 'role': 'leader', 'state': [0, 0], 'real': true%s}"
                .formatted(keys),
            "bodies.margin=0.2",
            "bodies.maxSpeed=0.5"));
    return fleet;
  }

  private static boolean settlesNear(PlayedFleet fleet, double x, double y) {
    for (int left = 80; left > 0; left--) {
      fleet.play(10);
      if (fleet.shown.getSettled()
          && Paths.distance(fleet.shown.getTarget(), List.of(x, y)) < 0.05) {
        return true;
      }
    }
    return false;
  }

  @Test
  void aRobotThatLeadsTakesGoalsAlsoThroughItsFollowersAndACrash() {
    PlayedFleet fleet = withRobotLeader(", 'steered': true");
    assertThat(settlesNear(fleet, 0, 0)).isTrue();
    fleet.send("{'id': 'L', 'goal': [-6, 0]}");
    fleet.send("{'id': 'A', 'goal': [1, 1]}");
    fleet.play(40);
    fleet.cluster.crash();
    assertThat(settlesNear(fleet, -6, 0)).isTrue();
    assertThat(Paths.distance(fleet.places().get("L"), List.of(-6.0, 0.0))).isLessThan(0.06);
    assertThat(fleet.least).isGreaterThanOrEqualTo(PlayedFleet.SEPARATION);
    assertThat(fleet.cluster.published(Rejected.class))
        .isNotEmpty()
        .allMatch(record -> record.getReason().contains("'A' takes no goal"));
  }

  @Test
  void aRobotThatIsDrivenByHandGetsNoSetPointsAndIsFollowed() {
    PlayedFleet fleet = withRobotLeader("");
    assertThat(settlesNear(fleet, 1, 1)).isTrue();
    for (int step = 1; step <= 200; step++) {
      fleet.robots.get("L").putAt(List.of(1 - 0.01 * step, 1 + 0.005 * step));
      fleet.play(1);
    }
    assertThat(settlesNear(fleet, -1, 2)).isTrue();
    assertThat(fleet.told).containsOnlyKeys("A");
    assertThat(fleet.least).isGreaterThanOrEqualTo(PlayedFleet.SEPARATION);
    assertThat(fleet.notices()).isEmpty();
  }
}
