package corral.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import corral.Fixtures;
import corral.avro.Convergence;
import corral.avro.Details;
import corral.avro.Rejected;
import corral.avro.Result;
import corral.run.client.Recording;
import corral.scenario.Scenario;
import java.util.Collection;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Formations that follow each leader: the hull, turning, leading, and changes. */
class HullTest {
  private static final String HULL = "'formation': {'shape': 'hull'}";

  private static String leader(String id, String state, String more) {
    return ", {'id': '%s', 'role': 'leader', 'state': [%s]%s}".formatted(id, state, more);
  }

  private static String glides(int round, String state) {
    return ", 'moves': [{'round': %d, 'state': [%s], 'glide': true}]".formatted(round, state);
  }

  private static Recording converges(Scenario scenario) {
    Recording run = Recording.of(scenario);
    assertThat(run.result().getStatus()).as(run.result().getReason()).isEqualTo("converged");
    return run;
  }

  private static double extent(Collection<List<Double>> places, int axis) {
    var values = places.stream().mapToDouble(place -> place.get(axis)).summaryStatistics();
    return values.getMax() - values.getMin();
  }

  @ParameterizedTest
  @ValueSource(ints = {12, 40})
  void followersStayInsideThroughAManoeuvre(int followers) {
    Recording run = converges(Fixtures.with(Manoeuvre.of(followers, 0.5, 7), "reportEvery=1"));
    assertThat(run.rounds().subList(Manoeuvre.START, run.rounds().size()))
        .allMatch(round -> Swarms.outside(run, round) == 0);
    assertThat(Swarms.closing(run).getFurthestOutsideHull()).isZero();
  }

  @Test
  void theFigureIsTheTrueDistanceForAnyShape() {
    Recording run = Recording.of(Swarms.stored("door"));
    List<Details> details = List.copyOf(run.details().all());
    double furthest = -1;
    for (Convergence round : run.rounds()) {
      double outside = Swarms.outside(run, round);
      assertThat(details.get((int) round.getRound()).getOutsideHull())
          .isCloseTo(outside, within(1e-9));
      furthest = furthest >= 0 || outside == 0 ? Math.max(furthest, outside) : furthest;
    }
    assertThat(Swarms.closing(run).getFurthestOutsideHull())
        .isGreaterThan(0.05)
        .isCloseTo(furthest, within(1e-9));
  }

  @Test
  void unicyclesPassADoorInsideTheHull() {
    String wall =
        "'world': {'obstacles': [{'polygon': [[2.95, -3], [3.05, -3], [3.05, 1.4], [2.95, 1.4]]}, {'polygon': [[2.95, 2.6], [3.05, 2.6], [3.05, 7], [2.95, 7]]}]}";
    Scenario open = Swarms.stored("door", "formation.shape=hull");
    Scenario scenario =
        open.with(
            open.settings().with(Swarms.of(wall, Swarms.block(1, 0, 0, "]")).settings().world()));
    Recording run = converges(scenario);
    assertThat(Swarms.clearance(scenario, run)).isGreaterThanOrEqualTo(0.105);
    assertThat(Swarms.closing(run).getFurthestOutsideHull()).isZero();
  }

  @Test
  void aHullThatIsTooSmallSaysHowManyFit() {
    Result result = Recording.of(Swarms.stored("shrink", "formation.shape=hull")).result();
    assertThat(result.getStatus()).isEqualTo("stuck");
    assertThat(result.getReason())
        .containsPattern("hull.* is too small: \\d of 12 followers would fit");
    assertThat(result.getRounds()).isLessThan(500);
  }

  @Test
  void aSolidHullIsFilledAndAFlatOneInItsPlane() {
    String base =
        Swarms.block(12, -4, 0, ", 0]")
            + leader("L", "0, 0, 0", "")
            + leader("M", "8, 0, 4", "")
            + leader("N", "0, 8, 0", "");
    Collection<List<Double>> flat =
        converges(Swarms.of(HULL, base)).result().getFollowers().values();
    assertThat(flat)
        .allMatch(
            at ->
                Math.abs(at.get(2) - at.get(0) / 2) < 0.02
                    && at.get(0) > 0
                    && at.get(1) > 0
                    && at.get(0) + at.get(1) < 8);

    Recording solid = converges(Swarms.of(HULL, base + leader("O", "0, 0, 8", "")));
    assertThat(solid.result().getFollowers().values())
        .allMatch(
            at ->
                at.get(0) > 0
                    && at.get(1) > 0
                    && at.get(2) > at.get(0) / 2
                    && at.get(0) / 2 + at.get(1) + at.get(2) < 8);
    assertThat(Swarms.closing(solid).getOutsideHull()).isZero();
  }

  @Test
  void theHullIsFilledAgainAsAgentsComeAndGo() {
    String agents =
        Swarms.block(6, 1, 1, "]")
            + ", {'id': 'G', 'state': [9, 9], 'joins': 60}, {'id': 'H', 'state': [5, 1], 'fails': 80}"
            + leader("L", "0, 0", "")
            + leader("M", "7, 0", "")
            + leader("N", "0, 7", ", 'leaves': 120")
            + leader("O", "7, 7", ", 'joins': 100");
    Recording run = converges(Swarms.of(HULL, agents));
    assertThat(run.result().getFollowers().values())
        .hasSize(7)
        .allMatch(at -> at.get(1) > 0 && at.get(1) < at.get(0) && at.get(0) < 7);
  }

  @Test
  void aProtocolThatKnowsOnlyTheMeanIsRefused() {
    for (String formation :
        List.of(HULL, "'formation': {'changes': [{'round': 9, 'turns': true}]}")) {
      assertThatThrownBy(
              () ->
                  Recording.of(
                      Swarms.of(
                          formation,
                          Swarms.block(2, 1, 1, "]") + leader("L", "0, 0", ""),
                          "protocol.method=push-sum")))
          .hasMessageContaining("push-sum tells it only their mean; use flood");
    }
  }

  @Test
  void aFormationAndOwnOffsetsTurnAsTheLeadersDo() {
    String agents =
        Swarms.block(4, 1, 1, "]")
            + ", {'id': 'own', 'state': [0, -2], 'offset': [0, -2]}"
            + leader("L", "-6, 0", glides(300, "0, -6"))
            + leader("M", "6, 0", glides(300, "0, 6"));
    Result result =
        converges(Swarms.of("'formation': {'shape': 'line', 'turns': true}", agents)).result();
    assertThat(Paths.distance(result.getFollowers().get("own"), List.of(2.0, 0.0)))
        .isLessThan(0.01);
    assertThat(result.getFollowers().values())
        .filteredOn(at -> Math.abs(at.get(0)) < 0.01)
        .hasSize(4);
  }

  @Test
  void aTurnInTheLastRoundIsFollowedThoughTheMeanStays() {
    String agents =
        "{'id': 'A', 'state': [3, 0], 'offset': [3, 0]}"
            + leader("L", "-1, 0", ", 'moves': [{'round': 50, 'state': [-1, -0.1]}]")
            + leader("M", "1, 0", ", 'moves': [{'round': 50, 'state': [1, 0.1]}]");
    Result result = converges(Swarms.of("'formation': {'turns': true}", agents)).result();
    assertThat(result.getFollowers().get("A").get(1)).isCloseTo(0.2985, within(0.01));
  }

  @Test
  void aScriptChangesTheFormation() {
    String formation =
        "'formation': {'shape': 'line', 'changes': [{'round': 100, 'spacing': 2}, {'round': 200, 'shape': 'grid'}]}";
    Recording run =
        converges(
            Swarms.of(
                formation,
                Swarms.block(4, 1, 1, "]") + leader("L", "0, 0", ""),
                "bodies.solidLeaders=false"));
    assertThat(extent(run.rounds().get(99).getFollowers().values(), 0)).isCloseTo(3, within(0.02));
    assertThat(extent(run.rounds().get(199).getFollowers().values(), 0)).isCloseTo(6, within(0.02));
    assertThat(extent(run.result().getFollowers().values(), 1)).isCloseTo(2, within(0.02));
  }

  @Test
  void recordsChangeALiveFormationThroughACrash() {
    PlayedFleet fleet = new PlayedFleet(1, 4, true, "shards=2");
    List<Double> target = List.of(9.0, 3.0);
    fleet.send("{'formation': {'shape': 'line', 'spacing': 2}}");
    fleet.send("{'id': 'F0', 'offset': [0, 5]}");
    fleet.send("{'formation': {'spacing': 0.1}}");
    fleet.play(30);
    fleet.cluster.crash();
    assertThat(fleet.arrives(target)).isTrue();
    assertThat(Paths.distance(fleet.shown.getFollowers().get("F0"), List.of(9.0, 8.0)))
        .isLessThan(0.06);
    assertThat(extent(fleet.shown.getFollowers().values(), 0)).isCloseTo(4, within(0.1));
    assertThat(fleet.cluster.published(Rejected.class))
        .isNotEmpty()
        .allMatch(record -> record.getReason().contains("below the separation"));

    fleet.send("{'id': 'F0', 'offset': []}");
    fleet.play(20);
    assertThat(fleet.arrives(target)).isTrue();
    assertThat(extent(fleet.shown.getFollowers().values(), 0)).isCloseTo(6, within(0.1));
  }

  @Test
  void followersLeadALeaderThatGlidesAndOneThatOnlyReports() {
    String followers = Swarms.block(7, -1, -1, "]");
    Recording run =
        converges(
            Swarms.of(
                "",
                followers + leader("L", "0, 0", glides(400, "20, 0")),
                "bodies.solidLeaders=false",
                "links.loss=0.3",
                "links.maxDelay=3"));
    assertThat(run.rounds().subList(100, 390)).allMatch(round -> round.getError() < 0.005);

    PlayedFleet fleet = new PlayedFleet(1);
    fleet.submit(
        Swarms.of(
            "'live': true", followers + leader("L", "0, 0", ""), "bodies.solidLeaders=false"));
    for (int report = 0; report <= 40; report++) {
      fleet.send("{'id': 'L', 'state': [%s, 0]}".formatted(0.25 * report));
      fleet.play(5);
    }
    double centre =
        fleet.shown.getFollowers().values().stream()
            .mapToDouble(at -> at.get(0))
            .average()
            .orElseThrow();
    assertThat(centre).as("where the leader is by now").isCloseTo(10.2, within(0.06));
    assertThat(fleet.arrives(List.of(10.0, 0.0))).isTrue();
  }
}
