package corral.run.plan;

import corral.protocol.Protocol;
import corral.run.mail.Mail;
import corral.run.mail.ReportSchedule;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a run's protocol begins. Making one may take long.
 *
 * @param starts the mail that begins it, by shard
 * @param limits where each follower should end, if not at the leaders' mean; else empty
 */
public record ProtocolPlan(List<Mail.Start> starts, double[] limits) {
  public static ProtocolPlan of(ValidatedScenario scenario, @Nullable WeightsOutcome weights) {
    Protocol.Course course =
        scenario
            .protocol()
            .plan(
                scenario.network(),
                scenario.settings(),
                weights == null ? null : weights.weighting().matrix());
    ReportSchedule reporting =
        ReportSchedule.of(
            scenario.settings(), scenario.network().followers(), course.limits().length > 0);
    return new ProtocolPlan(
        scenario.starts(
            Mail.Phase.PROTOCOL, course.program(), course.briefings(), course.weights(), reporting),
        course.limits());
  }
}
