package corral.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import corral.registry.TestPlugins;
import corral.scenario.Scenario;
import corral.scenario.ScenarioJson;
import corral.scenario.generate.Recipe;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** That the terminal and the tables set no figure beside one that means something else. */
@Timeout(120)
class FairStudiesTest {
  @TempDir private Path dir;

  /** What a command prints, on either stream. */
  private static String corral(String line) {
    StringWriter out = new StringWriter();
    Main.run(new PrintWriter(out, true), new PrintWriter(out, true), line.split(" "));
    return out.toString();
  }

  private static JsonNode json(String line) {
    StringWriter out = new StringWriter();
    Main.run(new PrintWriter(out, true), new PrintWriter(Writer.nullWriter()), line.split(" "));
    return ScenarioJson.tree(out.toString().getBytes(UTF_8));
  }

  private String sweep(String line) {
    return corral("sweep --engine local --out " + dir.resolve("study") + " " + line);
  }

  private List<Map<String, String>> rows() throws IOException {
    try (CSVParser parser =
        CSVParser.parse(
            dir.resolve("study/runs.csv"), UTF_8, CSVFormat.RFC4180.builder().setHeader().get())) {
      return parser.stream().map(CSVRecord::toMap).toList();
    }
  }

  private Path file(String name, Scenario scenario) throws IOException {
    try (Writer out = Files.newBufferedWriter(dir.resolve(name))) {
      ScenarioJson.write(scenario, out);
    }
    return dir.resolve(name);
  }

  @Test
  void classicReachesTheToleranceOnlyIfItReachesTheMean() throws IOException {
    String printed = sweep("--generate ring --followers 5 --protocol classic --vary leaders=1,3");

    assertThat(rows().get(0).get("roundsToTolerance")).isEqualTo(rows().get(0).get("rounds"));
    assertThat(rows().get(0)).containsEntry("warnings", "");
    assertThat(rows().get(1))
        .containsEntry("status", "converged")
        .containsEntry("roundsToTolerance", "")
        .containsEntry("messagesToTolerance", "");
    assertThat(printed).contains("[1] classic does not aim at the leaders' mean");
    assertThat(corral("run examples/paper.json --protocol classic --engine local --json"))
        .contains("\"roundsToTolerance\": null");
  }

  @Test
  void aSweepWarnsOfWhatRunDoes() throws IOException {
    String settings =
        "examples/paper.json --protocol push-sum-paper --weights equal --set protocol.tolerance=1e-3";
    String printed = sweep(settings + " --seeds 2");

    String warning = rows().get(1).get("warnings");
    assertThat(warning).contains("stopped by its own rule", "above the tolerance");
    assertThat(corral("run --engine local " + settings)).contains(warning);
    assertThat(printed).containsPattern("2 of 2 .* \\[1]").contains("[1] " + warning);
  }

  @ParameterizedTest
  @CsvSource({"true, the agents' parameter stubborn", "false, protocol.options.step"})
  void aMethodThatDoesNotSeeThePluginsKeysIsNotRanked(boolean parameter, String key)
      throws IOException {
    Scenario scenario =
        parameter
            ? TestPlugins.withParameter(TestPlugins.relayed(), "stubborn", false)
            : TestPlugins.relayed("protocol.options.step=0.4");
    String compare =
        "compare " + file("a.json", scenario) + " --protocol push-sum --methods equal,flood";

    assertThat(corral(compare + ",test-relay"))
        .contains(
            "Fewest rounds to the tolerance: test-relay",
            "Not ranked: equal, flood, which ran without " + key)
        .containsPattern("(?m)^flood +converged, not ranked +- +- +\\d+ +\\S+ k?B +- ");
    assertThat(corral(compare)).contains("No method converged on this problem.");
    assertThat(json(compare + ",test-relay --json").findValuesAsText("ranked"))
        .containsExactly("false", "false", "true");
  }

  @Test
  void aWeightMethodsOptionLeavesTheProblemAsItIs() {
    assertThat(
            corral(
                "compare examples/paper.json --methods equal,test-lazy --set weights.options.scale=0.9"))
        .contains(
            "Fewest rounds to the tolerance: equal",
            "equal: warning: this run does not read weights.options.scale")
        .doesNotContain("ranked", "test-lazy: warning");
  }

  @Test
  void aSweepSaysWhichRowsNeverSawTheOptionThatItVaries() throws IOException {
    String printed =
        sweep(
            "--generate random --followers 8 --leaders 1 --vary protocol.method=flood,test-relay --vary protocol.options.step=0.3,0.6");

    assertThat(rows())
        .map(row -> row.get("reason").isEmpty())
        .containsExactly(false, false, true, true);
    assertThat(printed)
        .containsPattern("(?m)^flood +0.6 .*\\[1]$")
        .contains("[1] warning: flood does not read protocol.options.step");
  }

  @Test
  void eachSizeShowsTheMethodThatAutoTook() {
    assertThat(sweep("--generate star --vary followers=5,26 --vary links.loss=0,0.1"))
        .containsPattern("(?m)^5 +0 +admm +1 of 1")
        .containsPattern("(?m)^26 +0 +funnel +1 of 1")
        .containsPattern("(?m)^26 +0.1 +equal +1 of 1");
  }

  @Test
  void filesArePooledAsSeedsAreWithNoRunMadeAgain() throws IOException {
    StringBuilder files = new StringBuilder();
    for (int seed = 0; seed < 6; seed++) {
      files.append(" ").append(file(seed + ".json", Recipe.of("random", 9, 3, seed).scenario()));
    }
    String study = "--weights equal --vary protocol.maxRounds=4,900";
    String drawn =
        corral(
            "sweep --engine local --generate random --followers 9 --seeds 6 %s --out %s"
                .formatted(study, dir.resolve("drawn")));
    assertThat(sweep(study + files)).contains("with --pool");

    String pooled = sweep(study + " --pool" + files);

    assertThat(pooled)
        .contains("12 of 12 runs are already in")
        .containsPattern("(?m)^4 +0 of 6 .* 6 round-limit, error \\S+ \\(\\S+ to \\S+\\) \\[1]$")
        .containsPattern("\\[1] \\S+\\d.json, the worst of 6 runs: ");
    assertThat(drawn.lines().filter(line -> line.contains(" of 6  ")))
        .hasSize(2)
        .isSubsetOf(pooled.lines().toList());
  }

  @Test
  void filesThatAreJudgedDifferentlyAreNotPooled() {
    assertThat(sweep("--pool examples/paper.json examples/paper-as-printed.json"))
        .contains("--pool cannot sum up", "they differ in protocol.");
  }

  @Test
  void aNoteIsTheWorstRuns() throws IOException {
    String printed =
        sweep("--generate random --weights equal --set protocol.maxRounds=9 --seeds 8");

    Map<String, String> worst =
        rows().stream()
            .max(Comparator.comparingDouble(row -> Double.parseDouble(row.get("maxError"))))
            .orElseThrow();
    assertThat(worst.get("seed")).isNotEqualTo("0");
    assertThat(printed)
        .contains(
            "[1] seed " + worst.get("seed") + ", the worst of 8 runs: " + worst.get("reason"));
  }

  /** A run reports the time of the search that found its weights. */
  @ParameterizedTest
  @CsvSource({"admm", "central", "balance"})
  void runsThatShareANetworkAndWeightSettingsFindTheWeightsOnce(String method) throws IOException {
    String generate = "random --followers 8";
    sweep(
        "--generate %s --weights %s --vary weights.maxIterations=3,90 --vary protocol.tolerance=1e-3,1e-5,1e-7 --seeds 2 --parallelism 3"
            .formatted(generate, method));

    assertThat(
            rows().stream()
                .collect(
                    Collectors.groupingBy(
                        row -> row.get("weightsSeconds"),
                        Collectors.mapping(
                            row -> row.get("seed") + " " + row.get("weights.maxIterations"),
                            Collectors.toSet())))
                .values())
        .hasSize(4)
        .allMatch(sharing -> sharing.size() == 1);
    Path alone = file("alone.json", Recipe.of("random", 8, 3, 1).scenario());
    JsonNode result =
        json(
            "run %s --engine local --json --weights %s --set weights.maxIterations=90 --set protocol.tolerance=1e-7"
                .formatted(alone, method));
    assertThat(rows().get(11))
        .containsEntry("maxError", result.get("maxError").asText())
        .containsEntry("norm", result.at("/weights/norm").asText())
        .containsEntry("weightsMessages", result.at("/weights/messages").asText());
  }

  @Test
  void anUnknownKeyIsAnsweredWithAllTheKeysOfItsSection() throws IOException {
    Path misspelt =
        Files.writeString(
            dir.resolve("a.json"), "{\"id\": \"a\", \"bodies\": {\"colour\": 1}, \"agents\": []}");

    for (String line : List.of(misspelt.toString(), "examples/paper.json --set bodies.colour=1")) {
      assertThat(corral("check " + line))
          .contains("'clearance'", "'maxSpeed'", "'separation'", "'verticalSeparation'")
          .doesNotContain(" more", "loss");
    }
    assertThat(corral("check examples/paper.json --set colour=1"))
        .contains("'bodies'", "'weights'");
  }
}
