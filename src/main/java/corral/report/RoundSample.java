package corral.report;

import static java.util.Objects.requireNonNullElse;

import corral.avro.Convergence;
import corral.avro.Details;
import corral.avro.LeaderDetails;
import corral.run.client.DetailLog;
import corral.scenario.Changes;
import corral.scenario.Digraph;
import corral.scenario.Ids;
import corral.scenario.Lifetime;
import corral.scenario.Move;
import corral.scenario.Network;
import corral.scenario.Schedule;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Evenly spread rounds of a run of any length, and its agents as far as those rounds show them. */
final class RoundSample {
  private static final int MOST_ROUNDS = 2_000;
  private static final int MOST_STATES = 100_000;

  private final long stride;
  private final List<Long> wanted;
  private final List<Convergence> rounds = new ArrayList<>();
  private final DetailLog details = new DetailLog();
  private final Map<String, Seen> followers = new TreeMap<>(Ids.ORDER);
  private final Map<String, Seen> leaders = new TreeMap<>(Ids.ORDER);
  private long offered;

  /** What was measured since the last round that was kept, so that no near miss is left out. */
  private Closeness.@Nullable Point measured;

  private final List<Closeness.Point> points = new ArrayList<>();

  /** An agent's first state, and when it was there. */
  private record Seen(List<Double> state, Lifetime lifetime) {}

  /**
   * For a run with so many reported rounds, and so many states in all of them.
   *
   * @param wanted rounds that are kept in any case
   */
  RoundSample(long reported, long states, List<Long> wanted) {
    stride = 1 + Math.max(reported / MOST_ROUNDS, states / MOST_STATES);
    this.wanted = wanted;
  }

  void add(Convergence round, DetailLog around, boolean last) {
    Details kept = requireNonNullElse(around.at(round.getRound()), new Details());
    if (kept.getSafety() != null) {
      Closeness.Point now = Closeness.Point.of(kept);
      measured = measured == null ? now : measured.then(now);
    }
    if (offered++ % stride != 0 && !last && !wanted.contains(round.getRound())) {
      return;
    }
    List<LeaderDetails> listed = around.leadersAt(round.getRound());
    if (measured != null) {
      points.add(measured);
      measured = null;
    }
    kept.setRound(round.getRound());
    kept.setLeaders(listed);
    details.add(kept);
    note(followers, round.getFollowers(), round.getRound(), !round.getSampled());
    note(
        leaders,
        listed.stream().collect(Collectors.toMap(LeaderDetails::getId, LeaderDetails::getState)),
        round.getRound(),
        listed.size() == kept.getLeaderCount());
    rounds.add(round);
  }

  /** Only a list that is {@code whole} shows that an agent has come or gone. */
  private void note(
      Map<String, Seen> agents, Map<String, List<Double>> there, long round, boolean whole) {
    int now = (int) Math.min(round, Schedule.FOREVER - 1);
    boolean sampledSoFar = rounds.stream().allMatch(Convergence::getSampled);
    Lifetime fromNow =
        new Lifetime(
            whole && !sampledSoFar && !agents.isEmpty() ? now : 1, Schedule.FOREVER, false);
    there.forEach((id, state) -> agents.putIfAbsent(id, new Seen(state, fromNow)));
    agents.replaceAll(
        (id, seen) -> {
          int ends =
              there.containsKey(id) ? Schedule.FOREVER : Math.min(now, seen.lifetime().ends());
          return whole
              ? new Seen(seen.state(), new Lifetime(seen.lifetime().joins(), ends, false))
              : seen;
        });
  }

  List<Convergence> rounds() {
    return rounds;
  }

  DetailLog details() {
    return details;
  }

  @Nullable Closeness closeness() {
    return Closeness.of(points, details);
  }

  boolean hasAgents() {
    return !followers.isEmpty() && !leaders.isEmpty();
  }

  List<String> remarks() {
    return stride == 1
        ? List.of()
        : List.of(
            String.format(
                Locale.ROOT,
                "this page is drawn from one reported round in %,d; the CSV files have all",
                stride));
  }

  /** The agents, without edges: a run's output does not list those. */
  Network network() {
    List<Seen> all = Stream.concat(followers.values().stream(), leaders.values().stream()).toList();
    Map<Integer, Lifetime> lifetimes = new HashMap<>();
    for (int agent = 0; agent < all.size(); agent++) {
      lifetimes.put(agent, all.get(agent).lifetime());
    }
    lifetimes.values().removeAll(Set.of(Lifetime.ALWAYS));
    double[] none = {};
    return new Network(
        Stream.concat(followers.keySet().stream(), leaders.keySet().stream()).toList(),
        followers.size(),
        all.get(0).state().size(),
        Digraph.of(all.size(), new int[0], new int[0]),
        all.stream()
            .flatMap(seen -> seen.state().stream())
            .mapToDouble(Double::doubleValue)
            .toArray(),
        Collections.nCopies(leaders.size(), List.<Move>of()),
        none,
        none,
        none,
        Map.of(),
        lifetimes.isEmpty() ? null : new Changes(lifetimes, Map.of()),
        Map.of(),
        false);
  }
}
