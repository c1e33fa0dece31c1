package corral.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import corral.Fixtures;
import corral.Runs;
import corral.avro.Result;
import corral.run.client.Recording;
import corral.scenario.BadInputException;
import corral.scenario.Move;
import corral.scenario.Scenario;
import corral.scenario.generate.Recipe;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The verdicts and refusals of runs with bodies. */
class BodyRunsTest {
  private static final String BODIES =
      "'bodies': {'maxSpeed': 1, 'maxAcceleration': 2, 'separation': 0.5}";
  private static final String PAIR = "{'id': 'A', 'state': [0, 0]}, {'id': 'B', 'state': [0, 2]}";
  private static final String LEADERS =
      "{'id': 'L', 'role': 'leader', 'state': [4, -3]}, {'id': 'M', 'role': 'leader', 'state': [4, 5]}";

  private static Scenario swarm(String agents, String... settings) {
    return Fixtures.with(
        Fixtures.parse(
            "{'id': 's', %s, 'links': {'range': 8}, 'agents': [%s]}"
                .formatted(BODIES, agents)
                .replace('\'', '"')),
        settings);
  }

  private static Result run(String agents, String... settings) {
    return Recording.of(swarm(agents, settings)).result();
  }

  @Test
  void ownOffsetsAreKeptRoundTheMean() {
    Result result =
        run(
            "{'id': 'A', 'state': [0, 0], 'offset': [0, 1]}, {'id': 'B', 'state': [0, 2], 'offset': [1, -1]}, "
                + LEADERS);
    assertThat(result.getStatus()).isEqualTo("converged");
    assertThat(Paths.distance(result.getFollowers().get("A"), List.of(4.0, 2.0)))
        .isLessThanOrEqualTo(0.01);
    assertThat(Paths.distance(result.getFollowers().get("B"), List.of(5.0, 0.0)))
        .isLessThanOrEqualTo(0.01);
  }

  @Test
  void aFollowerOutOfEarshotStaysStillAndIsNamedEarly() {
    Result result = run(PAIR + ", {'id': 'far', 'state': [90, 0]}, " + LEADERS);
    assertThat(result.getStatus()).isEqualTo("stuck");
    assertThat(result.getReason())
        .contains("out of earshot", "'far'")
        .doesNotContain("'A'", "jammed");
    assertThat(result.getRounds()).isLessThan(1_000);
    assertThat(result.getFollowers().get("far")).containsExactly(90.0, 0.0);
  }

  @Test
  void aShortRangeGivesAOneWayLink() {
    String agents =
        "{'id': 'A', 'state': [0, 0], 'range': %s}, {'id': 'B', 'state': [0, 9]}, {'id': 'L', 'role': 'leader', 'state': [0, -1], 'range': 1}";
    assertThat(run(agents.formatted(9.5), "bodies.solidLeaders=false").getStatus())
        .isEqualTo("converged");
    assertThat(run(agents.formatted(2), "bodies.solidLeaders=false", "links.range=20").getReason())
        .contains("out of earshot", "'B'");
  }

  @Test
  void aLeaderOnAFollowersOwnSlotIsNamedAsTheCauseOfTheJam() {
    Result result =
        run(
            "{'id': 'A', 'state': [0, 0], 'offset': [0, 0]}, {'id': 'L', 'role': 'leader', 'state': [3, 0]}");
    assertThat(result.getStatus()).isEqualTo("stuck");
    assertThat(result.getReason()).contains("jammed: 'A'", "'L' stands on a slot");
  }

  @Test
  void aLeaderThatPassesThroughBetweenTwoRoundsMakesAFinishedRunUnsafe() {
    String agents =
        "{'id': 'A', 'state': [0, 0], 'offset': [0, 3]}, {'id': 'L', 'role': 'leader', 'state': [-4, 0], 'moves': [{'round': 1, 'state': [4, 0], 'glide': %s}]}";
    Result through = run(agents.formatted(true));
    assertThat(through.getStatus()).isEqualTo("unsafe");
    assertThat(through.getReason()).contains("'A' and 'L'", "in round 1,");
    assertThat(through.getMaxError()).isLessThanOrEqualTo(0.01);
    assertThat(run(agents.formatted(false)).getStatus()).isEqualTo("converged");
  }

  @ParameterizedTest
  @ValueSource(strings = {"push-sum", "push-sum-local", "push-sum-paper", "flood"})
  void everyProtocolThatSeeksTheMeanLeadsBodiesOnFixedEdges(String protocol) {
    Scenario scenario =
        Fixtures.parse(
            ("{'id': 's', %s, 'agents': [%s, %s], 'protocol': {'method': '%s'}, 'edges': [{'from': 'A', 'to': 'B'}, {'from': 'B', 'to': 'A'}, {'from': 'L', 'to': 'A'}, {'from': 'M', 'to': 'B'}]}")
                .formatted(BODIES, PAIR, LEADERS, protocol)
                .replace('\'', '"'));
    Result result = Recording.of(scenario).result();
    assertThat(result.getStatus()).isEqualTo("converged");
    assertThat(result.getFollowers().values())
        .allMatch(place -> Math.abs(Paths.distance(place, List.of(4.0, 1.0)) - 0.5) <= 0.01);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      {'id': 'C', 'state': [0.3, 2]}                  | shards=1                       | 'B' and 'C' start 0.3
      {'id': 'C', 'state': [4, 4.6]}                  | shards=1                       | 'C' and 'M', a solid leader, start 0.4
      {'id': 'C', 'state': [2, 2], 'offset': [0.5, 0.1]} | formation.shape=line        | the slots of 'B' and 'C' are 0.1
      {'id': 'C', 'state': [2, 2]}                    | protocol.method=classic        | a formation needs one centre
      {'id': 'C', 'state': [2, 2]}                    | protocol.method=push-sum-local | needs a fixed network
      """)
  void whatCannotStartIsRefusedWithItsCause(String agent, String setting, String cause) {
    assertThatThrownBy(() -> run(PAIR + ", " + agent + ", " + LEADERS, setting))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aRangeThatLinksEveryoneInAHugeSwarmMeetsTheLimitOnEdges() {
    String crowd =
        IntStream.range(0, 10_000)
            .mapToObj(
                at -> "{'id': 'F%d', 'state': [%d, %d]}".formatted(at, 10 + at % 100, at / 100))
            .collect(Collectors.joining(", "));
    assertThatThrownBy(() -> run(crowd + ", " + LEADERS, "links.range=1000"))
        .hasMessageContaining("too many edges");
  }

  /** Where followers may sleep the engine leaves out no turn, and with this chance none does. */
  @ParameterizedTest
  @ValueSource(
      strings = {"shards=1", "shards=2", "formation.shape=ring", "bodies.solidLeaders=true"})
  void leavingOutTheTurnsOfBodiesAtRestShowsInNoResult(String setting) {
    Scenario swarm =
        Fixtures.with(
            Runs.moving(
                Recipe.of("swarm", 120, 3, 5).scenario(),
                leader ->
                    List.of(
                        new Move(
                            400, new double[] {leader.state()[0] + 2, leader.state()[1]}, false))),
            "links.range=4",
            "protocol.maxRounds=700",
            "reportEvery=10",
            setting);

    assertThat(Runs.transcript(Recording.of(swarm)))
        .isEqualTo(
            Runs.transcript(Recording.of(Fixtures.with(swarm, "links.awake=0.999999999999"))));
  }

  /**
   * One shard of this size takes its turns strip by strip, and each of two takes them by number.
   */
  @Test
  void theOrderOfTurnsShowsInNoResult() {
    Scenario swarm =
        Fixtures.with(
            Recipe.of("swarm", 21_000, 300, 1).scenario(),
            "protocol.method=test-wild",
            "links.range=1",
            "protocol.maxRounds=6");
    assertThat(Runs.transcript(Recording.of(Fixtures.with(swarm, "shards=1"))))
        .isEqualTo(Runs.transcript(Recording.of(Fixtures.with(swarm, "shards=2"))));
  }

  /**
   * The fewest rounds is the longest way from a start to that body's last place, over the top step,
   * and the time to reach that step.
   */
  @ParameterizedTest
  @ValueSource(strings = {"disc", "ring", "line", "grid"})
  void aSwarmOnLossyRadioFormsEachShapeWithinHalfAsLongAgainAsTheTravelFloor(String shape) {
    Recording run =
        Recording.of(
            Fixtures.with(
                Recipe.of("swarm", 150, 3, 11).scenario(),
                "formation.shape=" + shape,
                "links.loss=0.3",
                "reportEvery=100000"));
    Result result = run.result();
    double longest =
        run.rounds().get(0).getFollowers().entrySet().stream()
            .mapToDouble(
                start ->
                    Paths.distance(start.getValue(), result.getFollowers().get(start.getKey())))
            .max()
            .orElseThrow();
    assertThat(result.getStatus()).isEqualTo("converged");
    assertThat(result.getRounds() / (longest / 0.1 + 0.1 / 0.02)).isBetween(0.9, 1.5);
  }
}
