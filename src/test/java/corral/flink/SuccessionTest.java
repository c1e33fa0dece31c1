package corral.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import corral.Eventually;
import corral.Fixtures;
import corral.avro.Convergence;
import corral.kafka.ColdStartPlan;
import corral.kafka.Connection;
import corral.kafka.Format;
import corral.kafka.Ledger;
import corral.kafka.Topic;
import corral.kafka.Topics;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptionsInternal;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Jobs that follow one another on a cluster that has none of Corral's configuration. */
@Tag("slow")
@Timeout(120)
class SuccessionTest {
  @TempDir private Path directory;
  private final Map<String, String> flink = new HashMap<>();

  @BeforeEach
  void nameTheDirectory() {
    flink.put("execution.checkpointing.dir", directory.toUri().toString());
  }

  private static TestJob newJob(Map<String, String> properties) throws Exception {
    Connection topics = TestJob.newTopics();
    Connection connection =
        new Connection(topics.bootstrapServers(), topics.prefix(), properties, null);
    return new TestJob(
        new JobSettings(connection, Format.AVRO, false, false, 10, Duration.ofMinutes(10)), 1);
  }

  /** Takes checkpoints until Kafka names the job and one of them. */
  private static ColdStartPlan checkpoint(TestJob job) throws Exception {
    long before = ColdStartPlan.read(job.connection(), false).checkpoint();
    return Eventually.holds(
        () -> {
          job.checkpoint();
          ColdStartPlan read = ColdStartPlan.read(job.connection(), false);
          assertThat(read.job()).isEqualTo(job.id());
          assertThat(read.checkpoint()).isGreaterThan(before);
          return read;
        });
  }

  private List<File> kept() {
    return kept(directory.toFile()).toList();
  }

  /** Flink may be deleting as this looks. */
  private static Stream<File> kept(File file) {
    return file.getName().equals("_metadata")
        ? Stream.of(file)
        : Stream.ofNullable(file.listFiles()).flatMap(Stream::of).flatMap(SuccessionTest::kept);
  }

  @Test
  void aLiveRunOutlivesCancelsWhoseCheckpointsDoNotPileUp() throws Exception {
    flink.put("execution.checkpointing.num-retained", "2");
    // Properties that would break the job's clients, or keep it from committing.
    Map<String, String> properties =
        Map.of(
            "commit.offsets.on.checkpoint", "false",
            "transactional.id", "another-program",
            "value.serializer", "org.apache.kafka.common.serialization.StringSerializer");
    try (TestJob job = newJob(properties);
        TestJob other = newJob(Map.of())) {
      other.run(flink);
      ColdStartPlan named = checkpoint(other);
      other.cancel();
      other.run(flink);
      other.cancel();

      assertThat(job.run(flink)).isEmpty();
      job.input()
          .submit(Fixtures.with(Fixtures.reference("paper"), "weights.method=equal", "live=true"));
      job.await(Convergence.class, 1, Convergence::getSettled);
      for (int cancel = 0; cancel < 3; cancel++) {
        checkpoint(job);
        String cancelled = job.id();
        job.cancel();
        assertThat(job.run(flink)).singleElement().asString().contains("resuming", cancelled);
        assertThat(directory.toFile().list())
            .containsOnly(named.job(), other.id(), cancelled, job.id());
      }
      job.input().send(Topic.SCENARIOS, "paper", null);
      assertThat(job.result("paper").getStatus()).isEqualTo("cancelled");

      ColdStartPlan unnamed =
          new ColdStartPlan(
              Map.of(),
              ColdStartPlan.read(other.connection(), false).committed(),
              Map.of(),
              List.of(),
              0,
              true,
              null,
              0,
              List.of(),
              1);
      Checkpoints checkpoints =
          new Checkpoints(new org.apache.flink.core.fs.Path(directory.toUri()));
      assertThat(checkpoints.ofPredecessor(other.connection(), unnamed))
          .as("as after 0.1.0, which left no name")
          .isPresent()
          .isEqualTo(checkpoints.ofPredecessor(other.connection(), named));
    }
  }

  @Test
  void withoutFoldersForJobsCheckpointsAreFoundButNeverThoseOfAnOlderJob(@TempDir Path savepoints)
      throws Exception {
    flink.put("execution.checkpointing.create-subdir", "false");
    try (TestJob job = newJob(Map.of())) {
      job.run(flink);
      for (int cancel = 0; cancel < 2; cancel++) {
        checkpoint(job);
        job.cancel();
        assertThat(job.run(flink)).singleElement().asString().startsWith("resuming");
        assertThat(kept()).hasSize(1);
      }
      checkpoint(job);
      job.stopWithSavepoint(savepoints);
      job.cancel();
      Eventually.holds(
          () -> assertThat(kept()).as("the one that the stopped job began from").hasSize(1));
      assertThat(job.run(flink)).singleElement().asString().contains("has left no checkpoint");
    }
  }

  @Test
  void withAnEmptyLedgerAnOlderJobsCheckpointIsNotTakenEither() throws Exception {
    try (TestJob job = newJob(Map.of());
        Admin admin = job.admin()) {
      job.run(flink);
      checkpoint(job);
      job.cancel();
      flink.put(
          "execution.checkpointing.externalized-checkpoint-retention", "DELETE_ON_CANCELLATION");
      job.run(flink);
      checkpoint(job);
      job.cancel();
      Eventually.holds(() -> assertThat(kept()).as("the first job's alone").hasSize(1));

      admin.deleteTopics(List.of(Ledger.topic(job.connection()))).all().get();
      Eventually.holds(
          () ->
              assertThat(admin.listTopics().names().get())
                  .doesNotContain(Ledger.topic(job.connection())));
      Topics.create(job.connection(), 1);
      ColdStartPlan coldStart = ColdStartPlan.read(job.connection(), false);
      assertThat(coldStart.job()).isEqualTo(job.id());
      assertThat(
              new Checkpoints(new org.apache.flink.core.fs.Path(directory.toUri()))
                  .ofPredecessor(job.connection(), coldStart))
          .isEmpty();
    }
  }

  @Test
  void aSecondJobRefusesToStartAndOneThatStartsAllTheSameEndsTheFirst() throws Exception {
    try (TestJob first = newJob(Map.of());
        TestJob second = new TestJob(JobSettings.fresh(first.connection()), 1)) {
      first.run(flink);
      Eventually.holds(
          () -> assertThat(Ledger.read(first.connection()).claim().job()).isEqualTo(first.id()));
      assertThatThrownBy(() -> second.run(flink))
          .hasMessageContaining("the job " + first.id() + " is running on the topics");
      Configuration recovered =
          new Configuration().set(PipelineOptionsInternal.PIPELINE_FIXED_JOB_ID, first.id());
      StreamExecutionEnvironment again = new StreamExecutionEnvironment(recovered);
      assertThatNoException()
          .as("the first job, as high availability defines it again")
          .isThrownBy(
              () ->
                  CorralJob.defineOnCluster(
                      again, JobSettings.fresh(first.connection()), 1, note -> {}));

      // As if the first had been paused while the second looked.
      second.submit(1, null);
      assertThat(first.awaitFailure()).contains("the job " + second.id() + " has taken over");
      second.input().submit(Fixtures.with(Fixtures.reference("paper"), "weights.method=equal"));
      assertThat(second.result("paper").getStatus()).isEqualTo("converged");
      assertThat(second.restarts()).isZero();
    }
  }

  @Test
  void aJobWithoutCheckpointsIsRefused() throws Exception {
    try (TestJob job = newJob(Map.of())) {
      assertThatThrownBy(() -> job.run(Map.of("execution.checkpointing.interval", "0")))
          .hasMessageContaining("interval");
    }
  }
}
