package corral.report;

import corral.scenario.Network;
import corral.scenario.Schedule;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The rounds that the player shows, and which edges are up in them. A schedule of any length takes
 * one bit a frame.
 */
final class Frames {
  /**
   * An edge between two positions in a list of agents.
   *
   * @param up a bit for each frame, lowest first, without trailing zero bytes; null if always up
   */
  record Link(int from, int to, byte @Nullable [] up) {}

  private final Network network;
  private final int period;
  private final long[] rounds;

  Frames(Network network, int period, long[] rounds) {
    this.network = network;
    this.period = period;
    this.rounds = rounds;
  }

  /** The edges among some agents, each as its number, its sender's position and its receiver's. */
  static List<int[]> edgesAmong(Network network, List<Integer> agents) {
    Map<Integer, Integer> positions = new HashMap<>();
    agents.forEach(agent -> positions.put(agent, positions.size()));
    int[] start = network.graph().start();
    List<int[]> edges = new ArrayList<>();
    for (int to = 0; to < agents.size(); to++) {
      for (int edge = start[agents.get(to)]; edge < start[agents.get(to) + 1]; edge++) {
        Integer from = positions.get(network.graph().from()[edge]);
        if (from != null) {
          edges.add(new int[] {edge, from, to});
        }
      }
    }
    return edges;
  }

  /** The link of an edge from {@link #edgesAmong}. Round 0 shows the edges of round 1. */
  Link link(int[] edge) {
    Schedule schedule = network.script().schedules().get(edge[0]);
    if (schedule == null) {
      return new Link(edge[1], edge[2], null);
    }
    BitSet up = new BitSet();
    for (int frame = 0; frame < rounds.length; frame++) {
      up.set(frame, schedule.covers(Math.max(1, rounds[frame]), period));
    }
    return new Link(edge[1], edge[2], up.toByteArray());
  }
}
