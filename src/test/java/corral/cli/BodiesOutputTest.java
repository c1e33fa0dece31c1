package corral.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import corral.Fixtures;
import corral.SwarmRecords;
import corral.files.ResultFiles;
import corral.run.client.Recording;
import corral.run.output.Status;
import corral.scenario.Scenario;
import corral.scenario.ScenarioJson;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BodiesOutputTest {
  @ParameterizedTest
  @EnumSource(
      value = Status.class,
      names = {"UNSAFE", "STUCK"})
  void aRunThatIsUnsafeOrStuckFailsAndStillHasAllItsOutput(Status status, @TempDir Path dir)
      throws IOException {
    Recording run = new SwarmRecords(4).recording(status);
    ResultFiles.write(dir, run, null);
    StringWriter text = new StringWriter();
    Summary.print(run.ending(), null, null, new PrintWriter(text));

    assertThat(Exit.of(run.result())).isEqualTo(3);
    assertThat(text.toString())
        .contains(
            status.label() + " after 120 rounds",
            "peak speed 3.500",
            "least separation 1, between F0 and F1 in round 120");
    JsonNode result = ScenarioJson.tree(Files.readAllBytes(dir.resolve("result.json")));
    assertThat(result.get("followers")).hasSize(4);
    assertThat(result.get("bodies").toString().replace('"', '\''))
        .isEqualTo(
            "{'leastSeparation':{'distance':1.0,'first':'F0','second':'F1','round':120},"
                + "'leastLeaderDistance':null,'leastClearance':null,'peakSpeed':3.5,'peakAcceleration':0.25}");
    assertThat(run.ending().cells())
        .containsEntry("leastSeparation", 1.0)
        .containsEntry("peakSpeed", 3.5);
    List<String> rows = Files.readAllLines(dir.resolve("trajectories.csv"));
    assertThat(rows.get(0))
        .isEqualTo("round,id,x1,x2,velocity1,velocity2,estimate1,estimate2,time");
    assertThat(rows.get(1)).matches("0,F0,0.0,-2.0,-0.083\\d+,0.083\\d+,,,0.0");
    assertThat(rows.get(5)).endsWith(",-0.5,-0.5,0.1");
    assertThat(rows.get(13)).startsWith("3,").endsWith(",0.3");
  }

  @Test
  void theClearanceAndTheHullAreInTheFilesAndTheSummary(@TempDir Path dir) throws IOException {
    // The follower rests on a slot that the hull, a segment, holds until round 50.
    Recording run =
        Recording.of(
            Fixtures.parse(
                """
                {"bodies": {"maxSpeed": 1, "separation": 0.5, "solidLeaders": false}, "links": {"range": 50},
                 "world": {"bounds": {"min": [-9, -3], "max": [9, 9]}},
                 "agents": [{"id": "F1", "state": [1, 0], "offset": [1, 0]},
                            {"id": "L1", "role": "leader", "state": [-2, 0], "moves": [{"round": 50, "state": [-0.25, 0]}]},
                            {"id": "L2", "role": "leader", "state": [2, 0], "moves": [{"round": 50, "state": [0.25, 0]}]}]}"""));
    ResultFiles.write(dir, run, null);
    StringWriter text = new StringWriter();
    Summary.print(run.ending(), null, null, new PrintWriter(text));

    JsonNode result = ScenarioJson.tree(Files.readAllBytes(dir.resolve("result.json")));
    assertThat(result.get("outsideHull").asDouble()).isCloseTo(0.75, within(1e-6));
    assertThat(result.at("/bodies/leastClearance/distance").asDouble()).isCloseTo(3, within(1e-6));
    assertThat(run.ending().cells()).containsKeys("outsideHull", "leastClearance");
    assertThat(text.toString())
        .contains("least clearance 3, between F1 and bounds", "0.75 outside");
    List<String> rows = Files.readAllLines(dir.resolve("convergence.csv"));
    assertThat(rows.get(0)).endsWith(",outsideHull");
    assertThat(rows.get(50)).endsWith(",0.0");
    assertThat(rows.get(51)).containsPattern(",0.7(5|49)\\d*$");
  }

  @Test
  void aUnicycleHasItsHeading(@TempDir Path dir) throws IOException {
    Scenario scenario =
        Fixtures.parse(
            """
            {"bodies": {"maxSpeed": 1, "model": "unicycle", "maxTurnRate": 2, "solidLeaders": false},
             "links": {"range": 50}, "roundSeconds": 0.25,
             "agents": [{"id": "F1", "state": [0, 0], "heading": 0.5}, {"id": "L1", "role": "leader", "state": [0, 9]}]}""");
    ResultFiles.write(dir, Recording.of(scenario), null);

    List<String> rows = Files.readAllLines(dir.resolve("trajectories.csv"));
    assertThat(rows.get(0)).endsWith(",time,heading");
    assertThat(rows.get(1)).endsWith(",0.0,0.5");
    assertThat(rows.get(21)).matches("20,F1,.*,5.0,1.[56]\\d+");
  }
}
