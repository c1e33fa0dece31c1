package corral.rounds;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Agents' states in memory. Those that a kernel steps are moved side by side into one array, since
 * arrays of their own lie wherever the collector leaves them, which doubles a large round's time.
 */
public final class ArrayStore implements AgentStore {
  /** Null for a member whose state is in {@link #packed}. */
  private double[] @Nullable [] states;

  private double[] packed = {};
  private IntUnaryOperator offset = member -> 0;

  public ArrayStore(int members) {
    states = new double[members][];
    Arrays.fill(states, NONE);
  }

  @Override
  public void update(int member, Step step) {
    if (member >= states.length) {
      int had = states.length;
      states = Arrays.copyOf(states, 2 * member + 1);
      Arrays.fill(states, had, states.length, NONE);
    }
    double[] own = states[member];
    double[] after = step.apply(member, own != null ? own : unpacked(member));
    // Storing the same reference again would still cost the collector's write barrier.
    if (after != own) {
      states[member] = after;
    }
  }

  private double[] unpacked(int member) {
    return Arrays.copyOfRange(packed, offset.applyAsInt(member), offset.applyAsInt(member + 1));
  }

  @Override
  public void update(int[] members, int from, int to, Kernel kernel) {
    if (packed.length == 0) {
      offset = kernel::offset;
      packed = new double[kernel.offset(states.length)];
    }
    for (int at = from; at < to; at++) {
      int member = members[at];
      double[] own = states[member];
      if (own != null) {
        System.arraycopy(own, 0, packed, kernel.offset(member), own.length);
        states[member] = null;
      }
      kernel.step(member, packed, kernel.offset(member));
    }
  }

  @Override
  public void remove(int member) {
    states[member] = NONE;
  }
}
