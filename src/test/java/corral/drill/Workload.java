package corral.drill;

import corral.Fixtures;
import corral.Runs;
import corral.kafka.Connection;
import corral.protocol.ChangingNetworks;
import corral.scenario.Agent;
import corral.scenario.Lifetime;
import corral.scenario.Move;
import corral.scenario.Scenario;
import corral.scenario.generate.Recipe;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The drill's scenarios. Their leaders glide for thousands of rounds, so the runs last, and no
 * round's states are those of the round before. The classic protocol takes tiny steps instead.
 */
final class Workload {
  private static final int SCENARIOS =
      Integer.parseInt(System.getenv().getOrDefault("DRILL_SCENARIOS", "100"));

  /** The runs must outlast the preparations for a fault, so a faster machine may need more. */
  private static final int ROUNDS =
      Integer.parseInt(System.getenv().getOrDefault("DRILL_ROUNDS", "9000"));

  /** Enough for most runs to converge once the leaders stop. The others end at the round limit. */
  private static final int SETTLING_ROUNDS = 200;

  private static final List<String> NETWORKS =
      List.of("random", "ring", "grid", "radio", "exponential", "star", "path");

  private static final List<String> SETTINGS =
      List.of(
          "weights.method=equal",
          "weights.method=admm weights.maxIterations=30",
          "weights.method=central",
          "weights.method=balance",
          "weights.method=admm-paper weights.maxIterations=3 weights.innerRounds=10",
          "protocol.method=classic protocol.tolerance=0 protocol.stepSize=0.0001",
          "links.loss=0.2",
          "links.loss=0.1 links.maxDelay=3",
          "weights.method=central weights.nonnegative=true",
          "protocol.method=flood");

  /** One scenario in so many has edges that flicker, and agents that join, leave and fail. */
  private static final int CHANGING_EVERY = 6;

  private final List<Scenario> scenarios;
  private final Map<String, List<String>> expected;

  /** Breaks something and repairs it, and in between calls {@link Flight#requireNoResult}. */
  interface Fault {
    void strike(Flight flight) throws Exception;
  }

  Workload() {
    this(IntStream.range(0, SCENARIOS).mapToObj(Workload::scenario).toList());
  }

  /** Other scenarios than the drill's own. */
  Workload(List<Scenario> scenarios) {
    this.scenarios = scenarios;
    expected = scenarios.stream().collect(Collectors.toMap(Scenario::id, Runs::expected));
  }

  List<Scenario> scenarios() {
    return scenarios;
  }

  /** The transcript of an undisturbed in-process run. */
  List<String> expected(String id) {
    return expected.get(id);
  }

  /** Submits the scenarios, strikes while they run, and says how their records compare. */
  String fly(Connection connection, Rest rest, Fault fault) throws Exception {
    try (Flight flight = new Flight(connection, this)) {
      strike(flight, rest, fault);
      return flight.verify();
    }
  }

  /** The same for their results alone. */
  String flyToResults(Connection connection, Rest rest, Fault fault) throws Exception {
    try (Flight flight = new Flight(connection, connection, this, Client.OLD)) {
      strike(flight, rest, fault);
      return flight.verifyResults();
    }
  }

  private static void strike(Flight flight, Rest rest, Fault fault) throws Exception {
    flight.awaitStart();
    // With the runs in a checkpoint, recovery cannot be a plain replay of the input.
    rest.checkpoint();
    fault.strike(flight);
  }

  private static Scenario scenario(int number) {
    int shards = number % 9 % 5 == 0 ? 2 + number % 3 : 1;
    if (number % CHANGING_EVERY == 3) {
      return changing(number, shards);
    }
    String settings = SETTINGS.get(number % SETTINGS.size()) + " shards=" + shards;
    // Dearer rounds are fewer, so that the runs end at about the same time.
    int rounds = ROUNDS / (shards > 1 ? 30 : 1);
    settings += " protocol.maxRounds=" + (rounds + SETTLING_ROUNDS);
    Recipe recipe = Recipe.of(NETWORKS.get(number % NETWORKS.size()), 10 + number % 8, 3, number);
    Scenario still =
        Fixtures.with(
            Runs.named("drill-" + number, recipe.withDimension(1 + number % 4).scenario()),
            settings.split(" "));
    if (settings.contains("classic")) {
      return still;
    }
    return gliding(still, rounds);
  }

  /** The agents that go do so all through the run, so that a fault may come before or after. */
  private static Scenario changing(int number, int shards) {
    int rounds = ROUNDS / (shards > 1 ? 30 : 2);
    Scenario early = ChangingNetworks.random(number, false);
    List<Agent> agents =
        early.agents().stream().map(agent -> agent.with(later(agent.lifetime(), rounds))).toList();
    return gliding(
        Fixtures.with(
            new Scenario("drill-" + number, agents, early.edges(), early.settings()),
            "protocol.method=" + (number % 4 == 1 ? "flood" : "push-sum"),
            "protocol.maxRounds=" + (rounds + SETTLING_ROUNDS),
            "shards=" + shards),
        rounds);
  }

  private static Lifetime later(Lifetime lifetime, int rounds) {
    return lifetime == null || lifetime.stays()
        ? lifetime
        : new Lifetime(
            lifetime.joins(),
            lifetime.ends() + (lifetime.ends() - 7) * rounds / 7,
            lifetime.fails());
  }

  private static Scenario gliding(Scenario still, int rounds) {
    return Runs.moving(
        still,
        leader -> {
          double[] end = Arrays.stream(leader.state()).map(start -> 10 * start).toArray();
          return List.of(new Move(rounds, end, true));
        });
  }
}
