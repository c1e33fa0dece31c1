package corral.bodies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;
import static org.assertj.core.api.Assertions.within;

import corral.bodies.inspect.Inspection;
import corral.bodies.inspect.Inspector;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What is promised among walls, and of steered leaders. {@code -Dworlds=2000} tries more. */
class WallSafetyTest {
  private static final int FIRST = Integer.getInteger("firstWorld", 0);
  private static final int WORLDS = Integer.getInteger("worlds", 40);
  private static final int ROUNDS = 250;

  private int atWall;
  private int atLeader;

  @Test
  void noBodyBreaksTheClearanceTheSeparationOrItsSpeed() {
    IntStream.range(FIRST, FIRST + WORLDS).forEach(this::check);
    assertThat(atWall)
        .as("worlds in which a body all but touched a wall")
        .isGreaterThan(WORLDS / 2);
    assertThat(atLeader).as("and in which one all but touched a leader").isGreaterThan(WORLDS / 4);
  }

  private void check(int seed) {
    WildWorld world = new WildWorld(seed);
    Rules rules = world.rules;
    Inspector inspector = new Inspector(rules);
    Inspection findings = Inspection.NONE;
    double nearest = Double.POSITIVE_INFINITY;
    double wallShare = Double.POSITIVE_INFINITY;
    double leaderShare = Double.POSITIVE_INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
      double[][] from = positions(world);
      world.step();
      double[][] to = positions(world);
      double[] rows = world.simulation.rows();
      findings = inspector.observe(round, rows);
      for (int body = 0; body < world.count(); body++) {
        if (!Body.kind(rows, body).hasEntered()) {
          continue;
        }
        double distance = world.ruler.distance(from[body], to[body]);
        double wall =
            distance / (rules.clearance() + (Body.isReal(rows, body) ? rules.margin() : 0));
        double room = room(world, body, from, to);
        if (!(wall >= 1 && room >= 1 && isLawful(world, body, from[body], to[body]))) {
          fail("seed %d, round %d, body %d: wall %s, room %s", seed, round, body, wall, room);
        }
        nearest = Math.min(nearest, distance);
        wallShare = Math.min(wallShare, wall);
        leaderShare = Body.kind(rows, body).leads() ? Math.min(leaderShare, room) : leaderShare;
      }
    }
    // The ruler only samples a way that leads over an obstacle.
    double allowance = rules.dimension() == 3 ? rules.maxStep() / 32 : 1e-6 * nearest;
    assertThat(findings.leastClearance().distance())
        .as("seed %d", seed)
        .isCloseTo(nearest, within(allowance));
    atWall += wallShare < 1.05 ? 1 : 0;
    atLeader += leaderShare < 1.05 ? 1 : 0;
  }

  private static boolean isLawful(WildWorld world, int body, double[] from, double[] to) {
    Rules rules = world.rules;
    double own = world.simulation.rows()[body * Body.WIDTH + Body.TOP_SPEED];
    double step =
        (own > 0 ? own : rules.maxSpeed()) * rules.roundSeconds() + 8 * Math.ulp(world.centre[0]);
    return BruteForce.length(BruteForce.minus(to, from)) <= step
        && (to.length == 2 || (to[2] >= rules.world().floor() && to[2] <= rules.world().ceiling()));
  }

  /** The least distance to another body, as a share of what the two must keep. */
  private static double room(WildWorld world, int body, double[][] from, double[][] to) {
    Rules rules = world.rules;
    double[] rows = world.simulation.rows();
    double least = Double.POSITIVE_INFINITY;
    for (int other = 0; other < body; other++) {
      if (Body.kind(rows, other).hasEntered()) {
        int robots = (Body.isReal(rows, body) ? 1 : 0) + (Body.isReal(rows, other) ? 1 : 0);
        double distance =
            BruteForce.closest(
                scaled(world, from[body]),
                scaled(world, to[body]),
                scaled(world, from[other]),
                scaled(world, to[other]));
        least = Math.min(least, distance / (rules.separation() + robots * rules.margin()));
      }
    }
    return least;
  }

  private static double[] scaled(WildWorld world, double[] place) {
    double[] scaled = Arrays.copyOf(BruteForce.minus(place, world.centre), 3);
    scaled[2] *= world.rules.separation() / world.rules.verticalSeparation();
    return scaled;
  }

  private static double[][] positions(WildWorld world) {
    return IntStream.range(0, world.count()).mapToObj(world::position).toArray(double[][]::new);
  }
}
