package corral.weights;

import static org.assertj.core.api.Assertions.assertThat;

import corral.Fixtures;
import corral.Runs;
import corral.avro.Result;
import corral.avro.Weights;
import corral.run.client.Recording;
import corral.scenario.Agent;
import corral.scenario.Edge;
import corral.scenario.Scenario;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What must hold for every method, on seeded random networks and on the awkward regular ones. */
class AllMethodsTest {
  /** Rings, stars, grids and complete graphs have repeated singular values. */
  private static Stream<Scenario> networks() {
    Stream<Scenario> regular =
        Stream.of(
                "ring 1",
                "ring 2",
                "ring 6",
                "complete 3",
                "complete 9",
                "star 7",
                "grid 9",
                "path 5",
                "exponential 8")
            .map(name -> name.split(" ", 2))
            .map(name -> Networks.generated(name[0], Integer.parseInt(name[1])));
    return Stream.concat(regular, IntStream.range(0, 16).mapToObj(Networks::random));
  }

  static Stream<Named<Scenario>> scenarios() {
    return networks().map(scenario -> Named.of(scenario.id(), scenario));
  }

  static Stream<Arguments> methodsAndScenarios() {
    return WeightMethods.names().stream()
        .flatMap(method -> scenarios().map(scenario -> Arguments.of(method, scenario)));
  }

  @ParameterizedTest
  @MethodSource("methodsAndScenarios")
  void weightsLieOnEdgesConserveMassAndBringFollowersToTheTarget(String method, Scenario scenario) {
    Result result =
        Runs.result(
            withRandomWeights(scenario), "weights.method=" + method, "weights.innerRounds=200");
    assertThat(result.getStatus()).isEqualTo("converged");
    Weights weights = result.getWeights();
    assertThat(weights.getStatus()).isEqualTo("converged");
    assertThat(weights.getEntries())
        .filteredOn(entry -> !entry.getFrom().equals(entry.getTo()))
        .extracting(entry -> new Edge(entry.getFrom(), entry.getTo()))
        .allMatch(scenario.edges()::contains);
    Networks.assertColumnsSumToOne(weights);
    assertThat(Runs.distance(result.getFollowers(), leadersMean(scenario)))
        .isLessThanOrEqualTo(1e-6);
    if (weights.getLowerBound() != null) {
      assertThat(weights.getLowerBound()).isLessThanOrEqualTo(weights.getNorm());
    }
  }

  @ParameterizedTest
  @MethodSource("scenarios")
  void admmAndCentralEachBoundTheOther(Scenario scenario) {
    for (boolean nonnegative : List.of(false, true)) {
      String setting = "weights.nonnegative=" + nonnegative;
      Weights admm = Runs.result(scenario, "weights.method=admm", setting).getWeights();
      Weights central = Runs.result(scenario, "weights.method=central", setting).getWeights();
      assertThat(admm.getLowerBound()).isLessThanOrEqualTo(central.getNorm());
      assertThat(admm.getNorm()).isBetween(central.getLowerBound(), admm.getLowerBound() + 1e-3);
      for (Weights weights : List.of(admm, central)) {
        Networks.assertColumnsSumToOne(weights);
        Networks.assertRowsSumToOne(weights, 1e-12);
        if (nonnegative) {
          assertThat(weights.getEntries()).allMatch(entry -> entry.getWeight() >= 0);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"admm", "admm-paper", "balance"})
  void shardingChangesNoBitOfADistributedMethod(String method) {
    Scenario scenario =
        Fixtures.with(Fixtures.reference("boyd-8"), "weights.method=" + method, "shards=3");
    assertThat(Runs.transcript(Recording.of(scenario))).isEqualTo(Runs.expected(scenario));
  }

  /** Only {@code given} reads them. No sender's can add up to 1. */
  private static Scenario withRandomWeights(Scenario scenario) {
    SplittableRandom random = new SplittableRandom(1);
    int size = scenario.agents().size();
    List<Edge> edges =
        scenario.edges().stream()
            .map(
                edge ->
                    edge.from().startsWith("L")
                        ? edge
                        : new Edge(edge.from(), edge.to(), random.nextDouble(0.5, 1) / size, null))
            .toList();
    Map<List<String>, Edge> distinct = new LinkedHashMap<>();
    edges.forEach(edge -> distinct.put(List.of(edge.from(), edge.to()), edge));
    return new Scenario(
        scenario.id(), scenario.agents(), List.copyOf(distinct.values()), scenario.settings());
  }

  private static double[] leadersMean(Scenario scenario) {
    List<Agent> leaders =
        scenario.agents().stream().filter(agent -> agent.id().startsWith("L")).toList();
    return IntStream.range(0, 2)
        .mapToDouble(
            axis ->
                leaders.stream()
                    .mapToDouble(leader -> leader.state()[axis])
                    .average()
                    .orElseThrow())
        .toArray();
  }
}
