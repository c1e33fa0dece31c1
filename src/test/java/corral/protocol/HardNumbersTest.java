package corral.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import corral.Fixtures;
import corral.Runs;
import corral.avro.Convergence;
import corral.avro.Result;
import corral.protocol.pushsum.PlainPushSum;
import corral.rounds.ArrayStore;
import corral.rounds.ProgramSpec;
import corral.rounds.Stepper;
import corral.rounds.Superstep;
import corral.run.client.Recording;
import corral.run.plan.ValidatedScenario;
import corral.scenario.Agent;
import corral.scenario.Edge;
import corral.scenario.Move;
import corral.scenario.Network;
import corral.scenario.Scenario;
import corral.scenario.Settings;
import corral.scenario.generate.Recipe;
import corral.weights.EqualWeights;
import corral.weights.Mixing;
import corral.weights.WeightMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Numbers that plain doubles lose, and runs that cannot converge. */
class HardNumbersTest {
  @Test
  void massThatVanishesDownAChainStillCarriesTheMean() {
    Result result = Runs.result(Fixtures.reference("underflow-1200"), "weights.method=equal");
    assertThat(result.getRounds()).isEqualTo(1_960);
    assertThat(Runs.distance(result.getFollowers(), 2.5, 4.5)).isLessThanOrEqualTo(1e-6);
    assertThat(result.getOvershoot()).isLessThan(1e-12);
  }

  @Test
  void massThatOnlyPassesThroughTheSubnormalRangeMovesNobodyOutOfBounds() {
    Scenario path = Recipe.of("path", 1_500, 1, 5).scenario();
    assertThat(
            Mixing.mayVanish(
                new EqualWeights().solve(Network.of(path), path.settings().weights()).matrix()))
        .isFalse();
    Recording recording =
        Recording.of(Fixtures.with(path, "weights.method=equal", "reportEvery=10"));
    double[] leader = recording.result().getTarget().stream().mapToDouble(value -> value).toArray();
    Map<String, List<Double>> start = recording.rounds().get(0).getFollowers();
    for (Convergence round : recording.rounds().subList(1, recording.rounds().size() - 1)) {
      round
          .getFollowers()
          .entrySet()
          .removeIf(follower -> follower.getValue().equals(start.get(follower.getKey())));
      assertThat(Runs.distance(round.getFollowers(), leader)).isLessThan(1e-11);
    }
  }

  @Test
  void anExponentChangesNoBitWherePlainDoublesAreEnough() {
    Scenario scenario =
        Fixtures.with(Recipe.of("ring", 700, 1, 1).scenario(), "weights.method=equal");
    Network network = Network.of(scenario);
    WeightMatrix weights =
        new EqualWeights().solve(network, scenario.settings().weights()).matrix();
    ProtocolContext protocolContext =
        ProtocolContext.of(new PushSum(), network, scenario.settings(), weights);
    ProtocolSetup protocolSetup = new PushSum().plan(protocolContext);
    ValidatedScenario checked = ValidatedScenario.of(scenario, 1, Long.MAX_VALUE);
    List<double[]> reports = new ArrayList<>();
    for (boolean wide : List.of(false, true)) {
      ProgramSpec spec =
          ProgramSpec.of("push-sum", "plain", new PlainPushSum.Told(0, wide, new double[0]))
              .with(Protocols.setup(protocolContext));
      Stepper step =
          Superstep.Saved.first(
                  spec,
                  checked
                      .wirings(protocolSetup.graph(), protocolSetup.weights(), false)
                      .toList()
                      .get(0),
                  checked.allInitialValues(protocolSetup))
              .resume(Protocols::host, new ArrayStore(network.size()));
      double[] last = {};
      for (int round = 0; round < 650; round++) {
        step.step(network.size());
        last = step.next().rows().values();
      }
      reports.add(last);
    }
    assertThat(reports.get(1)).as("some z has an exponent").isNotEqualTo(reports.get(0));
    assertThat(IntStream.range(0, 3 * 700).filter(at -> at % 3 < 2))
        .allMatch(at -> reports.get(0)[at] == reports.get(1)[at]);
  }

  @Test
  void statesFarFromTheOriginConvergeAsNearOnesDo() {
    Result result = Runs.result(Fixtures.reference("ecef-path-100"), "weights.method=equal");
    assertThat(result.getStatus()).isEqualTo("converged");
    assertThat(result.getRounds()).isBetween(53_900L, 54_000L);
    assertThat(Runs.distance(result.getFollowers(), 3783020.3115, 902015.353, 5038005.457))
        .isLessThanOrEqualTo(1e-6);
  }

  @Test
  void aToleranceAboveTheDataConvergesWithAWarning() {
    Result result = Runs.result(Fixtures.reference("tiny-values"));
    assertThat(result.getStatus()).isEqualTo("converged");
    assertThat(result.getReason()).contains("warning", "protocol.tolerance");
    assertThat(
            Runs.result(Fixtures.reference("tiny-values"), "protocol.tolerance=1e-15").getReason())
        .isNull();
  }

  /** A ring of six whose edges go both ways, with given weights. */
  private static Scenario ring(double weight, int secondFed) {
    List<Agent> agents = new ArrayList<>(List.of(new Agent("L0", 1), new Agent("L1", 5)));
    List<Edge> edges =
        new ArrayList<>(List.of(new Edge("L0", "F0"), new Edge("L1", "F" + secondFed)));
    for (int node = 0; node < 6; node++) {
      agents.add(new Agent("F" + node, 0));
      edges.add(new Edge("F" + node, "F" + (node + 1) % 6, weight, null));
      edges.add(new Edge("F" + node, "F" + (node + 5) % 6, weight, null));
    }
    return Fixtures.with(
        new Scenario("ring", agents, edges, Settings.DEFAULTS), "weights.method=given");
  }

  @ParameterizedTest
  @CsvSource({
    "0.5, 1, periodic, 0",
    "0.5, 2, periodic, 0",
    "0.5001, 1, unstable, 200",
    "0.9, 1, unstable, 200"
  })
  void weightsThatCannotConvergeEndTheRunEarlyWithTheCause(
      double weight, int fed, String cause, long rounds) {
    Result result = Runs.result(ring(weight, fed));
    assertThat(result.getStatus()).isEqualTo("diverged");
    assertThat(result.getReason()).contains(cause);
    assertThat(result.getRounds()).isLessThanOrEqualTo(rounds);
  }

  @Test
  void periodicWeightsDoConvergeIfEachGroupHearsEveryLeader() {
    Scenario ring = ring(0.5, 1);
    List<Edge> edges = new ArrayList<>(ring.edges());
    edges.addAll(List.of(new Edge("L0", "F3"), new Edge("L1", "F4")));
    assertThat(Runs.result(new Scenario("fair", ring.agents(), edges, ring.settings())).getStatus())
        .isEqualTo("converged");
  }

  @Test
  void aToleranceBelowRoundingEndsEarlyButOneOfZeroRunsToTheLimit() {
    Scenario paper = Fixtures.with(Fixtures.reference("radio-30"), "weights.method=equal");
    Result result = Runs.result(paper, "protocol.tolerance=1e-18");
    assertThat(result.getReason()).contains("below the rounding error");
    assertThat(result.getRounds()).isLessThan(10_000);
    assertThat(result.getMaxError()).isLessThan(1e-12);
    assertThat(Runs.result(paper, "protocol.tolerance=0", "protocol.maxRounds=20000").getRounds())
        .isEqualTo(20_000);
    assertThat(
            Runs.result(ring(0.5, 1), "protocol.tolerance=0", "protocol.maxRounds=500").getRounds())
        .isEqualTo(500);
  }

  @ParameterizedTest
  @CsvSource({"path, 40, push-sum", "radio, 600, push-sum", "complete, 8, push-sum-paper"})
  void aRunAtTheLimitSaysAboutHowManyRoundsItWouldNeed(
      String kind, int followers, String protocol) {
    Scenario scenario =
        Fixtures.with(
            Recipe.of(kind, followers, 3, 1).scenario(),
            "weights.method=equal",
            "protocol.method=" + protocol);
    long needed = Runs.result(scenario).getRounds();
    String reason = Runs.result(scenario, "protocol.maxRounds=" + needed / 2).getReason();
    assertThat(
            Double.parseDouble(
                reason.replaceAll(".*need about ([\\d,]+) rounds.*", "$1").replace(",", "")))
        .isCloseTo(needed, within(0.1 * needed));
  }

  @Test
  void autoChoosesNegativeWeightsOnlyIfAsked() {
    Scenario barbell = Fixtures.reference("barbell-14");
    assertThat(Runs.result(barbell).getOvershoot()).isLessThan(1e-12);
    assertThat(Runs.result(barbell, "weights.nonnegative=false").getOvershoot()).isGreaterThan(1);
  }

  @ParameterizedTest
  @CsvSource({
    "1,0,false",
    "2,0,false",
    "3,0,false",
    "1,0,true",
    "2,0,true",
    "3,0,true",
    "1,0.3,false",
    "2,0.3,false",
    "3,0.3,false",
    "1,0.3,true",
    "2,0.3,true",
    "3,0.3,true"
  })
  void theKernelsGiveTheBitsOfTheProgramsOwnStep(int dimension, double loss, boolean glides) {
    // In four dimensions there is no kernel, and coordinates do not affect each other.
    Scenario still =
        Fixtures.with(
            Recipe.of("random", 90, 3, 1)
                .withDegree(dimension == 2 ? 70 : 2)
                .withDimension(4)
                .scenario(),
            "weights.method=equal",
            "links.loss=" + loss,
            "protocol.tolerance=0",
            "protocol.maxRounds=40");
    double[] end = {30, -20, 10, 5};
    IntFunction<Scenario> in =
        axes ->
            new Scenario(
                "some",
                still.agents().stream()
                    .map(
                        agent ->
                            new Agent(
                                agent.id(),
                                Arrays.copyOf(agent.state(), axes),
                                null,
                                glides && agent.id().equals("L1")
                                    ? List.of(new Move(35, Arrays.copyOf(end, axes), true))
                                    : List.of()))
                    .toList(),
                still.edges(),
                still.settings());

    Result expected = Runs.result(in.apply(4));
    Result result = Runs.result(in.apply(dimension), "shards=3");
    expected.getFollowers().replaceAll((id, state) -> state.subList(0, dimension));
    assertThat(result.getFollowers()).isEqualTo(expected.getFollowers());
    assertThat(result.getMessages()).isEqualTo(expected.getMessages());
  }
}
