package corral.weights.funnel;

import corral.scenario.Digraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/**
 * The funnel's shape: an ear decomposition, grown in the order in which the root's ratio can
 * arrive.
 *
 * <p>A branch is a path. Its head takes a trickle from a follower that is already in the funnel;
 * each of its followers passes all it has to the next; and the last drains into the funnel again. A
 * branch holds far less mass than the follower that it drains into, so it cannot disturb that one's
 * ratio, and each follower's ratio is the one that came down the tree of trickles and branches. On
 * a network whose edges go both ways, every branch is one follower, and that tree is the
 * breadth-first one.
 */
final class Branches {
  /**
   * The leaders' mass leaks into any branch that begins on its way to the root, and where edges go
   * one way that leak is slow to drain. So there, such a branch must save this many rounds to be
   * taken.
   */
  private static final int TRUNK_DELAY = 8;

  /** Each follower's edge towards the root; the root's is to itself. */
  final int[] drain;

  /** The follower that each one's ratio comes from; -1 for the root. */
  final int[] source;

  /**
   * The followers, each after its source, and each branch after the follower that it drains into.
   */
  final int[] order;

  /** How many followers' ratios come through each one, itself included. */
  final int[] served;

  private final Digraph out;
  private final int[] wayIn;

  /** The followers through which the leaders' mass drains to the root. */
  private final BitSet trunk = new BitSet();

  private final int[] arrival;
  private final int[] level;
  private final List<List<Integer>> byTurn = new ArrayList<>();
  private final int trunkDelay;
  private int count;

  /** The turn whose followers are growing branches. */
  private int now = -1;

  Branches(Digraph in, Digraph out, Root root, int[] fed) {
    this.out = out;
    trunkDelay =
        Arrays.equals(in.from(), out.from()) && Arrays.equals(in.start(), out.start())
            ? 0
            : TRUNK_DELAY;
    wayIn = root.wayIn();
    drain = new int[out.size()];
    source = new int[out.size()];
    order = new int[out.size()];
    arrival = new int[out.size()];
    level = new int[out.size()];
    Arrays.fill(arrival, -1);
    drain[root.follower()] = root.follower();
    trunk.set(root.follower());
    for (int follower : fed) {
      for (int at = follower; !trunk.get(at); at = drain[at]) {
        drain[at] = nearer(at, -1);
        trunk.set(at);
      }
    }
    add(root.follower(), -1, 0);
    for (now = 0; now < byTurn.size(); now++) {
      byTurn.get(now).sort(Comparator.comparingInt(follower -> level[follower]));
      for (int follower : byTurn.set(now, List.of())) {
        for (int edge = out.start()[follower]; edge < out.start()[follower + 1]; edge++) {
          if (arrival[out.from()[edge]] < 0) {
            grow(out.from()[edge], follower);
          }
        }
      }
    }
    served = new int[out.size()];
    for (int at = count - 1; at >= 0; at--) {
      served[order[at]]++;
      if (at > 0) {
        served[source[order[at]]] += served[order[at]];
      }
    }
  }

  /** Adds the branch that begins at a head, and follows its drains until they reach the funnel. */
  private void grow(int head, int from) {
    int first = count;
    int before = from;
    for (int at = head; arrival[at] < 0; before = at, at = drain[at]) {
      if (!trunk.get(at)) {
        drain[at] = nearer(at, before);
      }
      add(at, before, arrival[before] + 1);
    }
    int deepest = Math.max(level[from], level[drain[before]]);
    for (int at = first; at < count; at++) {
      level[order[at]] = deepest + 1;
    }
  }

  private void add(int follower, int from, int round) {
    source[follower] = from;
    arrival[follower] = round;
    order[count++] = follower;
    int turn = Math.max(now + 1, round) + (trunk.get(follower) && from >= 0 ? trunkDelay : 0);
    while (turn >= byTurn.size()) {
      byTurn.add(new ArrayList<>());
    }
    byTurn.get(turn).add(follower);
  }

  /**
   * A neighbour that is nearer the root: the preferred one if it is, else the highest in the
   * funnel.
   */
  private int nearer(int follower, int preferred) {
    int best = -1;
    for (int edge = out.start()[follower]; edge < out.start()[follower + 1]; edge++) {
      int next = out.from()[edge];
      if (wayIn[next] < wayIn[follower]) {
        if (next == preferred) {
          return next;
        }
        best = best < 0 || rank(next) < rank(best) ? next : best;
      }
    }
    return best;
  }

  private int rank(int follower) {
    return arrival[follower] >= 0
        ? level[follower]
        : Integer.MAX_VALUE - (trunk.get(follower) ? 1 : 0);
  }

  /** Whether a follower begins a branch, and so takes a trickle. */
  boolean isHead(int follower) {
    return source[follower] >= 0 && drain[source[follower]] != follower;
  }
}
