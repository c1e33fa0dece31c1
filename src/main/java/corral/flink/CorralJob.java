package corral.flink;

import corral.flink.internal.FlinkCalls;
import corral.kafka.BrokerException;
import corral.kafka.ColdStartPlan;
import corral.kafka.Connection;
import corral.kafka.Lease;
import corral.kafka.SchemaRegistry;
import corral.kafka.Topics;
import corral.run.input.Input;
import corral.run.mail.Address;
import corral.scenario.BadInputException;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * The dataflow. Flink 2 has no iterations, so the cycle goes through a Kafka topic:
 *
 * <pre>
 * scenarios, agents ─┐           ┌─ convergence, residuals, weights, results, rejected
 *                    ├─ rounds ──┤
 *      ┌─ feedback ──┘           └─ feedback ─┐
 *      └──────────────────────────────────────┘
 * </pre>
 *
 * <p>The uids are part of the savepoint format.
 */
public final class CorralJob {
  public static final String NAME = "Corral";

  /** Whether subtasks of one process may take the {@link Shortcut}. */
  public static final ConfigOption<Boolean> IN_MEMORY =
      ConfigOptions.key("corral.feedback.in-memory").booleanType().defaultValue(true);

  /** How much that the job has read stays in each partition of its sources; 0 deletes nothing. */
  static final ConfigOption<MemorySize> KEEP_READ =
      ConfigOptions.key("corral.topics.keep-read")
          .memoryType()
          .defaultValue(MemorySize.ofMebiBytes(128));

  static final String FEEDBACK_SOURCE = "feedback";

  private static final Duration CHECKPOINT_INTERVAL = Duration.ofSeconds(10);

  private CorralJob() {}

  /**
   * Creates missing topics, and adds the job to a cluster's environment. Unless it is given a
   * savepoint or told to read from the beginning, it resumes its predecessor's newest checkpoint.
   */
  public static void defineOnCluster(
      StreamExecutionEnvironment env, JobSettings settings, int partitions, Consumer<String> notes)
      throws InterruptedException {
    Connection connection = settings.connection();
    Topics.create(connection, partitions).forEach(notes);
    Lease.requireFree(connection, FlinkCalls.fixedJobId(env));
    ColdStartPlan coldStart = ColdStartPlan.read(connection, settings.fromBeginning());
    String directory =
        FlinkCalls.configuration(env).get(CheckpointingOptions.CHECKPOINTS_DIRECTORY);
    if (directory == null) {
      notes.accept(
          "execution.checkpointing.dir is not set here, so no job can find the checkpoints of the one before it;"
              + " unless the cluster sets it, the job manager keeps them in memory, which takes only 5 MB a subtask");
    } else {
      try {
        succeed(env, new Checkpoints(new Path(directory)), settings, coldStart, notes);
      } catch (IOException e) {
        notes.accept("cannot look for a checkpoint in " + directory + ": " + e.getMessage());
      }
    }
    if (!restoring(env)) {
      coldStart.notes().forEach(notes);
    }
    define(env, settings, coldStart);
  }

  /** Resumes from the predecessor's checkpoint if the job is to, and clears away earlier jobs'. */
  private static void succeed(
      StreamExecutionEnvironment env,
      Checkpoints checkpoints,
      JobSettings settings,
      ColdStartPlan coldStart,
      Consumer<String> notes)
      throws IOException, InterruptedException {
    Path latest = checkpoints.ofPredecessor(settings.connection(), coldStart).orElse(null);
    boolean resuming = !restoring(env) && !settings.fromBeginning();
    if (latest == null) {
      if (resuming && coldStart.job() != null) {
        notes.accept(
            "the job that last read these topics, %s, has left no checkpoint here; if it was stopped with a savepoint, give that with --fromSavepoint"
                .formatted(coldStart.job()));
      }
      return;
    }
    if (resuming) {
      notes.accept("resuming from " + latest);
      env.configure(
          new Configuration().set(StateRecoveryOptions.SAVEPOINT_PATH, latest.toString()));
    }
    // Without a name, the checkpoint could be that of another Kafka cluster's job.
    if (coldStart.job() != null) {
      try {
        String line = Topics.identity(settings.connection());
        checkpoints.markSucceeded(latest, line);
        if (resuming) {
          checkpoints.deleteSucceeded(latest, line);
        }
      } catch (IOException | BrokerException e) {
        notes.accept("cannot clear away earlier jobs' checkpoints: " + e.getMessage());
      }
    }
  }

  private static boolean restoring(StreamExecutionEnvironment env) {
    return FlinkCalls.configuration(env)
        .getOptional(StateRecoveryOptions.SAVEPOINT_PATH)
        .isPresent();
  }

  /** Registers the output's schemas, and adds the job to an environment. */
  static void define(StreamExecutionEnvironment env, JobSettings settings, ColdStartPlan found) {
    env.configure(required(env));
    Connection connection = settings.connection();
    ColdStartPlan coldStart = restoring(env) ? found.underCheckpoint(connection) : found;
    Map<String, Integer> schemaIds = SchemaRegistry.prepare(connection, settings.format());
    RoundsOperatorFactory rounds =
        new RoundsOperatorFactory(
            settings, coldStart, schemaIds, FlinkCalls.configuration(env).get(IN_MEMORY));

    long keepBytes = FlinkCalls.configuration(env).get(KEEP_READ).getBytes();

    // A buffer that waited for Flink's default 100 ms would make every sharded round take as long.
    DataStream<Input> inputs =
        env.fromSource(
                Connectors.inputs(connection, coldStart, keepBytes),
                WatermarkStrategy.noWatermarks(),
                "inputs")
            .uid("inputs")
            .setBufferTimeout(5);
    DataStream<Piece> feedback =
        env.fromSource(
                Connectors.feedback(connection, coldStart, keepBytes),
                WatermarkStrategy.noWatermarks(),
                "feedback")
            .uid(FEEDBACK_SOURCE)
            .setBufferTimeout(0);

    SingleOutputStreamOperator<Outgoing> output =
        inputs
            .connect(feedback)
            .keyBy(
                input -> StateKey.door(Address.home(input.id())),
                piece -> StateKey.door(piece.keyGroup()),
                Types.POJO(StateKey.class))
            .transform("rounds", new CborType<>(Outgoing.class), rounds)
            .uid("rounds");

    output.sinkTo(Connectors.outputSink(settings)).name("outputs").uid("outputs");
    output
        .getSideOutput(RoundsOperator.FEEDBACK)
        .sinkTo(Connectors.feedbackSink(settings))
        .name("feedback")
        .uid("feedback-sink");
  }

  private static Configuration required(StreamExecutionEnvironment env) {
    Configuration required = new Configuration();
    required.set(PipelineOptions.GENERIC_TYPES, false);
    required.set(PipelineOptions.MAX_PARALLELISM, Address.KEY_GROUPS);
    ReadableConfig given = FlinkCalls.configuration(env);
    Duration interval =
        given.getOptional(CheckpointingOptions.CHECKPOINTING_INTERVAL).orElse(CHECKPOINT_INTERVAL);
    if (interval.isZero() || interval.isNegative()) {
      throw new BadInputException(
          "execution.checkpointing.interval must be above 0, since the job commits its offsets at checkpoints");
    }
    required.set(CheckpointingOptions.CHECKPOINTING_INTERVAL, interval);
    // Flink's own default deletes them at a cancel or a terminal failure, and live runs with them.
    required.set(
        CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
        given
            .getOptional(CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION)
            .orElse(ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION));
    return required;
  }
}
