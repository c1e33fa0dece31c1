package corral.run.robots;

import corral.bodies.Body;
import corral.bodies.Rules;
import corral.run.input.Pose;
import corral.run.mail.ControlTick;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Compares the floor with a round's set-points, and says what the next round must know.
 *
 * <p>A robot that is where it should be is protected by its set-point and its pose. Any other
 * claims each place that it has reported, and its set-point stays still.
 */
final class TickPlanner {

  private final Rules rules;
  private final double[] rows;
  private final Map<Integer, double[]> poses = new TreeMap<>();
  private final List<Integer> doubted = new ArrayList<>();
  private final List<Integer> moved = new ArrayList<>();
  private final Map<Integer, Double> headings = new TreeMap<>();
  private final List<double[]> claims = new ArrayList<>();
  private final Map<String, double[]> unsteered = new TreeMap<>();
  private boolean waits;

  TickPlanner(Rules rules, double[] rows) {
    this.rules = rules;
    this.rows = rows;
  }

  /** Whether nobody may move, for want of a robot's place. */
  static boolean awaits(Track track, boolean steered) {
    return steered ? !track.located() : track.latest() == null;
  }

  /**
   * Takes in a robot and the number of its set-point.
   *
   * @param placed whether the set-point has been put on the robot since that last proved its place
   */
  void addSteered(int body, Track track, boolean placed) {
    waits |= awaits(track, true);
    Pose believed = track.believed();
    if (!Body.kind(rows, body).isSteered()) {
      addDriven(body, track);
      return;
    }
    if (believed != null
        && (Body.awaitsRobot(rows, body)
            || !Arrays.equals(believed.position(), Body.pose(rows, body, rules)))) {
      poses.put(body, believed.position());
    }
    double[] setPoint = Body.position(rows, body, rules);
    boolean moves =
        track.located()
            && (!placed || (!track.doubted() && track.staysBeyond(rules.reach(), setPoint)));
    if (moves) {
      moved.add(body);
    }
    if (track.doubted()) {
      claim(track.latest());
    }
    boolean stays =
        believed == null
            || track.doubted()
            || isOffCourse(Track.distance(believed.position(), setPoint), rules);
    if (stays) {
      doubted.add(body);
    }
    // At other times the set-point leads the turn, and would be held back by a heading that is
    // late.
    boolean startsAnew = moves || (stays && !Body.moves(rows, body));
    if (startsAnew && believed != null && believed.heading() != null) {
      headings.put(body, believed.heading());
    }
  }

  /**
   * A leader that is driven by hand has no set-point, and is put wherever it has proved to be.
   * Noise within the tolerance does not move it.
   */
  private void addDriven(int leader, Track track) {
    Pose believed = track.believed();
    if (believed != null
        && track.located()
        && (Body.awaitsRobot(rows, leader)
            || Body.distance(rows, leader, believed.position()) > rules.tolerance())) {
      poses.put(leader, believed.position());
    }
    if (track.doubted()) {
      claim(track.latest());
    }
  }

  /** The leash is as long as the margin, so noise in a pose easily takes a robot just past it. */
  static boolean isOffCourse(double distance, Rules rules) {
    return distance > 1.25 * rules.margin();
  }

  /** Takes in a robot that has failed or left, or that the run does not name. */
  void addUnsteered(String id, Track track) {
    waits |= awaits(track, false);
    Pose believed = track.believed();
    if (believed != null) {
      unsteered.put(id, Arrays.copyOf(believed.position(), rules.dimension()));
    }
    claim(believed);
    if (track.doubted()) {
      claim(track.latest());
    }
  }

  /** Stops a set-point whose robot is about to leave the run. */
  void stop(int body) {
    doubted.add(body);
  }

  private void claim(@Nullable Pose pose) {
    if (pose != null) {
      claims.add(Arrays.copyOf(pose.position(), rules.dimension()));
    }
  }

  ControlTick toControlTick(long tick, long coordinator, boolean restores, boolean held) {
    return new ControlTick(
        tick,
        coordinator,
        restores,
        held || waits,
        held,
        poses,
        doubted,
        moved,
        headings,
        claims,
        unsteered);
  }
}
