package corral.run.monitor;

import corral.bodies.Body;
import corral.bodies.Kind;
import corral.bodies.Rules;
import corral.run.change.NetworkView;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A round's bodies, with each robot where it reports itself in place of its set-point. Robots that
 * the run does not steer are numbered after its own agents. Verdicts are judged on these.
 */
final class ReportedPlaces {

  private final Rules rules;
  private final NetworkView networkView;
  private final double[] setPoints;
  private final List<String> unsteered;
  private final double[] rows;
  private final boolean hasRobots;

  ReportedPlaces(
      Rules rules, NetworkView networkView, double[] setPoints, Map<String, double[]> unsteered) {
    this.rules = rules;
    this.networkView = networkView;
    this.setPoints = setPoints;
    this.unsteered = List.copyOf(unsteered.keySet());
    hasRobots = !unsteered.isEmpty() || (rules.margin() > 0 && robots().findAny().isPresent());
    if (!hasRobots) {
      rows = setPoints;
      return;
    }
    rows = Arrays.copyOf(setPoints, setPoints.length + unsteered.size() * Body.WIDTH);
    for (int robot : robots().toArray()) {
      if (!Body.hasPose(setPoints, robot) || unsteered.containsKey(networkView.id(robot))) {
        Body.remove(rows, robot);
      } else if (Body.kind(setPoints, robot).isSteered()) {
        Body.putOnPose(rows, robot);
      }
    }
    int number = Body.count(setPoints);
    for (double[] place : unsteered.values()) {
      Body.start(rows, number++, place, 0);
    }
  }

  /** The same places, without the robots that the run does not steer. */
  double[] ownRows() {
    return unsteered.isEmpty() ? rows : Arrays.copyOf(rows, setPoints.length);
  }

  /** Whether any place is a robot's. */
  boolean hasRobots() {
    return hasRobots;
  }

  double[] rows() {
    return rows;
  }

  String id(int number) {
    int own = Body.count(setPoints);
    return number < own ? networkView.id(number) : unsteered.get(number - own);
  }

  /** Where two bodies were when they came closest, on their straight ways into this round. */
  List<double[]> whereClosest(int one, int other) {
    double along = 0;
    double squared = 0;
    for (int axis = 0; axis < rules.dimension(); axis++) {
      double closing = Body.step(rows, one, axis) - Body.step(rows, other, axis);
      along += closing * (Body.position(rows, one, axis) - Body.position(rows, other, axis));
      squared += closing * closing;
    }
    double ago = squared == 0 ? 0 : Math.max(0, Math.min(1, along / squared));
    return List.of(placeAgo(one, ago), placeAgo(other, ago));
  }

  private double[] placeAgo(int body, double rounds) {
    double[] place = Body.position(rows, body, rules);
    Arrays.setAll(place, axis -> place[axis] - rounds * Body.step(rows, body, axis));
    return place;
  }

  /** The numbers of the run's own robots. */
  IntStream robots() {
    return IntStream.range(0, Body.count(setPoints))
        .filter(body -> Body.isReal(setPoints, body) && Body.kind(setPoints, body) != Kind.ABSENT);
  }

  /** The numbers of those that it does not. */
  IntStream unsteered() {
    return IntStream.range(Body.count(setPoints), Body.count(rows));
  }

  /** How far a body is from its slot. A robot that has not reported counts by its set-point. */
  double error(int body, double[] target) {
    return Body.error(Body.kind(rows, body).hasEntered() ? rows : setPoints, body, target);
  }

  /** The robots that are closer than the separation to anyone, and those others. */
  IntStream tooClose() {
    return IntStream.concat(robots(), unsteered())
        .filter(this::isSolid)
        .flatMap(
            robot ->
                IntStream.range(0, Body.count(rows))
                    .filter(other -> other != robot && isSolid(other))
                    .filter(other -> Body.distance(rows, robot, other) < rules.separation())
                    .flatMap(other -> IntStream.of(robot, other)));
  }

  private boolean isSolid(int body) {
    return Body.kind(rows, body).hasEntered() || Body.kind(rows, body) == Kind.SOLID_LEADER;
  }
}
