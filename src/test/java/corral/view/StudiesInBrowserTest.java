package corral.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import corral.cli.Commands;
import corral.registry.TestPlugins;
import corral.scenario.Scenario;
import corral.scenario.ScenarioJson;
import corral.scenario.generate.Recipe;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** That a sweep's and a comparison's pages, and their saved figures, say what the terminal does. */
@Tag("slow")
@Timeout(120)
class StudiesInBrowserTest {
  private static Chromium browser;
  @TempDir private Path dir;

  @BeforeAll
  static void start() throws Exception {
    assumeTrue(Chromium.installed().isPresent(), "no Chromium on the PATH");
    browser = new Chromium(Chromium.installed().orElseThrow());
  }

  @AfterEach
  void nothingWentWrong() {
    assertThat(browser.console()).isEmpty();
  }

  @AfterAll
  static void stop() throws InterruptedException {
    if (browser != null) {
      browser.close();
    }
  }

  private void open(String command, String line) throws Exception {
    Commands.succeed(List.of((command + " --out " + dir.resolve("out") + " " + line).split(" ")));
    browser.load(dir.resolve("out/" + command + ".html").toUri());
  }

  private static String saved(String figure) throws Exception {
    return String.join(" ", browser.savedTexts(figure));
  }

  private Path file(String name, Scenario scenario) throws IOException {
    try (Writer out = Files.newBufferedWriter(dir.resolve(name))) {
      ScenarioJson.write(scenario, out);
    }
    return dir.resolve(name);
  }

  @Test
  void aLineOverSizesBreaksWhereAutoTakesAnotherMethod() throws Exception {
    open("sweep", "--generate star --vary followers=4,8,30,60 --engine local");

    assertThat(browser.savedTexts("#sweep"))
        .contains("admm", "funnel")
        .doesNotContain("runs left out");
    assertThat(browser.read("#sweep", "Home")).matches("followers 4\nadmm: \\d+");
    assertThat(browser.read("#sweep", "End")).matches("followers 60\nfunnel: \\d+");
    assertThat(browser.savedTexts("#curves")).contains("followers 30: funnel");
    assertThat(browser.text("#table")).contains("8\tadmm\t");
  }

  @Test
  void runsThatStoppedShortOrMissedAnOptionAreMarkedAndExplained() throws Exception {
    open(
        "sweep",
        "--generate ring --followers 5 --leaders 2 --weights equal --set protocol.tolerance=1e-3 --seeds 2 --engine local"
            + " --vary protocol.method=push-sum,push-sum-paper,classic --vary protocol.options.step=null,0.5");
    browser.choose("figure", "rounds");
    browser.choose("across", "0");

    assertThat(browser.text("#outline"))
        .contains("In 5 combinations, runs that converged have a warning");
    assertThat(saved("#sweep"))
        .contains(
            "with a warning: see the note",
            "the worst of 2 runs: push-sum-paper stopped by its own rule",
            "classic does not aim at the leaders' mean",
            "push-sum does not read protocol.options.step");
    assertThat(browser.read("#sweep", "Home")).containsOnlyOnce("see the note");
  }

  /** Wilson's interval for 3 of 6 is from 18.8% to 81.2%, and for 6 of 6 from 61.0%. */
  @Test
  void pooledFilesHaveATrueIntervalAndShowTheErrorOfThoseThatFailed() throws Exception {
    StringBuilder files = new StringBuilder();
    for (int seed = 0; seed < 6; seed++) {
      Scenario scenario = Recipe.of(seed < 3 ? "complete" : "ring", 9, 3, seed).scenario();
      files.append(" ").append(file(seed + ".json", scenario));
    }
    open(
        "sweep", "--pool --weights equal --vary protocol.maxRounds=20,9000 --engine local" + files);
    assertThat(saved("#sweep")).contains("over 6 files");
    browser.choose("summary", "mean");
    browser.choose("figure", "percentConverged");

    assertThat(browser.read("#sweep", "Home")).contains("50 (18.8 to 81.2)");
    assertThat(browser.read("#sweep", "End")).contains("100 (61 to 100)");
    assertThat(saved("#sweep")).contains("95% confidence interval, by Wilson");
    assertThat(browser.text("#table"))
        .doesNotContain("±")
        .containsPattern("3 round-limit\\s+error \\d");
    assertThat(browser.text("#reasons")).contains(".json, the worst of 3 runs");
  }

  @Test
  void aMethodThatMissedAParameterIsNeverBold() throws Exception {
    Path scenario =
        file("a.json", TestPlugins.withParameter(TestPlugins.relayed(), "stubborn", false));
    open("compare", scenario + " --methods flood,test-relay");

    assertThat(
            browser
                .evaluate("document.querySelector('#protocols .best').closest('tr').innerText")
                .asText())
        .contains("test-relay");
    assertThat(saved("#error"))
        .contains("flood (not ranked)", "which ran without the agents' parameter stubborn");
  }
}
