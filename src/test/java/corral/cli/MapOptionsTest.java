package corral.cli;

import static org.assertj.core.api.Assertions.assertThat;

import corral.Fixtures;
import corral.files.map.Walls;
import corral.scenario.Agent;
import corral.scenario.Scenario;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MapOptionsTest {
  private static final String BODIES = " --set bodies.maxSpeed=1 --set bodies.separation=0.5";

  @TempDir private Path dir;
  private final StringWriter err = new StringWriter();

  /** A corridor round a closed room, which is from 3 to 9 across and from 3 to 6 up. */
  @BeforeEach
  void writeFiles() throws IOException {
    Files.writeString(
        dir.resolve("yard.map"),
        """
        type octile
        height 9
        width 12
        map
        ............
        ............
        ..@@@@@@@@..
        ..@......@..
        ..@......@..
        ..@......@..
        ..@@@@@@@@..
        ............
        ............
        """);
    Files.writeString(dir.resolve("links.csv"), "from,to\na,b\nb,c\nc,a\n");
    Files.writeString(dir.resolve("leaders.csv"), "id,x,y,sendsTo\nL,4,4,a\n");
  }

  private String corral(String line, int status) {
    StringWriter out = new StringWriter();
    String[] words = line.replace("DIR", dir.toString()).split(" ");
    assertThat(Main.run(new PrintWriter(out, true), new PrintWriter(err, true), words))
        .as(err.toString())
        .isEqualTo(status);
    return out.toString();
  }

  private static boolean inRoom(double[] place) {
    return place[0] > 2 && place[0] < 10 && place[1] > 2 && place[1] < 7;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "generate swarm --followers 25",
        "generate swarm --dimension 3 --leaders 12",
        "generate ring" + BODIES,
        "import DIR/links.csv" + BODIES
      })
  void drawnAgentsAndTheLeadersMeanAreClearOfWallsInOnePart(String command) {
    for (int seed = 0; seed < 4; seed++) {
      Scenario scenario = Fixtures.parse(corral(command + " --map DIR/yard.map --seed " + seed, 0));
      Walls walls = new Walls(scenario.settings().world());
      List<double[]> places = scenario.agents().stream().map(Agent::state).toList();
      for (double[] place : places) {
        assertThat(walls.room(place[0], place[1])).isGreaterThan(0.25);
        assertThat(inRoom(place)).isFalse();
        assertThat(places)
            .filteredOn(other -> Math.hypot(other[0] - place[0], other[1] - place[1]) < 0.7)
            .hasSize(1);
      }
      List<Agent> leaders =
          scenario.agents().stream().filter(agent -> agent.id().startsWith("L")).toList();
      double[] mean = new double[2];
      for (Agent leader : leaders) {
        mean[0] += leader.state()[0] / leaders.size();
        mean[1] += leader.state()[1] / leaders.size();
      }
      assertThat(inRoom(mean)).isFalse();
    }
  }

  @Test
  void aGivenPlaceStaysAndTheOthersAreDrawnInItsPart() {
    Scenario scenario =
        Fixtures.parse(
            corral(
                "import DIR/links.csv --leaders DIR/leaders.csv --map DIR/yard.map" + BODIES, 0));

    assertThat(scenario.agents()).map(Agent::state).hasSize(4).allMatch(MapOptionsTest::inRoom);
    assertThat(scenario.agents().get(3).state()).containsExactly(4, 4);
  }

  @Test
  void aSwarmThatTheUsualSpacingWouldNotHoldIsTightenedAndArrives() throws IOException {
    String swarm = "generate swarm --followers 40 --map DIR/yard.map --map-scale 0.75";
    String made = corral(swarm, 0);
    Files.writeString(dir.resolve("tight.json"), made);

    assertThat(Fixtures.parse(made).settings().formation().spacing()).isBetween(0.6, 0.99);
    corral("run DIR/tight.json --engine local", 0);
    corral(swarm + " --set formation.spacing=1", 2);
  }

  @Test
  void aSweepVariesTheScaleOfAMap() throws IOException {
    Path map = dir.resolve("yard.map");
    Files.writeString(map, Files.readString(map), StandardCharsets.UTF_16LE);
    assertThat(
            corral(
                "sweep --generate swarm --followers 6 --map DIR/yard.map --vary map-scale=0.2,1 --encoding UTF-16LE --engine local --out DIR/out",
                0))
        .containsPattern("(?m)^0.2 +0 of 1 .* 1 rejected")
        .containsPattern("(?m)^1 +1 of 1 ")
        .contains("no room for a body");
    assertThat(Files.readAllLines(dir.resolve("out/runs.csv")).get(0))
        .contains(",leastClearance,", ",outsideHull,");
  }

  @ParameterizedTest
  @CsvSource({
    "generate ring --map DIR/yard.map, is for bodies that have a size",
    "import DIR/links.csv --map DIR/yard.map, is for bodies that have a size",
    "generate swarm --map-scale 2, there is no --map",
    "generate swarm --map DIR/yard.map --map-scale 0, must be above 0",
    "generate swarm --map DIR/yard.pgm, the YAML file that names it",
    "generate swarm --map DIR/yard.map --followers 500, and not for 500",
    "generate swarm --map DIR/yard.map --leaders 500, no room for 500 leaders"
  })
  void aMistakeNamesItsCause(String line, String cause) {
    assertThat(corral(line, 2)).isEmpty();
    assertThat(err.toString()).contains(cause);
  }
}
