package corral.bodies;

import corral.scenario.FormationSettings.Shape;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** A seeded swarm with random rules, to which everything happens that can. */
final class Ordeal {
  static final double[] ABSURD = {
    Double.NaN, Double.POSITIVE_INFINITY, -Double.MAX_VALUE, 1e149, -1e30, Double.MIN_VALUE
  };

  final Swarm swarm;
  final Rules rules;
  final double[] centre;

  private final SplittableRandom random;
  private final double side;
  private final int leader;
  private final boolean leaderMoves;
  private double[] leaderStep;
  private double[][] estimates;

  Ordeal(long seed) {
    random = new SplittableRandom(seed);
    rules = randomRules(random);
    int followers = random.nextInt(2, 30);
    centre = new double[rules.dimension()];
    Arrays.fill(centre, random.nextInt(4) == 0 ? 1e7 * rules.separation() : 0);
    double clear = rules.separation() + 2 * rules.margin();
    side = 1.7 * clear * (1 + StrictMath.pow(followers, 1.0 / rules.dimension()));
    swarm = new Swarm(rules, followers + 1);
    if (random.nextInt(5) == 0) {
      pack(followers, clear);
    } else {
      swarm.scatter(followers, centre, side, random);
    }
    for (int body = 0; body < followers; body++) {
      if (rules.margin() > 0 && random.nextBoolean()) {
        Body.setReal(swarm.rows, body);
      }
      if (random.nextInt(6) == 0) {
        Body.setOwnOffset(swarm.rows, body, Swarm.around(new double[centre.length], side, random));
      }
    }
    leader = followers;
    leaderMoves = random.nextBoolean();
    leaderStep = new double[centre.length];
    do {
      Swarm.leader(swarm.rows, leader, Swarm.around(centre, 2 * side, random));
    } while (!isClear(leader, clear));
    Formation.deal(rules, swarm.rows);
    estimates = new double[swarm.count()][];
  }

  /** Whether the leader stays where it is throughout, so that the promise covers it. */
  boolean leaderRests() {
    return !leaderMoves;
  }

  double @Nullable [] estimate(int body) {
    return body >= estimates.length ? null : estimates[body];
  }

  /** Changes the rows and the estimates before a round. */
  void disturb() {
    if (random.nextInt(15) == 0) {
      comeOrGo();
    }
    if (random.nextInt(swarm.hold ? 5 : 100) == 0) {
      swarm.hold = !swarm.hold;
    }
    if (random.nextInt(25) == 0) {
      estimates = freshEstimates();
    }
    for (int body = 0; body < swarm.count(); body++) {
      if (random.nextInt(3) == 0) {
        Body.report(swarm.rows, body, Swarm.around(swarm.position(body), rules.margin(), random));
      }
    }
  }

  /** Takes the round. */
  void step() {
    swarm.step(this::estimate);
    double[] place = swarm.position(leader);
    boolean jumps = leaderMoves && random.nextInt(40) == 0;
    if (jumps) {
      place = Swarm.around(centre, side, random);
      leaderStep = Swarm.around(new double[centre.length], 3 * rules.maxStep(), random);
    }
    Leader.move(swarm.rows, leader, BruteForce.minus(place, leaderStep), jumps);
  }

  static Rules randomRules(SplittableRandom random) {
    int dimension = random.nextInt(2, 4);
    double separation = Math.scalb(1.0, random.nextInt(-8, 8));
    double seconds = random.nextDouble(0.02, 1);
    double speed = separation / seconds * StrictMath.pow(10, random.nextDouble(-1.3, 0.5));
    double acceleration = speed / seconds * StrictMath.pow(10, random.nextDouble(-1.5, 0.5));
    double margin = random.nextInt(3) == 0 ? separation / 2 : 0;
    return Swarm.rules(
        dimension,
        seconds,
        speed,
        random.nextInt(4) == 0 ? Rules.UNLIMITED : acceleration,
        dimension == 2 && random.nextBoolean(),
        random.nextDouble(0.05, 4) / seconds,
        separation,
        margin,
        separation / 50,
        true,
        Shape.values()[random.nextInt(4)],
        (separation + 2 * margin) * random.nextDouble(0.5, 3));
  }

  /** A lattice in which neighbours are exactly as close as they may be. */
  private void pack(int followers, double clear) {
    for (int body = 0; body < followers; body++) {
      double[] place = centre.clone();
      place[0] += clear * (body % 5);
      place[1] += clear * Math.floorDiv(body, 5);
      Body.start(swarm.rows, body, place, 0);
    }
  }

  private boolean isClear(int number, double clear) {
    for (int other = 0; other < number; other++) {
      if (swarm.distance(other, swarm.position(number)) < clear) {
        return false;
      }
    }
    return true;
  }

  /** Joiners come in twos at one place, under numbers that are used again or beyond the last. */
  private void comeOrGo() {
    double[] place = Swarm.around(centre, side / 2, random);
    for (int twice = 0; twice < 2; twice++) {
      int body = random.nextInt(swarm.count() + 2);
      swarm.rows = Arrays.copyOf(swarm.rows, Math.max(swarm.count(), body + 1) * Body.WIDTH);
      if (Body.kind(swarm.rows, body) == Kind.ABSENT) {
        Body.join(swarm.rows, body, place, random.nextDouble(-3, 3));
        if (rules.margin() > 0 && random.nextBoolean()) {
          Body.setReal(swarm.rows, body);
        }
      } else if (body != leader && twice == 1) {
        Body.remove(swarm.rows, body);
      }
    }
    Formation.deal(rules, swarm.rows);
  }

  /** All agree, or all make for one spot, or each has an idea of its own. */
  private double[][] freshEstimates() {
    int mood = random.nextInt(3);
    double[] common = Swarm.around(centre, side, random);
    double[][] fresh = new double[swarm.count()][];
    for (int body = 0; body < fresh.length; body++) {
      if (random.nextInt(10) == 0) {
        continue;
      }
      fresh[body] = mood == 2 ? Swarm.around(centre, 3 * side, random) : common.clone();
      for (int axis = 0; mood == 1 && axis < centre.length; axis++) {
        fresh[body][axis] -= Body.offset(swarm.rows, body, axis);
      }
      if (random.nextInt(10) == 0) {
        fresh[body][random.nextInt(centre.length)] = ABSURD[random.nextInt(ABSURD.length)];
      }
    }
    return fresh;
  }
}
