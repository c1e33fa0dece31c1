package corral.view;

import corral.report.Sample;
import corral.scenario.Agent;
import corral.scenario.Move;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Where its script puts a leader, and when. No output record says. */
final class Script {
  private Script() {}

  static boolean exists(Agent leader) {
    return !leader.moves().isEmpty() || leader.lifetime() != null;
  }

  static boolean present(Agent leader, long round) {
    return leader.lifetime() == null || leader.lifetime().covers(round);
  }

  /** The first coordinates of a leader's state in a round. */
  static double[] place(Agent leader, long round) {
    List<Move> moves = leader.moves();
    Move now = new Move((int) Math.min(round, Integer.MAX_VALUE), leader.state(), false);
    int found = Collections.binarySearch(moves, now, Comparator.comparingInt(Move::round));
    int passed = found >= 0 ? found + 1 : -found - 1;
    Move from = passed == 0 ? new Move(0, leader.state(), false) : moves.get(passed - 1);
    double[] place = Sample.coordinates(from.state());
    if (passed < moves.size() && moves.get(passed).glide()) {
      Move to = moves.get(passed);
      double share = (double) (round - from.round()) / (to.round() - from.round());
      for (int axis = 0; axis < Math.min(place.length, to.state().length); axis++) {
        place[axis] += share * (to.state()[axis] - place[axis]);
      }
    }
    return place;
  }
}
