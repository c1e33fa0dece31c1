package corral.protocol;

import corral.plugin.Vector;
import corral.scenario.Network;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.IntStream;

/**
 * The mean of the leaders' scripted states, round by round. For the monitor: no agent is told it.
 */
public final class Target {
  private final int dimension;
  private final int lastMoveRound;
  private final List<double[]> paths;
  private final LeaderPath path;
  private final double[] last;

  public Target(Network network) {
    dimension = network.dimension();
    lastMoveRound = network.lastMoveRound();
    path = new LeaderPath(dimension);
    paths =
        IntStream.range(network.followers(), network.size())
            .mapToObj(leader -> LeaderPath.encode(network, leader))
            .toList();
    last = mean(lastMoveRound);
  }

  /** One leader's state by round. */
  public static LongFunction<double[]> path(Network network, int leader) {
    LeaderPath path =
        new LeaderPath(network.dimension()).load(LeaderPath.encode(network, leader), 0);
    return round -> {
      double[] position = new double[network.dimension()];
      path.locate(round, Vector.of(position));
      return position;
    };
  }

  /** The target at a round. The caller must not change it. */
  public double[] at(long round) {
    return moving(round) ? mean(round) : last;
  }

  /** Whether some leader has a move still ahead. */
  public boolean moving(long round) {
    return round < lastMoveRound;
  }

  private double[] mean(long round) {
    double[] sum = new double[dimension];
    double[] position = new double[dimension];
    for (double[] stops : paths) {
      path.load(stops, 0).locate(round, Vector.of(position));
      Arrays.setAll(sum, axis -> sum[axis] + position[axis]);
    }
    Arrays.setAll(sum, axis -> sum[axis] / paths.size());
    return sum;
  }
}
