package corral.protocol;

import corral.protocol.change.Split;
import corral.protocol.change.Timeline;
import corral.rounds.ProgramSpec;
import corral.scenario.Digraph;
import corral.scenario.Network;
import corral.scenario.Settings;
import java.util.Locale;
import java.util.function.IntFunction;

/**
 * How a protocol runs on one network.
 *
 * @param briefings what each agent is told about itself
 * @param graph the edges that carry messages
 * @param weights by edge of that graph, or empty
 * @param limits where each follower ends, if not at the leaders' mean; for the monitor alone
 * @param outlook what the monitor knows of the run beforehand
 */
public record Course(
    ProgramSpec program,
    IntFunction<double[]> briefings,
    Digraph graph,
    double[] weights,
    double[] limits,
    Outlook outlook) {
  /** A course on all of a fixed network's edges. */
  static Course fixed(
      ProgramSpec program,
      IntFunction<double[]> briefings,
      Network network,
      double[] weights,
      double[] limits) {
    return new Course(program, briefings, network.graph(), weights, limits, Outlook.of(network));
  }

  /** A course on a fixed network's weighted edges. */
  static Course weighted(
      ProgramSpec program, IntFunction<double[]> briefings, Network network, WeightedEdges edges) {
    return new Course(
        program, briefings, edges.graph(), edges.weights(), new double[0], Outlook.of(network));
  }

  /**
   * A course in which each agent is briefed with its itinerary.
   *
   * @param strongly whether the followers must stay strongly connected
   */
  static Course changing(
      ProgramSpec program,
      Network network,
      Settings settings,
      Digraph graph,
      double[] weights,
      boolean strongly) {
    Timeline timeline = new Timeline(network, settings.links(), graph, weights);
    Outlook outlook = new Outlook(Math.max(network.lastMoveRound(), timeline.lastEvent()), null, 0);
    Split split =
        network.changes() == null ? null : Split.of(network, settings.links(), graph, strongly);
    if (split != null) {
      // What is already on its way within a group may still be enough for flood.
      long patience =
          (strongly ? 2 : network.followers()) * (long) Math.max(1, settings.links().cycle());
      outlook =
          outlook.blocked(
              String.format(
                  Locale.ROOT,
                  "the network has split for good by round %,d: %s",
                  split.round(),
                  split.text()),
              Math.max(split.round(), outlook.lastEvent()) + patience);
    }
    return new Course(
        program,
        agent ->
            timeline.of(agent, LeaderPath.encode(network, agent)).briefing(network.dimension()),
        graph,
        weights,
        new double[0],
        outlook);
  }

  Course with(Outlook other) {
    return new Course(program, briefings, graph, weights, limits, other);
  }
}
