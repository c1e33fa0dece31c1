package corral.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import corral.Eventually;
import corral.Fixtures;
import corral.Runs;
import corral.avro.Convergence;
import corral.avro.Feedback;
import corral.avro.Rejected;
import corral.avro.Result;
import corral.kafka.ColdStartPlan;
import corral.kafka.Connection;
import corral.kafka.Format;
import corral.kafka.InputRecords;
import corral.kafka.Ledger;
import corral.kafka.Subscription;
import corral.kafka.Topic;
import corral.run.engine.StoredForm;
import corral.run.mail.Address;
import corral.run.mail.Envelope;
import corral.run.mail.Mail;
import corral.run.output.Status;
import corral.scenario.Scenario;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A job whose checkpoints, input or topics are not as its predecessor left them. */
@Tag("slow")
@Timeout(120)
class LostStateTest {
  private static final Scenario PAPER =
      Fixtures.with(Fixtures.reference("paper"), "weights.method=equal");
  private static final Scenario ENDLESS =
      Runs.named(
          "endless",
          Fixtures.with(
              PAPER, "protocol.tolerance=0", "protocol.maxRounds=2000000000", "shards=2"));

  /** Mail to a run that does not exist, which the job answers with one record. */
  private static final byte[] PING =
      StoredForm.encode(
          new Envelope(
              Address.monitor("gone", 1).shard(1, 2), Address.monitor("gone", 1), new Mail.Ping()));

  private static JobSettings resuming(Connection connection) {
    return new JobSettings(connection, Format.AVRO, false, false, 10, Duration.ofMinutes(10));
  }

  private static void sendPing(TestJob job, int part, int parts) {
    byte[] payload =
        Arrays.copyOfRange(PING, part * PING.length / parts, (part + 1) * PING.length / parts);
    job.input()
        .send(
            "gone", new Feedback(Address.home("gone"), 7L, part, parts, ByteBuffer.wrap(payload)));
    job.input().flush();
  }

  private static void deleteAll(TestJob job, Topic topic) throws Exception {
    job.input().flush();
    try (Admin admin = job.admin()) {
      TopicPartition partition = new TopicPartition(job.connection().name(topic), 0);
      admin
          .deleteRecords(Map.of(partition, RecordsToDelete.beforeOffset(job.count(topic))))
          .all()
          .get();
    }
  }

  @Test
  void withoutACheckpointEveryUnfinishedRunGetsAResultAndNoFinishedOneRunsAgain() throws Exception {
    try (TestJob job = new TestJob(resuming(TestJob.newTopics()), 2).submit(2, null)) {
      InputRecords.agents(PAPER, "half")
          .limit(12)
          .forEach(agent -> job.input().send("paper", agent));
      job.sendWhole(ENDLESS);
      job.input().submit(Runs.named("live", Fixtures.with(PAPER, "live=true")));
      String finished = job.input().submit(PAPER);
      job.result("paper");
      job.input().submit(Runs.named("agents", ENDLESS));
      job.await(Convergence.class, 1, round -> round.getScenario().equals("agents"));
      job.commit();
      job.cancel();
      assertThat(ColdStartPlan.read(job.connection(), false).notes())
          .satisfiesExactly(
              repeated -> assertThat(repeated).endsWith("'agents', 'endless', 'paper'"),
              abandoned -> assertThat(abandoned).endsWith("'live'"));

      job.submit(1, null);
      for (String id : List.of("endless", "agents")) {
        List<Convergence> twice =
            job.await(
                Convergence.class,
                2,
                round -> round.getScenario().equals(id) && round.getRound() == 3);
        assertThat(twice.get(1)).isEqualTo(twice.get(0));
        job.input().send(Topic.SCENARIOS, id, null);
        assertThat(job.result(id).getStatus()).isEqualTo("cancelled");
      }
      assertThat(job.result("live").getReason()).contains("abandoned", "a live run");

      job.input().send("paper", InputRecords.header(PAPER, "half"));
      InputRecords.agents(PAPER, "half")
          .skip(12)
          .forEach(agent -> job.input().send("paper", agent));
      assertThat(job.await(Result.class, 1, result -> result.getRun().equals("half")))
          .allMatch(Status.CONVERGED::is);
      assertThat(job.seen(Result.class))
          .filteredOn(result -> result.getRun().equals(finished))
          .hasSize(1);
      assertThat(job.seen(Rejected.class))
          .extracting(Rejected::getScenario)
          .containsExactly("live");
      Eventually.holds(
          () -> {
            job.checkpoint();
            return assertThat(Ledger.read(job.connection()).runs().size())
                .as("runs in the ledger")
                .isZero();
          });
    }
  }

  /** Mail takes the topic here, where the test can see an answer to its ping. */
  @Test
  void fromTheBeginningReadsOldInputButNoOldFeedback() throws Exception {
    try (TestJob job = new TestJob(JobSettings.fresh(TestJob.newTopics()), 1).inMemory(false)) {
      sendPing(job, 0, 1);
      job.input().submit(Fixtures.with(PAPER, "live=true"));
      job.submit(1, null);
      // A live run's update batches go through the topic, so the job has read past the ping by now.
      job.await(Convergence.class, 1, Convergence::getSettled);
      job.checkpoint();
      List<Object> mail = new ArrayList<>();
      try (Subscription feedback =
          new Subscription(job.connection(), List.of(Topic.FEEDBACK), null, true)) {
        while (!feedback.caughtUp()) {
          for (SpecificRecord piece : feedback.poll(Duration.ofMillis(100))) {
            mail.add(
                StoredForm.decode(((Feedback) piece).getPayload().array(), Envelope.class).mail());
          }
        }
      }
      assertThat(mail).contains(new Mail.Ping()).doesNotContain(new Mail.Close());
    }
  }

  @Test
  void deletedInputIsReportedOrStopsTheJob(@TempDir Path savepoints) throws Exception {
    Connection connection = TestJob.newTopics();
    Connection strict =
        new Connection(
            connection.bootstrapServers(),
            connection.prefix(),
            Map.of("auto.offset.reset", "none"),
            null);
    try (TestJob job = new TestJob(resuming(connection), 1);
        TestJob stopping = new TestJob(resuming(strict), 1).submit(1, null)) {
      stopping.sendWhole(ENDLESS);
      stopping.commit();
      String savepoint = stopping.stopWithSavepoint(savepoints);
      job.sendWhole(PAPER);
      job.sendWhole(PAPER);
      deleteAll(job, Topic.SCENARIOS);
      String gap = "offsets 1 to 2 of " + connection.name(Topic.SCENARIOS) + "-0 were deleted";
      assertThat(stopping.failure(1, savepoint)).contains(gap, "auto.offset.reset is none");

      job.submit(1, null);
      assertThat(
              job.await(Rejected.class, 1, rejected -> rejected.getOffset() == 1)
                  .get(0)
                  .getReason())
          .contains(gap);
      assertThat(job.result("endless").getReason())
          .contains("abandoned", "no longer in the topics");
      job.sendWhole(PAPER);
      assertThat(job.result("paper").getRun()).isEqualTo("0-3");
      assertThat(job.restarts()).isZero();
    }
  }

  /** Mail takes the topic here, where the test can see an answer to its ping. */
  @Test
  void aSavepointKeepsPiecesForAMonthAndRefusesOtherTopics(@TempDir Path savepoints)
      throws Exception {
    try (TestJob job = TestJob.start(1, false);
        TestJob other = new TestJob(JobSettings.fresh(TestJob.newTopics()), 1)) {
      sendPing(job, 0, 2);
      String half = new String(PING, 0, PING.length / 2, StandardCharsets.ISO_8859_1);
      String savepoint;
      Path metadata;
      int at;
      do {
        savepoint = job.stopWithSavepoint(savepoints);
        metadata = Path.of(URI.create(savepoint)).resolve("_metadata");
        at = Files.readString(metadata, StandardCharsets.ISO_8859_1).indexOf(half);
        if (at < 0) {
          job.submit(1, savepoint);
        }
      } while (at < 0);
      // A piece is stored after the time of its writing and its length.
      ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(metadata));
      long written = bytes.getLong(at - 12);
      assertThat(written).isCloseTo(System.currentTimeMillis(), within(600_000L));
      Files.write(
          metadata, bytes.putLong(at - 12, written - Duration.ofDays(30).toMillis()).array());

      assertThat(other.failure(1, savepoint))
          .contains(
              "taken with --topic-prefix '"
                  + job.connection().prefix()
                  + "', but the job has '"
                  + other.connection().prefix());
      job.submit(1, savepoint);
      sendPing(job, 1, 2);
      Eventually.holds(
          () ->
              assertThat(job.count(Topic.FEEDBACK))
                  .as("two pieces and the answer")
                  .isGreaterThanOrEqualTo(3));
    }
  }
}
