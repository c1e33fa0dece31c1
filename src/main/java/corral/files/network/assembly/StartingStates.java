package corral.files.network.assembly;

import corral.files.network.graph.Leader;
import corral.files.network.graph.NodeIndex;
import corral.files.network.text.ImportLog;
import corral.scenario.Limits;
import corral.scenario.generate.Box;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Starting states: positions where the files give them, and otherwise drawn from the seed. */
final class StartingStates {
  private final NodeIndex nodes;
  private final SplittableRandom random;
  private final boolean positioned;
  private final Box box;
  private final BitSet drawn = new BitSet();
  private int asked;

  StartingStates(NodeIndex nodes, List<Leader> leaders, SplittableRandom random, ImportLog log) {
    this.nodes = nodes;
    this.random = random;
    List<double[]> given = leaders.stream().map(Leader::state).filter(Objects::nonNull).toList();
    int dimension = given.isEmpty() ? nodes.dimension() : given.get(0).length;
    positioned = dimension > 0 && dimension == nodes.dimension();
    Limits.check(
        (long) dimension * (nodes.size() + leaders.size()),
        Limits.COORDINATES,
        "coordinates in all states together");
    if (positioned) {
      log.say("took the nodes' positions as starting states");
      box =
          Box.around(
              IntStream.range(0, nodes.size())
                  .mapToObj(nodes::position)
                  .filter(Objects::nonNull)
                  .toList());
    } else {
      log.count(
          "left out the nodes' positions, which have",
          nodes.dimension(),
          "coordinate",
          "while the leaders have " + dimension);
      box =
          given.size() < 2
              ? Box.standard(dimension == 0 ? 2 : dimension)
              : Box.around(given).scaled(2);
    }
  }

  double[] follower(int node) {
    return stateOrDraw(positioned ? nodes.position(node) : null, box);
  }

  double[] leader(Leader leader) {
    double[] state = leader.state();
    if (state == null && positioned && leader.node() >= 0) {
      state = nodes.position(leader.node());
    }
    return stateOrDraw(state, box.middle());
  }

  /** Which states have been drawn, in the order in which they were asked for. */
  BitSet drawn() {
    return drawn;
  }

  private double[] stateOrDraw(double @Nullable [] state, Box from) {
    drawn.set(asked++, state == null);
    return state != null ? state : from.draw(random);
  }
}
