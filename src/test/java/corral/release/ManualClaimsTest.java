package corral.release;

import static org.assertj.core.api.Assertions.assertThat;

import corral.Runs;
import corral.avro.Result;
import corral.scenario.generate.Churn;
import corral.scenario.generate.Recipe;
import corral.scenario.generate.Topology;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;

/** Holds the manual's tables against the product. */
class ManualClaimsTest {
  private static List<String> matches(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(match -> match.group(1)).toList();
  }

  @Test
  void theWeightsAdvisedForLossAndChangeReachTheExactMean() throws IOException {
    String page = Files.readString(Path.of("docs/choosing-weights.md"));
    List<String> advised = matches("\\| lossy, changing or both \\| `--weights (\\S+)`", page);
    Churn churn = new Churn(0.1, 0.1, 0.1, 20, 0.3, 10);

    assertThat(advised).hasSize(1);
    Result result =
        Runs.result(
            new Recipe(Topology.RANDOM, 20, 3, 1, null, 2, churn).scenario(),
            "weights.method=" + advised.get(0),
            "links.loss=0.3",
            "protocol.tolerance=1e-11");
    assertThat(result.getStatus()).isEqualTo("converged");
    assertThat(result.getMaxError()).isLessThan(1e-11);
  }

  @Test
  void theTableOfNoticesHasEveryKindThatARunGives() throws IOException {
    List<String> given = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Path.of("src/main/java/corral/run"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        matches("\\.give\\(\\s*(?:\"|Status\\.)([\\w-]+)", Files.readString(file))
            .forEach(kind -> given.add("`" + kind.toLowerCase(Locale.ROOT) + "`"));
      }
    }
    String table =
        StringUtils.substringBetween(
            Files.readString(Path.of("docs/topics.md")), "| `kind` | a live run says", "\n\n");

    assertThat(given).contains("`stuck`", "`unsafe`", "`split`");
    assertThat(String.join(" ", matches("(?m)^\\| ([^|]+) \\|", table))).contains(given);
  }
}
