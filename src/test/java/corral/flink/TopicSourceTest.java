package corral.flink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import corral.Eventually;
import corral.flink.internal.TopicSource;
import corral.kafka.ColdStartPlan;
import corral.kafka.Connection;
import corral.kafka.Topic;
import corral.run.input.Input;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceEvent;
import org.apache.flink.api.connector.source.SourceOutput;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.metrics.groups.SourceReaderMetricGroup;
import org.apache.flink.metrics.groups.UnregisteredMetricsGroup;
import org.apache.flink.util.SimpleUserCodeClassLoader;
import org.apache.flink.util.UserCodeClassLoader;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The job's own reader on the real broker, with this thread in the place of Flink's task. */
@Tag("slow")
@Timeout(120)
class TopicSourceTest {
  /**
   * Each completed checkpoint wakes the consumer. Two wake-ups while it asks the broker for a new
   * partition's position would fail the job with a {@code WakeupException}.
   */
  @Test
  @SuppressWarnings("try") // The connector's reader may be interrupted while it closes.
  void checkpointsThatCompleteWhileAPartitionIsOpenedDoNotFailTheReader() throws Exception {
    try (TestJob topics = new TestJob(JobSettings.fresh(TestJob.newTopics()), 1)) {
      Connection connection = topics.connection();
      topics
          .input()
          .send(Topic.AGENTS, "fleet", "{\"id\": \"L1\", \"state\": [1]}".getBytes(UTF_8));
      topics.input().flush();
      TopicPartition partition = new TopicPartition(connection.name(Topic.AGENTS), 0);
      TopicSource<Input> source =
          Connectors.inputs(connection, ColdStartPlan.read(connection, true), 0);
      AtomicLong checkpoint = new AtomicLong();
      for (int opening = 0; opening < 5; opening++) {
        Task task = new Task();
        try (var reader = source.createReader(task)) {
          reader.addSplits(
              List.of(new KafkaPartitionSplit(partition, KafkaPartitionSplit.EARLIEST_OFFSET)));
          Eventually.holds(
              () -> {
                for (int burst = 0; burst < 2_000; burst++) {
                  reader.notifyCheckpointComplete(checkpoint.incrementAndGet());
                }
                reader.pollNext(task);
                return assertThat(task.read).map(Input::id).containsExactly("fleet");
              });
        }
      }
    }
  }

  private static final class Task implements SourceReaderContext, ReaderOutput<Input> {
    final List<Input> read = new ArrayList<>();

    @Override
    public void collect(Input record) {
      read.add(record);
    }

    @Override
    public void collect(Input record, long timestamp) {
      read.add(record);
    }

    @Override
    public SourceOutput<Input> createOutputForSplit(String split) {
      return this;
    }

    @Override
    public SourceReaderMetricGroup metricGroup() {
      return UnregisteredMetricsGroup.createSourceReaderMetricGroup();
    }

    @Override
    public Configuration getConfiguration() {
      return new Configuration();
    }

    @Override
    public String getLocalHostName() {
      return "localhost";
    }

    @Override
    public int getIndexOfSubtask() {
      return 0;
    }

    @Override
    public UserCodeClassLoader getUserCodeClassLoader() {
      return SimpleUserCodeClassLoader.create(getClass().getClassLoader());
    }

    @Override
    public void emitWatermark(Watermark watermark) {}

    @Override
    public void markIdle() {}

    @Override
    public void markActive() {}

    @Override
    public void releaseOutputForSplit(String split) {}

    @Override
    public void sendSplitRequest() {}

    @Override
    public void sendSourceEventToCoordinator(SourceEvent event) {}
  }
}
