package corral.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import corral.cli.Commands;
import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The report, the comparison and the sweep as a reader meets them. Skipped where there is no
 * Chromium.
 */
@Tag("slow")
@Timeout(120)
class PagesInBrowserTest {
  @TempDir static Path dir;
  private static Chromium browser;

  @BeforeAll
  static void start() throws Exception {
    assumeTrue(Chromium.installed().isPresent(), "no Chromium on the PATH");
    browser = new Chromium(Chromium.installed().orElseThrow());
    write("flood", "run examples/paper.json --protocol flood --set live=true --engine local");
    write("printed", "run examples/paper-as-printed.json --engine local");
    write("swarm", "run examples/swarm.json --engine local");
    write(
        "compared",
        "compare examples/paper.json --methods admm,given,equal --set weights.maxIterations=5");
    write(
        "ring",
        "sweep examples/ring-diverges.json --vary weights.innerRounds=5,100 --engine local");
    write(
        "study",
        "sweep examples/paper.json --vary weights.method=equal,<b>none --vary links.loss=0.1,0.3"
            + " --vary protocol.maxRounds=1000,28 --seeds 21 --engine local");
  }

  private static void write(String name, String command) {

    List<String> words = new ArrayList<>(List.of(command.split(" ")));
    words.addAll(List.of("--out", dir.resolve(name).toString()));
    Commands.succeed(words);
  }

  @AfterEach
  void nothingWentWrong() throws Exception {
    browser.emulate(1400, "screen", "light");
    assertThat(browser.console()).isEmpty();
  }

  @AfterAll
  static void stop() throws InterruptedException {
    if (browser != null) {
      browser.close();
    }
  }

  private static void open(String page) throws Exception {
    browser.load(dir.resolve(page).toUri());
  }

  private static void choose(String name, String value) throws Exception {
    browser.evaluate(
        """
        Object.assign(document.querySelector("[name=%s]"), { value: "%s" })
          .dispatchEvent(new Event("change", { bubbles: true }))"""
            .formatted(name, value));
  }

  @Test
  void runsThatDivergedHaveNoValueAndAreCounted() throws Exception {
    open("ring/sweep.html");
    choose("figure", "rounds");

    assertThat(browser.read("#sweep", "Home"))
        .contains("innerRounds 5", "no value; 1 of 1 run left out");
    assertThat(browser.read("#sweep", "End")).isEqualTo("weights.innerRounds 100\n471");
    assertThat(browser.savedTexts("#sweep")).contains("runs left out", "1").doesNotContain("0");
  }

  @Test
  void aMeanHasItsIntervalAndLeavesOutRunsThatDidNotConverge() throws Exception {
    open("study/sweep.html");
    choose("figure", "rounds");
    choose("at2", "1");
    choose("summary", "mean");
    double[] rounds =
        Files.readAllLines(dir.resolve("study/runs.csv")).stream()
            .filter(row -> row.matches("equal,0.3,28,\\d+,converged,.*"))
            .mapToDouble(row -> Double.parseDouble(row.split(",", -1)[5]))
            .toArray();
    String[] read = browser.read("#sweep", "End").lines().toList().get(1).split(": | ± |; ", -1);

    assertThat(rounds.length).isBetween(2, 20);
    assertThat(Double.parseDouble(read[1]))
        .isCloseTo(Arrays.stream(rounds).average().getAsDouble(), within(1e-3));
    assertThat(read[3]).isEqualTo(21 - rounds.length + " of 21 runs left out");
    assertThat(browser.savedTexts("#sweep"))
        .contains(
            "95% confidence interval of the mean",
            "of only some of the runs", "weights.method <b>none")
        .anyMatch(text -> text.contains("protocol.maxRounds=28"));
    assertThat(browser.read("#curves", "End")).containsPattern("equal: \\S+×10⁻⁷ ± ");
  }

  @Test
  void everyFigurePlotsAgainstEveryKeyAndBackShowsWhatWasChosen() throws Exception {
    open("study/sweep.html");
    assertThat(browser.text("#sweep h2")).isEqualTo("Rounds to tolerance by links.loss");
    JsonNode titles =
        browser.evaluate(
            """
            [...document.querySelectorAll("[name=across] option")].flatMap((across) =>
              [...document.querySelectorAll("[name=figure] option")].map((figure) => {
                across.selected = figure.selected = true;
                across.parentElement.dispatchEvent(new Event("change", { bubbles: true }));
                return document.querySelector("#sweep h2").innerText;
              }))
            """);
    assertThat(titles.toString())
        .contains("Largest error by weights.method", "Percent converged by protocol.maxRounds");

    choose("figure", "messages");
    browser.open(dir.resolve("flood/report.html").toUri());

    browser.awaitText(".brand", "REPORT");
    browser.evaluate("history.back()");
    browser.awaitText("#sweep h2", "Messages by protocol.maxRounds");
    assertThat(browser.evaluate("document.querySelector('[name=figure]').value").asText())
        .isEqualTo("messages");
  }

  @Test
  void anErrorOfZeroHasATickOfItsOwn() throws Exception {
    open("flood/report.html");

    assertThat(browser.read("#error", "End")).contains("error: 0\n");
    assertThat(browser.savedTexts("#error"))
        .contains("exactly 0")
        .filteredOn("0"::equals)
        .hasSize(2);
  }

  @Test
  void pagesSayWhatTheTerminalSays() throws Exception {
    open("printed/report.html");
    assertThat(browser.text("header"))
        .contains(
            "push-sum-paper stopped by its own rule",
            "norm 0.7086 and radius 0.5146",
            "--weights funnel");

    open("flood/report.html");
    assertThat(browser.text("header")).contains("run ends a live scenario");

    open("swarm/report.html");
    assertThat(browser.text("#events"))
        .contains("Round 105: F21 and F24 fail", "Round 75: F3 joins");

    open("compared/compare.html");
    assertThat(browser.text("body"))
        .contains("given was not run: the edge", "Fewest rounds to the tolerance: equal, 10")
        .containsPattern("admm\titeration-limit")
        .containsOnlyOnce("Payload");
  }

  @Test
  void aChartReadsItsCurvesAndZoomsBothAxesByKeysAndByMouse() throws Exception {
    open("printed/report.html");
    List<String> whole = browser.savedTexts("#objective");
    assertThat(browser.read("#objective", "End"))
        .containsPattern("Iteration 101\neach follower: 0.7\\d+ to 0.7");

    browser.read("#objective", "End", "+", "+");
    assertThat(whole).contains("1.2", "20");
    assertThat(browser.savedTexts("#objective")).contains("90", "0.71").doesNotContain("1.2", "20");
    browser.read("#objective", "0");
    assertThat(browser.savedTexts("#objective")).isEqualTo(whole);

    JsonNode box =
        browser.evaluate(
            "document.querySelector('#objective canvas').getBoundingClientRect().toJSON()");
    double right = box.get("right").asDouble();
    double y = box.get("top").asDouble() + 100;
    browser.mouse("mousePressed", right - 150, y, true);
    browser.mouse("mouseMoved", right - 15, y, true);
    browser.mouse("mouseReleased", right - 15, y, false);
    assertThat(browser.savedTexts("#objective")).contains("90").doesNotContain("1.2", "20");
  }

  @Test
  void everyFigureIsReadByKeysAndSavesWhole() throws Exception {
    for (String page :
        List.of(
            "printed/report.html",
            "swarm/report.html",
            "study/sweep.html",
            "compared/compare.html")) {
      browser.emulate(390, "screen", "dark");
      open(page);
      for (JsonNode id :
          browser.evaluate("[...document.querySelectorAll('figure')].map((each) => each.id)")) {
        String figure = "#" + id.asText();
        assertThat(browser.read(figure, "ArrowRight")).as(figure).contains("\n");
        assertThat(browser.savedTexts(figure))
            .contains(browser.text(figure + " h2"))
            .containsAll(browser.text(figure + " .legend").lines().toList())
            .anyMatch(text -> text.startsWith("Settings: "));
      }
    }
    String png = browser.saved("#error", "png");
    assertThat(
            ImageIO.read(
                    new ByteArrayInputStream(
                        Base64.getDecoder().decode(png.substring(png.indexOf(',') + 1))))
                .getWidth())
        .isEqualTo(2_400);
  }

  @ParameterizedTest
  @CsvSource({"390, screen", "700, screen", "718, print"})
  void nothingRunsOffThePageOrOverAnythingElse(int width, String media) throws Exception {
    for (String page :
        List.of("printed/report.html", "study/sweep.html", "compared/compare.html")) {
      browser.emulate(1400, "screen", "light");
      open(page);
      browser.emulate(width, media, "light");

      assertThat(browser.misfits()).as(page).isEmpty();
    }
  }

  @Test
  void aDarkPreferenceGivesADarkPageAndLightPaper() throws Exception {
    String looks =
        "getComputedStyle(document.querySelector('figure')).backgroundColor + getComputedStyle(document.querySelector('canvas')).filter";
    open("flood/report.html");

    browser.emulate(1400, "screen", "dark");
    assertThat(browser.evaluate(looks).asText()).startsWith("rgb(26, 26, 26)invert");
    browser.emulate(1400, "print", "dark");
    assertThat(browser.evaluate(looks).asText()).isEqualTo("rgb(255, 255, 255)none");
  }
}
