package corral.ros;

import corral.scenario.BadInputException;
import corral.scenario.Ids;
import java.util.regex.Pattern;

/** A ROS topic's name, in which {@code {id}} stands for a robot's id. */
public record TopicPattern(String text) {
  private static final Pattern NAME = Pattern.compile("(/[A-Za-z_][A-Za-z0-9_]*)+");

  /** DDS allows 255 characters, of which ROS keeps some for itself. */
  private static final int LONGEST = 247;

  public boolean tellsRobotsApart() {
    return text.contains("{id}");
  }

  /** A robot's topic. Throws if ROS would not take the name. */
  public String of(String robot) {
    String topic = (text.startsWith("/") ? "" : "/") + text.replace("{id}", robot);
    if (topic.length() > LONGEST || !NAME.matcher(topic).matches()) {
      throw new BadInputException(
          "%s would have the topic %s, but a name in ROS has at most %d letters, digits, _ and /, and no digit after a /; change the id, or the pattern, as in /robot_{id}/odom"
              .formatted(Ids.quote(robot), Ids.quote(topic), LONGEST));
    }
    return topic;
  }
}
