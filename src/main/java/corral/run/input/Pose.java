package corral.run.input;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.scenario.Agent;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import org.jspecify.annotations.Nullable;

/**
 * Where a robot says that it is.
 *
 * @param time when it measured that, in seconds by its own clock; null if it did not say
 * @param heading where it points, in radians from the first axis towards the second; likewise
 */
public record Pose(
    @JsonProperty("stamp") Stamp stamp,
    @JsonProperty("position") double[] position,
    @JsonProperty("time") @Nullable Double time,
    @JsonProperty("heading") @Nullable Double heading) {

  /** The pose in a record that has only a robot's position. Throws if it is a bad one. */
  public static Pose of(Input.Member record) {
    Agent agent = record.node().agent();
    Double heading = agent.body() == null ? null : agent.body().heading();
    if (heading != null && !Double.isFinite(heading)) {
      throw new BadInputException(Ids.quote(agent.id()) + " has a heading that is not finite");
    }
    return new Pose(record.origin().stamp(), agent.state(), record.node().time(), heading);
  }

  /** Whether both have a time, and this one's is the earlier. */
  public boolean measuredBefore(Pose other) {
    return time != null && other.time != null && time < other.time;
  }

  /** The seconds since another pose: by the robot's clock if it tells, or else by the broker's. */
  public double secondsSince(Pose other) {
    return time != null && other.time != null && time > other.time
        ? time - other.time
        : Math.max(0, stamp.millis() - other.stamp.millis()) / 1e3;
  }
}
