package corral.bodies;

import static corral.bodies.BruteForce.length;
import static corral.bodies.BruteForce.minus;

import corral.scenario.FormationSettings.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Robots that lag their set-points, hear and report late, and freeze, under a job that crashes. In
 * half of the fleets some bodies are simulated.
 */
final class Fleet {
  static final double SEPARATION = 0.5;

  private static final int TROUBLED_ROUNDS = 600;
  private static final int LIMIT = 4000;

  /** A rule that a test takes out, to show that it is needed. */
  enum Without {
    NOTHING,
    LEASH,
    RESTORE_RULE
  }

  private final SplittableRandom random;
  private final Without without;
  private final Swarm swarm;
  private final List<Robot> robots = new ArrayList<>();
  private final List<double[]> checkpoints = new ArrayList<>();
  private final double[] target = {6, 2};
  private int downFor;

  /** The least distance so far between two robots. */
  double least = Double.POSITIVE_INFINITY;

  /** The least distance so far between a robot and a simulated body. */
  double leastMixed = Double.POSITIVE_INFINITY;

  /** One robot, with all that it has been told and has reported. */
  private final class Robot {
    final int body;
    final double gain = random.nextDouble(0.3, 1);
    final int lateIn = random.nextInt(3);
    final int lateOut = random.nextInt(3);
    final List<double[]> told = new ArrayList<>();
    final List<double[]> track = new ArrayList<>();
    int frozenFor;

    Robot(int body) {
      this.body = body;
      told.add(swarm.position(body));
      track.add(swarm.position(body));
    }

    void move(boolean troubled) {
      frozenFor = troubled && random.nextInt(200) == 0 ? 40 : Math.max(0, frozenFor - 1);
      double[] place = ago(track, 0).clone();
      double[] way = minus(ago(told, lateIn), place);
      double share = frozenFor > 0 ? 0 : Math.min(gain, 0.075 / length(way));
      track.add(new double[] {place[0] + share * way[0], place[1] + share * way[1]});
    }
  }

  Fleet(long seed, Without without) {
    random = new SplittableRandom(seed);
    this.without = without;
    double acceleration = random.nextBoolean() ? 1 : Rules.UNLIMITED;
    boolean unicycle = random.nextInt(4) == 0;
    Shape shape = Shape.values()[random.nextInt(4)];
    Rules rules =
        Swarm.rules(
            2, 0.1, 0.5, acceleration, unicycle, 2, SEPARATION, 0.2, 0.018, true, shape, 1.8);
    swarm = Swarm.scattered(rules, 20, 0, random);
    boolean mixed = random.nextBoolean();
    for (int body = 0; body < swarm.count(); body++) {
      if (!mixed || body % 3 != 0) {
        Body.setReal(swarm.rows, body);
        robots.add(new Robot(body));
      }
    }
  }

  /** Returns whether all set-points reached their slots, and all robots their set-points. */
  boolean run() {
    for (int round = 0; round < LIMIT; round++) {
      boolean troubled = round < TROUBLED_ROUNDS;
      if (troubled && round % 150 == 149) {
        target[0] = -target[0];
      }
      boolean up = runJob(troubled);
      for (Robot robot : robots) {
        robot.told.add(up ? swarm.position(robot.body) : ago(robot.told, 0));
        robot.move(troubled);
      }
      measure(up);
      if (!troubled && up && swarm.arrived(target) && robots.stream().allMatch(this::isThere)) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether the job is up, and has published set-points. */
  private boolean runJob(boolean troubled) {
    if (downFor == 0 && troubled && !checkpoints.isEmpty() && random.nextInt(150) == 0) {
      downFor = random.nextInt(2, 30);
    }
    boolean restores = downFor == 1;
    downFor = Math.max(0, downFor - 1);
    if (downFor > 0) {
      return false;
    }
    if (restores) {
      swarm.rows = ago(checkpoints, random.nextInt(100)).clone();
      checkpoints.clear();
    }
    for (Robot robot : robots) {
      // A robot that is always said to be on its set-point has no leash.
      boolean lie = without == Without.LEASH && !restores;
      double[] pose = lie ? swarm.position(robot.body) : ago(robot.track, robot.lateOut);
      Body.report(swarm.rows, robot.body, pose);
    }
    for (int body = 0; restores && without != Without.RESTORE_RULE && body < 20; body++) {
      Body.restore(swarm.rows, body);
    }
    swarm.step(target);
    checkpoints.add(swarm.rows.clone());
    return true;
  }

  private void measure(boolean up) {
    for (Robot robot : robots) {
      double[] from = ago(robot.track, 1);
      double[] to = ago(robot.track, 0);
      for (Robot other : robots.subList(0, robots.indexOf(robot))) {
        least =
            Math.min(least, BruteForce.closest(from, to, ago(other.track, 1), ago(other.track, 0)));
      }
      for (int body = 0; up && body < swarm.count(); body++) {
        if (!Body.isReal(swarm.rows, body) && Body.kind(swarm.rows, body) == Kind.FOLLOWER) {
          leastMixed = Math.min(leastMixed, swarm.distance(body, to));
        }
      }
    }
  }

  private boolean isThere(Robot robot) {
    return swarm.distance(robot.body, ago(robot.track, 0)) < 0.01;
  }

  private static double[] ago(List<double[]> history, int rounds) {
    return history.get(Math.max(0, history.size() - 1 - rounds));
  }
}
