package corral.bodies;

import static java.util.Objects.requireNonNullElse;

import corral.bodies.world.FreeSpace;
import corral.scenario.Bodies;
import corral.scenario.BodySettings;
import corral.scenario.FormationSettings;
import corral.scenario.World;
import org.jspecify.annotations.Nullable;

/**
 * What all bodies of a run have in common. Lengths are in the states' unit, and times in seconds.
 *
 * @param maxAcceleration {@link #UNLIMITED} for none
 * @param maxTurnRate in radians a second, or {@link #UNLIMITED}; only a unicycle has one
 * @param separation the least distance between centres; 0 lets bodies pass through each other
 * @param margin how far a robot may be from its set-point; 0 in a run that can have no robots
 * @param tolerance how near its slot a body counts as arrived
 * @param formation at the start
 * @param clearance the least distance from a centre to a wall
 * @param verticalSeparation what the separation is straight up or down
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
    FormationSettings formation,
    double clearance,
    double verticalSeparation,
    World world) {
  public static final double UNLIMITED = Double.POSITIVE_INFINITY;

  /** A distance that is this share of what must be kept falls short only by rounding. */
  public static final double ROUNDING = 1 - 1e-9;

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
    requireLength("clearance", clearance);
    require(
        verticalSeparation >= separation,
        "verticalSeparation must be at least the separation",
        verticalSeparation);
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
        bodies.formation().with(FormationSettings.NONE),
        bodies.clearance(),
        bodies.verticalSeparation(),
        bodies.world());
  }

  /**
   * The distance between neighbouring slots of a shape. Bodies need a little play to reach theirs.
   */
  double spacing(FormationSettings of) {
    return Math.max(1.05 * widestKeep(), requireNonNullElse(of.spacing(), 2 * widestKeep()));
  }

  /** Heights are multiplied by this before two bodies' distance is measured. It is at most 1. */
  public double heightScale() {
    return verticalSeparation > separation ? separation / verticalSeparation : 1;
  }

  /** The distance that a body keeps from a wall. */
  double clearance(double[] rows, int body) {
    return clearance + (Body.isReal(rows, body) ? margin : 0);
  }

  /** What the largest body needs of the world. */
  public FreeSpace.Size size() {
    double berth = widestKeep() / 2;
    double widest = clearance + margin;
    return new FreeSpace.Size(
        widest, berth, Math.max(2 * (widest + berth), 1.01 * (widest + new Braking(this).reach)));
  }

  /** The world as it is prepared for these bodies; null if it has no walls. */
  public @Nullable FreeSpace freeSpace() {
    return FreeSpace.of(world, size());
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
