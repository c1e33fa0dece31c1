package corral.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import corral.avro.SetPoint;
import corral.flink.TestJob;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
@Timeout(120)
class CommandsTest {
  record Outcome(int status, String out, String err) {}

  static Outcome corral(String line, Object... more) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] args =
        Stream.concat(Arrays.stream(line.split(" ")), Arrays.stream(more).map(Object::toString))
            .toArray(String[]::new);
    return new Outcome(
        Main.run(new PrintWriter(out, true), new PrintWriter(err, true), args),
        out.toString(),
        err.toString());
  }

  @Test
  void runWritesTheSameFilesOnBothEngines(@TempDir Path out) throws IOException {
    Outcome piped = corral("run examples/paper.json --out", out.resolve("flink"));
    assertThat(piped.status()).as(piped.err()).isZero();
    assertThat(piped.out()).contains("paper: converged", "(5, 4.5)", "admm: converged");
    assertThat(
            corral("run examples/paper.json --engine local --out", out.resolve("local")).status())
        .isZero();
    for (String file :
        List.of(
            "convergence.csv", "trajectories.csv", "leaders.csv", "residuals.csv", "weights.csv")) {
      assertThat(out.resolve("flink").resolve(file))
          .isNotEmptyFile()
          .hasSameBinaryContentAs(out.resolve("local").resolve(file));
    }
    assertThat(out.resolve("flink/report.html")).isNotEmptyFile();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "run examples/ring-diverges.json --engine local | 3 | innerRounds",
        "run examples/paper.json --engine local --set protocol.maxRounds=2 | 3 | round-limit",
        "run examples/paper-as-printed.json --engine local | 0 | norm 0.7086 and radius 0.5146",
        "run examples/circling.json --engine local | 0 | converged",
        "run examples/lossy-field.json --engine local | 0 | converged",
        "run examples/swarm.json --engine local | 0 | swarm: converged",
        "run examples/swarm.json --engine local --protocol flood | 0 | swarm: converged",
        "run examples/paper.json --engine local --set weights.maxIterations=2 | 0 | weights.maxIterations",
        "run missing.json | 2 | missing.json",
        "run examples/paper.json --weights best | 2 | 'best' is not known",
        "run examples/paper.json --set protocol.tolerence=1 | 2 | tolerance",
        "run examples/paper.json --engin local | 2 | --engine",
        "run examples/fleet.json | 2 | corral submit examples/fleet.json",
        "serve --metrics-port 70000 | 2 | choose another with --metrics-port",
        "serve --parallelism 0 | 2 | at least 1",
        "completion | 0 | --bootstrap-servers",
        "run --help | 0 | Examples:"
      })
  void theExitStatusAndTheMessageSayWhatHappened(String line, int status, String message) {
    Outcome outcome = corral(line);
    assertThat(outcome.status()).isEqualTo(status);
    assertThat(status == 2 ? outcome.err() : outcome.out())
        .contains(message)
        .doesNotContain("\tat ");
  }

  @Test
  void submitWaitsForItsOwnRunAndWatchReplaysIt() throws Exception {
    try (TestJob job = TestJob.start(1)) {
      String where =
          " --bootstrap-servers "
              + job.connection().bootstrapServers()
              + " --topic-prefix "
              + job.connection().prefix();
      assertThat(
              corral(
                      "submit examples/paper.json --weights equal --wait --set protocol.maxRounds=3"
                          + where)
                  .status())
          .isEqualTo(3);
      assertThat(corral("submit examples/paper.json --weights equal --wait" + where).out())
          .contains("converged after 10 rounds");

      Outcome watched = corral("watch paper --json" + where);
      assertThat(watched.status()).isZero();
      List<JsonNode> lines =
          new ObjectMapper()
              .readerFor(JsonNode.class)
              .<JsonNode>readValues(watched.out())
              .readAll();
      assertThat(
              lines.stream()
                  .collect(
                      Collectors.groupingBy(
                          line -> line.get("stream").asText(), Collectors.counting())))
          .isEqualTo(Map.of("convergence", 4L + 11, "weights", 2L, "results", 2L, "details", 4L));

      for (String id : List.of("paper", "paper/other")) {
        SetPoint point =
            new SetPoint(
                id, "r", "F1", 7L, 0.7, List.of(1.5, 2.0), List.of(0.0, 0.0), null, 0.6, false);
        job.input().send(id + "/F1", point);
      }
      job.input().flush();
      assertThat(corral("watch paper --set-points" + where).out().lines())
          .filteredOn(line -> line.contains("F1 to"))
          .containsExactly("paper: round 7: F1 to [1.5, 2]");

      assertThat(
              corral("submit examples/paper.json --weights equal --wait --set live=true" + where)
                  .out())
          .contains("settled at (5, 4.5)");
    }
  }

  @Test
  void theSummaryAndTheResultFileGiveTheFewestRoundsAndTheDigitsThatMatter(@TempDir Path out)
      throws IOException {
    Outcome slow =
        corral(
            "run src/test/resources/reference/ecef-path-100.json --engine local --weights equal --out",
            out);
    assertThat(slow.out())
        .contains(
            "(3783020.3115, 902015.353, 5038005.457)",
            "100 rounds possible; --weights funnel or --protocol flood");
    assertThat(out.resolve("result.json")).content().contains("\"leastRounds\": 100,");
    assertThat(corral("run examples/paper.json --engine local --weights funnel").out())
        .contains("fewest    3 rounds possible\n");
    corral("run examples/circling.json --engine local --out", out);
    assertThat(out.resolve("result.json")).content().contains("\"leastRounds\": null,");
  }
}
