package corral.run.plan;

import corral.protocol.Course;
import corral.protocol.Outlook;
import corral.run.mail.Mail;
import corral.run.mail.ReportSchedule;
import corral.scenario.Network;
import corral.weights.WeightMatrix;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How a run's protocol begins. Making one may take long.
 *
 * @param starts the mail that begins it, by shard
 * @param limits where each follower should end, if not at the leaders' mean; else empty
 */
public record ProtocolPlan(List<Mail.Start> starts, double[] limits, Outlook outlook) {
  /** A spectral radius this near 1 is 1, but for rounding. */
  private static final double MARGINAL = 1 - 1e-12;

  public static ProtocolPlan of(ValidatedScenario scenario, @Nullable WeightsOutcome weights) {
    Network network = scenario.network();
    WeightMatrix matrix = weights == null ? null : weights.weighting().matrix();
    Course course = scenario.protocol().plan(network, scenario.settings(), matrix);
    ReportSchedule reporting =
        ReportSchedule.of(scenario.settings(), network.followers(), course.limits().length > 0);
    Outlook outlook = course.outlook();
    Double radius = weights == null ? null : weights.spectralRadius();
    if (matrix != null && radius != null && radius >= MARGINAL && matrix.signed()) {
      outlook =
          outlook.blocked(
              String.format(
                  Locale.ROOT,
                  "the weights are unstable: some are negative, and their spectral radius is %.4g, where it must be below 1; use weights.method equal or central",
                  radius),
              outlook.lastEvent() + network.followers());
    }
    return new ProtocolPlan(
        scenario.starts(
            Mail.Phase.PROTOCOL,
            course.program(),
            course.briefings(),
            course.graph(),
            course.weights(),
            reporting),
        course.limits(),
        outlook);
  }
}
