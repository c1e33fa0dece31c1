package corral.flink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import corral.Runs;
import corral.avro.Convergence;
import corral.avro.Result;
import corral.avro.Schemas;
import corral.kafka.Connection;
import corral.kafka.InputDecoder;
import corral.kafka.InputRecords;
import corral.kafka.RecordDecoder;
import corral.kafka.Topic;
import corral.run.client.Recorder;
import corral.run.input.Input;
import corral.run.output.OutputFields;
import corral.scenario.Scenario;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import org.apache.avro.Schema;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.specific.SpecificData;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What each release stored must still open. {@link StoredFormatsWriter} makes a release's folder.
 */
@Tag("slow")
@Timeout(120)
class StoredFormatsTest {
  private record Stored(Topic topic, String key, byte[] value) {}

  private static List<Stored> records(Path file) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .map(line -> line.split("\t", -1))
          .map(
              cells ->
                  new Stored(
                      Topic.valueOf(cells[0]), cells[1], Base64.getDecoder().decode(cells[2])))
          .toList();
    }
  }

  /**
   * Fills the job's topics with the records in a folder, and starts it from the savepoint there.
   */
  private static void resume(TestJob job, Path folder) throws Exception {
    records(folder.resolve("records.tsv.gz")).stream()
        .filter(record -> !Topic.outputs().contains(record.topic()))
        .forEach(record -> job.input().send(record.topic(), record.key(), record.value()));
    job.input().flush();
    job.submit(2, folder.resolve("savepoint").toAbsolutePath().toUri().toString());
  }

  @ParameterizedTest
  @MethodSource("corral.release.Releases#afterTheFirst")
  void changingLossyLiveAndPluginRunsInASavepointGoOn(Path release) throws Exception {
    try (TestJob job =
        new TestJob(JobSettings.fresh(TestJob.topics(StoredChangesWriter.prefix(release))), 1)) {
      resume(job, release.resolve(StoredChangesWriter.FOLDER));
      for (Scenario scenario : StoredChangesWriter.SCRIPTED) {
        Result result = job.result(scenario.id());
        Result whole = Runs.result(scenario);
        assertThat(result)
            .as(scenario.id())
            .extracting(
                Result::getStatus, Result::getRounds, Result::getMessages, Result::getFollowers)
            .containsExactly(
                "converged", whole.getRounds(), whole.getMessages(), whole.getFollowers());
      }
      job.input()
          .send(Topic.AGENTS, "live", "{\"id\": \"L2\", \"state\": [3, 12]}".getBytes(UTF_8));
      Convergence settled =
          job.await(
                  Convergence.class,
                  1,
                  round ->
                      round.getScenario().equals("live")
                          && round.getSettled()
                          && round.getTarget().get(1) > 5)
              .get(0);
      assertThat(Runs.distance(settled.getFollowers(), 5, 5.5)).isLessThanOrEqualTo(1e-6);
      assertThat(settled.getFollowers()).hasSize(14).containsKey("F20").doesNotContainKey("F13");
      assertThat(job.seen(Convergence.class))
          .as("they resumed rather than began again")
          .noneMatch(round -> round.getRound() == 0);
      job.input().send(Topic.SCENARIOS, "live", null);
      assertThat(job.result("live").getStatus()).isEqualTo("cancelled");
      assertThat(job.restarts()).isZero();
    }
  }

  @ParameterizedTest
  @MethodSource("corral.release.Releases#all")
  void recordsOfEveryTopicStillRead(Path release) throws IOException {
    Connection connection = Connection.to("");
    Map<Topic, List<Stored>> byTopic =
        records(release.resolve("records.tsv.gz")).stream()
            .collect(Collectors.groupingBy(Stored::topic));
    assertThat(byTopic).containsKeys(Topic.CONVERGENCE, Topic.RESULTS, Topic.FEEDBACK);
    for (Topic topic : List.of(Topic.SCENARIOS, Topic.AGENTS)) {
      for (Stored record : byTopic.get(topic)) {
        Input input =
            new InputDecoder(connection)
                .decode(
                    new ConsumerRecord<>(
                        connection.name(topic),
                        0,
                        0,
                        record.key().getBytes(UTF_8),
                        record.value()));
        assertThat(input instanceof Input.Unusable).isEqualTo(record.key().equals("broken"));
      }
    }
    for (Stored record : byTopic.values().stream().flatMap(List::stream).toList()) {
      if (record.value().length > 0 && record.value()[0] == (byte) 0xC3) {
        Schema schema = record.topic().schema();
        assertThat(new RecordDecoder(connection).record(record.topic(), record.value()))
            .as("what Avro's own resolution gives")
            .isEqualTo(
                new BinaryMessageDecoder<>(SpecificData.get(), schema, Schemas.store())
                    .decode(record.value()));
      }
    }
    Recorder recorder = new Recorder(true);
    Topic.outputs().stream()
        .flatMap(topic -> byTopic.getOrDefault(topic, List.of()).stream())
        .map(record -> new RecordDecoder(connection).record(record.topic(), record.value()))
        .filter(record -> "finished".equals(OutputFields.scenario(record)))
        .forEach(recorder::add);
    assertThat(recorder.recording().result().getWeights().getNorm())
        .isCloseTo(0.707107, within(2e-6));
    assertThat(Runs.distance(recorder.recording().result().getFollowers(), 5, 4.5))
        .isLessThanOrEqualTo(1e-6);
  }

  @ParameterizedTest
  @MethodSource("corral.release.Releases#all")
  void everyRunInASavepointGoesOnToItsEnd(Path release) throws Exception {
    try (TestJob job =
        new TestJob(JobSettings.fresh(TestJob.topics(StoredFormatsWriter.prefix(release))), 1)) {
      resume(job, release);
      job.input()
          .send(
              "assembling",
              InputRecords.header(Runs.named("assembling", StoredFormatsWriter.PAPER), "run"));
      job.input()
          .send(Topic.AGENTS, "live", "{\"id\": \"L2\", \"state\": [3, 12]}".getBytes(UTF_8));

      for (String id : List.of("assembling", "admm", "admm-paper", "sharded", "lossy", "solving")) {
        Result result = job.result(id);
        assertThat(result.getMaxError()).as(id).isLessThanOrEqualTo(1e-6);
        assertThat(result.getFollowers()).as(id).isNotEmpty();
      }
      for (Scenario scenario : StoredFormatsWriter.WEIGHING) {
        assertThat(job.result(scenario.id()).getWeights())
            .as("push-sum converges on any weights, so %s must find the same", scenario.id())
            .usingRecursiveComparison()
            .withEqualsForType((one, other) -> Math.abs(one - other) < 1e-8, Double.class)
            .isEqualTo(Runs.result(scenario).getWeights());
      }
      assertThat(job.seen(Convergence.class))
          .as("it resumed rather than began again")
          .noneMatch(round -> round.getScenario().equals("sharded") && round.getRound() == 0);
      // An upgraded run may settle again before it reads the update.
      Convergence settled =
          job.await(
                  Convergence.class,
                  1,
                  round ->
                      round.getScenario().equals("live")
                          && round.getSettled()
                          && round.getTarget().equals(List.of(6.0, 5.5)))
              .get(0);
      assertThat(Runs.distance(settled.getFollowers(), 6, 5.5)).isLessThanOrEqualTo(1e-6);
    }
  }
}
