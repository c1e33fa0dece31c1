package corral.flink;

import corral.kafka.ColdStartPlan;
import corral.run.input.Input;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.streaming.api.operators.AbstractStreamOperatorFactory;
import org.apache.flink.streaming.api.operators.StreamOperator;
import org.apache.flink.streaming.api.operators.StreamOperatorParameters;
import org.apache.flink.streaming.api.operators.TwoInputStreamOperatorFactory;

/** Makes the {@link RoundsOperator} on a task manager. */
final class RoundsOperatorFactory extends AbstractStreamOperatorFactory<Outgoing>
    implements TwoInputStreamOperatorFactory<Input, Piece, Outgoing> {
  private static final long serialVersionUID = 1L;

  private final JobSettings settings;
  private final ColdStartPlan coldStart;
  private final HashMap<String, Integer> schemaIds;
  private final boolean inMemory;

  RoundsOperatorFactory(
      JobSettings settings,
      ColdStartPlan coldStart,
      Map<String, Integer> schemaIds,
      boolean inMemory) {
    this.inMemory = inMemory;
    this.settings = settings;
    this.coldStart = coldStart;
    this.schemaIds = new HashMap<>(schemaIds);
  }

  @Override
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // Flink's signature.
  public <T extends StreamOperator<Outgoing>> T createStreamOperator(
      StreamOperatorParameters<Outgoing> parameters) {
    return (T) new RoundsOperator(parameters, settings, coldStart, schemaIds, inMemory);
  }

  @Override
  public Class<RoundsOperator> getStreamOperatorClass(ClassLoader classLoader) {
    return RoundsOperator.class;
  }
}
