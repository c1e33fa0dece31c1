package corral.bodies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import corral.bodies.Clash.Between;
import corral.scenario.FormationSettings.Shape;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Shapes, links by position, and the checks before a start. */
class LayoutTest {
  private static final Rules RULES =
      Swarm.rules(2, 0.1, 1, 2, false, 1, 0.5, 0.25, 0.01, true, Shape.LINE, 2);

  @ParameterizedTest
  @EnumSource(names = "HULL", mode = EnumSource.Mode.EXCLUDE)
  void slotsAreCentredAndTheSpacingApart(Shape shape) {
    assertThat(Shapes.slots(shape, 0, 3)).isEmpty();
    for (int count : new int[] {1, 2, 3, 7, 10, 101}) {
      double[][] slots = Shapes.slots(shape, count, 3);
      assertThat(slots).hasNumberOfRows(count);
      assertThat(Arrays.stream(slots).mapToDouble(slot -> slot[0]).sum())
          .isCloseTo(0, within(1e-9));
      assertThat(Arrays.stream(slots).mapToDouble(slot -> slot[1]).sum())
          .isCloseTo(0, within(1e-9));
      for (double[] slot : slots) {
        double nearest =
            Arrays.stream(slots)
                .filter(other -> other != slot)
                .mapToDouble(other -> BruteForce.length(BruteForce.minus(slot, other)))
                .min()
                .orElse(3);
        assertThat(nearest).isCloseTo(3, within(1e-9));
      }
    }
  }

  @Test
  void aLineIsDealtInOrderAndOwnOffsetsAreLeftOut() {
    double[] rows = followersAt(9, 1, 7, 4);
    Body.setOwnOffset(rows, 2, new double[] {30, 0});
    Formation.deal(RULES, rows);
    assertThat(IntStream.range(0, 4).mapToDouble(body -> Body.offset(rows, body, 0)).toArray())
        .containsExactly(2, -2, 30, 0);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void aSenderReachesTheFollowersWithinItsOwnRange(int dimension) {
    SplittableRandom random = new SplittableRandom(dimension);
    Swarm swarm = Swarm.scattered(Swarm.points(dimension, 2, Shape.DISC, 1), 600, 2, random);
    Swarm.leader(swarm.rows, 600, new double[dimension]);
    double[] ranges = {0, 0.7, 2, 2, 4, 4, 9, 1e300};
    for (int sender = 0; sender <= 600; sender++) {
      Body.setRange(swarm.rows, sender, ranges[sender == 5 ? 7 : random.nextInt(7)]);
    }
    RangeQuery rangeQuery = new RangeQuery(swarm.rules).take(swarm.rows);
    long links = 0;
    for (int number = 0; number < swarm.count(); number++) {
      int sender = number;
      double[] place = swarm.position(sender);
      double range = Body.range(swarm.rows, sender);
      int[] expected =
          IntStream.range(0, 600)
              .filter(body -> body != sender && swarm.distance(body, place) <= range)
              .toArray();
      assertThat(
              IntStream.range(0, rangeQuery.find(sender))
                  .map(at -> rangeQuery.found()[at])
                  .toArray())
          .isEqualTo(expected);
      assertThat(IntStream.range(0, 602).filter(body -> rangeQuery.reaches(sender, body)).toArray())
          .isEqualTo(expected);
      links += expected.length;
    }
    assertThat(rangeQuery.countAll(links)).isEqualTo(links);
    assertThat(rangeQuery.countAll(1000)).isBetween(1001L, 1600L);
  }

  @Test
  void aStartThatIsTooCloseNamesThePair() {
    double[] rows = followersAt(0, 3, 6, 3.5);
    assertThat(Clash.find(RULES, rows)).isEmpty();

    Body.setReal(rows, 3);
    assertThat(Clash.find(RULES, rows)).contains(new Clash(Between.BODIES, 1, 3, 0.5, 0.75));

    Swarm.leader(rows, 3, new double[] {6, 0.25});
    assertThat(Clash.find(RULES, rows))
        .contains(new Clash(Between.BODY_AND_LEADER, 2, 3, 0.25, 0.5));

    Body.remove(rows, 3);
    Body.setOwnOffset(rows, 0, new double[] {1, 1});
    Body.setOwnOffset(rows, 2, new double[] {1, 1.25});
    assertThat(Clash.find(RULES, rows)).contains(new Clash(Between.SLOTS, 0, 2, 0.25, 0.5));
  }

  @Test
  void rulesThatNoBodyCouldFollowAreRefused() {
    assertThatThrownBy(() -> Swarm.points(4, 2, Shape.DISC, 1)).hasMessageContaining("dimensions");
    assertThatThrownBy(() -> Swarm.points(2, Double.NaN, Shape.DISC, 1))
        .hasMessage("maxAcceleration must be positive, not NaN");
  }

  private static double[] followersAt(double... places) {
    double[] rows = new double[places.length * Body.WIDTH];
    for (int body = 0; body < places.length; body++) {
      Body.start(rows, body, new double[] {places[body], 0}, 0);
    }
    Formation.deal(RULES, rows);
    return rows;
  }
}
