package corral.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import corral.SwarmRecords;
import corral.avro.Convergence;
import corral.avro.Details;
import corral.avro.LeaderDetails;
import corral.avro.Notice;
import corral.avro.OrderPosition;
import corral.avro.RunSetup;
import corral.files.ScenarioFiles;
import corral.kafka.Connection;
import corral.kafka.InputDecoder;
import corral.run.engine.LocalEngine;
import corral.run.input.Origin;
import corral.run.output.Status;
import corral.scenario.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class BoardTest {
  private final Board board = new Board("corral.agents", "");
  private final InputDecoder decoder = new InputDecoder(Connection.to(""));
  private long offset;

  @BeforeEach
  void readAll() {
    board.setPercentRead(100);
  }

  private void send(String topic, String id, String json) {
    board.input(
        decoder.decode(
            new ConsumerRecord<>(
                "corral." + topic,
                0,
                offset++,
                id.getBytes(UTF_8),
                json.replace('\'', '"').getBytes(UTF_8))));
  }

  private void sendFleet(String id) {
    send("agents", id, "{'id': 'F', 'state': [0]}");
    send("scenarios", id, "{'agentCount': 2, 'live': true}");
    send("agents", id, "{'id': 'L', 'state': [5], 'sendsTo': ['F']}");
  }

  private Board.News news(String id) {
    return (Board.News) board.since(new Cursor("", id, "", -1, -1, false, List.of()));
  }

  private static Convergence round(String id, long sequence, int part, int parts, int followers) {
    Map<String, List<Double>> states =
        IntStream.range(0, followers)
            .boxed()
            .collect(Collectors.toMap(at -> "F" + (part * followers + at), at -> List.of(1.0)));
    return new Convergence(
        id,
        "0-1",
        sequence,
        sequence / parts,
        0.0,
        1.0,
        List.of(5.0),
        false,
        false,
        part,
        parts,
        states);
  }

  @Test
  void agentsWithoutATokenJoinTheirHeadersRunInAnyOrder() {
    board.output(round("fleet", 0, 0, 1, 1), 0);
    sendFleet("fleet");
    WatchedRun.Detail run = news("fleet").run();
    assertThat(run.line().status()).isEqualTo("running");
    assertThat(run.line().live()).isTrue();
    assertThat(run.outline().received()).isEqualTo(2);
  }

  @Test
  void aFleetWhoseRoundsGoOnStaysStuckUntilItsErrorChanges() {
    sendFleet("fleet");
    board.output(
        Notice.newBuilder()
            .setScenario("fleet")
            .setRun("0-1")
            .setRound(0)
            .setKind("stuck")
            .setText("F is jammed")
            .build(),
        0);
    List<String> states = new ArrayList<>();
    for (double error : List.of(2.0, 2.01, 1.99, 1.0)) {
      Convergence round = round("fleet", states.size(), 0, 1, 1);
      round.setError(error);
      board.output(round, 0);
      states.add(news("fleet").run().line().status());
    }

    assertThat(states).containsExactly("stuck", "stuck", "stuck", "running");
  }

  @Test
  void untilItsLeadersAreListedARunIsSteeredByWholeStates() {
    sendFleet("fleet");
    board.output(round("fleet", 0, 0, 1, 1), 0);
    assertThat(news("fleet").run().leaders()).isEmpty();
    assertThat(board.moved("fleet", "L", List.of(7.0))).containsExactly(7.0);
  }

  @Test
  void detailsAloneMakeARunLiveAndSayWhichLeadersCount() {
    Details details =
        Details.newBuilder()
            .setScenario("fleet")
            .setRun("r")
            .setLeaderCount(2)
            .setLeaders(
                List.of(
                    new LeaderDetails("L", List.of(1.0, 2.0), true, null),
                    new LeaderDetails("M", List.of(3.0, 4.0), false, null)))
            .setSetup(new RunSetup("{\"live\": true}", 2, 5))
            .build();
    board.output(details, 0);
    WatchedRun.Detail run = news("fleet").run();
    assertThat(run.line().live()).isTrue();
    assertThat(run.followers()).isEqualTo(5);
    assertThat(run.leaders()).extracting(LeaderTrace.Leader::counts).containsExactly(true, false);
    assertThat(board.moved("fleet", "M", List.of(9.0))).containsExactly(9.0, 4.0);
  }

  @Test
  void scriptedLeadersAverageToTheJobsTargetInEveryRound() {

    Scenario circling = ScenarioFiles.read("examples/circling.json");
    LocalEngine.run(circling, record -> board.output(record, 0));
    assertThat(news("circling").run().scenes())
        .hasSizeGreaterThan(100)
        .allSatisfy(
            scene ->
                assertThat(
                        scene.leaders().stream()
                            .mapToDouble(leader -> leader.state()[0])
                            .average()
                            .orElseThrow())
                    .isCloseTo(scene.frame().target()[0], within(1e-12)));
  }

  @Test
  void aRoundWaitsForItsBodies() {
    SwarmRecords swarm = new SwarmRecords(2_000);
    List.of(swarm.details(0, true), swarm.round(0), swarm.round(1))
        .forEach(record -> board.output(record, 0));
    assertThat(news(SwarmRecords.ID).run().readings()).hasSize(1);

    board.output(swarm.details(1, true), 0);
    assertThat(news(SwarmRecords.ID).run().scenes())
        .hasSize(2)
        .allSatisfy(scene -> assertThat(scene.bodies()).hasSize(2_000).doesNotContainNull());
  }

  @Test
  void aPageGetsEachRoundOnceThoughItComesInPartsAndTwice() {
    for (int sequence : new int[] {0, 1, 0, 1, 2, 3, 4}) {
      board.output(round("big", sequence, sequence % 2, 2, 1_000), 0);
    }
    Board.News all = news("big");
    assertThat(all.run().scenes())
        .hasSize(2)
        .allSatisfy(
            scene -> {
              assertThat(scene.frame().followers()).isEqualTo(2_000);
              assertThat(scene.frame().ids()).hasSize(Trace.MAX_FOLLOWERS).contains("F0", "F1999");
            });
    assertThat(
            ((Board.News)
                    board.since(new Cursor("", "big", all.run().serial(), 1, -1, false, List.of())))
                .run()
                .readings())
        .extracting(Trace.Reading::round)
        .containsExactly(1L);
    assertThat(board.since(new Cursor(all.version(), "big", "", -1, -1, false, List.of())))
        .isInstanceOf(Board.Unchanged.class);
  }

  @Test
  void itKeepsALimitedAmountAndALiveScenarioLongest() {
    sendFleet("fleet");
    for (int at = 0; at < 2_000; at++) {
      board.output(round("fleet", at, 0, 1, 1), 0);
    }
    for (int at = 0; at < 2_000; at++) {
      board.output(Status.CONVERGED.result("run" + at, "0-0", 0, null), 0);
      board.output(
          Origin.of("corral.agents", 1, at, 0, new byte[0]).rejected(null, "bad F" + at), 0);
    }
    Board.News news = news("fleet");
    assertThat(news.scenarios())
        .hasSize(Board.MAX_SCENARIOS)
        .extracting(WatchedRun.Line::id)
        .startsWith("fleet")
        .endsWith("run1999");
    assertThat(news.rejections())
        .hasSize(Rejections.MAX_ENTRIES)
        .first()
        .extracting(Rejections.Entry::reason)
        .isEqualTo("bad F1999");
    assertThat(news.run().readings()).hasSize(Trace.MAX_READINGS);
    assertThat(news.run().scenes()).hasSizeLessThan(Trace.MAX_READINGS);
  }

  private void reject(String id, long at, String reason) {
    board.output(Origin.of("corral.agents", 1, at, 0, new byte[0]).rejected(id, reason), 0);
  }

  private void notice(String run, long round, String kind, OrderPosition order) {
    board.output(
        new Notice(SwarmRecords.ID, run, round, kind, kind, List.of("F1"), List.of(), order), 0);
  }

  @Test
  void rejectionsThatRepeatOrComeFromOneScenarioLeaveTheOthersOnTheList() {
    reject("quiet", 0, "a typo");
    reject("noisy", 1, "another typo");
    for (int at = 2; at < 1_000; at++) {
      reject("noisy", at, "'F1' is " + at + ".5 s late");
    }
    reject("noisy", 999, "'F1' is 999.5 s late");
    assertThat(news("").rejections())
        .extracting(Rejections.Entry::times)
        .containsExactly(998L, 1L, 1L);

    for (int at = 1_000; at < 1_200; at++) {
      reject("noisy", at, "'F" + at + "' is unknown");
    }
    assertThat(news("").rejections())
        .last()
        .extracting(Rejections.Entry::reason)
        .isEqualTo("a typo");
  }

  @Test
  void anAnswerBelongsToTheRecordAtItsPartitionAndOffset() {
    reject(SwarmRecords.ID, 7, "a pose");
    notice("r", 3, "held", new OrderPosition(1, 8L));
    reject(SwarmRecords.ID, 9, "a pose");
    board.output(Origin.of("corral.scenarios", 1, 10, 0, new byte[0]).rejected(null, "bad"), 0);

    Board.News news = (Board.News) board.since(Cursor.parse("orders=1-7,1-8,0-9,1-10"));
    assertThat(news.answers())
        .isEqualTo(
            Map.of(
                "1-7",
                new Board.Answer("refused", "a pose"),
                "1-8",
                new Board.Answer("held", "held")));
  }

  @Test
  void aHoldShowsWithoutARunAndThenFollowsTheNewestWordOfTheRun() {
    notice("", 0, "held", new OrderPosition(0, 1L));
    assertThat(news(SwarmRecords.ID).scenarios())
        .extracting(WatchedRun.Line::status)
        .containsExactly("held");

    SwarmRecords swarm = new SwarmRecords(4);
    List.of(swarm.details(0, true), swarm.round(0)).forEach(record -> board.output(record, 0));
    assertThat(news(SwarmRecords.ID).run().line().status()).isEqualTo("running");
    notice("r", 0, "held", new OrderPosition(0, 2L));
    assertThat(news(SwarmRecords.ID).run().line().status()).isEqualTo("held");

    board.output(Status.CANCELLED.result(SwarmRecords.ID, "r", 1, null), 0);
    assertThat(news(SwarmRecords.ID).run().line()).matches(line -> line.held() && !line.live());
  }

  @Test
  void aBreachOutlastsTheNoticesAfterIt() {
    notice("r", 1, "unsafe", null);
    IntStream.range(2, 100).forEach(round -> notice("r", round, "back", null));
    assertThat(news(SwarmRecords.ID).run().unsafe().round()).isEqualTo(1);
  }

  @Test
  void agentsAreCountedPastTheIdsThatAreKept() {
    send("scenarios", "huge", "{'agentCount': 100000}");
    for (int at = 0; at < 100_000; at++) {
      send("agents", "huge", "{'id': '" + "x".repeat(100) + at + "', 'state': [0]}");
    }
    WatchedRun.Detail run = news("huge").run();
    assertThat(run.outline().received()).isEqualTo(100_000);
    assertThat(run.line().status()).isEqualTo("waiting");
    assertThat(run.leaders()).isEmpty();
  }
}
