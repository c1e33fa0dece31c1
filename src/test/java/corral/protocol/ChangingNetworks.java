package corral.protocol;

import corral.Fixtures;
import corral.scenario.Agent;
import corral.scenario.Edge;
import corral.scenario.Lifetime;
import corral.scenario.Move;
import corral.scenario.Scenario;
import corral.scenario.Schedule;
import corral.scenario.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Seeded networks that change, for tests. */
public final class ChangingNetworks {
  private ChangingNetworks() {}

  /**
   * A ring of followers that stay, among others that come and go at random, with edges that are up
   * in random rounds of a period. Leaders feed any of them, and all but the first may come and go
   * too.
   */
  public static Scenario random(int seed, boolean moving) {
    Random random = new Random(seed);
    int staying = 3 + random.nextInt(8);
    int followers = staying + 3 + random.nextInt(10);
    List<Agent> agents = new ArrayList<>();
    List<Edge> edges = new ArrayList<>();
    for (int follower = 0; follower < followers; follower++) {
      agents.add(
          new Agent("F" + follower, random.doubles(2, -9, 9).toArray())
              .with(follower < staying ? joining(random) : going(random)));
      int ring = follower < staying ? staying : follower;
      edges.add(
          flickering(
              follower < staying ? (follower + 1) % ring : random.nextInt(ring), follower, random));
      for (int more = random.nextInt(3); more > 0; more--) {
        edges.add(flickering(follower, random.nextInt(followers), random));
      }
    }
    for (int leader = 0; leader < 4; leader++) {
      List<Move> moves =
          moving
              ? List.of(
                  new Move(
                      5 + random.nextInt(30),
                      random.doubles(2, -9, 9).toArray(),
                      random.nextBoolean()))
              : List.of();
      agents.add(
          new Agent("L" + leader, random.doubles(2, -9, 9).toArray(), null, moves)
              .with(leader > 0 && random.nextInt(3) == 0 ? going(random) : joining(random)));
      for (int feed = 0; feed <= random.nextInt(3); feed++) {
        edges.add(
            new Edge("L" + leader, "F" + random.nextInt(leader + feed == 0 ? staying : followers))
                .with(schedule(random)));
      }
    }
    return Fixtures.with(
        new Scenario("changing-" + seed, agents, edges, Settings.DEFAULTS),
        "links.period=6",
        "links.noticeRounds=" + seed % 5);
  }

  private static Lifetime joining(Random random) {
    return random.nextInt(4) == 0
        ? new Lifetime(2 + random.nextInt(20), Schedule.FOREVER, false)
        : null;
  }

  /** Few rounds to go in, so that neighbours often go together. */
  private static Lifetime going(Random random) {
    int joins = random.nextBoolean() ? 1 : 1 + random.nextInt(10);
    return new Lifetime(joins, Math.max(joins, 8 + random.nextInt(6)), random.nextBoolean());
  }

  private static Edge flickering(int from, int to, Random random) {
    return new Edge("F" + from, "F" + to).with(schedule(random));
  }

  private static Schedule schedule(Random random) {
    return random.nextInt(3) == 0
        ? null
        : Schedule.of(
            random
                .ints(1 + random.nextInt(3), 1, 7)
                .mapToObj(round -> new int[] {round, round})
                .toList());
  }

  /** The ids of the agents that are there at the end. */
  public static Set<String> survivors(Scenario scenario) {
    return scenario.agents().stream()
        .filter(agent -> agent.lifetime() == null || agent.lifetime().stays())
        .map(Agent::id)
        .collect(Collectors.toSet());
  }

  /**
   * The mean of the last states of the leaders that are there at the end, and feed a follower that
   * is.
   */
  public static double[] mean(Scenario scenario) {
    Set<String> survivors = survivors(scenario);
    List<double[]> states =
        scenario.agents().stream()
            .filter(agent -> agent.id().startsWith("L") && survivors.contains(agent.id()))
            .filter(
                leader ->
                    scenario.edges().stream()
                        .anyMatch(
                            edge ->
                                edge.from().equals(leader.id()) && survivors.contains(edge.to())))
            .map(
                leader ->
                    leader.moves().isEmpty()
                        ? leader.state()
                        : leader.moves().get(leader.moves().size() - 1).state())
            .toList();
    return IntStream.range(0, 2)
        .mapToDouble(
            axis -> states.stream().mapToDouble(state -> state[axis]).average().orElseThrow())
        .toArray();
  }
}
