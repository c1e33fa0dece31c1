package corral.sweep;

import corral.run.plan.SharedWeights;
import corral.run.plan.ValidatedScenario;
import corral.weights.EqualWeights;
import corral.weights.GivenWeights;
import corral.weights.WeightMethod;
import corral.weights.funnel.FunnelWeights;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The order in which runs start. It is the grid's, but a run waits while another finds the same
 * weights, so that it can take those from {@link SharedWeights}.
 */
final class RunOrder {
  /** Bounds how far the search for a run that need not wait looks ahead. */
  private static final int MOST_WAITING = 2_000;

  private final BitSet done;
  private final int runs;

  /** By the key of the weights, and that by the run that finds them. */
  private final Map<Integer, List<Integer>> waiting = new HashMap<>();

  private final Map<Integer, Integer> finding = new HashMap<>();
  private final Set<Integer> found = new HashSet<>();
  private final Queue<Integer> ready = new ArrayDeque<>();
  private int next;
  private int waiters;

  RunOrder(BitSet done, int runs) {
    this.done = done;
    this.runs = runs;
  }

  /** Equal for runs with the same weights; null if those are found too quickly to wait for. */
  static @Nullable Integer key(ValidatedScenario scenario) {
    WeightMethod method = scenario.findsWeights() ? scenario.weightMethod() : null;
    return method == null
            || method instanceof EqualWeights
            || method instanceof FunnelWeights
            || method instanceof GivenWeights
        ? null
        : SharedWeights.Key.of(scenario).hashCode();
  }

  /** The next run to try, or -1 if there is none for now. */
  int next() {
    if (!ready.isEmpty()) {
      return ready.remove();
    }
    next = done.nextClearBit(next);
    return next < runs && waiters < MOST_WAITING ? next++ : -1;
  }

  /** Whether a run may start. If not, {@link #next} gives it again once it may. */
  boolean mayStart(int run, @Nullable Integer key) {
    if (key == null || found.contains(key)) {
      return true;
    }
    List<Integer> others = waiting.get(key);
    if (others != null) {
      others.add(run);
      waiters++;
      return false;
    }
    waiting.put(key, new ArrayList<>());
    finding.put(run, key);
    return true;
  }

  void ended(int run) {
    Integer key = finding.remove(run);
    List<Integer> others = key == null ? null : waiting.remove(key);
    if (others != null) {
      found.add(key);
      ready.addAll(others);
      waiters -= others.size();
    }
  }
}
