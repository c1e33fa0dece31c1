package corral.run.mail;

import corral.rounds.AgentProgram;
import corral.run.mail.Mail.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Picks from and joins followers' reports, which lie one after another in an array. */
public final class ReportTable {
  private static final int BLOCK_ROWS = 512;

  private ReportTable() {}

  /** The least and the greatest of each number. A NaN anywhere shows in both. */
  public static double[][] extremes(double[] reports, int width) {
    double[][] extremes = new double[2][width];
    Arrays.fill(extremes[0], Double.POSITIVE_INFINITY);
    Arrays.fill(extremes[1], Double.NEGATIVE_INFINITY);
    // A block stays in the cache for all its columns.
    for (int block = 0; block < reports.length; block += BLOCK_ROWS * width) {
      int end = Math.min(reports.length, block + BLOCK_ROWS * width);
      for (int column = 0; column < width; column++) {
        double lowest = extremes[0][column];
        double highest = extremes[1][column];
        for (int at = block + column; at < end; at += width) {
          double value = reports[at];
          if (!(value >= lowest && value <= highest)) {
            lowest = Math.min(lowest, value);
            highest = Math.max(highest, value);
          }
        }
        extremes[0][column] = lowest;
        extremes[1][column] = highest;
      }
    }
    return extremes;
  }

  /** The reports of a shard's followers, less those that are absent if the program has any. */
  public static Rows present(int[] followers, double[] reports, AgentProgram program) {
    Rows all = new Rows(followers, reports);
    int width = program.report().length();
    return program.hasAbsentees()
        ? keeping(all, row -> reports[(row + 1) * width - 1] != AgentProgram.ABSENT)
        : all;
  }

  /** The reports of the followers whose numbers are multiples of the stride; none for 0. */
  public static Rows sample(Rows rows, int stride) {
    if (stride == 0) {
      return Rows.NONE;
    }
    return stride == 1 ? rows : keeping(rows, row -> rows.agents()[row] % stride == 0);
  }

  private static Rows keeping(Rows rows, IntPredicate test) {
    IntStream.Builder passed = IntStream.builder();
    for (int row = 0; row < rows.agents().length; row++) {
      if (test.test(row)) {
        passed.add(row);
      }
    }
    int[] kept = passed.build().toArray();
    if (kept.length == rows.agents().length) {
      return rows;
    }
    int width = rows.values().length / rows.agents().length;
    double[] values = new double[kept.length * width];
    for (int row = 0; row < kept.length; row++) {
      System.arraycopy(rows.values(), kept[row] * width, values, row * width, width);
    }
    return new Rows(Arrays.stream(kept).map(row -> rows.agents()[row]).toArray(), values);
  }

  /**
   * The first {@code columns} numbers of every {@code stride}th follower's report, in their order.
   */
  public static double[] join(List<Rows> shards, int followers, int stride, int columns) {
    if (stride == 0) {
      return new double[0];
    }
    double[] joined = new double[((followers - 1) / stride + 1) * columns];
    for (Rows rows : shards) {
      int[] agents = rows.agents();
      for (int row = 0; row < agents.length; row++) {
        if (agents[row] % stride == 0) {
          System.arraycopy(
              rows.values(),
              row * (rows.values().length / agents.length),
              joined,
              agents[row] / stride * columns,
              columns);
        }
      }
    }
    return joined;
  }
}
