package corral.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import corral.Fixtures;
import corral.avro.AgentResidual;
import corral.avro.Residuals;
import corral.run.client.Comparison;
import corral.run.client.FewestRounds;
import corral.run.client.Recording;
import corral.scenario.Agent;
import corral.scenario.Edge;
import corral.scenario.Move;
import corral.scenario.Network;
import corral.scenario.Scenario;
import corral.scenario.Settings;
import corral.scenario.WeightSettings;
import corral.scenario.generate.Recipe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks the files and the data in them. What a browser draws from that data is not tested. */
class PagesTest {
  @TempDir Path dir;

  @Test
  void aSmallRunIsInThePageWhole() throws IOException {
    JsonNode data = dataOf(report(paper("weights.method=equal")));

    assertThat(data.at("/figures/rounds").intValue()).isEqualTo(10);
    assertThat(data.at("/curve/errors")).hasSize(11);
    assertThat(data.at("/trajectories/followers")).hasSize(14);
    assertThat(data.at("/trajectories/followers/0/states/0")).hasToString("[4.7,12.2]");
    assertThat(data.at("/trajectories/followers/0/states/10/1").doubleValue())
        .isCloseTo(4.5, within(1e-6));
    assertThat(data.at("/trajectories/targets/0")).hasToString("[5.0,4.5]");
    assertThat(data.at("/setup/settings/weights.method").asText()).isEqualTo("equal");
    // F1 sends to twelve followers and keeps a share; F12 is not among them.
    assertThat(data.at("/heatMap/cells/1/0").doubleValue()).isCloseTo(1.0 / 13, within(1e-15));
    assertThat(data.at("/heatMap/cells/11/0").isNull()).isTrue();
  }

  @Test
  void thePageMayLoadNothing() throws IOException {
    assertThat(report(paper("weights.method=equal")))
        .contains("default-src 'none'")
        .doesNotContainPattern("\\ssrc=\"|href=\"(?!data:)|@import|\\{\\{\\w+}}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"</script><script>alert(1)", "</title><b>", "<!--<script>", "{{script}}$1\\"})
  void idsStayText(String id) throws IOException {
    String page = report(pair(id));

    assertThat(StringUtils.countMatches(page, '<'))
        .isEqualTo(StringUtils.countMatches(report(pair("plain")), '<'));
    assertThat(dataOf(page).at("/setup/id").asText()).isEqualTo(id);
    assertThat(dataOf(page).at("/trajectories/followers/0/id").asText()).isEqualTo(id);
  }

  @Test
  void aLeaderJumpsAndGlidesAsItDidInTheRun() {
    List<Move> moves =
        List.of(new Move(2, new double[] {10}, false), new Move(6, new double[] {2}, true));
    Scenario scenario =
        new Scenario(
            "moving",
            List.of(new Agent("L", new double[] {0}, null, moves), new Agent("F", 7)),
            List.of(new Edge("L", "F")),
            Settings.DEFAULTS);
    Trajectories paths = Trajectories.of(Network.of(scenario), 0, Recording.of(scenario));

    assertThat(paths.leaders().get(0).states())
        .map(state -> state[0])
        .startsWith(0.0, 0.0, 10.0, 8.0, 6.0, 4.0, 2.0);
    assertThat(paths.leaders().get(0).states()).containsExactlyElementsOf(paths.targets());
  }

  @ParameterizedTest
  @CsvSource({"4, 4, 11", "0, 14, 2"})
  void pathsUseTheFollowersThatRoundsCarry(int reportFollowers, int tracks, int frames) {
    Scenario scenario = paper("weights.method=equal", "reportFollowers=" + reportFollowers);
    Trajectories paths = Trajectories.of(Network.of(scenario), 0, Recording.of(scenario));

    assertThat(paths.followers()).hasSize(tracks);
    assertThat(paths.rounds()).hasSize(frames).startsWith(0).endsWith(10);
  }

  @Test
  void aRunWhoseWeightsDivergedShowsItsStartAndItsResiduals() throws IOException {
    Scenario scenario =
        Fixtures.with(
            Fixtures.reference("ring-12"),
            "weights.method=admm-paper",
            "weights.innerRounds=1",
            "weights.nodeWeight=0.06");
    JsonNode data = dataOf(report(scenario));

    assertThat(data.at("/figures/status").asText()).isEqualTo("diverged");
    assertThat(data.at("/trajectories/rounds")).hasToString("[0]");
    assertThat(data.at("/iterations/steps/0/residuals")).hasSize(12);
    assertThat(data.get("heatMap").isNull()).isTrue();
  }

  @Test
  void theDrawnNetworkHasExactlyTheScenariosEdges() {
    Scenario scenario = paper();
    Network network = Network.of(scenario);
    Neighbourhood drawn = Neighbourhood.of(network, new Frames(network, 0, new long[1]), null);

    assertThat(drawn.edges())
        .map(
            link ->
                new Edge(drawn.nodes().get(link.from()).id(), drawn.nodes().get(link.to()).id()))
        .containsExactlyInAnyOrderElementsOf(scenario.edges());
    assertThat(drawn.nodes()).filteredOn(Neighbourhood.Node::leader).hasSize(10);
  }

  @Test
  void groupsOfFollowersStillSendAllTheirMass() {
    Scenario scenario =
        Fixtures.with(Recipe.of("random", 401, 2, 1).scenario(), "weights.method=equal");
    HeatMap map = HeatMap.of(Network.of(scenario), Recording.of(scenario).result().getWeights());

    assertThat(map.groupSize()).isEqualTo(5);
    assertThat(map.labels()).hasSize(81);
    for (int group = 0; group < 81; group++) {
      int column = group;
      double sent =
          Stream.of(map.cells())
              .mapToDouble(row -> Objects.requireNonNullElse(row[column], 0.0))
              .sum();
      assertThat(sent).isCloseTo(1, within(1e-12));
    }
  }

  @Test
  void aRunPastEveryLimitIsSampledToUnderFiveMegabytes() throws IOException {
    Scenario scenario =
        Fixtures.with(
            bulky(),
            "weights.method=equal",
            "protocol.tolerance=0",
            "protocol.maxRounds=2100",
            "reportEvery=1");
    Recording run = Recording.of(scenario);
    double longest = -1.2345678901234567e-100;
    List<AgentResidual> agents =
        scenario.agents().stream()
            .map(agent -> new AgentResidual(agent.id(), longest, longest))
            .toList();
    List<Residuals> iterations =
        IntStream.rangeClosed(1, 5_000)
            .mapToObj(
                number -> new Residuals("", "", 0L, number, longest, longest, longest, agents))
            .toList();
    Path file = dir.resolve("report.html");
    ReportPage.write(
        file,
        scenario,
        Network.of(scenario),
        new Recording(run.ending(), run.rounds(), iterations, run.details()),
        FewestRounds.of(Network.of(scenario), scenario.settings()));

    JsonNode data = dataOf(Files.readString(file));
    assertThat(Files.size(file)).isLessThan(5_000_000);
    assertThat(data.at("/curve/reported").intValue()).isEqualTo(2101);
    assertThat(data.at("/curve/rounds")).hasSize(2000).last().hasToString("2100");
    assertThat(data.at("/trajectories/rounds")).last().hasToString("2100");
    assertThat(data.at("/trajectories/followers")).hasSize(300);
    assertThat(data.at("/iterations/steps/399/iteration").intValue()).isEqualTo(5_000);
  }

  @Test
  void theComparisonHasEachMethodsCurveAndFigures() throws IOException {
    List<Recording> runs =
        Stream.of("central", "equal")
            .map(method -> Recording.of(paper("weights.method=" + method)))
            .toList();
    Path file = dir.resolve("compare.html");
    ComparePage.write(
        file,
        paper(),
        new Comparison(
            runs.stream()
                .map(
                    run ->
                        new Comparison.Run(
                            run.result().getWeights().getMethod(), run, 0, List.of()))
                .toList(),
            List.of(),
            3));

    JsonNode shown = dataOf(Files.readString(file)).get("runs");
    assertThat(shown)
        .map(run -> run.at("/figures/weights/method").asText())
        .containsExactly("central", "equal");
    assertThat(shown)
        .map(run -> run.at("/curve/errors").size())
        .containsExactly(runs.get(0).rounds().size(), 11);
  }

  @Test
  void theComparisonHasTheFloorAndARowWithoutWeights() throws IOException {
    Path file = dir.resolve("compare.html");
    ComparePage.write(
        file,
        paper(),
        Comparison.of(paper(), List.of("funnel", "flood"), true, (name, row) -> {}, name -> {}));

    JsonNode data = dataOf(Files.readString(file));
    assertThat(data.at("/setup/leastRounds").intValue()).isEqualTo(3);
    assertThat(data.at("/runs/1/figures/rounds").intValue()).isEqualTo(3);
    assertThat(data.at("/runs/1/figures/weights").isNull()).isTrue();
    assertThat(data.at("/runs/0/bytes").longValue())
        .isPositive()
        .isLessThan(data.at("/runs/1/bytes").longValue());
  }

  @Test
  void theReportHasTheFloorAndCallsOrdinaryWeightsNoFunnel() throws IOException {
    JsonNode data = dataOf(report(paper("weights.method=equal")));

    assertThat(data.at("/setup/leastRounds").intValue()).isEqualTo(3);
    assertThat(data.at("/network/flows").isNull()).isTrue();
    assertThat(data.at("/heatMap/logarithmic")).hasToString("false");
  }

  @Test
  void aFunnelsZerosAreToldFromItsTricklesAndFromNoEdge() {
    Scenario scenario = Fixtures.with(Fixtures.reference("path-10"), "weights.method=funnel");
    HeatMap map = HeatMap.of(Network.of(scenario), Recording.of(scenario).result().getWeights());

    // On a path all nine edges towards the root are heavy, and all nine away from it trickle.
    List<Double> cells =
        Stream.of(map.cells()).flatMap(Stream::of).filter(Objects::nonNull).toList();
    assertThat(cells).filteredOn(weight -> weight > 0.9).hasSize(9 + 1);
    assertThat(cells).filteredOn(weight -> weight > 0 && weight < 1e-6).hasSize(9);
    assertThat(cells).filteredOn(weight -> weight == 0).hasSize(9).hasSize(map.zeros());
    assertThat(map.tiniest()).isPositive().isLessThan(1e-6).isIn(cells);
    assertThat(map.logarithmic()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"60, 63", "2000, 150"})
  void everyDrawnFollowerDrainsTowardsTheFunnelsRoot(int followers, int drawn) throws IOException {
    Scenario scenario =
        Fixtures.with(Recipe.of("radio", followers, 3, 1).scenario(), "weights.method=funnel");
    JsonNode network = dataOf(report(scenario)).get("network");
    Map<String, Double> weights = new HashMap<>();
    Recording.of(scenario)
        .result()
        .getWeights()
        .getEntries()
        .forEach(entry -> weights.put(entry.getFrom() + ">" + entry.getTo(), entry.getWeight()));
    IntFunction<String> id = node -> network.at("/nodes/" + node + "/id").asText();

    assertThat(network.get("nodes")).hasSize(drawn);
    assertThat(weights.get(id.apply(0) + ">" + id.apply(0))).isGreaterThan(0.99);
    List<Integer> draining = new ArrayList<>();
    for (int edge = 0; edge < network.get("edges").size(); edge++) {
      int from = network.at("/edges/" + edge + "/from").intValue();
      int to = network.at("/edges/" + edge + "/to").intValue();
      Double weight = weights.get(id.apply(from) + ">" + id.apply(to));
      if (weight != null) {
        assertThat(network.at("/flows/" + edge).asText())
            .isEqualTo(weight == 0 ? "UNUSED" : weight < 0.5 ? "TRICKLE" : "DRAIN");
        if (weight > 0.5) {
          assertThat(to).isLessThan(from);
          draining.add(from);
        }
      }
    }
    assertThat(draining)
        .containsExactlyInAnyOrderElementsOf(
            IntStream.range(1, drawn)
                .filter(node -> !network.at("/nodes/" + node + "/leader").booleanValue())
                .boxed()
                .toList());
  }

  @ParameterizedTest
  @CsvSource({"ecef-path-100, 3783020.3115, 1e-8", "tiny-values, 3e-9, 1e-23"})
  void theTargetKeepsItsDigits(String name, double first, double slack) throws IOException {
    JsonNode data =
        dataOf(report(Fixtures.with(Fixtures.reference(name), "weights.method=funnel")));

    assertThat(data.at("/figures/target/0").doubleValue()).isCloseTo(first, within(slack));
    assertThat(data.at("/trajectories/targets/0")).isEqualTo(data.at("/figures/target"));
  }

  @Test
  void aConvergedRunKeepsItsWarning() throws IOException {
    JsonNode figures =
        dataOf(report(paper("weights.method=admm", "weights.maxIterations=2"))).get("figures");

    assertThat(figures.get("status").asText()).isEqualTo("converged");
    assertThat(figures.get("reason").asText()).contains("weights.maxIterations");
  }

  private static Scenario paper(String... settings) {
    return Fixtures.with(Fixtures.reference("paper"), settings);
  }

  private static Scenario pair(String id) {
    return new Scenario(
        id,
        List.of(new Agent("L", 1), new Agent(id, 0)),
        List.of(new Edge("L", id)),
        Settings.DEFAULTS.with(WeightSettings.of("equal")));
  }

  /** Many agents with seven coordinates, whose ids and numbers are as long as they can be. */
  private static Scenario bulky() {
    Scenario plain = Recipe.of("random", 320, 210, 1).withDegree(20).withDimension(7).scenario();
    UnaryOperator<String> longId = id -> "<".repeat(120) + id + "<".repeat(120);
    return new Scenario(
        "bulky",
        plain.agents().stream()
            .map(
                agent ->
                    new Agent(
                        longId.apply(agent.id()),
                        Arrays.stream(agent.state()).map(x -> x * -1e-110).toArray()))
            .toList(),
        plain.edges().stream()
            .map(edge -> new Edge(longId.apply(edge.from()), longId.apply(edge.to())))
            .toList(),
        plain.settings());
  }

  private String report(Scenario scenario) throws IOException {
    return report(scenario, dir);
  }

  static String report(Scenario scenario, Path dir) throws IOException {
    Path file = dir.resolve("report.html");
    Network network = Network.of(scenario);
    ReportPage.write(
        file,
        scenario,
        network,
        Recording.of(scenario),
        FewestRounds.of(network, scenario.settings()));
    return Files.readString(file);
  }

  /** The page's data, ended where a browser would end it. */
  static JsonNode dataOf(String page) throws IOException {
    return new ObjectMapper()
        .readTree(StringUtils.substringBetween(page, "type=\"application/json\">", "</script"));
  }
}
