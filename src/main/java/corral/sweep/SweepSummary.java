package corral.sweep;

import corral.run.output.Status;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a finished sweep has to show, in the terminal and on its page.
 *
 * @param settings those that are the same in all runs
 * @param figures the columns in which any run has a number
 * @param combinations in the grid's order
 */
public record SweepSummary(
    Pooling pooling,
    Map<String, String> settings,
    List<String> figures,
    List<Combination> combinations) {
  /** How many runs ended with a status. */
  public int count(Status status) {
    return combinations.stream().mapToInt(each -> each.count(status)).sum();
  }

  /** Why the first combination does not fit, if none does. */
  public String refusal() {
    return combinations.get(0).firstNote();
  }

  /**
   * The status of the runs whose figures are shown. That is {@code converged}, unless the runs were
   * not meant to: with a tolerance of 0 they all take their rounds to the limit.
   */
  String shownStatus() {
    boolean toTheLimit =
        "0".equals(settings.get("protocol.tolerance")) && count(Status.ROUND_LIMIT) > 0;
    return (toTheLimit ? Status.ROUND_LIMIT : Status.CONVERGED).label();
  }

  /** What a reader must know before taking the seeds for a sample; null if nothing. */
  @Nullable String caveat() {
    return pooling.grid().seeds() > 1
            && !figures.isEmpty()
            && combinations.stream().allMatch(Combination::uniform)
        ? "Every seed gave the same figures, so they say nothing of chance. A seed decides lost, late"
            + " and sleeping links, a plug-in's random(), and with --generate the network."
        : null;
  }
}
