package corral.rounds.links;

import corral.bodies.Body;
import java.util.DoubleSummaryStatistics;
import java.util.function.IntUnaryOperator;

/**
 * Orders a round's turns strip by strip across a swarm, so that the neighbours which a body reads
 * are still in the cache. The order shows in no result.
 */
final class TurnOrder {
  private static final int BODIES_IN_STRIP = 1_000;

  /** A smaller swarm fits the cache whole. */
  private static final int FEWEST_STRIPS = 20;

  private TurnOrder() {}

  /** The places of some agents' numbers, by strips across the longer of the first two axes. */
  static IntUnaryOperator across(int[] numbers, double[] rows) {
    int strips = numbers.length / BODIES_IN_STRIP;
    if (strips < FEWEST_STRIPS) {
      return IntUnaryOperator.identity();
    }
    DoubleSummaryStatistics[] extents = {
      new DoubleSummaryStatistics(), new DoubleSummaryStatistics()
    };
    for (int at = 0; at < numbers.length; at += strips) {
      extents[0].accept(Body.position(rows, numbers[at], 0));
      extents[1].accept(Body.position(rows, numbers[at], 1));
    }
    int axis = length(extents[0]) >= length(extents[1]) ? 0 : 1;
    double perLength = strips / length(extents[axis]);
    int[] stripOf = new int[numbers.length];
    int[] starts = new int[strips + 1];
    for (int at = 0; at < numbers.length; at++) {
      double along = Body.position(rows, numbers[at], axis) - extents[axis].getMin();
      stripOf[at] = Math.max(0, Math.min(strips - 1, (int) (along * perLength)));
      starts[stripOf[at] + 1]++;
    }
    for (int strip = 0; strip < strips; strip++) {
      starts[strip + 1] += starts[strip];
    }
    int[] swept = new int[numbers.length];
    for (int at = 0; at < numbers.length; at++) {
      swept[starts[stripOf[at]]++] = at;
    }
    return turn -> swept[turn];
  }

  private static double length(DoubleSummaryStatistics extent) {
    return extent.getMax() - extent.getMin();
  }
}
