package corral.report;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import corral.avro.Details;
import corral.avro.RealLeader;
import corral.avro.SteeredLeader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a page draws of a leader that is steered, or is a robot, beside its state.
 *
 * @param goal null unless it is steered
 * @param status null unless it is a robot
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record LeaderBody(
    double @Nullable [] goal,
    @Nullable Double heading,
    double @Nullable [] pose,
    @Nullable String status) {
  private static final LeaderBody NONE = new LeaderBody(null, null, null, null);

  /** Those of a round, by id. */
  public static Map<String, LeaderBody> of(@Nullable Details details) {
    Map<String, LeaderBody> all = new HashMap<>();
    if (details == null) {
      return all;
    }
    for (var leader : requireNonNullElse(details.getSteeredLeaders(), List.<SteeredLeader>of())) {
      double[] goal = Sample.coordinates(leader.getGoal());
      all.put(leader.getId(), new LeaderBody(goal, leader.getHeading(), null, null));
    }
    for (var leader : requireNonNullElse(details.getRealLeaders(), List.<RealLeader>of())) {
      LeaderBody body = all.getOrDefault(leader.getId(), NONE);
      double[] pose = leader.getPose() == null ? null : Sample.coordinates(leader.getPose());
      all.put(leader.getId(), new LeaderBody(body.goal, body.heading, pose, leader.getStatus()));
    }
    return all;
  }
}
