package corral.rounds.links;

import static java.util.Objects.requireNonNull;

import corral.bodies.Belief;
import corral.bodies.Body;
import corral.bodies.BodySimulation;
import corral.bodies.MotionPlanner;
import corral.bodies.RangeQuery;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Moves a shard's followers, on several threads. It remembers what each believed at its last turn,
 * so that a body goes on moving while its agent is idle. That only saves work, and is never stored.
 */
final class Movers {
  private final BodySimulation simulation;
  private final Nodes nodes;
  private final @Nullable Radio radio;
  private final Threads<Scratch> threads;

  /** This shard's rows of the next round; one that is not moved keeps its row. */
  double[] next = {};

  // For each of those rows: whether it has been written in this round, and whether it then rested.
  private boolean[] written = {};
  private boolean[] rests = {};

  /** For each, what its follower believes; null if only a turn can tell. */
  private @Nullable Belief[] beliefs = {};

  private record Scratch(MotionPlanner planner, @Nullable RangeQuery query) {}

  Movers(BodySimulation simulation, Nodes nodes, @Nullable Radio radio) {
    this.simulation = simulation;
    this.nodes = nodes;
    this.radio = radio;
    threads =
        new Threads<>(
            () -> new Scratch(simulation.newPlanner(), radio == null ? null : radio.newQuery()));
  }

  /** Begins a round. After an upset, nothing that it remembers need hold. */
  void openRound(boolean upset) {
    int count = nodes.numbers().length;
    if (written.length != count) {
      next = new double[count * Body.WIDTH];
      written = new boolean[count];
      rests = new boolean[count];
      beliefs = new Belief[count];
    }
    Arrays.fill(written, false);
    if (upset) {
      Arrays.fill(beliefs, null);
    }
  }

  /** Goes on in mid-round with the rows that were stored. */
  void resume(double[] stored) {
    next = stored;
    Arrays.fill(written, true);
  }

  /** The rows that may differ from those of the round before. */
  IntStream written() {
    return IntStream.range(0, written.length).filter(row -> written[row]);
  }

  /** Whether an agent is present, and has its row written. */
  boolean hasMoved(Node node) {
    return node.bodyRow >= 0 && written[node.bodyRow];
  }

  /** Notes what a follower believes after its turn. */
  void believe(Node node, Belief belief) {
    beliefs[node.bodyRow] = belief;
  }

  /** As {@link BodyHook#move}. */
  void move(List<Node> batch) {
    threads.forEach(
        batch.size(),
        (own, index) -> {
          Node node = batch.get(index);
          written[node.bodyRow] = true;
          if (!node.leader) {
            Belief belief = requireNonNull(beliefs[node.bodyRow]);
            follow(own, node.number, belief, node.bodyRow);
            if (!belief.lasts() || (radio != null && !radio.onlyCounts(node))) {
              beliefs[node.bodyRow] = null;
            }
          }
        });
  }

  /** As {@link BodyHook#coast}. */
  void coast(int[] idle, int count, IntPredicate calm) {
    int[] numbers = nodes.numbers();
    threads.forEach(
        count,
        (own, index) -> {
          int row = idle[index];
          if (!rests[row] || !calm.test(numbers[row])) {
            coast(own, numbers[row], row);
          }
        });
    for (int index = 0; radio != null && index < count; index++) {
      radio.countLinks(written[idle[index]] ? nodes.idlers.audience(numbers[idle[index]]) : 0);
    }
  }

  private void coast(Scratch own, int number, int row) {
    Belief belief = beliefs[row];
    if (belief == null || (radio != null && !radio.recount(number, requireNonNull(own.query())))) {
      nodes.idlers.wake(number);
    } else {
      written[row] = true;
      follow(own, number, belief, row);
    }
  }

  private void follow(Scratch own, int number, Belief belief, int row) {
    rests[row] = own.planner().follow(number, belief, simulation.isHeld(), next, row);
  }
}
