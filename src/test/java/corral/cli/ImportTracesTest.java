package corral.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import corral.Runs;
import corral.avro.Result;
import corral.scenario.BadInputException;
import corral.scenario.Scenario;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImportTracesTest {
  private static final String BY_TWENTY = "--time-column=1 --round-length=20";

  private Imports imports;

  @BeforeEach
  void useScratchFolder(@TempDir Path folder) {
    imports = new Imports(folder);
  }

  private static String rows(int count, IntFunction<String> row) {
    return IntStream.range(0, count).mapToObj(row).collect(Collectors.joining("\n"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          100 1 2 / 120 1 2 / 160 2 1                                     | 1    | 20
          160 2 1 / 139 1 2 / 100 1 2 / 119 1 2                           | 1    | 20
          100 1 2 5A 5B / 120 1 2 5A 5B / 160 2 1 5B 5A                   | 1    | 20
          t,i,j,class / 100,1,2,0 / 120,1,2,0 / 160,2,1,1                 | t    | 20
          t i j / 100 1 2 / 120 1 2 / 160 2 1                             | 1    | 20
          ,t,i,j / 0,100,1,2 / 1,120,1,2 / 2,160,2,1                      | t    | 20
          ,0,1,2 / 0,100,1,2 / 1,120,1,2 / 2,160,2,1                      | 2    | 20
          '# t i j / 100 1 2 / 120 1 2 / 160 2 1'                         | t    | 20
          1 2 0 / 1 2 1 / 2 1 3                                           | 3    | 1
          % asym positive / 1 2 1 0 / 1 2 1 1 / 2 1 0 2 / 2 1 1 3         | 4    | 1
          target,when,source / 2,-1,1 / 2,0,1 / 1,2,2                     | when | 1
          0 1 2 / 0.1 1 2 / 0.3 2 1                                       | 1    | 0.1
          0.5 1 2 / 0.6 1 2 / 0.7999999999999999 2 1                      | 1    | 0.1
          0,5;1;2 / 0,6;1;2 / 0,8;2;1                                     | 1    | 0.1
          1.700000000000000000e+09 1 2 / 1.700000000099999905e+09 1 2 / 1.700000000299999952e+09 2 1 | 1 | 0.1
          1700000000000000001 1 2 / 1700000000000000002 1 2 / 1700000000000000004 2 1 | 1 | 1
          time,a,b / 2024-02-29T23:59:40,1,2 / 2024-03-01T00:00:00,1,2 / 2024-03-01 00:00:40.5,2,1 | 1 | 20
          2024-03-31T01:59:40+01:00,1,2 / 2024-03-31T03:00+0200,1,2 / 2024-03-31T01:00:40Z,2,1 | 1 | 20
          2024-03-01 10:00:00 1 2 / 2024-03-01 10:00:20 1 2 / 2024-03-01 10:01:00 2 1 | 1 | 20
          20.03.2024 23:59:40,1,2 / 21.03.2024 0:00:00,1,2 / 21.03.2024 00:00:40,2,1 | 1 | 20
          3/20/2024 11:59:40 PM,1,2 / 3/21/2024 12:00 AM,1,2 / 3/21/2024 12:00:40 AM,2,1 | 1 | 20
          01/02/2024 10:00:00,1,2 / 01/02/2024 10:00:20,1,2 / 01/02/2024 10:01,2,1 | 1 | 20
          28 Feb 2024;1;2 / 29-FEB-2024;1;2 / March 2, 2024;2;1           | 1    | 86400
          1,2,2024-02-28 / 1,2,2024-02-29 / 2,1,2024-03-02                | 3    | 86400
          """)
  void aRowMakesItsEdgeUpInTheRoundThatHoldsItsTime(String text, String column, String length) {
    Imports.Printed printed =
        imports.of(text, "--time-column=" + column, "--round-length=" + length);
    assertThat(printed.schedules()).isEqualTo("1>2[[1, 2]] 2>1[[4, 4]]");
    assertThat(printed.scenario().settings().links().period()).isNull();
    assertThat(printed.notes()).contains("takes 4 rounds, and its edges stay down");
  }

  @Test
  void hagglesIntervalsCoverTheirStartsAndNotTheirEnds() {
    String options = "--time-column=3 --end-column=4 --round-length=20";
    assertThat(
            imports
                .ofFile("src/test/resources/from-tools/haggle-intervals.dat", options)
                .schedules())
        .isEqualTo("1>2[[1, 3], [10, 10]] 2>3[[2, 5]] 3>4[[5, 8]] 4>1[[8, 10]]");
  }

  @Test
  void theOneSimulatorsLinksGoUpAndDownBothWays() {
    assertThat(
            imports
                .ofFile(
                    "src/test/resources/from-tools/one-conn.txt",
                    "--time-column=1 --round-length=10")
                .schedules())
        .isEqualTo(
            "0>1[[1, 4]] 0>3[[8, 10]] 1>0[[1, 4]] 1>2[[2, 6]] 2>1[[2, 6]] 2>3[[6, 9]] 3>0[[8, 10]] 3>2[[6, 9]]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          a b 0 20 / b a 30 50                                           | --time-column=3 --end-column=4      | until that in column 4
          31 41 b a / 0 11 a b                                           | --time-column=1 --end-column=2      | from column 3
          a b 0 0 / a b 10 10 / b a 30 45                                | --time-column=3 --end-column=4      | takes 5 rounds
          a b 0 20 / a b 5 8 / b a 30 20e0                               | --time-column=3 --duration-column=4 | as long as
          i,j,start,end / a,b,0,20 / b,a,30,50                           | --time-column=start                 | until that in column 'end'
          end,start,id2,id1 / 20,0,b,a / 50,30,a,b                       | --time-column=start                                            | from column 'id1'
          start,end,node1,node2 / 0,20,a,b / 30,50,b,a                   | --time-column=start                 | from column 'node1'
          start,end,t_on,t_off / a,b,0,20 / b,a,30,50                    | --time-column=t_on                  | until that in column 't_off'
          u;v;onset;terminus / a;b;0,5;20,5 / b;a;30,5; / a;a;0,5;50     | --time-column=3                     | 1 contact with no end
          a b 2024-03-01 10:00:00 2024-03-01 10:00:20 / b a 2024-03-01 10:00:30 2024-03-01 10:00:50 | --time-column=3 --end-column=5      | takes 5
          a,b,10:00:00,10:00:20 / b,a,10:00:30,10:00:50                  | --time-column=3 --end-column=4      | takes 5
          0 a b up / 20 a b down / 30 b a up / 50 b a down               | --time-column=1                     | up or down as column 4
          50 b a DOWN / 30 b a UP / 20 a b DOWN / 10 a b UP / 10 a b DOWN / 0 a b UP | --time-column=1                     | takes 5
          time,type,from,to / 0,connect,a,b / 20,disconnect,a,b / 30,connect,b,a / 49,connect,b,a / 50,disconnect,b,a | --time-column=time                  | no use of 1 event
          0 a b 1 / 20 a b 0 / 30 b a 1 / 50 b a -1                      | --time-column=1 --event-column=4    | takes 5
          % asym dynamic / a b +1 0 / a b -1 20 / b a +1 30 / b a -1 50  | --time-column=4                     | takes 5
          """)
  void aContactLastsFromItsStartToItsEnd(String text, String options, String note) {
    Imports.Printed printed = imports.of(text, options, "--round-length=10");
    assertThat(printed.schedules()).isEqualTo("a>b[[1, 2]] b>a[[4, 5]]");
    assertThat(printed.notes()).contains(note);
  }

  @Test
  void aLogThatStartsAndEndsInTheMiddleOfContactsKeepsThem() {
    Imports.Printed printed =
        imports.of(
            "0.0 CONN p1 p2 up / 5 C M1 p1 p3 5000 / 20 CONN p3 p2 down / 30 CONN p2 p1 down / 45 CONN p1 p3 up",
            "--time-column=1 --round-length=10");
    assertThat(printed.schedules()).contains("p1>p2[[1, 3]]", "p2>p3[[1, 2]]", "p3>p1[[5, 5]]");
    assertThat(printed.notes())
        .contains(
            "1 event of messages", "1 link whose first event is a down", "1 contact with no end");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1 2 0 20 / 2 1 30 50                     | --time-column=3 --round-length=10 | --end-column
          t,a,b,duration / 0,1,2,20 / 30,2,1,5     | --time-column=t --round-length=10 | --duration-column
          from,to,start,end / a,b,0,20 / b,a,30,50 |                                   | --time-column 3
          """)
  void endsThatGoUnusedAreOffered(String text, String options, String note) {
    assertThat(imports.of(text, options).notes()).contains(note);
  }

  @Test
  void theOtherOptionsApplyToATrace() {
    String trace = "time,a,b,w / 0,x,y,0.5 / 20,y,x,0.5 / 60,z,x,1";
    assertThat(imports.of(trace, BY_TWENTY, "--undirected").schedules())
        .isEqualTo("x>y[[1, 2]] x>z[[4, 4]] y>x[[1, 2]] z>x[[4, 4]]");
    assertThat(imports.of(trace, BY_TWENTY, "--leader-nodes=z --weight-column=w").schedules())
        .isEqualTo("x>y[[1, 1]] y>x[[2, 2]] z>x[[4, 4]]");
    assertThat(imports.of(trace, BY_TWENTY, "--undirected --delivery-column=w").notes())
        .contains("--set protocol.method=flood");
  }

  @Test
  void newsWaitsForTheNextPassOfATraceThatRepeats() {
    String trace = "0 b c / 20 a b / 80 a b";
    String leaders = "--leaders=" + imports.save("id,x,sendsTo / L,2,a / M,6,c");
    Scenario repeating = imports.of(trace, BY_TWENTY, "--undirected --repeat", leaders).scenario();
    assertThat(repeating.settings().links().period()).isEqualTo(5);
    // M's state reaches c in round 1, b in round 6 and a in round 7.
    assertThat(Runs.result(repeating, "protocol.method=flood").getRounds()).isEqualTo(7);
    assertThat(Runs.distance(Runs.result(repeating).getFollowers(), 4)).isLessThanOrEqualTo(1e-6);
    Result once = Runs.result(imports.of(trace, BY_TWENTY, "--undirected", leaders).scenario());
    assertThat(once.getStatus()).isNotEqualTo("converged");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --seed=0                    | 200001   | raised protocol.maxRounds to 200,001
          --repeat                    | 20000100 | for 100 passes
          --set=protocol.maxRounds=50 | 50       | ends the run before the trace ends
          """)
  void aLongTraceGetsRoomToRun(String option, int limit, String note) {
    Imports.Printed printed = imports.of("0 a b / 4000000 b a", BY_TWENTY, option);
    assertThat(printed.scenario().settings().protocol().maxRounds()).isEqualTo(limit);
    assertThat(printed.notes()).contains(note);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0 a b / 1 b a                  | --time-column=1                     | go together
          0 a b / 1 b a                  | --round-length=1                    | go together
          0 a b / 1 b a                  | --repeat                            | --repeat is for a contact trace
          0 a b / 1 b a                  | --time-column=1 --round-length=0    | must be a positive number
          0 a b / 1 b a                  | --time-column=1 --round-length=20s  | but is '20s'
          0 a b / 1 b a                  | --time-column=1 --round-length=1e-7 | too many rounds
          0 a b / 1 b a                  | --time-column=4 --round-length=1    | line 1: the time in column 4 is empty
          0 a b / 1 b a                  | --time-column=1 --round-length=1 --radius=1 | leave out --radius
          0 a b / noon b a               | --time-column=1 --round-length=1    | line 2: the time in column 1 is 'noon'
          0 a b / 1e-999999999 b a       | --time-column=1 --round-length=1    | line 2: the time
          2023-02-29 a b                 | --time-column=1 --round-length=1    | line 1: the time
          0 a b / 2024-01-01 b a         | --time-column=1 --round-length=1    | line 1 is a number
          2024-01-01T10:00Z a b / 2024-01-01T10:00 b a | --time-column=1 --round-length=1 | without a time zone
          t,from,to / 0,1,2 / 1,2,1      | --time-column=2 --round-length=1    | both the times and an end
          time,from,to / 0,1,2 / 1,2,1   | --time-column=tim --round-length=1  | did you mean 'time'?
          digraph { a -> b -> a }        | --time-column=1 --round-length=1    | this is DOT
          """)
  void aMistakeIsNamed(String text, String options, String cause) {
    assertThatThrownBy(() -> imports.of(text, options))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1700000000 1 2 / 1700000020 2 3 / 1700000020 1 3 / 1700000060 1 2",
        "20 1 2 5A 5B / 40 2 3 5B 5A / 40 1 3 5A 5A",
        "0.5 1 2 / 1.5 2 3 / 2.5 1 3 / 3.5 1 2",
        "t,i,j / 0,1,2 / 1,3,4 / 2,1,3 / 2,2,4",
        "time,who,whom / 5,a,b / 7,b,c",
        "2024-03-01T10:00:00,a,b / 2024-03-01T10:00:20,b,c",
        "2024-03-01 10:00:00 a b / 2024-03-01 10:00:20 b c"
      })
  void aTraceWithoutItsOptionsIsRecognised(String text) {
    assertThatThrownBy(() -> imports.of(text, "--undirected"))
        .hasMessageContainingAll("read a contact trace", "--time-column 1 --round-length");
  }

  @Test
  void smallTimesAreRecognisedFromTheWholeFile() {
    Random random = new Random(1);
    String trace =
        rows(
            500,
            row -> {
              int one = random.nextInt(30);
              int other = (one + 1 + random.nextInt(29)) % 30;
              return 20 * random.nextInt(100) + " " + one + " " + other;
            });
    assertThatThrownBy(() -> imports.of(trace, "--undirected"))
        .hasMessageContaining("read a contact trace");
    assertThat(imports.of(trace, "--from-column=2 --to-column=3").scenario().agents()).hasSize(33);
    assertThat(imports.of(trace, "--format=edges --undirected --largest-component").notes())
        .contains("from column 1 to column 2");
  }

  @Test
  void weightsThatLookLikeIdsMakeNoTrace() {
    Random random = new Random(2);

    String ratings =
        rows(300, row -> (100 + row / 5) + " " + (1 + row % 5) + " " + random.nextInt(1, 6));
    String tree = rows(300, row -> (row + 2) + " " + (row + 2) / 2 + " " + random.nextInt(1, 150));

    for (String list : new String[] {ratings, tree}) {
      assertThat(imports.of(list, "--undirected").notes()).contains("from column 1 to column 2");
    }
  }

  @Test
  void timesBesideTheEndsAreOfferedButNotNeeded() {
    String snap =
        rows(
            30,
            row -> String.format(Locale.ROOT, "%d %d 17000000%02d", row % 3, (row + 1) % 3, row));
    Imports.Printed printed = imports.of(snap);
    assertThat(printed.edges()).containsExactly("0>1", "1>2", "2>0");
    assertThat(printed.schedules()).isEmpty();
    assertThat(printed.notes()).contains("always up", "--time-column 3 --round-length");
  }
}
