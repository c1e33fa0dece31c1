package corral.bodies;

/** Turns the place that a body heads for into a step within its limits. */
final class Drive {
  /** A unicycle plans to stop at this share of the way, since overshooting costs it half a turn. */
  static final double CAUTION = 0.8;

  private final Rules rules;
  private final Braking braking;
  private final Vector3 last = new Vector3();
  private double facing;
  private double turn;

  Drive(Rules rules, Braking braking) {
    this.rules = rules;
    this.braking = braking;
  }

  /** Replaces the place, which is relative to the body, by the step. */
  void towards(double[] rows, int body, Vector3 place) {
    last.read(rows, body, Body.STEP);
    facing = Body.heading(rows, body);
    turn = 0;
    double distance = place.length();
    double own = rows[body * Body.WIDTH + Body.TOP_SPEED] * rules.roundSeconds();
    double longest = own > 0 ? Rules.ROUNDING * own : braking.maxStep;
    if (distance == 0) {
      braking.brake(place.set(last));
    } else if (rules.unicycle()) {
      roll(place, Math.min(longest, braking.stepToStopAt(CAUTION * distance)));
    } else {
      double speed = Math.min(longest, braking.stepToStopAt(distance));
      place.scale(speed / distance).add(-1, last).limit(braking.maxChange).add(1, last);
    }
  }

  /** Turns a step into the place that a body heads for when it keeps taking that step. */
  Vector3 toAim(Vector3 step) {
    step.limit(braking.maxStep);
    return step.scale((1 + braking.coast(step.length())) / (rules.unicycle() ? CAUTION : 1));
  }

  /** The heading after a step of which the cell left the given share. */
  double heading(Vector3 step, double share) {
    if (turn == 0 || (share == 0 && !step.isZero())) {
      return facing;
    }
    boolean whole = share == 1 || step.isZero();
    return wrap(whole ? facing + turn : StrictMath.atan2(step.y, step.x));
  }

  /**
   * A unicycle turns as far as it may, and slows by the eighth power of the cosine of what is left.
   */
  private void roll(Vector3 place, double wantedSpeed) {
    double speed = last.length();
    double change = braking.maxChange;
    double angle = wrap(StrictMath.atan2(place.y, place.x) - facing);
    // Turning at speed is acceleration too. It gets only a part, so that some is left for braking.
    double most = rules.maxTurn();
    if (speed > change) {
      most = Math.min(most, 0.7 * change / speed);
    }
    turn = Math.max(-most, Math.min(most, angle));
    double aligned = turn == angle ? 1 : Math.max(0, StrictMath.cos(angle - turn));
    for (int squaring = 0; squaring < 3; squaring++) {
      aligned *= aligned;
    }
    double kept = speed * StrictMath.cos(turn);
    double leeway = Math.sqrt(Math.max(0, change * change - speed * speed + kept * kept));
    double next = Math.max(kept - leeway, Math.min(kept + leeway, wantedSpeed * aligned));
    place.set(StrictMath.cos(facing + turn), StrictMath.sin(facing + turn), 0).scale(next);
  }

  private static double wrap(double angle) {
    return angle > Math.PI ? angle - 2 * Math.PI : angle < -Math.PI ? angle + 2 * Math.PI : angle;
  }
}
