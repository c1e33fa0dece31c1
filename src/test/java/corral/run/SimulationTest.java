package corral.run;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import corral.Fixtures;
import corral.Runs;
import corral.avro.Convergence;
import corral.avro.Rejected;
import corral.avro.Result;
import corral.kafka.PlainJson;
import corral.protocol.ChangingNetworks;
import corral.registry.TestPlugins;
import corral.run.client.Recording;
import corral.run.engine.LocalEngine;
import corral.run.input.Input;
import corral.run.output.Status;
import corral.scenario.Agent;
import corral.scenario.Edge;
import corral.scenario.Move;
import corral.scenario.Scenario;
import corral.scenario.generate.Recipe;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
@Timeout(120)
class SimulationTest {
  private static final Scenario PAPER =
      Fixtures.with(Fixtures.reference("paper"), "weights.method=equal", "shards=3");
  private static final List<Scenario> MIXED =
      List.of(
          PAPER,
          Runs.named("admm", Fixtures.with(Fixtures.reference("boyd-8"), "shards=3")),
          Runs.named(
              "admm-paper",
              Fixtures.with(
                  PAPER,
                  "weights.method=admm-paper",
                  "weights.innerRounds=3",
                  "weights.maxIterations=6")),
          Runs.named(
              "lossy",
              Fixtures.with(
                  PAPER, "links.loss=0.3", "links.maxDelay=2", "shards=2", "reportFollowers=4")),
          Runs.named(
              "classic",
              Fixtures.with(
                  PAPER,
                  "protocol.method=classic",
                  "protocol.maxRounds=50",
                  "shards=4",
                  "reportFollowers=5")),
          Runs.named(
              "plug-in",
              TestPlugins.relayed(
                  "links.loss=0.2", "links.maxDelay=1", "shards=3", "protocol.maxRounds=40")),
          Runs.named(
              "funnel",
              Fixtures.with(Fixtures.reference("radio-30"), "weights.method=funnel", "shards=3")),
          Runs.named(
              "changing",
              Fixtures.with(ChangingNetworks.random(3, true), "shards=3", "reportFollowers=4")),
          Runs.named(
              "flood",
              Fixtures.with(
                  ChangingNetworks.random(4, true),
                  "shards=4",
                  "protocol.method=flood",
                  "links.loss=0.3",
                  "links.maxDelay=2")),
          Runs.named("plug-in-weights", Fixtures.with(PAPER, "weights.method=test-lazy")),
          Runs.named(
              "moving",
              Runs.moving(PAPER, leader -> List.of(new Move(40, new double[] {1, 2}, true)))));

  static IntStream seeds() {
    return IntStream.range(0, 25);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void reorderedAndRepeatedMailAndCrashesChangeNoBitAndLeaveNoState(int seed) {
    Simulation cluster = new Simulation(seed);
    MIXED.forEach(cluster::submit);
    cluster.run(seed % 5 * 3);
    for (Scenario scenario : MIXED) {
      assertThat(Runs.transcript(cluster.recording(scenario.id())))
          .isEqualTo(Runs.expected(scenario));
    }
    cluster.pass(Duration.ofSeconds(3));
    cluster.pass(Duration.ofSeconds(9));
    assertThat(cluster.keys()).isZero();
  }

  /** At this size primal steps are begun on other threads, and a crash loses them. */
  @Test
  void admmsWorkAheadChangesNoBit() {
    Scenario large =
        Fixtures.with(
            Fixtures.reference("radio-30"),
            "weights.method=admm",
            "weights.maxIterations=25",
            "protocol.maxRounds=5",
            "shards=3");
    Simulation cluster = new Simulation(1);
    cluster.submit(large);
    cluster.run(4);

    assertThat(Runs.transcript(cluster.recording(large.id()))).isEqualTo(Runs.expected(large));
  }

  /** At this size bodies move on several threads, and are inspected a round behind. */
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aLargeSwarmsThreadsChangeNoBit(int shards) {
    Scenario large =
        Fixtures.with(
            Recipe.of("swarm", 2_400, 3, 1).scenario(),
            "protocol.maxRounds=45",
            "reportFollowers=40",
            "shards=" + shards);
    Simulation cluster = new Simulation(shards);
    cluster.submit(large);
    cluster.run(4);

    assertThat(Runs.transcript(cluster.recording(large.id()))).isEqualTo(Runs.expected(large));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aLiveRunSettlesOnItsLeadersLastStatesWhateverCrashes(int seed) {
    Simulation cluster = new Simulation(seed);
    Random random = new Random(seed);
    cluster.submit(
        Fixtures.with(
            PAPER, "live=true", "shards=" + (1 + seed % 3), "links.loss=" + seed % 2 * 0.2));
    Map<String, double[]> leaders = new HashMap<>();
    PAPER.agents().stream()
        .filter(agent -> agent.id().startsWith("L"))
        .forEach(agent -> leaders.put(agent.id(), agent.state()));
    for (int update = 0; update < 40; update++) {
      String id = "L" + (2 + random.nextInt(14));
      boolean leave = random.nextInt(4) == 0;
      double[] state = random.doubles(2, -50, 50).toArray();
      leaders.compute(id, (key, old) -> leave ? null : state);
      cluster.write(
          origin ->
              new Input.Member(
                  origin,
                  "paper",
                  "",
                  new Input.Node(
                      new Agent(id, state),
                      List.of("F3", "F9"),
                      new double[0],
                      new double[0],
                      leave)));
      IntStream.range(0, random.nextInt(400)).forEach(step -> cluster.step());
      switch (random.nextInt(6)) {
        case 0 -> cluster.crash();
        case 1, 2 -> cluster.checkpoint();
        default -> {}
      }
    }
    cluster.run(2);

    Convergence last =
        cluster.published(Convergence.class).get(cluster.published(Convergence.class).size() - 1);
    double[] mean =
        IntStream.range(0, 2)
            .mapToDouble(
                axis ->
                    leaders.values().stream()
                        .mapToDouble(state -> state[axis])
                        .average()
                        .orElseThrow())
            .toArray();
    assertThat(last.getSettled()).isTrue();
    assertThat(Runs.distance(last.getFollowers(), mean)).isLessThanOrEqualTo(1e-6);
    assertThat(cluster.published(Rejected.class)).isEmpty();
    assertThat(cluster.published(Result.class)).isEmpty();
  }

  @Test
  void aBurstWaitsItsTurn() {
    Simulation cluster = new Simulation(1, 2);
    IntStream.range(0, 20).forEach(number -> cluster.submit(Runs.named("s" + number, PAPER)));
    while (cluster.step()) {
      assertThat(cluster.running()).isLessThanOrEqualTo(2);
    }
    assertThat(cluster.published(Result.class)).hasSize(20).allMatch(Status.CONVERGED::is);
  }

  @Test
  void aScenarioTooLargeForAWorkerIsRefusedAtOnce() {
    Simulation cluster = new Simulation(1);
    cluster.submit(
        Fixtures.with(Recipe.of("random", 5_000, 1, 1).scenario(), "links.maxDelay=1000"));
    cluster.run(0);
    assertThat(cluster.published(Result.class))
        .singleElement()
        .extracting(Result::getReason)
        .asString()
        .contains("larger heap");
  }

  @Test
  void aLargeRunsRecordsComeInPartsBelowABrokersLimit() {
    Scenario scenario =
        Fixtures.with(
            Recipe.of("exponential", 6_000, 3, 1).withDimension(8).scenario(),
            "protocol.maxRounds=3");
    List<SpecificRecord> records = new ArrayList<>();
    LocalEngine.run(scenario, records::add);
    assertThat(records).allMatch(record -> PlainJson.bytes(record).length < 900_000);
    assertThat(((Result) records.get(records.size() - 1)).getFollowers()).isNull();

    Recording recording = Recording.of(scenario);
    assertThat(recording.rounds())
        .extracting(round -> round.getFollowers().size())
        .containsExactly(1_000, 1_000, 1_000, 6_000);
    assertThat(
            recording.result().getWeights().getEntries().stream()
                .filter(entry -> !entry.getFrom().equals(entry.getTo()))
                .map(entry -> new Edge(entry.getFrom(), entry.getTo()))
                .collect(Collectors.toSet()))
        .isEqualTo(
            scenario.edges().stream()
                .filter(edge -> edge.from().startsWith("F"))
                .collect(Collectors.toSet()));
  }

  @Test
  void aCrashRightAfterACheckpointAtAnyStepLosesNoMail() {
    Simulation cluster = new Simulation(3);
    cluster.submit(PAPER);
    for (int step = 0; step < 400; step++) {
      cluster.step();
      Simulation restored = new Simulation(step);
      restored.restore(cluster.image());
      restored.run(0);
      assertThat(cluster.published(Result.class).size() + restored.published(Result.class).size())
          .isOne();
    }
  }

  @Test
  void aRunWhosePluginHasGoneSinceTheCheckpointEndsAloneAndLeavesNoState() {
    Simulation before = new Simulation(1);
    before.submit(TestPlugins.relayed("shards=2", "protocol.tolerance=0"));
    IntStream.range(0, 300).forEach(step -> before.step());
    Simulation.Image image = before.image();
    assertThat(image.agents()).isNotEmpty();
    List<byte[]> renamed =
        image.actors().stream()
            .map(
                bytes ->
                    new String(bytes, ISO_8859_1)
                        .replace("test-relay", "test-gone!")
                        .getBytes(ISO_8859_1))
            .toList();
    Simulation after = new Simulation(2);
    after.restore(
        new Simulation.Image(
            renamed, image.agents(), image.inputs(), image.read(), image.log(), image.delivered()));
    after.submit(PAPER);
    after.run(0);
    assertThat(after.recording("paper").result().getStatus()).isEqualTo("converged");
    assertThat(after.published(Rejected.class))
        .singleElement()
        .extracting(Rejected::getReason)
        .asString()
        .contains("'test-gone!' is not known");
    after.pass(Duration.ofSeconds(9));
    assertThat(after.keys()).isZero();
  }
}
