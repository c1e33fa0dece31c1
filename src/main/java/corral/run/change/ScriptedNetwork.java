package corral.run.change;

import corral.plugin.Vector;
import corral.rounds.LeaderPath;
import corral.run.output.BodiesReport;
import corral.run.output.Leaders;
import corral.scenario.Changes;
import corral.scenario.Digraph;
import corral.scenario.LinkSettings;
import corral.scenario.Network;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A scenario's agents as its script has them. */
public final class ScriptedNetwork implements NetworkView {
  private final Network network;
  private final LinkSettings links;
  private final int lastMoveRound;
  private final int lastAgentEvent;
  private final List<double[]> paths;
  private final LeaderPath path;
  private final int[] everyone;

  /**
   * The leaders that count, from each round in which they change. While none does, the last that
   * did.
   */
  private final NavigableMap<Long, int[]> counting = new TreeMap<>();

  /** The same with the rounds in which none counts. */
  private final NavigableMap<Long, int[]> reallyCounting;

  private int @Nullable [] lastCounted;
  private double[] lastTarget = {};
  private @Nullable Leaders atRest;

  public ScriptedNetwork(Network network, LinkSettings links) {
    this.network = network;
    this.links = links;
    lastMoveRound = network.lastMoveRound();
    lastAgentEvent = network.script().lastAgentEvent();
    path = new LeaderPath(network.dimension());
    paths = all().mapToObj(leader -> LeaderPath.encode(network, leader)).toList();
    everyone = all().toArray();
    counting.put(-1L, everyone);
    if (!network.script().lifetimes().isEmpty()) {
      Digraph out = network.graph().reversed();
      all()
          .flatMap(
              leader -> IntStream.concat(IntStream.of(leader), Arrays.stream(out.senders(leader))))
          .mapToObj(network.script()::lifetime)
          .flatMapToInt(lifetime -> IntStream.of(0, lifetime.joins(), lifetime.lastEvent()))
          .distinct()
          .forEach(
              round ->
                  counting.put(
                      (long) round,
                      all().filter(leader -> counts(network, out, leader, round)).toArray()));
    }
    reallyCounting = new TreeMap<>(counting);
    counting.values().removeIf(some -> some.length == 0);
  }

  /**
   * Whether a leader is there after a round, and feeds a follower that is, or may by its range.
   * {@code out} lists receivers.
   */
  static boolean counts(Network network, Digraph out, int leader, long round) {
    Changes script = network.script();
    return script.lifetime(leader).covers(round)
        && (network.byPosition()
            || Arrays.stream(out.from(), out.start()[leader], out.start()[leader + 1])
                .anyMatch(follower -> script.lifetime(follower).covers(round)));
  }

  /** The leaders that do not count, from each round in which that may change. */
  Map<Long, int[]> idleLeaders() {
    Map<Long, int[]> idle = new TreeMap<>();
    counting
        .tailMap(0L)
        .forEach(
            (round, counted) ->
                idle.put(
                    round,
                    all().filter(leader -> Arrays.binarySearch(counted, leader) < 0).toArray()));
    return idle;
  }

  private IntStream all() {
    return IntStream.range(network.followers(), network.size());
  }

  private int[] counted(long round) {
    return inForce(counting, round);
  }

  private int[] inForce(NavigableMap<Long, int[]> from, long round) {
    return from.size() == 1 ? everyone : from.floorEntry(round).getValue();
  }

  @Override
  public int counting(long round) {
    return inForce(reallyCounting, round).length;
  }

  @Override
  public double[] target(long round) {
    int[] counted = counted(round);
    if (round < lastMoveRound) {
      return mean(counted, round);
    }
    if (counted != lastCounted) {
      lastCounted = counted;
      lastTarget = mean(counted, round);
    }
    return lastTarget;
  }

  private double[] mean(int[] leaders, long round) {
    double[] sum = new double[network.dimension()];
    for (int leader : leaders) {
      double[] position = place(leader, round);
      Arrays.setAll(sum, axis -> sum[axis] + position[axis]);
    }
    Arrays.setAll(sum, axis -> sum[axis] / leaders.length);
    return sum;
  }

  private double[] place(int leader, long round) {
    double[] position = new double[network.dimension()];
    path.load(paths.get(leader - network.followers()), 0).locate(round, Vector.of(position));
    return position;
  }

  @Override
  public Leaders leaders(long round) {
    if (atRest != null) {
      return atRest;
    }
    int[] counted = counted(round);
    int[] there = all().filter(leader -> network.script().lifetime(leader).covers(round)).toArray();
    boolean[] counts = new boolean[there.length];
    for (int at = 0; at < there.length; at++) {
      counts[at] = Arrays.binarySearch(counted, there[at]) >= 0;
    }
    Leaders leaders =
        new Leaders(
            Arrays.stream(there).mapToObj(network.ids()::get).toList(),
            Arrays.stream(there)
                .mapToObj(leader -> place(leader, round))
                .flatMapToDouble(Arrays::stream)
                .toArray(),
            counts,
            network.byPosition()
                ? Arrays.stream(there)
                    .mapToDouble(leader -> Leaders.range(network.bodyOf(leader), links))
                    .toArray()
                : null);
    atRest = round >= Math.max(lastMoveRound, lastAgentEvent) ? leaders : null;
    return leaders;
  }

  @Override
  public @Nullable IntFunction<String> names() {
    return network.changes() == null ? null : network.ids()::get;
  }

  @Override
  public String id(int agent) {
    return network.ids().get(agent);
  }

  @Override
  public Stream<BodiesReport.Link> edges(long round) {
    Changes script = network.script();
    Digraph graph = network.graph();
    return IntStream.range(0, network.followers())
        .filter(receiver -> script.lifetime(receiver).covers(round))
        .boxed()
        .flatMap(
            receiver ->
                IntStream.range(graph.start()[receiver], graph.start()[receiver + 1])
                    .filter(
                        edge ->
                            script.lifetime(graph.from()[edge]).covers(round)
                                && script.schedule(edge).covers(Math.max(1, round), links.cycle()))
                    .mapToObj(edge -> new BodiesReport.Link(id(graph.from()[edge]), id(receiver))));
  }
}
