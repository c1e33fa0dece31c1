package corral.bodies;

/** The arithmetic of braking straight: each step is shorter than the last by the most allowed. */
final class Braking {
  /** Limits are taken a hair short, so that rounding does not carry a body past them. */
  private static final double SHORT = 1 - 1e-9;

  final double maxStep;
  final double maxChange;

  /** The furthest that a body can come to rest from where it begins a round. */
  final double reach;

  /** The rounds that a body may need to notice something, stop and turn round. */
  final double reaction;

  Braking(Rules rules) {
    maxStep = SHORT * rules.maxStep();
    maxChange = SHORT * Math.min(rules.maxStepChange(), 4 * maxStep);
    reach = maxStep * (1 + coast(maxStep));
    reaction = 3 + maxStep / maxChange + (rules.unicycle() ? Math.PI / rules.maxTurn() : 0);
  }

  /** How far a body goes on after a step of this length, as a multiple of that step. */
  double coast(double step) {
    if (step <= maxChange) {
      return 0;
    }
    double rounds = Math.floor(step / maxChange);
    return rounds - maxChange * rounds * (rounds + 1) / (2 * step);
  }

  /** The length of the step after which a body can just stop at this distance from its start. */
  double stepToStopAt(double distance) {
    if (distance <= maxChange) {
      return Math.min(maxStep, distance);
    }
    double rounds = Math.floor((Math.sqrt(1 + 8 * distance / maxChange) - 1) / 2);
    return Math.min(maxStep, distance / (rounds + 1) + maxChange * rounds / 2);
  }

  /** Turns a step into the way from its end to where the body would rest. */
  Vector3 toStop(Vector3 step) {
    return step.scale(coast(step.length()));
  }

  /** Turns a step into the next one of a body that brakes. */
  Vector3 brake(Vector3 step) {
    double length = step.length();
    return length <= maxChange ? step.clear() : step.scale(1 - maxChange / length);
  }
}
