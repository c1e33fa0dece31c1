package corral.bodies.inspect;

import corral.bodies.Body;
import corral.bodies.LeaderClaim;
import corral.bodies.Rules;
import java.util.Arrays;
import java.util.Locale;

/** Says why a solid leader came too close to a follower, and what would have prevented it. */
public final class LeaderBreach {
  private LeaderBreach() {}

  /**
   * Explains an approach from the rows of its round.
   *
   * @param approach whose follower may be a robot that has no row
   * @param live whether leaders are known only by their reports
   * @param held whether bodies had to brake
   */
  public static String explain(
      Rules rules, double[] rows, Approach approach, boolean live, boolean held) {
    boolean isReal = Body.isReal(rows, approach.second());
    if (Body.kind(rows, approach.second()).isSteered()) {
      return "a robot was not following its set-point";
    }
    return cause(rules, rows, approach.first(), approach.second(), live, held)
        + (isReal ? "" : ", or let the leader be steered, or set bodies.solidLeaders to false");
  }

  private static String cause(
      Rules rules, double[] rows, int follower, int leader, boolean live, boolean held) {
    if (follower >= Body.count(rows)) {
      return "the robot is not steered, so it could not give way: keep leaders clear of it";
    }
    if (held) {
      return "the followers were held, so none could give way: stop the leaders too";
    }
    if (Body.awaitsRobot(rows, follower)
        || (Body.hasPose(rows, follower) && Body.lag(rows, follower) > 0.9 * rules.margin())) {
      return "the robot was not following its set-point, so it could not give way: keep leaders clear of it";
    }
    if (Body.wasPlaced(rows, leader) && !(live && LeaderClaim.exists(rows, leader))) {
      return "the leader jumped or joined there: put it clear of the followers";
    }
    double speed =
        live
            ? new LeaderClaim(rules).predictedSpeed(rows, leader)
            : Math.sqrt(Arrays.stream(Body.velocity(rows, leader, rules)).map(v -> v * v).sum());
    if (speed > rules.maxSpeed() / 2) {
      return String.format(
          Locale.ROOT,
          "the leader moved at %.3g%s, and bodies.maxSpeed is %s: slow it to half of that",
          speed,
          live ? " or more between two reports" : "",
          rules.maxSpeed());
    }
    return "the follower was too near, or too hemmed in, to get clear once the leader's way was known: "
        + (live ? "report the leader more often, " : "")
        + (rules.maxAcceleration() < Rules.UNLIMITED ? "raise bodies.maxAcceleration, " : "")
        + (rules.unicycle() ? "raise bodies.maxTurnRate, " : "")
        + "leave more room between them";
  }
}
