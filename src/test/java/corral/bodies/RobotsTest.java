package corral.bodies;

import static org.assertj.core.api.Assertions.assertThat;

import corral.bodies.Fleet.Without;
import corral.scenario.FormationSettings.Shape;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Set-points that robots follow. {@code -Dfleets=200} runs more fleets. */
class RobotsTest {
  private static final int FLEETS = Integer.getInteger("fleets", 8);
  private static final Rules RULES =
      Swarm.rules(2, 0.1, 0.5, 1, false, 1, 0.5, 0.2, 0.01, true, Shape.LINE, 1.8);
  private static final double[] FAR = {50, 0};

  @Test
  void robotsThatLagFreezeAndOutliveTheJobStayApartAndArrive() {
    DoubleSummaryStatistics least = new DoubleSummaryStatistics();
    for (int seed = 0; seed < FLEETS; seed++) {
      Fleet fleet = new Fleet(seed, Without.NOTHING);
      assertThat(fleet.run()).as("fleet %d arrives", seed).isTrue();
      assertThat(fleet.least).as("fleet %d", seed).isGreaterThanOrEqualTo(Fleet.SEPARATION);
      assertThat(fleet.leastMixed).as("fleet %d", seed).isGreaterThanOrEqualTo(Fleet.SEPARATION);
      least.accept(fleet.least);
    }
    System.out.printf("%d fleets came no closer than %.3f%n", FLEETS, least.getMin());
  }

  @ParameterizedTest
  @EnumSource(names = {"LEASH", "RESTORE_RULE"})
  void theSameFleetsCollideWithout(Without rule) {
    long collisions =
        IntStream.range(0, FLEETS)
            .mapToObj(seed -> new Fleet(seed, rule))
            .filter(RobotsTest::collides)
            .count();
    System.out.printf("%d of %d fleets collided without the %s%n", collisions, FLEETS, rule);
    assertThat(collisions).isPositive();
  }

  @Test
  void aSetPointWaitsForAPoseAndThenGoesNoFurtherThanTheMargin() {
    Swarm swarm = robotsAt(0);
    Body.report(swarm.rows, 0, new double[] {Double.NaN, 0});
    swarm.gather(FAR, 20);
    assertThat(swarm.position(0)).containsExactly(0, 0);

    Body.report(swarm.rows, 0, new double[] {0, 0});
    swarm.gather(FAR, 100);
    assertThat(swarm.position(0)[0]).isBetween(0.19, 0.2);
  }

  @Test
  void setPointsThatARestoreLeavesTooCloseOnlyPart() {
    Swarm swarm = robotsAt(0, 5);
    Body.setOwnOffset(swarm.rows, 0, new double[] {3, 0});
    Body.setOwnOffset(swarm.rows, 1, new double[] {-3, 0});
    Body.report(swarm.rows, 0, new double[] {0, 1});
    Body.report(swarm.rows, 1, new double[] {0.6, 1});
    Body.restore(swarm.rows, 0);
    Body.restore(swarm.rows, 1);
    assertThat(swarm.position(1)).containsExactly(0.6, 1);

    double floor = 0.6;
    for (int round = 0; round < 400; round++) {
      swarm.step(new double[2]);
      double distance = swarm.distance(0, swarm.position(1));
      assertThat(distance).isGreaterThanOrEqualTo(floor);
      floor = Math.min(0.9, distance);
      Body.report(swarm.rows, 0, swarm.position(0));
      Body.report(swarm.rows, 1, swarm.position(1));
    }
    assertThat(swarm.arrived(new double[2])).isTrue();
  }

  @Test
  void aSimulatedBodyDoesNotReappearOnARobot() {
    Swarm swarm = robotsAt(0, 5);
    Body.start(swarm.rows, 0, new double[] {0, 0}, 0);
    Body.report(swarm.rows, 1, new double[] {0.1, 0});
    Body.restore(swarm.rows, 0);
    Body.restore(swarm.rows, 1);
    for (int round = 0; round < 100 && Body.kind(swarm.rows, 0) == Kind.WAITING; round++) {
      swarm.step(FAR);
      Body.report(swarm.rows, 1, swarm.position(1));
    }
    assertThat(Body.kind(swarm.rows, 0)).isEqualTo(Kind.FOLLOWER);
    assertThat(swarm.distance(0, swarm.position(1))).isGreaterThanOrEqualTo(0.7);
  }

  private static boolean collides(Fleet fleet) {
    fleet.run();
    return fleet.least < Fleet.SEPARATION;
  }

  private static Swarm robotsAt(double... places) {
    Swarm swarm = new Swarm(RULES, places.length);
    for (int body = 0; body < places.length; body++) {
      Body.start(swarm.rows, body, new double[] {places[body], 0}, 0);
      Body.setReal(swarm.rows, body);
    }
    return swarm;
  }
}
