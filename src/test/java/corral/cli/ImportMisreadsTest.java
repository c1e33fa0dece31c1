package corral.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import corral.Runs;
import corral.scenario.Agent;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that are easy to misread: each comes out right, or is refused for its true cause. */
class ImportMisreadsTest {
  private static final String FILES = "src/test/resources/misread/";

  private Imports imports;

  @BeforeEach
  void useScratchFolder(@TempDir Path folder) {
    imports = new Imports(folder);
  }

  /** Follows a file in {@link #FILES}, or else the text itself. */
  private Imports.Printed follow(String kind, String fileOrText, String... options) {
    String path = fileOrText.contains(" / ") ? imports.save(fileOrText) : FILES + fileOrText;
    return Imports.run(
        new GenerateCommand(),
        Stream.concat(Stream.of(kind, "--leader-tracks=" + path), Stream.of(options))
            .toArray(String[]::new));
  }

  private static List<Agent> leaders(Imports.Printed printed) {
    return printed.scenario().agents().stream()
        .filter(agent -> "leader".equals(agent.role()))
        .toList();
  }

  private static double[] end(Agent leader) {
    return leader.moves().get(leader.moves().size() - 1).state();
  }

  @Test
  void minusOneInAMatrixIsNotTakenForAnEdge() {
    String file = FILES + "minus-one-matrix.txt";
    assertThatThrownBy(() -> imports.ofFile(file))
        .hasMessageContainingAll("--no-edge -1", "line 1: '-1', '4', '-1', '-1'");
    assertThat(imports.ofFile(file, "--no-edge=-1").edges())
        .isEqualTo(Imports.edges("1-2 2-3 3-4"));
    assertThat(imports.of("1 -1 0 / -1 2 -1 / 0 -1 1").edges()).isEqualTo(Imports.edges("1-2 2-3"));
  }

  @Test
  void aRoverWhoseNameBeginsWithRIsALeader() {
    Imports.Printed printed = follow("ring", "left-right.csv");
    assertThat(leaders(printed)).map(Agent::id).containsExactly("L_Rover", "R_Rover");
    assertThat(Runs.result(printed.scenario(), "protocol.method=flood").getTarget())
        .containsExactly(2.0, 0.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"R", "V", "P", "T", "Q", "W_Boat", "Marvel", "Delta", "Omega", "ann_2"})
  void noAgentIsDroppedForItsName(String name) {
    String text = "t_s,ann_x,ann_y,ann_v_x,ann_v_y,?_x,?_y,?_vx,?_vy / 0,1,2,7,7,3,4,7,7";
    assertThat(follow("ring", text.replace("?", name)).paths())
        .isEqualTo("ann: 1,2; " + name + ": 3,4");
  }

  @Test
  void namedWaypointsAreNotTakenForAgents() {
    assertThatThrownBy(() -> follow("ring", "named-waypoints.csv"))
        .hasMessageContaining("--track-columns id=none");
    assertThat(follow("ring", "named-waypoints.csv", "--track-columns=id=none").paths())
        .isEqualTo("named-waypoints: 0,0,2 100=8,0,3 250=8,6,3 400=0,6,2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ring", "swarm"})
  void px4sOriginsKeepItsDronesApart(String kind) {
    List<Agent> drones = leaders(follow(kind, "px4-two-origins"));
    assertThat(drones.get(0).state()).containsExactly(0, 0, 0);
    assertThat(drones.get(1).state()).containsExactly(new double[] {0, 99.55, 0}, within(0.01));
    assertThat(end(drones.get(1))[2]).isEqualTo(2);
  }

  @Test
  void anOriginThatMovesInFlightMovesNoDrone() {
    String text =
        "timestamp,ref_lat,ref_lon,ref_alt,x,y,z / 0,10,20,50,99.55,0,-2 / 1000000,10.0009,20,52,0,0,0";
    assertThat(end(leaders(follow("swarm", text)).get(0)))
        .containsExactly(new double[] {99.55, 0, -2}, within(0.01));
  }

  @Test
  void polynomialPiecesAreRefusedByName() {
    assertThatThrownBy(
            () -> follow("ring", "polynomial-pieces.csv", "--track-columns=time=1,x=2,y=10,z=18"))
        .hasMessageContaining("Crazyswarm's polynomial pieces");
  }

  @Test
  void ros2sOdometryIsRead() {
    assertThat(follow("ring", "ros2-odometry.csv").paths())
        .isEqualTo("ros2-odometry: 0,1,0 30=1.5,1,0");
  }

  /** At 45° north, a degree is 78,847 m of longitude and 111,132 m of latitude. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "t_s,lat,lon,alt / 0,45,8,400 / 60,45.001,8.001,410",
        "t_s,Longitude [deg],Latitude [deg],Altitude [ft] / 0,8,45,0 / 60,8.001,45.001,32.8084",
        "t_s,latitude,longitude,elevation / 0,45,179.9995,0 / 60,45.001,-179.9995,10",
        "time_boot_ms,lat,lon,alt / 0,0,0,0 / 1000,450000000,80000000,400000 / 61000,450010000,80010000,410000",
        "TimeUS,Lat,Lng,Alt / 0,450000000,80000000,40000 / 60000000,450010000,80010000,41000"
      })
  void degreesBecomeMetresForBodies(String text) {
    Agent leader = leaders(follow("swarm", text)).get(0);
    assertThat(leader.state()).containsExactly(0, 0, 0);
    assertThat(end(leader)).containsExactly(new double[] {78.85, 111.13, 10}, within(0.01));
  }

  @Test
  void degreesStayForAgentsWithoutBodiesUnlessAnOriginIsGiven() {
    String text = "t_s,id,lat,lon,alt / 0,L,45.001,8,410";
    Imports.Printed kept = follow("ring", text);
    assertThat(kept.paths()).isEqualTo("L: 8,45.001");
    assertThat(kept.notes()).contains("no use of column 'alt'");
    assertThat(follow("ring", text, "--origin=45,8,400").state("L"))
        .containsExactly(new double[] {0, 111.13, 10}, within(0.01));
    assertThat(follow("ring", text, "--set=bodies.maxSpeed=1").paths()).isEqualTo("L: 0,0,0");
  }

  @Test
  void aSpreadsheetsDaysAreNotTakenForSeconds() {
    String trace = "time,from,to / 45372.33333,a,b / 45372.75,b,a";
    String options = "--time-column=time --round-length=3600";
    assertThatThrownBy(() -> imports.of(trace, options)).hasMessageContaining("--time-unit d");
    assertThat(imports.of(trace, options, "--time-unit=d").schedules())
        .isEqualTo("a>b[[1, 1]] b>a[[11, 11]]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0 0 0 0.5 / 1 0.5 0.1 0.5 / 2 1.0 0.2 0.5                    | does not name its columns
          0s 1.5m 2m / 1s 2.5m 2m / 2 3.5 2 / 3 4.5 2 / 4 5.5 2        | line 1: the time in column 1 is '0s'
          t,x,y / 1st May,1,2 / 2nd May,2,2                            | line 2: the time in column 't' is '1st May'
          0,1,2 / 1,2,2 / t,x,y / 2,3,2                                | line 1 could be a title
          """)
  void rowsThatAreNotUnderstoodAreRefusedAndNotSkipped(String text, String cause) {
    assertThatThrownBy(() -> follow("ring", text, "--time-unit=s")).hasMessageContaining(cause);
  }

  @Test
  void coordinatesThatGoUnusedAreNamed() {
    String wide = "t_s,a,b,c,d,e,f,g,h,i,x,y,height,goal_x,goal_y / 0" + ",1".repeat(14);
    assertThat(follow("ring", wide).notes()).contains("'height'", "'goal_x'", "'goal_y'");
    String nodes = "graph { a [lon=1, lat=2, alt=3]; b [x=1]; a -- b }";
    assertThat(imports.of(nodes).notes()).contains("no use of some nodes' 'alt', 'x'");
  }
}
