package corral.bodies;

import static org.assertj.core.api.Assertions.assertThat;

import corral.bodies.ArrivalTable.Line;
import corral.bodies.ArrivalTable.Outcome;
import corral.bodies.inspect.FormationProgress;
import corral.bodies.inspect.Inspection;
import corral.scenario.FormationSettings.Shape;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Bodies reach their slots, and those that cannot are named. */
class ArrivalTest {
  private static final Rules DISC = Swarm.points(2, 2, Shape.DISC, 1);
  private static final double[] ORIGIN = {0, 0};

  @Test
  void theFirstSettingOfEachRowOfTheTableArrives() {
    for (Line line : ArrivalTable.lines()) {
      if (!line.name().contains("2,000")) {
        Outcome outcome = ArrivalTable.run(line.settings().get(0).apply(7));
        assertThat(outcome.arrived()).as(line.name()).isTrue();
        assertThat(outcome.calledStuck()).as(line.name()).isFalse();
        assertThat(outcome.ratio()).as(line.name()).isLessThan(3);
      }
    }
  }

  @Test
  void aFormationComesToRestAndStartsAgainForAnotherEstimate() {
    Swarm swarm = formed(30, 0);
    double[] rest = swarm.rows.clone();
    swarm.step(ORIGIN);
    assertThat(swarm.rows).isEqualTo(rest);
    assertThat(swarm.gather(new double[] {10, 0}, 130)).isPositive();
  }

  @Test
  void bodiesThatAreHeldOrHaveNoUsableEstimateBrakeAndStay() {
    for (int cause = 0; cause < 3; cause++) {
      Swarm swarm = formed(10, 0);
      double[] far = {100, 0};
      swarm.gather(far, 20);
      swarm.hold = cause == 0;
      double[] estimate = cause == 0 ? far : cause == 1 ? new double[] {Double.NaN, 0} : null;
      double[] from = swarm.position(3);
      for (int round = 0; round < 30; round++) {
        swarm.step(body -> estimate);
      }
      assertThat(swarm.distance(3, from)).isBetween(0.19, 0.2);
    }
  }

  @Test
  void joinersAtOnePlaceInsideAFormationEnterInTurn() {
    Swarm swarm = formed(30, 3);
    for (int body = 30; body < 33; body++) {
      Body.join(swarm.rows, body, swarm.position(5), 0);
    }
    Body.remove(swarm.rows, 7);
    Formation.deal(DISC, swarm.rows);
    assertThat(swarm.gather(ORIGIN, 300)).isPositive();
  }

  @Test
  void bodiesThatMeetHeadOnAlongTheVerticalPass() {
    Swarm swarm = new Swarm(Swarm.points(3, 2, Shape.DISC, 1), 2);
    for (int body = 0; body < 2; body++) {
      Body.start(swarm.rows, body, new double[] {0, 0, 3 - 6 * body}, 0);
      Body.setOwnOffset(swarm.rows, body, new double[] {0, 0, 6 * body - 3});
    }
    assertThat(swarm.gather(new double[3], 100)).isPositive();
  }

  @Test
  void withoutASeparationAllMeetAtOnePoint() {
    Rules rules = Swarm.rules(2, 0.1, 1, 2, false, 1, 0, 0, 1e-6, true, Shape.DISC, 0);
    Swarm swarm = Swarm.scattered(rules, 50, 0, new SplittableRandom(1));
    assertThat(swarm.gather(ORIGIN, 120)).isPositive();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.02, 0.05, 0.1})
  void aDiscLetsALeaderThrough(double leaderStep) {
    Inspection findings = ArrivalTable.driveLeaderThrough(DISC, leaderStep, 1);
    assertThat(findings.leastLeaderDistance())
        .satisfies(approach -> assertThat(approach.distance()).isBetween(0.72, 2.0));
  }

  @Test
  void aBodyWhoseSlotALeaderStandsOnIsJammed() {
    Swarm swarm = Swarm.scattered(DISC, 19, 1, new SplittableRandom(3));
    Swarm.leader(swarm.rows, 19, ORIGIN);
    assertThat(roundsUntilStuck(swarm, body -> ORIGIN)).isBetween(100, 1500);
    assertThat(FormationProgress.jammed(DISC, swarm.rows, ORIGIN))
        .anyMatch(body -> Math.abs(Body.offset(swarm.rows, body, 0)) < 1e-9);
    assertThat(FormationProgress.misled(DISC, swarm.rows, ORIGIN)).isEmpty();
  }

  @Test
  void bodiesWithNoEstimateOrAWrongOneAreMisledButNotBeforeTheyStop() {
    Swarm swarm = Swarm.scattered(DISC, 10, 0, new SplittableRandom(3));
    Body.start(swarm.rows, 2, new double[] {-40, 0}, 0);
    double[] wrong = {200, 0};
    int rounds = roundsUntilStuck(swarm, body -> body == 2 ? null : body == 4 ? wrong : ORIGIN);
    assertThat(rounds).isBetween(2000, 3000);
    assertThat(FormationProgress.misled(DISC, swarm.rows, ORIGIN)).containsExactly(2, 4);
    assertThat(FormationProgress.jammed(DISC, swarm.rows, ORIGIN)).isEmpty();
  }

  @Test
  void aSwarmThatCreepsAfterASlowEstimateIsNotStuck() {
    Swarm swarm = formed(5, 0);
    FormationProgress progress = FormationProgress.START;
    double[] target = {1, 0};
    for (int round = 0; !progress.complete(DISC); round++) {
      swarm.step(new double[] {1 - Math.pow(0.9995, round), 0});
      progress = progress.after(DISC, swarm.rows, target);
      assertThat(progress.stuck(DISC)).isFalse();
    }
  }

  private static int roundsUntilStuck(Swarm swarm, IntFunction<double @Nullable []> estimates) {
    FormationProgress progress = FormationProgress.START;
    int round = 0;
    for (; round < 5000 && !progress.stuck(DISC); round++) {
      swarm.step(estimates);
      progress = progress.after(DISC, swarm.rows, ORIGIN);
    }
    return round;
  }

  private static Swarm formed(int followers, int spareNumbers) {
    Swarm swarm = Swarm.scattered(DISC, followers, spareNumbers, new SplittableRandom(1));
    for (int round = 0; round < 200; round++) {
      swarm.step(ORIGIN);
    }
    assertThat(swarm.arrived(ORIGIN)).isTrue();
    return swarm;
  }
}
