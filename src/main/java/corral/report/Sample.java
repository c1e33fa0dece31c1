package corral.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import corral.avro.BodyDetails;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** The ways in which a page takes a bounded part of a run of any size. */
public final class Sample {
  /** The most coordinates of a state that a page holds. */
  static final int COORDINATES = 6;

  private static final int LABEL_CHARS = 48;
  private static final int END_CHARS = 18;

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
  public static <T> List<T> steps(List<T> steps, int most) {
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

  /**
   * Where a body points: a unicycle along its heading, and a point along its velocity, if it has
   * any.
   */
  public static @Nullable Double heading(BodyDetails body) {
    List<Double> velocity = body.getVelocity();
    if (body.getHeading() != null || velocity.size() < 2) {
      return body.getHeading();
    }
    boolean moves = velocity.get(0) != 0 || velocity.get(1) != 0;
    return moves ? Double.valueOf(Math.atan2(velocity.get(1), velocity.get(0))) : null;
  }

  /** An id. If it is long, a checksum stands for its middle, so that no two look alike. */
  static String label(String id) {
    if (id.codePointCount(0, id.length()) <= LABEL_CHARS) {
      return id;
    }
    CRC32 checksum = new CRC32();
    checksum.update(id.getBytes(UTF_8));
    return "%s…%08x…%s"
        .formatted(
            id.substring(0, id.offsetByCodePoints(0, END_CHARS)),
            checksum.getValue(),
            id.substring(id.offsetByCodePoints(id.length(), -END_CHARS)));
  }
}
