package corral.flink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import corral.Eventually;
import corral.kafka.ColdStartPlan;
import corral.kafka.Connection;
import corral.kafka.Topic;
import corral.run.input.Input;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The job's input source on real Kafka and Flink, in front of an operator that counts. */
@Tag("slow")
@Timeout(120)
class BacklogTest {
  /** How many records the operator had, each time that an attempt caught up. */
  private static final List<Long> COUNTS = new CopyOnWriteArrayList<>();

  private static final class Counter extends AbstractStreamOperator<Long>
      implements OneInputStreamOperator<Input, Long> {
    private static final long serialVersionUID = 1L;

    private transient ListState<Long> saved;
    private long startMillis;
    private long count;
    private boolean caughtUp;

    @Override
    public void initializeState(StateInitializationContext context) throws Exception {
      startMillis = System.currentTimeMillis();
      saved =
          context.getOperatorStateStore().getListState(new ListStateDescriptor<>("n", Types.LONG));
      saved.get().forEach(earlier -> count += earlier);
    }

    @Override
    public void snapshotState(StateSnapshotContext context) throws Exception {
      saved.update(List.of(count));
    }

    @Override
    public void processElement(StreamRecord<Input> record) {
      count++;
      LockSupport.parkNanos(20_000);
    }

    @Override
    public void processWatermark(Watermark mark) {
      if (!caughtUp && mark.getTimestamp() >= startMillis) {
        caughtUp = true;
        COUNTS.add(count);
      }
    }
  }

  private static void start(TestJob job, int readers, String savepoint) throws Exception {
    Configuration config = job.configuration(savepoint);
    config.setString("execution.checkpointing.unaligned.enabled", "true");
    config.setString("execution.checkpointing.dir", TestJob.checkpoints().toUri().toString());
    StreamExecutionEnvironment env = new StreamExecutionEnvironment(config);
    env.fromSource(
            Connectors.inputs(job.connection(), ColdStartPlan.NONE, 0),
            WatermarkStrategy.noWatermarks(),
            "inputs")
        .uid("inputs")
        .setParallelism(readers)
        .keyBy(Input::id)
        .transform("count", Types.LONG, new Counter())
        .uid("count")
        .setParallelism(1);
    job.submit(env);
  }

  private static void write(
      KafkaProducer<byte[], byte[]> producer, String topic, int partition, int records) {
    for (int record = 0; record < records; record++) {
      producer.send(
          new ProducerRecord<>(
              topic, partition, "fleet".getBytes(UTF_8), "{\"hold\": true}".getBytes(UTF_8)));
    }
    producer.flush();
  }

  private static void expect(Long... counts) {
    Eventually.holds(() -> assertThat(COUNTS).hasSameSizeAs(counts));
    assertThat(COUNTS).containsExactly(counts);
  }

  @Test
  void eachAttemptCatchesUpOnlyOnceItHasEveryRecordThatWasThere(@TempDir Path savepoints)
      throws Exception {
    Connection connection = TestJob.newTopics();
    String agents = connection.name(Topic.AGENTS);
    var settings = connection.client(Map.of());
    settings.put("transactional.id", connection.prefix());
    try (TestJob job = new TestJob(JobSettings.fresh(connection), 2);
        KafkaProducer<byte[], byte[]> producer =
            new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer())) {
      // One partition is empty, one ends in a marker, and two in aborted records.
      producer.initTransactions();
      producer.beginTransaction();
      write(producer, agents, 0, 6_000);
      write(producer, agents, 1, 5);
      producer.commitTransaction();
      producer.beginTransaction();
      write(producer, agents, 1, 7);
      write(producer, connection.name(Topic.SCENARIOS), 0, 7);
      producer.abortTransaction();
      start(job, 2, null);
      expect(6_005L);

      job.checkpoint();
      producer.beginTransaction();
      write(producer, agents, 1, 3_000);
      producer.commitTransaction();
      job.crash();
      expect(6_005L, 9_005L);

      // Nothing is left to read, and the partitions go to readers that did not have them.
      start(job, 3, job.stopWithSavepoint(savepoints));
      expect(6_005L, 9_005L, 9_005L);
    }
  }

  @Test
  void aReaderWithoutPartitionsHoldsNobodyUp() throws Exception {
    try (TestJob job = new TestJob(JobSettings.fresh(TestJob.newTopics()), 1)) {
      job.input().send(Topic.AGENTS, "fleet", "{\"hold\": true}".getBytes(UTF_8));
      job.input().flush();
      start(job, 3, null);
      expect(1L);
    }
  }

  @BeforeEach
  void forget() {
    COUNTS.clear();
  }
}
