package corral.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The ways in which a page takes a bounded part of a run of any size. */
public final class Sample {
  /** The most coordinates of a state that a page holds. */
  static final int COORDINATES = 6;

  private static final int LABEL_CHARS = 40;

  private Sample() {}

  /** At most {@code most} items, evenly spread, the first and the last among them. */
  public static <T> List<T> evenly(List<T> items, int most) {
    if (items.size() <= most) {
      return items;
    }
    long last = items.size() - 1L;
    return IntStream.range(0, most)
        .mapToObj(at -> items.get((int) (at * last / (most - 1))))
        .toList();
  }

  /**
   * At most {@code most} steps: all the early ones, where most happens, then evenly to the last.
   */
  static <T> List<T> steps(List<T> steps, int most) {
    if (steps.size() <= most) {
      return steps;
    }
    int early = most / 4;
    List<T> kept = new ArrayList<>(steps.subList(0, early));
    kept.addAll(evenly(steps.subList(early, steps.size()), most - early));
    return kept;
  }

  /** The first {@link #COORDINATES} of a state. */
  public static double[] coordinates(double[] state) {
    return Arrays.copyOf(state, Math.min(state.length, COORDINATES));
  }

  public static double[] coordinates(List<Double> state) {
    return state.stream().limit(COORDINATES).mapToDouble(Double::doubleValue).toArray();
  }

  /** An id, without its middle if it is long: ids often differ only at one end. */
  static String label(String id) {
    if (id.codePointCount(0, id.length()) <= LABEL_CHARS) {
      return id;
    }
    return id.substring(0, id.offsetByCodePoints(0, LABEL_CHARS / 2))
        + "…"
        + id.substring(id.offsetByCodePoints(id.length(), 1 - LABEL_CHARS / 2));
  }
}
