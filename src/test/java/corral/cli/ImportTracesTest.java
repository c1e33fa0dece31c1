package corral.cli;

import static java.util.Objects.requireNonNull;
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

  private static String schedules(Imports.Printed printed) {
    return printed.scenario().edges().stream()
        .filter(edge -> edge.up() != null)
        .map(edge -> edge.from() + ">" + edge.to() + requireNonNull(edge.up()).toLists())
        .sorted()
        .collect(Collectors.joining(" "));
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
          1,2,2024-02-28 / 1,2,2024-02-29 / 2,1,2024-03-02                | 3    | 86400
          """)
  void aRowMakesItsEdgeUpInTheRoundThatHoldsItsTime(String text, String column, String length) {
    Imports.Printed printed =
        imports.of(text, "--time-column=" + column, "--round-length=" + length);
    assertThat(schedules(printed)).isEqualTo("1>2[[1, 2]] 2>1[[4, 4]]");
    assertThat(printed.scenario().settings().links().period()).isNull();
    assertThat(printed.notes()).contains("takes 4 rounds, and its edges stay down");
  }

  @Test
  void theOtherOptionsApplyToATrace() {
    String trace = "time,a,b,w / 0,x,y,0.5 / 20,y,x,0.5 / 60,z,x,1";
    assertThat(schedules(imports.of(trace, BY_TWENTY, "--undirected")))
        .isEqualTo("x>y[[1, 2]] x>z[[4, 4]] y>x[[1, 2]] z>x[[4, 4]]");
    assertThat(schedules(imports.of(trace, BY_TWENTY, "--leader-nodes=z --weight-column=w")))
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
          01/02/2024 a b                 | --time-column=1 --round-length=1    | a date such as
          0 a b / 2024-01-01 b a         | --time-column=1 --round-length=1    | line 1 is a number
          2024-01-01T10:00Z a b / 2024-01-01T10:00 b a | --time-column=1 --round-length=1 | without a time zone
          when,p,q / 0,a,b / 1,b,a       | --time-column=1 --round-length=1    | add --header
          1700000000 1 2 / 1700000020 2 1 | --time-column=3 --round-length=1    | looks like times; check --time-column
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
        .hasMessageContainingAll("looks like a contact trace", "--time-column 1 --round-length");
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
        .hasMessageContaining("looks like a contact trace");
    assertThat(imports.of(trace, "--from-column=2 --to-column=3").scenario().agents()).hasSize(33);
    assertThat(imports.of(trace, "--format=edges --undirected --largest-component").notes())
        .contains("from column 1 to column 2");
  }

  @Test
  void weightsThatLookLikeIdsMakeNoTrace() {
    Random random = new Random(2);
    String hubs = rows(900, row -> row / 300 + " " + (3 + row % 300) + " " + (3 + (row + 7) % 300));
    String ratings =
        rows(300, row -> (100 + row / 5) + " " + (1 + row % 5) + " " + random.nextInt(1, 6));
    String tree = rows(300, row -> (row + 2) + " " + (row + 2) / 2 + " " + random.nextInt(1, 150));
    String longIds =
        rows(150, row -> (900_000_000 + row / 3) + " " + (1 + row - row / 3) + " " + (2 + row % 4));
    for (String list : new String[] {hubs, ratings, tree, longIds}) {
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
    assertThat(schedules(printed)).isEmpty();
    assertThat(printed.notes()).contains("always up", "--time-column 3 --round-length");
  }
}
