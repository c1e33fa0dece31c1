package corral.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import corral.Amended;
import corral.Fixtures;
import corral.SwarmRecords;
import corral.files.ResultFiles;
import corral.run.client.Comparison;
import corral.run.client.Ending;
import corral.run.client.Recording;
import corral.run.output.Status;
import corral.scenario.Scenario;
import corral.scenario.ScenarioJson;
import corral.sweep.Axis;
import corral.sweep.Curve;
import corral.sweep.Grid;
import corral.sweep.Pooling;
import corral.sweep.Runner;
import corral.sweep.RunsFile;
import corral.sweep.Sweep;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The details of a run, in every place that shows them. */
class NamedFiguresTest {
  private static final String NAME = "=mass, <b>";
  private static final Scenario PAPER =
      Fixtures.with(Fixtures.reference("paper"), "weights.method=equal");

  @TempDir Path dir;

  @Test
  void filesHaveTheFiguresAndTheLeadersOfEveryReportedRound() throws IOException {
    Recording run = Amended.withFigure(PAPER, NAME);
    ResultFiles.write(dir, run, null);

    JsonNode result = ScenarioJson.tree(Files.readAllBytes(dir.resolve("result.json")));
    assertThat(result.at("/figures/" + NAME).asDouble()).isEqualTo(run.result().getRounds() + 0.5);
    assertThat(result.get("roundsToTolerance")).hasToString("7");
    assertThat(result.get("rmsError").isNull()).isTrue();
    List<String> rounds = Files.readAllLines(dir.resolve("convergence.csv"));
    assertThat(rounds.get(0)).endsWith("target2,\"figures.=mass, <b>\"");
    assertThat(rounds.get(1)).endsWith(",0.5");
    assertThat(Files.readAllLines(dir.resolve("leaders.csv")))
        .startsWith("round,id,x1,x2", "0,L1,5.0,1.0")
        .contains(run.result().getRounds() + ",L1,5.0,1.0")
        .hasSize(1 + 10 * run.rounds().size());
  }

  @Test
  void theTerminalNamesThem() {
    Recording run = Amended.withFigure(PAPER, NAME);
    StringWriter text = new StringWriter();
    Summary.print(run.ending(), null, null, new PrintWriter(text));
    CompareTable.print(
        new Comparison(List.of(new Comparison.Run("equal", run, 0, List.of())), List.of(), null),
        new PrintWriter(text));

    assertThat(text.toString())
        .contains("figures   " + NAME + " 10.5", "measures  roundsToTolerance 7")
        .containsPattern("roundsToTolerance +figures.=mass, <b>\\Requal +converged +7 +10.5")
        .doesNotContain("rmsError");
  }

  @Test
  void aSweepGainsColumnsAsItsRunsBringThemAndResumesWithThem() throws Exception {
    sweep(1, scenario -> Recording.of(scenario).ending());
    String plain = Files.readAllLines(dir.resolve(RunsFile.NAME)).get(1);
    sweep(2, scenario -> Amended.withFigure(scenario, NAME).ending());
    sweep(3, scenario -> Amended.withFigure(scenario, "heard").ending());

    List<String> lines = Files.readAllLines(dir.resolve(RunsFile.NAME));
    assertThat(lines).hasSize(4);
    assertThat(lines.get(0))
        .endsWith(
            ",reason,\"figures.=mass, <b>\",figures.heard,messagesToTolerance,peakError,rmsError,roundsToTolerance,warnings");
    assertThat(lines.get(1).split(",+")).isEqualTo(plain.split(",+"));
    assertThat(lines.get(2)).endsWith(",10.5,,,,,7,");
    assertThat(lines.get(3)).endsWith(",,10.5,,,,7,");
    assertThat(Files.readString(dir.resolve("sweep.html")))
        .contains("\"figures.heard\"")
        .doesNotContain(NAME);
  }

  @Test
  void aSweepKeepsARunThatWasUnsafeWithItsBodiesFigures() throws Exception {
    sweep(1, scenario -> new SwarmRecords(4).recording(Status.UNSAFE).ending());
    sweep(1, scenario -> Recording.of(scenario).ending());

    List<String> lines = Files.readAllLines(dir.resolve(RunsFile.NAME));
    assertThat(lines.get(0))
        .contains(
            "leastLeaderDistance,leastSeparation,messagesToTolerance,outsideHull,peakAcceleration,peakError,peakSpeed");
    assertThat(lines.get(1)).contains(",unsafe,120,").endsWith(",,1.0,,,0.25,,3.5,,,");
  }

  private void sweep(int seeds, Function<Scenario, Ending> engine) throws Exception {
    Grid grid = new Grid(PAPER, List.of(Axis.parse("links.loss=0")), seeds);
    try (RunsFile file = RunsFile.open(dir, grid)) {
      Sweep sweep = new Sweep(grid, file);
      sweep.check(progress -> {});
      sweep.run(new AtOnce(engine, new HashMap<>()), progress -> {});
      sweep.finish(new Pooling(grid, false), dir.resolve("sweep.html"));
    }
  }

  private record AtOnce(Function<Scenario, Ending> engine, Map<Integer, Runner.Ended> ended)
      implements Runner {
    @Override
    public boolean hasRoom() {
      return true;
    }

    @Override
    public void start(int run, Scenario scenario) {
      ended.put(run, new Ended(engine.apply(scenario), Curve.NONE));
    }

    @Override
    public Map<Integer, Ended> poll() {
      Map<Integer, Ended> news = Map.copyOf(ended);
      ended.clear();
      return news;
    }

    @Override
    public void close() {
      ended.clear();
    }
  }
}
