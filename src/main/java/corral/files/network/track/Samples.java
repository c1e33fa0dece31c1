package corral.files.network.track;

import corral.files.network.text.ImportLog;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One agent's rows as they come: in any order, some with a time twice or with no position. */
final class Samples {
  /** A step is a gap if it is so many times the usual one. */
  private static final int GAP = 5;

  private final int dimension;
  private double[] times = new double[4];
  private double[] coordinates;
  private int count;
  private int rows;
  private boolean sorted = true;

  /** What was mended in a file's tracks. */
  static final class Repairs {
    private long repeats;
    private long gaps;
    private double longestGap;
    private boolean sorted;

    void tell(ImportLog log) {
      if (sorted) {
        log.say("put the rows in order of time");
      }
      log.count("dropped", repeats, "row", "whose time a later row has too");
      log.count(
          "bridged",
          gaps,
          "gap",
          "of up to " + LeaderTracks.brief(longestGap) + " s with straight lines");
    }
  }

  Samples(int dimension) {
    this.dimension = dimension;
    coordinates = new double[times.length * dimension];
  }

  /** How many rows it has had, with a position or without. */
  int rows() {
    return rows;
  }

  boolean isEmpty() {
    return count == 0;
  }

  void add(double time, double @Nullable [] point) {
    rows++;
    if (point == null) {
      return;
    }
    if (count == times.length) {
      times = Arrays.copyOf(times, 2 * count);
      coordinates = Arrays.copyOf(coordinates, 2 * count * dimension);
    }
    sorted &= count == 0 || time >= times[count - 1];
    times[count] = time;
    System.arraycopy(point, 0, coordinates, dimension * count++, dimension);
  }

  /**
   * Whether these are more like the rows of several agents: many have the same time and another
   * place, or they zigzag once they are in order of time.
   */
  boolean looksLikeSeveral() {
    int[] order = order();
    int clashes = 0;
    double asWritten = 0;
    double inOrder = 0;
    double widestClash = 0;
    double extent = 0;
    for (int at = 1; at < count; at++) {
      double step = RecordedTrack.distance(point(order[at - 1]), point(order[at]));
      if (times[order[at - 1]] == times[order[at]] && step > 0) {
        clashes++;
        widestClash = Math.max(widestClash, step);
      }
      extent = Math.max(extent, RecordedTrack.distance(point(0), point(at)));
      inOrder += step;
      asWritten += RecordedTrack.distance(point(at - 1), point(at));
    }
    boolean many = 3L * clashes > count || (5L * clashes > count && 2 * widestClash > extent);
    return (clashes > 1 && many) || inOrder > 2 * asWritten;
  }

  /** The samples in order of time. Of those with the same time, the last counts. */
  RecordedTrack track(String id, BigDecimal origin, String lengthUnit, Repairs repairs) {
    int[] order = order();
    int[] kept =
        IntStream.range(0, count)
            .filter(at -> at + 1 == count || times[order[at]] < times[order[at + 1]])
            .map(at -> order[at])
            .toArray();
    double[] when = Arrays.stream(kept).mapToDouble(sample -> times[sample]).toArray();
    double[] where = new double[kept.length * dimension];
    Arrays.setAll(where, at -> coordinates[kept[at / dimension] * dimension + at % dimension]);
    double[] steps =
        IntStream.range(1, when.length)
            .mapToDouble(at -> when[at] - when[at - 1])
            .sorted()
            .toArray();
    for (int at = steps.length - 1;
        at >= 0 && steps[at] > GAP * steps[(steps.length - 1) / 2];
        at--) {
      repairs.gaps++;
      repairs.longestGap = Math.max(repairs.longestGap, steps[at]);
    }
    repairs.repeats += count - kept.length;
    repairs.sorted |= !sorted;
    return new RecordedTrack(id, origin, when, where, lengthUnit, null, false);
  }

  private int[] order() {
    IntStream all = IntStream.range(0, count);
    return sorted
        ? all.toArray()
        : all.boxed()
            .sorted(Comparator.comparingDouble(at -> times[at]))
            .mapToInt(at -> at)
            .toArray();
  }

  private double[] point(int sample) {
    return Arrays.copyOfRange(coordinates, sample * dimension, (sample + 1) * dimension);
  }
}
