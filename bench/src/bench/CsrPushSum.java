package bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import corral.scenario.Digraph;
import corral.scenario.Network;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Push-sum in two dimensions on equal weights, as a plain loop over compressed sparse rows. */
final class CsrPushSum {
  private static final int CHECK_EVERY = 100;

  private final int size;
  private final int[] start;
  private final int[] from;
  private final double[] weights;
  private final double[] injected;
  private double[] mass = {};
  private double[] next = {};

  CsrPushSum(Network network) {
    Digraph graph = network.followerGraph();
    size = graph.size();
    int[] degrees = graph.outDegrees();
    start = IntStream.rangeClosed(0, size).map(row -> graph.start()[row] + row).toArray();
    from =
        IntStream.range(0, size)
            .flatMap(
                row ->
                    IntStream.concat(
                        IntStream.of(row),
                        Arrays.stream(graph.from(), graph.start()[row], graph.start()[row + 1])))
            .toArray();
    weights = Arrays.stream(from).mapToDouble(sender -> 1.0 / (degrees[sender] + 1)).toArray();
    injected = new double[3 * size];
    int[] fanOut = network.graph().outDegrees();
    int[] receivers = network.graph().receivers();
    for (int edge = 0; edge < receivers.length; edge++) {
      int sender = network.graph().from()[edge];
      for (int index = 0; sender >= size && index < 3; index++) {
        injected[3 * receivers[edge] + index] +=
            (index < 2 ? network.state(sender)[index] : 1) / fanOut[sender];
      }
    }
  }

  /** Runs so many rounds from the start, and returns the first follower's first coordinate. */
  double run(int rounds) {
    mass = injected.clone();
    next = new double[mass.length];
    advance(rounds);
    return x(0);
  }

  /** Runs until the followers are within a tolerance of each other, and returns the rounds. */
  int converge(double tolerance) {
    run(0);
    int rounds = 0;
    for (; !(spread(0) <= tolerance && spread(1) <= tolerance); rounds += CHECK_EVERY) {
      advance(CHECK_EVERY);
    }
    return rounds;
  }

  private void advance(int rounds) {
    for (int round = 0; round < rounds; round++) {
      multiply(mass, next);
      double[] spare = mass;
      mass = next;
      next = spare;
    }
  }

  /** Not a number while a follower has heard nothing. */
  private double spread(int axis) {
    var ratios =
        IntStream.range(0, size)
            .mapToDouble(row -> mass[3 * row + axis] / mass[3 * row + 2])
            .summaryStatistics();
    return ratios.getMax() - ratios.getMin();
  }

  /** A follower's first coordinate. */
  double x(int follower) {
    return mass[3 * follower] / mass[3 * follower + 2];
  }

  /** The follower that holds the most mass. */
  int heaviest() {
    return IntStream.range(0, size)
        .reduce((best, row) -> mass[3 * row + 2] > mass[3 * best + 2] ? row : best)
        .orElseThrow();
  }

  private void multiply(double[] mass, double[] next) {
    for (int row = 0; row < size; row++) {
      double first = 0;
      double second = 0;
      double z = 0;
      for (int entry = start[row]; entry < start[row + 1]; entry++) {
        int at = 3 * from[entry];
        first += weights[entry] * mass[at];
        second += weights[entry] * mass[at + 1];
        z += weights[entry] * mass[at + 2];
      }
      next[3 * row] = first;
      next[3 * row + 1] = second;
      next[3 * row + 2] = z;
    }
  }

  /** Writes so many separate copies of the problem, for the DataSet baseline. */
  void export(Path file, int copies) throws IOException {
    try (PrintWriter out = new PrintWriter(file.toFile(), UTF_8)) {
      for (int base = 0; base < copies * size; base += size) {
        for (int row = 0; row < size; row++) {
          out.println(
              "mass "
                  + (base + row)
                  + " "
                  + injected[3 * row]
                  + " "
                  + injected[3 * row + 1]
                  + " "
                  + injected[3 * row + 2]);
          for (int entry = start[row]; entry < start[row + 1]; entry++) {
            out.println("edge " + (base + from[entry]) + " " + (base + row) + " " + weights[entry]);
          }
        }
      }
    }
  }
}
