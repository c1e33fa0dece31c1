package corral.run.mail;

import corral.rounds.Wiring;
import corral.run.mail.Mail.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Picks from and joins followers' reports, which lie one after another in an array. */
public final class ReportTable {
  private ReportTable() {}

  /** The least and the greatest of each number. A NaN anywhere shows in both. */
  public static double[][] extremes(double[] reports, int width) {
    double[][] extremes = new double[2][width];
    for (int column = 0; column < width; column++) {
      double lowest = reports[column];
      double highest = lowest;
      for (int at = column + width; at < reports.length; at += width) {
        double value = reports[at];
        if (!(value > lowest && value < highest)) {
          lowest = Math.min(lowest, value);
          highest = Math.max(highest, value);
        }
      }
      extremes[0][column] = lowest;
      extremes[1][column] = highest;
    }
    return extremes;
  }

  /** The reports of a shard's followers whose numbers are multiples of the stride; none for 0. */
  public static Rows rows(Wiring wiring, double[] reports, int stride) {
    if (stride == 0) {
      return Rows.NONE;
    }
    int[] agents = wiring.agents();
    if (stride == 1) {
      return new Rows(Arrays.copyOf(agents, wiring.followers()), reports);
    }
    int width = reports.length / wiring.followers();
    int[] members =
        IntStream.range(0, wiring.followers())
            .filter(member -> agents[member] % stride == 0)
            .toArray();
    double[] values = new double[members.length * width];
    for (int row = 0; row < members.length; row++) {
      System.arraycopy(reports, members[row] * width, values, row * width, width);
    }
    return new Rows(Arrays.stream(members).map(member -> agents[member]).toArray(), values);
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
