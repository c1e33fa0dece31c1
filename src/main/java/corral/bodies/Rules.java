package corral.bodies;

import corral.scenario.Bodies;
import corral.scenario.BodySettings;

/**
 * What all bodies of a run have in common. Lengths are in the states' unit, and times in seconds.
 *
 * @param maxAcceleration {@link #UNLIMITED} for none
 * @param maxTurnRate in radians a second, or {@link #UNLIMITED}; only a unicycle has one
 * @param separation the least distance between centres; 0 lets bodies pass through each other
 * @param margin how far a robot may be from its set-point; 0 in a run that can have no robots
 * @param tolerance how near its slot a body counts as arrived
 * @param spacing the distance between neighbouring slots of the shape
 */
public record Rules(
    int dimension,
    double roundSeconds,
    double maxSpeed,
    double maxAcceleration,
    boolean unicycle,
    double maxTurnRate,
    double separation,
    double margin,
    double tolerance,
    boolean solidLeaders,
    Shape shape,
    double spacing) {
  public static final double UNLIMITED = Double.POSITIVE_INFINITY;

  /** Refuses values that no body could follow, with an {@link IllegalArgumentException}. */
  public Rules {
    require(dimension == 2 || dimension == 3, "bodies need 2 or 3 dimensions", dimension);
    require(!unicycle || dimension == 2, "unicycles need 2 dimensions", dimension);
    requirePositive("roundSeconds", roundSeconds);
    requirePositive("maxSpeed", maxSpeed);
    requirePositive("tolerance", tolerance);
    require(maxAcceleration > 0, "maxAcceleration must be positive", maxAcceleration);
    require(!unicycle || maxTurnRate > 0, "maxTurnRate must be positive", maxTurnRate);
    requireLength("separation", separation);
    requireLength("margin", margin);
    requireLength("spacing", spacing);
  }

  /** The rules for a scenario's bodies. */
  public static Rules of(Bodies bodies, int dimension) {
    return new Rules(
        dimension,
        bodies.roundSeconds(),
        bodies.maxSpeed(),
        bodies.maxAcceleration(),
        bodies.model() == BodySettings.Model.UNICYCLE,
        bodies.maxTurnRate(),
        bodies.separation(),
        bodies.margin(),
        bodies.tolerance(),
        bodies.solidLeaders(),
        Shape.valueOf(
            java.util.Objects.requireNonNullElse(
                    bodies.formation().shape(), corral.scenario.FormationSettings.Shape.DISC)
                .name()),
        bodies.spacing());
  }

  /** The longest step in a round. */
  public double maxStep() {
    return maxSpeed * roundSeconds;
  }

  /** The greatest change of step from one round to the next. */
  public double maxStepChange() {
    return maxAcceleration * roundSeconds * roundSeconds;
  }

  /** The greatest turn in a round, in radians. */
  public double maxTurn() {
    return unicycle ? Math.min(maxTurnRate * roundSeconds, Math.PI) : Math.PI;
  }

  /** How far from its set-point a robot may be, and still drive to it. */
  public double reach() {
    return 2 * margin;
  }

  /** The distance that two bodies keep: the separation, and a margin for each that is real. */
  double keep(double[] rows, int one, int other) {
    return separation
        + ((Body.isReal(rows, one) ? margin : 0) + (Body.isReal(rows, other) ? margin : 0));
  }

  /** The distance that a body keeps from a place where a robot has been reported. */
  double keepFromRobot(double[] rows, int body) {
    return separation + margin + (Body.isReal(rows, body) ? margin : 0);
  }

  /** The distance that two robots' set-points keep. */
  double widestKeep() {
    return separation + 2 * margin;
  }

  private static void requirePositive(String name, double value) {
    require(value > 0 && Double.isFinite(value), name + " must be positive and finite", value);
  }

  private static void requireLength(String name, double value) {
    require(value >= 0 && Double.isFinite(value), name + " must be finite and at least 0", value);
  }

  private static void require(boolean met, String rule, Number value) {
    if (!met) {
      throw new IllegalArgumentException(rule + ", not " + value);
    }
  }
}
