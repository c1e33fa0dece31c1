package corral.bodies;

import corral.scenario.FormationSettings;
import corral.scenario.FormationSettings.Shape;
import corral.scenario.World;
import java.util.List;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** The least engine that moves bodies: all rows, and a loop over them. */
final class Swarm {
  final Rules rules;
  double[] rows;
  boolean hold;
  long round;

  private final Snapshot snapshot;
  private final MotionPlanner planner;
  private double[] spare = {};

  Swarm(Rules rules, int count) {
    this.rules = rules;
    rows = new double[count * Body.WIDTH];
    snapshot = new Snapshot(rules);
    planner = new MotionPlanner(snapshot);
  }

  /** Rules for the open plane. */
  static Rules rules(
      int dimension,
      double seconds,
      double speed,
      double acceleration,
      boolean unicycle,
      double turnRate,
      double separation,
      double margin,
      double tolerance,
      boolean solidLeaders,
      Shape shape,
      double spacing) {
    FormationSettings formation =
        new FormationSettings(shape, spacing > 0 ? spacing : null, null, List.of());
    return new Rules(
        dimension,
        seconds,
        speed,
        acceleration,
        unicycle,
        turnRate,
        separation,
        margin,
        tolerance,
        solidLeaders,
        formation,
        separation / 2,
        separation,
        World.OPEN);
  }

  static void leader(double[] rows, int number, double[] place) {
    Leader.start(rows, number, place, true);
  }

  /**
   * Points with steps of 0.1 and a separation of 0.5. An acceleration of 2 changes a step by 0.02.
   */
  static Rules points(int dimension, double acceleration, Shape shape, double spacing) {
    return Swarm.rules(
        dimension,
        0.1,
        1,
        acceleration,
        false,
        Rules.UNLIMITED,
        0.5,
        0,
        spacing / 100,
        true,
        shape,
        spacing);
  }

  /** The same for unicycles that turn 0.2 radians a round. */
  static Rules unicycles(double acceleration, Shape shape, double spacing) {
    return Swarm.rules(
        2, 0.1, 1, acceleration, true, 2, 0.5, 0, spacing / 100, true, shape, spacing);
  }

  /**
   * Followers at random places round the origin, one to 4 square or cubic units, with slots dealt.
   */
  static Swarm scattered(Rules rules, int followers, int spareNumbers, RandomGenerator random) {
    Swarm swarm = new Swarm(rules, followers + spareNumbers);
    double side = StrictMath.pow(4.0 * followers, 1.0 / rules.dimension());
    swarm.scatter(followers, new double[rules.dimension()], side, random);
    Formation.deal(rules, swarm.rows);
    return swarm;
  }

  /** Starts the first numbers in a cube, clear of each other even if all are made real. */
  void scatter(int followers, double[] centre, double side, RandomGenerator random) {
    double clear = rules.separation() + 2 * rules.margin();
    for (int body = 0; body < followers; ) {
      double[] place = around(centre, side, random);
      int other = 0;
      while (other < body && distance(other, place) >= clear) {
        other++;
      }
      if (other == body) {
        Body.start(rows, body++, place, random.nextDouble(-Math.PI, Math.PI));
      }
    }
  }

  static double[] around(double[] centre, double side, RandomGenerator random) {
    double[] place = centre.clone();
    for (int axis = 0; axis < place.length; axis++) {
      place[axis] += side * (random.nextDouble() - 0.5);
    }
    return place;
  }

  int count() {
    return Body.count(rows);
  }

  void step(double[] estimate) {
    step(body -> estimate);
  }

  void step(IntFunction<double @Nullable []> estimates) {
    double[] next = spare.length == rows.length ? spare : new double[rows.length];
    snapshot.round = round++;
    snapshot.take(rows);
    for (int body = 0; body < count(); body++) {
      planner.follow(body, Belief.of(estimates.apply(body)), hold, next, body);
    }
    spare = rows;
    rows = next;
  }

  /** Steps until all have arrived, and returns the rounds taken, or -1 at the limit. */
  int gather(double[] target, int limit) {
    for (int round = 1; round <= limit; round++) {
      step(target);
      if (arrived(target)) {
        return round;
      }
    }
    return -1;
  }

  boolean arrived(double[] target) {
    for (int body = 0; body < count(); body++) {
      Kind kind = Body.kind(rows, body);
      if (kind == Kind.WAITING
          || (kind == Kind.FOLLOWER && !(Body.error(rows, body, target) <= rules.tolerance()))) {
        return false;
      }
    }
    return true;
  }

  double[] position(int body) {
    double[] position = new double[rules.dimension()];
    for (int axis = 0; axis < position.length; axis++) {
      position[axis] = Body.position(rows, body, axis);
    }
    return position;
  }

  double distance(int body, double[] place) {
    double sum = 0;
    for (int axis = 0; axis < place.length; axis++) {
      double apart = Body.position(rows, body, axis) - place[axis];
      sum += apart * apart;
    }
    return Math.sqrt(sum);
  }
}
