package corral.bodies;

import static corral.bodies.BruteForce.closest;
import static corral.bodies.BruteForce.length;
import static corral.bodies.BruteForce.minus;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What is promised, in random swarms. {@code -Dswarms=2000} runs more of them. */
class SafetyTest {
  private static final int SWARMS = Integer.getInteger("swarms", 60);
  private static final int ROUNDS = 300;

  @Test
  void noSwarmBreaksTheSeparationOrALimit() {
    int pressed = 0;
    for (int seed = 0; seed < SWARMS; seed++) {
      pressed += check(seed) < 1.02 ? 1 : 0;
    }
    assertThat(pressed).as("swarms in which a pair all but touched").isGreaterThan(SWARMS / 2);
  }

  @Test
  void aStepDependsOnlyOnTheRows() {
    for (int seed = 0; seed < SWARMS / 6; seed++) {
      Ordeal ordeal = new Ordeal(seed);
      Swarm swarm = ordeal.swarm;
      for (int round = 0; round < ROUNDS; round++) {
        ordeal.disturb();
        double[] before = Arrays.copyOf(swarm.rows, swarm.rows.length + 100 * Body.WIDTH);
        ordeal.step();
        List<Integer> bodies = new ArrayList<>(followers(before));
        Collections.shuffle(bodies, new Random(round));
        MotionPlanner fresh = new MotionPlanner(new Snapshot(ordeal.rules).take(before));
        for (int body : bodies.subList(0, bodies.size() / 2)) {
          double[] row = new double[Body.WIDTH];
          fresh.follow(body, Belief.of(ordeal.estimate(body)), swarm.hold, row, 0);
          int at = body * Body.WIDTH;
          if (!Arrays.equals(row, 0, Body.WIDTH, swarm.rows, at, at + Body.WIDTH)) {
            fail("seed %d, round %d: body %d steps differently", seed, round, body);
          }
        }
      }
    }
  }

  @Test
  void tradesNeitherLoseNorDoubleASlot() {
    int swaps = 0;
    for (int seed = 0; seed < SWARMS / 6; seed++) {
      Ordeal ordeal = new Ordeal(seed);
      for (int round = 0; round < ROUNDS; round++) {
        ordeal.disturb();
        List<List<Double>> before = slots(ordeal.swarm.rows);
        ordeal.step();
        List<List<Double>> after = slots(ordeal.swarm.rows);
        if (!after.equals(before)) {
          swaps++;
          assertThat(after).as("seed %d", seed).containsExactlyInAnyOrderElementsOf(before);
        }
      }
    }
    assertThat(swaps).isGreaterThan(SWARMS);
  }

  /** Returns the least distance between followers, as a multiple of what they had to keep. */
  private static double check(int seed) {
    Ordeal ordeal = new Ordeal(seed);
    Swarm swarm = ordeal.swarm;
    Map<Integer, double[]> lastSteps = new HashMap<>();
    double least = Double.POSITIVE_INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
      ordeal.disturb();
      double[] before = swarm.rows.clone();
      double[][] from = positions(swarm);
      ordeal.step();
      double[][] to = positions(swarm);
      for (int body = 0; body < swarm.count(); body++) {
        if (Body.kind(swarm.rows, body) != Kind.FOLLOWER) {
          lastSteps.remove(body);
          continue;
        }
        if (Body.kind(before, body) != Kind.FOLLOWER) {
          lastSteps.remove(body);
        }
        double[] step = minus(to[body], from[body]);
        double[] last = lastSteps.getOrDefault(body, new double[step.length]);
        lastSteps.put(body, step);
        String broken = brokenLimit(ordeal, body, last, step, Body.heading(before, body));
        double room = room(ordeal, body, from, to);
        if (!broken.isEmpty() || !(room >= 1)) {
          fail("seed %d, round %d, body %d: room %s %s", seed, round, body, room, broken);
        }
        least = round > 50 ? Math.min(least, room) : least;
      }
    }
    return least;
  }

  private static double room(Ordeal ordeal, int body, double[][] from, double[][] to) {
    double[] rows = ordeal.swarm.rows;
    double least = Double.POSITIVE_INFINITY;
    for (int other = 0; other < to.length; other++) {
      Kind kind = Body.kind(rows, other);
      if ((kind == Kind.FOLLOWER && other < body)
          || (kind == Kind.SOLID_LEADER && ordeal.leaderRests())) {
        int robots = (Body.isReal(rows, body) ? 1 : 0) + (Body.isReal(rows, other) ? 1 : 0);
        double keep = ordeal.rules.separation() + robots * ordeal.rules.margin();
        least = Math.min(least, closest(from[body], to[body], from[other], to[other]) / keep);
      }
    }
    return least;
  }

  private static String brokenLimit(
      Ordeal ordeal, int body, double[] last, double[] step, double headingBefore) {
    Rules rules = ordeal.rules;
    double seconds = rules.roundSeconds();
    double rounding = 4 * Math.ulp(ordeal.centre[0]);
    if (!(length(step) <= rules.maxSpeed() * seconds + rounding)) {
      return "speed";
    }
    if (length(minus(step, last)) > rules.maxAcceleration() * seconds * seconds + rounding) {
      return "acceleration";
    }
    if (!rules.unicycle()) {
      return "";
    }
    double heading = Body.heading(ordeal.swarm.rows, body);
    double turn = Math.abs(Math.IEEEremainder(heading - headingBefore, 2 * Math.PI));
    if (!(turn <= rules.maxTurnRate() * seconds + 1e-9)) {
      return "turn";
    }
    double[] ahead = {length(step) * Math.cos(heading), length(step) * Math.sin(heading)};
    return length(minus(step, ahead)) > 1e-9 * rules.maxStep() + 30 * rounding ? "skid" : "";
  }

  private static double[][] positions(Swarm swarm) {
    return IntStream.range(0, swarm.count()).mapToObj(swarm::position).toArray(double[][]::new);
  }

  private static List<Integer> followers(double[] rows) {
    return IntStream.range(0, Body.count(rows))
        .filter(body -> Body.kind(rows, body).follows())
        .boxed()
        .toList();
  }

  private static List<List<Double>> slots(double[] rows) {
    return followers(rows).stream()
        .map(body -> List.of(Body.offset(rows, body, 0), Body.offset(rows, body, 1)))
        .toList();
  }
}
