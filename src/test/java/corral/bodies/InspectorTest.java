package corral.bodies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import corral.bodies.inspect.Approach;
import corral.bodies.inspect.FormationProgress;
import corral.bodies.inspect.Inspection;
import corral.bodies.inspect.Inspector;
import corral.scenario.FormationSettings.Shape;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class InspectorTest {
  private static final Rules RULES = Swarm.points(2, 2, Shape.DISC, 1);

  @Test
  void seesBodiesPassEachOtherBetweenRounds() {
    double[] rows = new double[3 * Body.WIDTH];
    Body.start(rows, 0, new double[] {-1, 0}, 0);
    Body.start(rows, 2, new double[] {1, 0.25}, 0);
    Inspector inspector = new Inspector(RULES);
    assertThat(inspector.observe(0, rows).breach(0.5)).isFalse();
    put(rows, 0, new double[] {1, 0});
    put(rows, 2, new double[] {-1, 0.25});

    Inspection findings = inspector.observe(1, rows);

    assertThat(findings.leastSeparation()).isEqualTo(new Approach(0.25, 0, 2, 1));
    assertThat(findings.leastLeaderDistance()).isNull();
    assertThat(findings.breach(0.5)).isTrue();
    assertThat(findings.peakSpeed()).isEqualTo(20);
    assertThat(findings.peakAcceleration()).isCloseTo(200, within(1e-9));
  }

  @Test
  void aLeaderThatJumpsDoesNotCoverTheWay() {
    for (boolean jumped : new boolean[] {true, false}) {
      double[] rows = new double[2 * Body.WIDTH];
      Body.start(rows, 0, new double[] {0, 0}, 0);
      Swarm.leader(rows, 1, new double[] {-5, 0});
      Inspector inspector = new Inspector(RULES);
      inspector.observe(0, rows);
      Leader.move(rows, 1, new double[] {5, 0}, jumped);
      assertThat(inspector.observe(1, rows).breach(0.5)).isEqualTo(!jumped);
    }
  }

  @Test
  void findsWhatComparingAllPairsFinds() {
    for (int seed = 0; seed < 40; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      Swarm swarm = new Swarm(Swarm.points(2 + seed % 2, 2, Shape.DISC, 1), 100);
      double[] origin = new double[swarm.rules.dimension()];
      double side = Math.pow(10, random.nextDouble(0, 4));
      for (int body = 0; body < 100; body++) {
        double[] place = Swarm.around(origin, side, random);
        if (body < 80) {
          Body.start(swarm.rows, body, place, 0);
        } else {
          Swarm.leader(swarm.rows, body, place);
        }
      }
      Inspector inspector = new Inspector(swarm.rules);
      inspector.observe(0, swarm.rows);
      for (int round = 1; round < 10; round++) {
        double[][] from = new double[100][];
        double[][] to = new double[100][];
        double stride = side * Math.pow(10, random.nextDouble(-3, 0));
        for (int body = 0; body < 100; body++) {
          from[body] = swarm.position(body);
          to[body] = Swarm.around(from[body], stride, random);
          put(swarm.rows, body, to[body]);
        }
        Inspection findings = inspector.observe(round, swarm.rows);
        assertClosest(findings.latestSeparation(), from, to, 0, 80);
        assertClosest(findings.latestLeaderDistance(), from, to, 80, 100);
      }
    }
  }

  @Test
  void goesOnFromACheckpointWithTheSameFindings() throws JsonProcessingException {
    ObjectMapper json = new ObjectMapper();
    for (int seed = 0; seed < 5; seed++) {
      Ordeal ordeal = new Ordeal(seed);
      Inspector steady = new Inspector(ordeal.rules);
      Inspection findings = steady.observe(0, ordeal.swarm.rows);
      for (int round = 1; round < 100; round++) {
        Inspection stored = json.readValue(json.writeValueAsString(findings), Inspection.class);
        Inspector resumed = Inspector.resume(ordeal.rules, stored, ordeal.swarm.rows);
        ordeal.disturb();
        ordeal.step();
        findings = steady.observe(round, ordeal.swarm.rows);
        assertThat(resumed.observe(round, ordeal.swarm.rows)).isEqualTo(findings);
      }
      FormationProgress progress =
          FormationProgress.START.after(ordeal.rules, ordeal.swarm.rows, ordeal.centre);
      assertThat(json.readValue(json.writeValueAsString(progress), FormationProgress.class))
          .isEqualTo(progress);
    }
  }

  private static void assertClosest(
      @Nullable Approach found, double[][] from, double[][] to, int firstOther, int endOthers) {
    Approach best = new Approach(Double.POSITIVE_INFINITY, 0, 0, 0);
    for (int one = 0; one < 80; one++) {
      for (int other = Math.max(one + 1, firstOther); other < endOthers; other++) {
        double distance = BruteForce.closest(from[one], to[one], from[other], to[other]);
        best = distance < best.distance() ? new Approach(distance, one, other, 0) : best;
      }
    }
    Approach approach = Objects.requireNonNull(found);
    assertThat(approach.distance()).isCloseTo(best.distance(), within(1e-9));
    assertThat(new int[] {approach.first(), approach.second()})
        .containsExactly(best.first(), best.second());
  }

  /** Moves a body against all rules, and leaves its stored step at 0. */
  private static void put(double[] rows, int body, double[] place) {
    System.arraycopy(place, 0, rows, body * Body.WIDTH + Body.POSITION, place.length);
    rows[body * Body.WIDTH + Body.PLACED] = 0;
  }
}
