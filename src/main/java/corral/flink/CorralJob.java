package corral.flink;

import corral.run.input.Input;
import corral.run.mail.Address;
import java.time.Duration;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;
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

  private static final Duration CHECKPOINT_INTERVAL = Duration.ofSeconds(10);

  private CorralJob() {}

  /** Adds the job to an environment. */
  public static void define(StreamExecutionEnvironment env, JobSettings settings) {
    env.configure(required(env));

    // A buffer that waited for Flink's default 100 ms would make every sharded round take as long.
    DataStream<Input> inputs =
        env.fromSource(Connectors.inputs(settings), WatermarkStrategy.noWatermarks(), "inputs")
            .uid("inputs")
            .setBufferTimeout(5);
    DataStream<Piece> feedback =
        env.fromSource(Connectors.feedback(settings), WatermarkStrategy.noWatermarks(), "feedback")
            .uid("feedback")
            .setBufferTimeout(0);

    SingleOutputStreamOperator<Outgoing> output =
        inputs
            .connect(feedback)
            .keyBy(
                input -> StateKey.door(Address.home(input.id())),
                piece -> StateKey.door(piece.place()),
                Types.POJO(StateKey.class))
            .transform(
                "rounds", new CborType<>(Outgoing.class), new RoundsOperator.Factory(settings))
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
    required.set(PipelineOptions.MAX_PARALLELISM, Address.PLACES);
    if (env.getConfiguration().getOptional(CheckpointingOptions.CHECKPOINTING_INTERVAL).isEmpty()) {
      required.set(CheckpointingOptions.CHECKPOINTING_INTERVAL, CHECKPOINT_INTERVAL);
    }
    return required;
  }
}
