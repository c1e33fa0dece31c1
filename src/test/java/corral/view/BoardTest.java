package corral.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import corral.avro.Convergence;
import corral.files.ScenarioFiles;
import corral.kafka.Connection;
import corral.kafka.InputDecoder;
import corral.run.client.Recording;
import corral.run.input.Origin;
import corral.run.output.Status;
import corral.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

class BoardTest {
  private final Board board = new Board();
  private final InputDecoder decoder = new InputDecoder(Connection.to(""));
  private long offset;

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
    return (Board.News) board.since(new Cursor("", id, "", -1, -1));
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
    assertThat(run.leaders()).extracting(WatchedRun.Leader::id).containsExactly("L");
  }

  @Test
  void aRejectedUpdateIsUndoneWhetherItOrItsRejectionIsReadFirst() {
    sendFleet("fleet");
    for (int move = 0; move <= 1_000; move++) {
      send("agents", "fleet", "{'id': 'L', 'state': [" + move + "]}");
    }
    for (long at : List.of(offset - 1, offset)) {
      board.output(Origin.of("corral.agents", 0, at, 0, new byte[0]).rejected("fleet", "no"), 0);
    }
    send("agents", "fleet", "{'id': 'L', 'leave': true}");
    assertThat(board.leaderToSteer("fleet", "L")).containsExactly(999);
  }

  @Test
  void aFollowerThatJoinsIsNoLeaderButTheIdOfOneThatFailedMayBe() {
    sendFleet("fleet");
    send(
        "agents",
        "fleet",
        "{'id': 'G', 'role': 'follower', 'state': [1], 'sendsTo': ['F'], 'hears': ['L']}");
    send("agents", "fleet", "{'id': 'G', 'state': [1], 'sendsTo': ['F']}");
    send("agents", "fleet", "{'id': 'F', 'fail': true}");
    send("agents", "fleet", "{'id': 'F', 'state': [2], 'sendsTo': ['G']}");
    send("agents", "fleet", "{'id': 'L', 'fail': true}");
    assertThat(news("fleet").run().leaders())
        .extracting(WatchedRun.Leader::id)
        .containsExactly("F");
  }

  @Test
  void scriptedLeadersAverageToTheJobsTargetInEveryRound() throws IOException {
    String json = Files.readString(Path.of("examples/circling.json"));
    Scenario circling = ScenarioFiles.read("examples/circling.json");
    send("scenarios", "circling", json);
    for (Convergence round : Recording.of(circling).rounds()) {
      round.setRun("0-0");
      board.output(round, 0);
    }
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
            ((Board.News) board.since(new Cursor("", "big", all.run().serial(), 1, -1)))
                .run()
                .readings())
        .extracting(Trace.Reading::round)
        .containsExactly(1L);
    assertThat(board.since(new Cursor(all.version(), "big", "", -1, -1)))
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
          Origin.of("corral.agents", 1, at, 0, new byte[0]).rejected(null, "bad " + at), 0);
    }
    Board.News news = news("fleet");
    assertThat(news.scenarios())
        .hasSize(Board.MAX_SCENARIOS)
        .extracting(WatchedRun.Line::id)
        .startsWith("fleet")
        .endsWith("run1999");
    assertThat(news.rejections())
        .hasSize(Board.MAX_REJECTIONS)
        .first()
        .extracting(Board.Rejection::reason)
        .isEqualTo("bad 1999");
    assertThat(news.run().readings()).hasSize(Trace.MAX_READINGS);
    assertThat(news.run().scenes()).hasSizeLessThan(Trace.MAX_READINGS);
  }

  @Test
  void aScenarioOfTooManyAgentsLetsGoOfThem() {
    send("scenarios", "huge", "{'agentCount': 100000}");
    for (int at = 0; at < 100_000; at++) {
      send("agents", "huge", "{'id': '" + "x".repeat(100) + at + "', 'state': [0]}");
    }
    WatchedRun.Detail run = news("huge").run();
    assertThat(run.outline().tooLarge()).isTrue();
    assertThat(run.line().status()).isEqualTo("waiting");
    assertThat(run.leaders()).isEmpty();
  }
}
