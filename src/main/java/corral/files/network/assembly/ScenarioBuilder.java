package corral.files.network.assembly;

import corral.files.network.graph.Leader;
import corral.files.network.graph.MergedEdges;
import corral.files.network.graph.NodeIndex;
import corral.files.network.options.LeaderOptions;
import corral.files.network.text.ImportLog;
import corral.protocol.Flood;
import corral.scenario.Agent;
import corral.scenario.BadInputException;
import corral.scenario.Digraph;
import corral.scenario.Edge;
import corral.scenario.Ids;
import corral.scenario.Limits;
import corral.scenario.Scenario;
import corral.scenario.Settings;
import corral.scenario.generate.Draws;
import corral.scenario.generate.FreeSpace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** Makes a scenario of a network: chooses its leaders, and the followers that can take part. */
public final class ScenarioBuilder {
  private static final int USUAL_LEADERS = 3;

  private final NodeIndex nodes;
  private final MergedEdges merged;
  private final ImportLog log;
  private final Digraph graph;
  private final Digraph outward;
  private final BitSet followers = new BitSet();

  public ScenarioBuilder(NodeIndex nodes, MergedEdges merged, ImportLog log) {
    this.nodes = nodes;
    this.merged = merged;
    this.log = log;
    graph = merged.live().graph(nodes.size());
    outward = graph.reversed();
    followers.set(0, nodes.size());
  }

  /**
   * The scenario with these leaders, or with some placed from the seed if there are none.
   *
   * @param tracks for these leaders to follow, or for as many new ones if there are none
   * @param settings as the user will set them
   */
  public Scenario scenario(
      String id,
      List<Leader> named,
      List<Agent> tracks,
      LeaderOptions options,
      boolean largestComponent,
      Settings settings) {
    SplittableRandom random = new SplittableRandom(options.seed());
    List<Leader> leaders = named.isEmpty() ? named : TrackedLeaders.pair(named, tracks, log);
    int entering = 0;
    for (Leader leader : leaders) {
      if (leader.node() >= 0) {
        followers.clear(leader.node());
        entering += graph.inDegree(leader.node());
      }
    }
    log.count("dropped", entering, "edge", "into the nodes that are leaders");
    if (followers.isEmpty()) {
      throw new BadInputException("every node is a leader; leave at least one to follow");
    }
    Components components = new Components(nodes, graph, followers, log);
    if (components.several() && largestComponent) {
      followers.and(components.keepLargest());
    }
    boolean inParts = components.several() && !largestComponent;
    if (named.isEmpty()) {
      int[] fed = inParts ? components.source() : followers.stream().toArray();
      leaders =
          tracks.isEmpty()
              ? place(Objects.requireNonNullElse(options.count(), USUAL_LEADERS), fed, random)
              : TrackedLeaders.added(place(tracks.size(), fed, random), tracks, nodes, log);
    }
    if (inParts) {
      components.requireFlood(leaders, settings.protocol().method().equals(new Flood().name()));
    }
    log.count(
        "placed",
        tracks.isEmpty() ? leaders.size() - named.size() : 0,
        "leader",
        "at random; --leaders or --leader-nodes gives your own");

    StartingStates states = new StartingStates(nodes, leaders, random, log);
    List<Agent> agents = new ArrayList<>();
    List<Edge> edges = new ArrayList<>();
    RoundedWeights rounded = new RoundedWeights(merged.weights(), log);
    for (int node : followers.stream().toArray()) {
      agents.add(new Agent(nodes.name(node), states.follower(node)));
      edges.addAll(
          rounded.follower(
              Stream.concat(merged.selfLoop(node).stream(), edgesFrom(node).stream()).toList()));
    }
    for (Leader leader : leaders) {
      agents.add(leader.agent(states.leader(leader)));
      edges.addAll(rounded.leader(edgesFrom(leader)));
    }
    rounded.noteChanges();
    noteDateLine(agents.subList(followers.cardinality(), agents.size()));
    log.count("drew", states.drawn().cardinality(), "state", "from seed " + options.seed());
    log.say(
        "made a scenario of "
            + ImportLog.counted(followers.cardinality(), "follower")
            + ", "
            + ImportLog.counted(leaders.size(), "leader")
            + " and "
            + ImportLog.counted(edges.size(), "edge"));
    return FreeSpace.scattered(
        new Scenario(id, agents, edges, settings),
        followers.cardinality(),
        states.drawn()::get,
        options.seed());
  }

  private void noteDateLine(List<Agent> leaders) {
    DoubleSummaryStatistics east =
        leaders.stream().mapToDouble(leader -> leader.state()[0]).summaryStatistics();
    if (nodes.hasLongitudes() && east.getMax() - east.getMin() > 180) {
      log.say(
          "warning: the leaders' longitudes are more than 180 degrees apart, and followers will meet at their plain mean, "
              + (float) east.getAverage()
              + "; if the short way crosses the date line, add 360 to the low longitudes");
    }
  }

  private List<Leader> place(int count, int[] members, SplittableRandom random) {
    Limits.check((long) followers.cardinality() + count, Limits.AGENTS, "agents");
    int[] order = Draws.permutation(members.length, random);
    List<Leader> leaders = new ArrayList<>();
    for (int number = 1; leaders.size() < count; number++) {
      if (nodes.find("L" + number) < 0) {
        int fed = members[order[leaders.size() % members.length]];
        leaders.add(new Leader("L" + number, -1, null, List.of(fed)));
      }
    }
    return leaders;
  }

  private List<Edge> edgesFrom(int node) {
    return Arrays.stream(outward.from(), outward.start()[node], outward.start()[node + 1])
        .filter(followers::get)
        .mapToObj(to -> merged.edge(node, to))
        .toList();
  }

  private List<Edge> edgesFrom(Leader leader) {
    List<Edge> edges =
        leader.node() >= 0
            ? edgesFrom(leader.node())
            : leader.feeds().stream()
                .distinct()
                .filter(followers::get)
                .map(to -> new Edge(leader.id(), nodes.name(to)))
                .toList();
    List<String> lost =
        leader.feeds().stream().filter(to -> !followers.get(to)).map(nodes::name).toList();
    if (edges.isEmpty()) {
      throw new BadInputException(
          "the leader "
              + Ids.quote(leader.id())
              + " feeds no follower"
              + (lost.isEmpty() ? "" : ", since the followers do not include " + Ids.list(lost))
              + "; give it an edge to a follower in the largest strong component");
    }
    if (!lost.isEmpty()) {
      log.say(
          "dropped the edges from "
              + Ids.quote(leader.id())
              + " to "
              + Ids.list(lost)
              + ", which are not followers");
    }
    return edges;
  }
}
