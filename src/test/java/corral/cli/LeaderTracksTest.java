package corral.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import corral.Runs;
import corral.avro.Result;
import corral.scenario.Agent;
import corral.scenario.Lifetime;
import corral.scenario.Move;
import corral.scenario.Scenario;
import corral.scenario.Schedule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Leaders that follow recorded tracks. */
class LeaderTracksTest {
  private static final String FILES = "--leader-tracks=src/test/resources/tracks/";
  private static final String FIRST = "1.5,2,3 2=2.5,2,3 4=2.5,4,3";
  private static final String BOTH = "cf1: " + FIRST + "; cf2: 7,8,9 2=7,8,9 4=7,6,9";

  private Imports imports;

  @BeforeEach
  void useScratchFolder(@TempDir Path folder) {
    imports = new Imports(folder);
  }

  private static Imports.Printed generate(String kind, String... options) {
    Stream<String> given =
        Arrays.stream(options)
            .filter(Objects::nonNull)
            .flatMap(option -> Arrays.stream(option.split(" (?=--)")));
    return Imports.run(
        new GenerateCommand(), Stream.concat(Stream.of(kind), given).toArray(String[]::new));
  }

  private String tracks(String text) {
    return "--leader-tracks=" + imports.save(text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          tum.txt        |                | in s since 1970
          tum-bare.txt   |                | as the layout tum has them
          euroc.csv      |                | in ns since 1970
          skybrush.csv   |                | in msec as its header says
          skybrush.csv   | --time-unit=s  | made no use of --time-unit
          rostopic.csv   |                | in ns as the layout ros has them
          ros2-echo.csv  |                | column 1 and column 2
          ros-stamps.csv |                | and column 'header.stamp.nanosec'
          px4.csv        |                | in us as the layout px4 has them
          ardupilot.csv  |                | column 'PN', column 'PE', column 'PD'
          crazyflie.csv  |                | in ms as the layout crazyflie has them
          kitti.txt      | --frame-rate=5 | column 4, column 8, column 12
          """)
  void aRecordersFileGivesItsTrack(String file, String options, String note) {
    Imports.Printed printed = generate("ring", FILES + file, options);
    assertThat(printed.paths()).isEqualTo(file.replaceFirst("\\..*", ": ") + FIRST);
    assertThat(printed.notes()).contains(note);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          vicon-tracker.csv |               | frames at 5 a second as the file says
          vicon-nexus.csv   |               | --track-scale 0.001
          optitrack.csv     |               | 1 more set, in m
          qualisys.tsv      |               | left out 1 position
          qualisys-6d.tsv   |               | as the layout qualisys has them
          plotjuggler.csv   |               | as the layout plotjuggler has them
          markers.trc       | --time-unit=s | column 'Time'
          """)
  void eachObjectOfACaptureIsALeader(String file, String options, String note) {
    Imports.Printed printed = generate("ring", FILES + file, options);
    assertThat(printed.paths()).isEqualTo(BOTH);
    assertThat(printed.notes()).contains(note);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          t,x,y / 0,1.5,2 / 0.2,2.5,2 / 0.4,2.5,4                        | --time-unit=s
          y_m,x_m,time_ms / 2,1.5,0 / 2,2.5,200 / 4,2.5,400              |
          Zeit (s);X;Y / 0;1,5;2 / 0,2;2,5;2 / 0,4;2,5;4                 | --track-columns=time=1
          Zeit (s);X;Y / 0;1,5;2 / 0,2;2,5;2 / 0,4;2,5;4                 |
          time,x,y / s,m,m / 0,1.5,2 / 0.2,2.5,2 / 0.4,2.5,4             |
          time [s] x [m] y [m] / 0 1.5 2 / 0.2 2.5 2 / 0.4 2.5 4         |
          Flight 3 / ,seconds,vx,vy,px,py / 0,0,9,9,1.5,2 / 1,0.2,9,9,2.5,2 / 2,0.4,9,9,2.5,4 |
          "t" "x" "y" / "1" 0 1.5 2 / "2" 0.2 2.5 2 / "3" 0.4 2.5 4      | --time-unit=s
          0,1,2 / 0.0,1.5,2 / 0.2,2.5,2 / 0.4,2.5,4                      | --time-unit=s
          id,t,x,y / 1,0,1.5,2 / 2,200,2.5,2 / 3,400,2.5,4               | --time-unit=ms
          t,x,y / 0.4,2.5,4 / 0,1.5,2 / 0.2,2.5,2                        | --time-unit=s
          t,x,y / 0,1.5,2 / 0.2,2.4,2 / 0.2,2.5,2 / 0.3,NaN,NaN / 0.4,2.5,4 / 0.5,2.5 | --time-unit=s
          t,x,y / 0,1.5,2 / t,x,y / 0.2,2.5,2 / 0.4,2.5,4                | --time-unit=s
          `#t,x,y / 0,1.5,2 / #t,x,y / 0.2,2.5,2 / 0.4,2.5,4`            | --time-unit=s
          1700000000000 1.5 2 / 1700000000200 2.5 2 / 1700000000400 2.5 4 |
          1700000000000001 1.5 2 / 1700000000200001 2.5 2 / 1700000000400001 2.5 4 |
          1.7e+18 1.5 2 / 1.7000000002e+18 2.5 2 / 1.7000000004e+18 2.5 4 |
          when,east,north / 2024-03-31T01:59:59.9+01:00,1.5,2 / 2024-03-31T03:00:00.1+02:00,2.5,2 / 2024-03-31T01:00:00.3Z,2.5,4 |
          time x y / 2024-02-29 23:59:59.8 1.5 2 / 2024-03-01 00:00:00 2.5 2 / 2024-03-01 00:00:00.2 2.5 4 |
          date,time,lat,lon / 2024/03/01,10:00:00,2,1.5 / 2024/03/01,10:00:00.2,2,2.5 / 2024/03/01,10:00:00.4,4,2.5 |
          time,x,y / 10:00:00,1.5,2 / 10:00:00.2,2.5,2 / 10:00:00.4,2.5,4 |
          sep=; / #t_s;y;x / 0;2;1.5 / 0.2;2;2.5 / 0.4;4;2.5             |
          t_s,position[0],position[1] / 0,1.5,2 / 0.2,2.5,2 / 0.4,2.5,4  |
          x,y / 1.5,2 / 2.5,2 / 2.5,4                                    | --frame-rate=5
          a,b,c,d / 2,9,0,1.5 / 2,9,2,2.5 / 4,9,4,2.5                    | --track-columns=time=c,x=d,y=1 --frame-rate=10
          t_s,x_mm,y_mm,z_mm / 0,1500,2000,1 / 0.2,2500,2000,1 / 0.4,2500,4000,1 | --track-scale=0.001 --dimension=2
          """)
  void aTableGivesTheSameTrackHoweverItIsWritten(String text, String options) {
    assertThat(generate("ring", tracks(text), options).paths())
        .isEqualTo("file0: 1.5,2 2=2.5,2 4=2.5,4");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          10 1 0.5 0.5 5 0 / 12 1 1.5 0.5 5 0 / 12 2 5.5 5.5 0 5 / 14 2 5.5 6.5 0 5 | --frame-rate=10
          10.0 1.0 0.5 0.5 / 12.0 1.0 1.5 0.5 / 12.0 2.0 5.5 5.5 / 14.0 2.0 5.5 6.5 | --frame-rate=10
          `# framerate: 10 fps / # id frame x/m y/m / 1 10 0.5 0.5 / 1 12 1.5 0.5 / 2 12 5.5 5.5 / 2 14 5.5 6.5` |
          frame_id,label,track_id,x,y / 10,car,1,0.5,0.5 / 12,car,1,1.5,0.5 / 12,car,2,5.5,5.5 / 14,car,2,5.5,6.5 | --frame-rate=10
          round,id,x1,x2 / 0,1,0.5,0.5 / 2,1,1.5,0.5 / 2,2,5.5,5.5 / 4,2,5.5,6.5 | --frame-rate=10
          t [s],x1,y1,x2,y2 / 0,0.5,0.5,, / 0.2,1.5,0.5,5.5,5.5 / 0.4,,,5.5,6.5 |
          """)
  void severalAgentsKeepTheirOwnTimes(String text, String options) {
    assertThat(generate("ring", tracks(text), options).paths())
        .isEqualTo("1: 0.5,0.5 2=1.5,0.5; 2: 5.5,5.5 2=5.5,5.5 4=5.5,6.5");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0 1 2 / 1 1.5 2                                      | file0: 1,2 10=1.5,2
          t,id,x,y / 0,a,0,0 / 0,b,1,1 / 0,c,2,2               | a: 0,0; b: 1,1; c: 2,2
          """)
  void roundNumbersAreNotTakenForHeadersOrIds(String text, String paths) {
    assertThat(generate("ring", tracks(text), "--time-unit=s").paths()).isEqualTo(paths);
  }

  @Test
  void everyRoundIsOnTheRecordedPathAndNoneHasTwoMoves() {
    Random random = new Random(1);
    for (int trial = 0; trial < 20; trial++) {
      double pace = trial % 2 == 0 ? 0.03 : 2;
      double[] times =
          DoubleStream.iterate(0, time -> time + 0.001 + pace * random.nextDouble())
              .limit(40)
              .toArray();
      double[] places = random.doubles(times.length).toArray();
      String rows =
          IntStream.range(0, times.length)
              .mapToObj(at -> " / " + times[at] + "," + places[at] + ",7")
              .collect(Collectors.joining());
      Scenario scenario =
          generate("ring", tracks("t_s,x,y" + rows), "--set=roundSeconds=0.25").scenario();
      Agent leader = scenario.agents().get(20);
      List<Move> stops = new ArrayList<>(List.of(new Move(0, leader.state(), true)));
      stops.addAll(leader.moves());
      double[] rounds = stops.stream().mapToDouble(Move::round).toArray();
      double[] states = stops.stream().mapToDouble(move -> move.state()[0]).toArray();
      int last = (int) Math.ceil(times[times.length - 1] / 0.25);
      assertThat(leader.moves())
          .allMatch(Move::glide)
          .hasSizeLessThanOrEqualTo(Math.min(last, 2 * times.length));
      assertThat(states).startsWith(places[0]).endsWith(places[places.length - 1]);
      for (int round = 0; round <= last; round++) {
        assertThat(between(rounds, states, round))
            .isCloseTo(between(times, places, round * 0.25), within(1e-8));
      }
    }
  }

  private static double between(double[] times, double[] values, double time) {
    int next = (int) Arrays.stream(times).filter(earlier -> earlier <= time).count();
    return next == times.length
        ? values[next - 1]
        : values[next - 1]
            + (values[next] - values[next - 1])
                * (time - times[next - 1])
                / (times[next] - times[next - 1]);
  }

  @Test
  void aStraightStretchIsOneMoveAndRoundsThatAreNotRunHaveNone() {
    String line =
        tracks(
            "t_ms,x,y"
                + IntStream.rangeClosed(0, 5000)
                    .mapToObj(at -> " / " + 7 * at + "," + at + ",0")
                    .collect(Collectors.joining()));
    assertThat(generate("ring", line).paths()).isEqualTo("file0: 0,0 350=5000,0");
    Imports.Printed cut = generate("ring", line, "--set=protocol.maxRounds=70");
    assertThat(cut.paths()).isEqualTo("file0: 0,0 70=1000,0");
    assertThat(cut.notes()).contains("before the tracks end");
    assertThat(
            generate("ring", line, "--set=roundSeconds=1e-4")
                .scenario()
                .settings()
                .protocol()
                .maxRounds())
        .isEqualTo(450_000);
  }

  @Test
  void filesShareAClockUnlessTheyStartTogether(@TempDir Path show) throws IOException {
    Files.writeString(show.resolve("d10.csv"), "t_s,x,y\n1,0,0\n2,1,0\n");
    Files.writeString(show.resolve("d9.csv"), "t_ms,x,y,z\n1500,5,5,5\n2000,6,5,5\n");
    assertThat(generate("ring", "--leader-tracks=" + show).paths())
        .isEqualTo("d9: 5,5,5 5=5,5,5 10=6,5,5; d10: 0,0,0 10=1,0,0");
    assertThat(
            generate("ring", "--leader-tracks=" + show, "--tracks-start-together --track-ids=d9")
                .paths())
        .isEqualTo("d9: 5,5,5 5=6,5,5");
    String same = "t_s,id,x,y / 0,7,1,1";
    assertThat(generate("ring", tracks(same), tracks(same)).paths())
        .isEqualTo("file0-7: 1,1; file1-7: 1,1");
  }

  @Test
  void leadersCanTakePartOnlyWhileTheirTracksLast() {
    String relay = tracks("t_s,id,x,y / 0,a,0,0 / 1,a,2,0 / 2,b,8,0 / 3,b,6,0");
    assertThat(Runs.result(generate("ring", relay).scenario(), "protocol.method=flood").getTarget())
        .containsExactly(4.0, 0.0);
    Scenario scenario = generate("ring", relay, "--tracks-join-and-leave").scenario();
    assertThat(scenario.agents().subList(20, 22))
        .map(Agent::lifetime)
        .containsExactly(new Lifetime(1, 11, false), new Lifetime(20, Schedule.FOREVER, false));
    Result result = Runs.result(scenario, "protocol.method=flood");
    assertThat(result.getStatus()).isEqualTo("converged");
    assertThat(result.getTarget()).containsExactly(6.0, 0.0);
  }

  @Test
  void anImportedNetworksLeadersTakeTheTracks() {
    String network = "a b / b c / c a / cf2 a / cf1 b";
    String capture = FILES + "optitrack.csv";
    assertThat(imports.of(network, capture, "--leader-nodes=cf1,cf2").paths()).isEqualTo(BOTH);
    assertThat(imports.of(network, capture, "--undirected").paths())
        .isEqualTo(BOTH.replace("cf", "Lcf"));
    Imports.Printed table =
        imports.of("a b / b a", capture, "--leaders=" + imports.save("id,sendsTo / n,a / s,b"));
    assertThat(table.paths()).isEqualTo(BOTH.replace("cf1", "n").replace("cf2", "s"));
    assertThat(Runs.result(table.scenario()).getTarget()).containsExactly(4.75, 5.0, 6.0);
  }

  @Test
  void aSwarmFollowsATrackFarFromTheOriginSafely() {
    String rows =
        IntStream.rangeClosed(0, 300)
            .mapToObj(
                at ->
                    " / "
                        + at
                        + ","
                        + (5e5 + 12 * Math.sin(at / 100.0))
                        + ","
                        + (4e6 + 12 * Math.cos(at / 100.0)))
            .collect(Collectors.joining());
    Result result =
        Runs.result(
            generate(
                    "swarm",
                    tracks("frame,easting,northing" + rows),
                    "--frame-rate=30 --followers=12")
                .scenario());
    assertThat(result.getStatus()).isEqualTo("converged");
    assertThat(
            result.getFollowers().values().stream()
                .mapToDouble(place -> place.get(1))
                .average()
                .orElseThrow())
        .isCloseTo(4e6 + 12 * Math.cos(3), within(0.02));
  }
}
