package corral.run.plan;

import corral.scenario.Network;
import corral.scenario.WeightSettings;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * While one is open, the runs of this process find the weights of each network and settings once. A
 * sweep opens it. It is the process's, since an embedded job's workers can be handed no object.
 *
 * <p>Nothing is evicted, so a run that a restart takes back finds the same weights here again.
 */
public final class SharedWeights implements AutoCloseable {
  private static final AtomicReference<@Nullable SharedWeights> OPEN = new AtomicReference<>();

  /** Generous for an agent or an edge, in a key and its weights together. */
  private static final int BYTES_EACH = 100;

  private final Map<Key, WeightsOutcome> found = new ConcurrentHashMap<>();
  private final AtomicLong room = new AtomicLong(Runtime.getRuntime().maxMemory() / 16);

  /** All that a weight method can see. Buffers are equal if their contents are. */
  public record Key(
      List<String> ids,
      int followers,
      int dimension,
      IntBuffer start,
      IntBuffer from,
      DoubleBuffer given,
      DoubleBuffer givenSelf,
      Map<Integer, Map<String, Object>> parameters,
      WeightSettings settings) {
    public static Key of(ValidatedScenario scenario) {
      Network network = scenario.network();
      return new Key(
          network.ids(),
          network.followers(),
          network.dimension(),
          IntBuffer.wrap(network.graph().start()),
          IntBuffer.wrap(network.graph().from()),
          DoubleBuffer.wrap(network.givenWeights()),
          DoubleBuffer.wrap(network.givenSelfWeights()),
          network.parameters(),
          scenario.settings().weights());
    }
  }

  private SharedWeights() {}

  public static SharedWeights open() {
    SharedWeights shared = new SharedWeights();
    OPEN.set(shared);
    return shared;
  }

  /** The weights that an earlier run has found for the same, with what they cost it; or null. */
  public static @Nullable WeightsOutcome of(ValidatedScenario scenario) {
    SharedWeights shared = OPEN.get();
    return shared == null ? null : shared.found.get(Key.of(scenario));
  }

  /** Keeps a run's weights for later ones, while there is room. */
  public static void offer(ValidatedScenario scenario, WeightsOutcome weights) {
    SharedWeights shared = OPEN.get();
    if (shared != null) {
      long bytes = (long) BYTES_EACH * scenario.size();
      shared.found.computeIfAbsent(
          Key.of(scenario), key -> shared.room.addAndGet(-bytes) >= 0 ? weights : null);
    }
  }

  @Override
  public void close() {
    OPEN.compareAndSet(this, null);
  }
}
