package corral.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import corral.avro.Notice;
import corral.avro.Result;
import corral.run.client.Preflight;
import corral.run.client.Recording;
import corral.scenario.BadInputException;
import corral.scenario.Scenario;
import corral.scenario.Settings;
import corral.scenario.generate.Recipe;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole runs among walls. */
class WallsTest {
  private static final String LEADER = ", {'id': 'L', 'role': 'leader', 'state': [9, 3]}";
  private static final String EIGHT = Swarms.block(8, 1, 0.5, "]");

  /** A room of 12 by 6, with a wall at x = 6 that has a door of some width. */
  private static String room(double door) {
    return "'world': {'bounds': {'min': [0, 0], 'max': [12, 6]}, 'obstacles': [%s, %s]}"
        .formatted(box(6, 0, 6.1, 4.5, ""), box(6, 4.5 + door, 6.1, 6, ""));
  }

  private static String box(double west, double south, double east, double north, String more) {
    return "{'polygon': [[%1$s, %2$s], [%3$s, %2$s], [%3$s, %4$s], [%1$s, %4$s]]%5$s}"
        .formatted(west, south, east, north, more);
  }

  private static Recording converges(Scenario scenario) {
    Recording run = Recording.of(scenario);
    assertThat(run.result().getStatus()).as(run.result().getReason()).isEqualTo("converged");
    assertThat(Swarms.clearance(scenario, run)).isGreaterThanOrEqualTo(0.25);
    return run;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "links.loss=0.3",
        "bodies.model=unicycle",
        "formation.shape=ring",
        "formation.shape=line",
        "protocol.method=push-sum"
      })
  void bodiesPassADoorThatIsBarelyWiderThanOne(String setting) {
    Scenario scenario = Swarms.of(room(0.56), EIGHT + LEADER, "bodies.maxTurnRate=2", setting);
    Recording run = converges(scenario);
    assertThat(Swarms.closing(run).getLeastClearance().getDistance())
        .isCloseTo(Swarms.clearance(scenario, run), within(1e-9));
    assertThat(run.result().getFollowers().values())
        .filteredOn(place -> place.get(0) > 6.1)
        .hasSizeGreaterThan(5);
  }

  @Test
  void aCrowdPassesSixteenRoomsAfterALeaderThatMoves() {
    Scenario scenario = Rooms.SIXTEEN.swarm(30, true, true, 1);
    assertThat(Recording.of(scenario).result().getStatus()).isEqualTo("converged");
  }

  @Test
  void bodiesLeaveAPocketAndFormUpRoundAMeanThatIsInAnObstacle() {
    String world =
        "'world': {'obstacles': [{'polygon': [[0, -0.5], [3.5, -0.5], [3.5, 4], [0, 4], [0, 3.5], [3, 3.5], [3, 0], [0, 0]]}, {'circle': [9, 3], 'radius': 2}]}";
    Recording run = converges(Swarms.of(world, EIGHT + LEADER));
    assertThat(run.result().getFollowers().values())
        .allMatch(place -> Paths.distance(place, List.of(9.0, 3.0)) < 4.5);
  }

  @Test
  void twoWithOwnSlotsTakeTurnsAtADoor() {
    String pair =
        "{'id': 'A', 'state': [3, 4.8], 'offset': [0, 1.8]}, {'id': 'B', 'state': [9, 4.8], 'offset': [-6, 1.8]}";
    converges(Swarms.of(room(0.7), pair + LEADER));
  }

  @Test
  void dronesFlyOverALowWallAndUnderATable() {
    String world =
        "'world': {'bounds': {'min': [0, 0, 0], 'max': [12, 6, 3]}, 'obstacles': [%s, %s]}"
            .formatted(
                box(5, -1, 5.2, 7, ", 'top': 2"), box(7.5, 1, 11, 5, ", 'bottom': 0.9, 'top': 1"));
    Recording run =
        converges(
            Swarms.of(world, Swarms.block(4, 1, 0.5, ", 0]") + LEADER.replace("3]", "3, 0.3]")));
    assertThat(run.rounds().stream().flatMap(round -> round.getFollowers().values().stream()))
        .allMatch(place -> place.get(2) >= 0 && place.get(2) <= 3);
  }

  @Test
  void withNoBoundsDronesStayAboveTheirLowestStart() {
    Recording run = Recording.of(Swarms.stored("below-the-floor"));
    assertThat(run.result().getStatus()).isEqualTo("converged");
    assertThat(run.rounds().stream().flatMap(round -> round.getFollowers().values().stream()))
        .allMatch(place -> place.get(2) >= 0 && place.get(2) <= 0.3);
  }

  @Test
  void dronesKeepOutOfEachOthersDownwash() {
    Recording run = Recording.of(Swarms.stored("downwash", "bodies.verticalSeparation=1.5"));
    assertThat(run.result().getStatus()).isEqualTo("converged");
    for (var round : run.rounds()) {
      double[] apart = Paths.minus(round.getFollowers().get("R1"), round.getFollowers().get("R2"));
      assertThat(Math.hypot(Math.hypot(apart[0], apart[1]) / 0.5, apart[2] / 1.5))
          .isGreaterThanOrEqualTo(1);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0.4 | the opening at ( | it is 0.400 wide, and a body needs 0.525",
        "0 | walls close off every way from (1.00, 0.50) | cut off: 'F0'"
      })
  void aWayThatIsShutEndsTheRunPromptlyAndIsNamed(double door, String cause, String detail) {
    Result result = Recording.of(Swarms.of(room(door), EIGHT + LEADER)).result();
    assertThat(result.getStatus()).isEqualTo("stuck");
    assertThat(result.getRounds()).isLessThan(100);
    assertThat(result.getReason()).contains(cause, detail);
  }

  @Test
  void anOwnSlotInAWallIsNamed() {
    Result result =
        Recording.of(
                Swarms.of(room(1), "{'id': 'A', 'state': [1, 1], 'offset': [-2.95, 0]}" + LEADER))
            .result();
    assertThat(result.getReason()).contains("'A' ((6.05, 3.00) is in world.obstacles[0]");
  }

  /** Such a formation once swelled against the walls, and stayed so. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aTightFormationFillsTwoRooms(int seed) {
    String world =
        "{'bounds': {'min': [0, 0], 'max': [9.8, 5.8]}, 'obstacles': [%s, %s]}"
            .formatted(box(4.85, 0, 5, 2.4, ""), box(4.85, 3.4, 5, 5.8, ""));
    Settings settings =
        Swarms.of(
                "'world': " + world,
                EIGHT + LEADER,
                "bodies.solidLeaders=false",
                "links.range=1.7",
                "links.loss=0")
            .settings();
    converges(Recipe.of("swarm", 100, 3, seed).scenario(usual -> settings));
  }

  @Test
  void aGoalOutsideTheRoomIsWarnedOfAndBlamedFirst() {
    String leader =
        ", {'id': 'L', 'role': 'leader', 'steered': true, 'state': [9, 3], 'moves': [{'round': 5, 'state': [14, 3]}]}";
    Scenario scenario = Swarms.of(room(1), EIGHT + leader);

    assertThat(Preflight.warning(Preflight.check(scenario), scenario.settings()))
        .contains("last goals of 'L' are not clear");
    assertThat(Recording.of(scenario).result().getReason())
        .contains(
            "stopped short; with a slot or goal in a wall: 'L' ((14.00, 3.00) is outside world.bounds");
  }

  @Test
  void aScriptedLeaderPassesAWallWithAWarning() {
    String leader =
        ", {'id': 'L', 'role': 'leader', 'state': [4, 2], 'moves': [{'round': 200, 'state': [9, 2], 'glide': true}]}";
    Recording run = converges(Swarms.of(room(1), EIGHT + leader, "bodies.solidLeaders=false"));
    assertThat(run.result().getReason()).contains("warning", "'L' lead through a wall");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'obstacles': [{'circle': [1, 1], 'radius': 3}]} | 'A' starts at [1.0, 1.0], inside world.obstacles[0]
          {'obstacles': [{'circle': [2, 1], 'radius': 0.9}]} | nearer to world.obstacles[0] than bodies.clearance, which is 0.25
          {'fence': [[5, 0], [12, 0], [12, 6]]} | outside world.fence
          {'obstacles': [{'polygon': [[4, 0], [6, 2], [6, 0], [4, 2]]}]} | world.obstacles[0] crosses or touches itself at (5.0, 1.0)
          {'obstacles': [{'polygon': [[4, 0], [6, 2]]}]} | needs three corners
          {'obstacles': [{'circle': [4, 0]}]} | or a circle with a radius
          {'obstacles': [{'circle': [4, 0], 'radius': 1, 'top': 1}]} | the states have no height
          {'bounds': {'min': [0, 0, 0], 'max': [9, 9, 9]}} | world.bounds has 3 coordinates
          {'bounds': {'min': [0, 9], 'max': [9, 0]}} | min is below its max
          {'walls': []} | world has the unknown key 'walls'
          """)
  void aWorldThatCannotServeIsRefusedWithThePlace(String world, String message) {
    assertThatThrownBy(
            () ->
                Recording.of(
                    Swarms.of("'world': " + world, "{'id': 'A', 'state': [1, 1]}" + LEADER)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aWorldPastTheLimitIsRefused() {
    String circles =
        String.join(", ", Collections.nCopies(1_251, "{'circle': [4, 0], 'radius': 1}"));
    assertThatThrownBy(() -> Swarms.of("'world': {'obstacles': [" + circles + "]}", EIGHT + LEADER))
        .hasMessageContaining("too many corners in the world: 10,008");
  }

  @Test
  void robotsPassADoorThroughACrashAndOneThatIsPutAtAWallIsUnsafe() {
    PlayedFleet fleet = new PlayedFleet(1);
    Map.of("A", 1.0, "B", 3.0).forEach((id, y) -> fleet.put(id, 4, y));
    Scenario robots =
        PlayedFleet.scenario(
            List.of(
                "{'id': 'A', 'state': [4, 1], 'real': true}",
                "{'id': 'B', 'state': [4, 3], 'real': true}"),
            List.of(9.0, 3.0));
    fleet.submit(
        robots.with(
            robots.settings().with(Swarms.of(room(1.1), EIGHT + LEADER).settings().world())));
    fleet.play(70);
    fleet.cluster.crash();
    assertThat(fleet.arrives(List.of(9.0, 3.0))).isTrue();
    assertThat(fleet.notices()).noneMatch(notice -> notice.startsWith("unsafe"));

    fleet.robots.get("A").putAt(List.of(6.2, 1.0));
    assertThat(fleet.arrives(List.of(9.0, 3.0))).isTrue();
    assertThat(fleet.cluster.published(Notice.class))
        .anyMatch(
            notice ->
                notice.getKind().equals("unsafe")
                    && notice.getText().matches("'A' came within 0.\\d+ of world.obstacles.0.*"));
    assertThat(fleet.places().get("A").get(0)).isGreaterThan(6.4);
  }
}
