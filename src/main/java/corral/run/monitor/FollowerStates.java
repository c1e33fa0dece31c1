package corral.run.monitor;

import corral.run.live.LiveRun;
import corral.run.mail.Mail;
import corral.run.mail.ReportTable;
import corral.run.output.PendingOutput;
import corral.run.output.RoundMetrics;
import corral.scenario.Network;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Followers' states in one round, one after another.
 *
 * @param ids whose they are; null on a fixed network, where they are of every so many followers in
 *     order
 * @param stride 1 if these are all the followers
 */
record FollowerStates(double[] states, @Nullable List<String> ids, int stride) {
  /**
   * Joins the shards' reports.
   *
   * @param stride of every so many followers; 0 for none
   * @param most how many to keep at most, where followers that have joined would make it more
   */
  static FollowerStates of(StageContext run, List<Mail.Rows> shards, int stride, int most) {
    Network network = run.scenario().network();
    LiveRun live = run.live();
    IntFunction<String> names =
        live != null ? live.names() : network.changes() != null ? network.ids()::get : null;
    if (names == null || stride == 0) {
      return new FollowerStates(
          ReportTable.join(shards, network.followers(), stride, network.dimension()), null, stride);
    }
    SortedMap<Integer, double[]> byNumber = new TreeMap<>();
    for (Mail.Rows rows : shards) {
      for (int row = 0; row < rows.agents().length; row++) {
        int from = row * (rows.values().length / rows.agents().length);
        byNumber.put(
            rows.agents()[row],
            Arrays.copyOfRange(rows.values(), from, from + network.dimension()));
      }
    }
    return new FollowerStates(
        byNumber.values().stream().limit(most).flatMapToDouble(Arrays::stream).toArray(),
        byNumber.keySet().stream().limit(most).map(names::apply).toList(),
        byNumber.size() > most ? 2 : stride);
  }

  PendingOutput toOutput(RoundMetrics round, boolean settled) {
    return new PendingOutput.OfRound(round, settled, stride, states, ids);
  }
}
