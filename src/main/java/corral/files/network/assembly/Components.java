package corral.files.network.assembly;

import static corral.files.network.text.ImportLog.counted;

import corral.files.network.graph.Leader;
import corral.files.network.graph.NodeIndex;
import corral.files.network.text.ImportLog;
import corral.protocol.Flood;
import corral.scenario.BadInputException;
import corral.scenario.Digraph;
import corral.scenario.Ids;
import corral.scenario.Reach;
import corral.scenario.StrongComponents;
import corral.scenario.generate.Pairs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The strong components of an imported network's followers, and what to do if there are several.
 */
final class Components {
  private static final int LISTED = 8;

  private final NodeIndex nodes;
  private final Digraph graph;
  private final BitSet followers;
  private final ImportLog log;
  private final List<int[]> groups;

  Components(NodeIndex nodes, Digraph graph, BitSet followers, ImportLog log) {
    this.nodes = nodes;
    this.graph = graph;
    this.followers = (BitSet) followers.clone();
    this.log = log;
    groups = new StrongComponents(graph, followers).groups();
  }

  boolean several() {
    return groups.size() > 1;
  }

  /** The nodes of the largest component. Says which others are dropped. */
  BitSet keepLargest() {
    log.say(
        "kept the largest strong component, of %s, and dropped %s: %s"
            .formatted(
                counted(groups.get(0).length, "node"),
                counted(followers.cardinality() - groups.get(0).length, "node"),
                outside()));
    BitSet largest = new BitSet();
    Arrays.stream(groups.get(0)).forEach(largest::set);
    return largest;
  }

  /** The largest component that no other feeds. If any followers reach all the rest, these do. */
  int[] source() {
    return groups.stream()
        .filter(
            group ->
                Arrays.stream(group)
                    .flatMap(node -> Arrays.stream(graph.senders(node)))
                    .noneMatch(
                        sender -> followers.get(sender) && Arrays.binarySearch(group, sender) < 0))
        .findFirst()
        .orElseThrow();
  }

  /** Refuses the network, unless the protocol is flood and that can run on it. */
  void requireFlood(List<Leader> leaders, boolean flood) {
    List<String> ids =
        new ArrayList<>(IntStream.range(0, nodes.size()).mapToObj(nodes::name).toList());
    Pairs pairs = new Pairs();
    int[] receivers = graph.receivers();
    for (int edge = 0; edge < receivers.length; edge++) {
      pairs.add(graph.from()[edge], receivers[edge]);
    }
    int[] numbers = new int[leaders.size()];
    for (int at = 0; at < numbers.length; at++) {
      Leader leader = leaders.get(at);
      numbers[at] = leader.node() >= 0 ? leader.node() : ids.size();
      for (int fed : leader.feeds()) {
        pairs.add(numbers[at], fed);
      }
      ids.add(leader.id());
    }
    String gap = Reach.gapFromLeaders(pairs.graph(ids.size()), followers, numbers, ids);
    List<String> remedies = remedies();
    if (!flood) {
      if (gap == null && Flood.takes(followers.cardinality(), leaders.size())) {
        remedies.add(
            "keep them all with --set protocol.method=flood, which needs only that every leader reaches every follower");
      }
      throw refusal(
          "the followers are not strongly connected: they form %s (%s), and outside the largest are %s"
              .formatted(counted(groups.size(), "component"), sizes(), outside()),
          remedies);
    }
    if (gap != null) {
      remedies.add("give leaders that feed every part with --leaders");
      throw refusal(
          "protocol.method flood needs every leader to reach every follower, but " + gap, remedies);
    }
    log.say(
        "kept all "
            + counted(groups.size(), "strong component")
            + ", since flood needs only that every leader reaches every follower");
  }

  private BadInputException refusal(String problem, List<String> remedies) {
    return new BadInputException(
        problem
            + "; "
            + (remedies.isEmpty()
                ? "add the edges that it lacks"
                : String.join(", or ", remedies)));
  }

  /** The ways to strongly connected followers that the network's shape suggests. */
  private List<String> remedies() {
    List<String> remedies = new ArrayList<>();
    if (groups.get(0).length > 1) {
      remedies.add("keep only the largest with --largest-component");
    }
    int[] outDegrees = graph.outDegrees();
    BitSet rest = (BitSet) followers.clone();
    followers.stream()
        .filter(node -> graph.inDegree(node) == 0 && outDegrees[node] > 0)
        .forEach(rest::clear);
    if (new StrongComponents(graph, rest).groups().size() == 1 && rest.cardinality() > 1) {
      remedies.add("make leaders of those others, which only send, with --leader-nodes");
    } else if (oneWayOnly()) {
      remedies.add(
          "add --undirected "
              + (isConnected() ? "" : "and --largest-component ")
              + "if links go both ways");
    }
    return remedies;
  }

  /** Whether the followers would be one component if every edge went both ways. */
  private boolean isConnected() {
    Pairs both = new Pairs();
    int[] receivers = graph.receivers();
    for (int edge = 0; edge < receivers.length; edge++) {
      both.addBothWays(graph.from()[edge], receivers[edge]);
    }
    return new StrongComponents(both.graph(nodes.size()), followers).groups().size() == 1;
  }

  private boolean oneWayOnly() {
    int[] receivers = graph.receivers();
    return receivers.length > 0
        && IntStream.range(0, receivers.length)
            .allMatch(edge -> graph.edge(receivers[edge], graph.from()[edge]) < 0);
  }

  private String outside() {
    return Ids.list(
        followers.stream()
            .filter(node -> Arrays.binarySearch(groups.get(0), node) < 0)
            .mapToObj(nodes::name)
            .toList());
  }

  /** As in "1 of 239 nodes, 1 of 2 nodes, 56 of 1 node". */
  private String sizes() {
    Map<Integer, Integer> counts = new TreeMap<>(Comparator.reverseOrder());
    groups.forEach(group -> counts.merge(group.length, 1, Integer::sum));
    return counts.entrySet().stream()
        .limit(LISTED)
        .map(entry -> entry.getValue() + " of " + counted(entry.getKey(), "node"))
        .collect(Collectors.joining(", ", "", counts.size() > LISTED ? " and smaller ones" : ""));
  }
}
