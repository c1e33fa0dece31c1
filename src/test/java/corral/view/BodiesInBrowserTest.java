package corral.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import corral.Fixtures;
import corral.Runs;
import corral.flink.TestJob;
import corral.kafka.Connection;
import corral.kafka.Submitter;
import corral.kafka.Topics;
import corral.report.ReportPage;
import corral.report.RunExport;
import corral.run.client.Recording;
import corral.run.engine.LocalEngine;
import corral.scenario.Network;
import corral.scenario.Scenario;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the pages show of real runs that go wrong, or have walls. Skipped without Chromium. */
@Tag("slow")
@Timeout(120)
class BodiesInBrowserTest {
  /** The leader crosses a follower's slot halfway through one round, which no schedule reports. */
  private static final String RAMMED =
      """
      {"bodies": {"maxSpeed": 0.1, "separation": 0.5}, "links": {"range": 50}, "reportEvery": 2,
       "agents": [{"id": "crazyflie-09-alpha1", "state": [0, 0.2], "offset": [0, 0.2]},
                  {"id": "crazyflie-19-alpha1", "state": [0, 3], "offset": [0, 3]},
                  {"id": "L1", "role": "leader", "state": [-2, 0], "moves": [{"round": 4320, "state": [-2, 0]},
                    {"round": 4321, "state": [2, 0], "glide": true}]},
                  {"id": "L2", "role": "leader", "state": [2, 0], "moves": [{"round": 4320, "state": [2, 0]},
                    {"round": 4321, "state": [-2, 0]}, {"round": 5000, "state": [-2, 0]}]}]}
      """;

  /** A wall 1 by 2, and a pillar 1.5 across that is 1 high. */
  private static final String ROOM =
      """
      {"bodies": {"maxSpeed": 2, "separation": 0.5, "verticalSeparation": 1, "solidLeaders": false},
       "links": {"range": 50},
       "world": {"bounds": {"min": [0, 0, 0], "max": [8, 6, 3]},
                 "obstacles": [{"polygon": [[3, 0], [4, 0], [4, 2], [3, 2]]},
                               {"circle": [6, 1], "radius": 0.75, "top": 1}]},
       "agents": [{"id": "F1", "state": [1, 4, 1]}, {"id": "L1", "role": "leader", "state": [5, 4, 2]}]}
      """;

  private static final String WALL = "[fill='#7d8798']";
  private static final String LOW_WALL = "[fill='rgb(150,116,92)']";
  private static final String BODIES = "[fill='rgb(33,96,196)']";

  @TempDir static Path dir;
  private static Chromium browser;
  private static Connection connection;
  private static LiveView view;

  @BeforeAll
  static void start() throws Exception {
    assumeTrue(Chromium.installed().isPresent(), "no Chromium on the PATH");
    browser = new Chromium(Chromium.installed().orElseThrow());
    connection = TestJob.topics("pictures.");
    Topics.create(connection, 1);
    try (Submitter output = new Submitter(connection)) {
      for (Scenario scenario : List.of(rammed(), room(), cutShort())) {
        LocalEngine.run(scenario, record -> output.send(scenario.id(), record));
      }
      output.flush();
    }
    view = new LiveView(0, false);
    view.follow(connection, null);
  }

  @AfterEach
  void nothingWentWrong() throws Exception {
    browser.open(URI.create("about:blank"));
    browser.emulate(1400, "screen", "light");
    assertThat(browser.console()).isEmpty();
  }

  @AfterAll
  static void stop() throws InterruptedException {
    if (browser != null) {
      browser.close();
      view.close();
    }
  }

  private static Scenario rammed() {
    return Runs.named("rammed", Fixtures.parse(RAMMED));
  }

  private static Scenario room() {
    return Runs.named("room", Fixtures.parse(ROOM));
  }

  private static Scenario cutShort() {
    return Fixtures.with(
        Fixtures.reference("paper"), "weights.method=admm", "weights.maxIterations=2");
  }

  private static Recording openReport(Scenario scenario) throws Exception {
    Recording run = Recording.of(scenario);
    ReportPage.write(dir.resolve("report.html"), scenario, Network.of(scenario), run, null);
    browser.load(dir.resolve("report.html").toUri());
    return run;
  }

  /** Opens a run as a report, as a job's run that is saved, or in the view. Returns its picture. */
  private static String open(String page, Scenario scenario) throws Exception {
    switch (page) {
      case "report" -> openReport(scenario);
      case "watch --out" -> {
        RunExport.write(connection, scenario.id(), dir.resolve("saved"));
        browser.load(dir.resolve("saved/report.html").toUri());
      }
      default -> {
        browser.load(view.address().resolve("#" + scenario.id()));
        browser.awaitText("#listed:empty", "");
        browser.awaitText("#status", Recording.of(scenario).result().getStatus());
        return "#fleet";
      }
    }
    return "#paths";
  }

  @ParameterizedTest
  @ValueSource(strings = {"report", "watch --out", "view"})
  void theWorstApproachIsTheHeadlineAndIsMarked(String page) throws Exception {
    String picture = open(page, rammed());

    browser.awaitText(
        "#headlines > .alarming:first-child",
        "Least separation\n0.2\ncrazyflie-09-alpha1 and L1, round 4,321; limit 0.5");
    assertThat(String.join(" ", browser.savedTexts(picture)))
        .contains("rammed, unsafe", "0.2 in round 4,321", "worst breach", "came within 0.2");
    assertThat(browser.savedTexts("#separation"))
        .contains("worst breach, 0.2: crazyflie-09-alpha1 and L1, round 4,321");
    if (!page.equals("view")) {
      assertThat(browser.text("#player output")).startsWith("Round 4,321 of");
      assertThat(browser.savedTexts("#separation")).contains("body and leader");
    }
  }

  @Test
  void aBreachedClearanceIsAsPlainAsACollision() throws Exception {
    // No simulated body breaks the rule, so the page is told of a wider clearance than was kept.
    Recording run = Recording.of(room());
    Scenario wider = Fixtures.with(room(), "bodies.clearance=1.5");
    ReportPage.write(dir.resolve("report.html"), wider, Network.of(room()), run, null);
    browser.load(dir.resolve("report.html").toUri());

    assertThat(browser.text("#headlines > .alarming:first-child"))
        .isEqualTo("Least clearance\n1\nF1 and bounds, round 0; limit 1.5");
    assertThat(browser.savedTexts("#paths")).contains("1 in round 0");
    assertThat(browser.savedTexts("#separation")).contains("body and wall", "clearance");
  }

  @Test
  void aBreachKnowsWhereItWasBetweenTwoRounds() {
    List<List<Double>> places =
        Recording.of(rammed()).details().at(4_321).getApproaches().stream()
            .filter(approach -> approach.getKind().equals("leader"))
            .findFirst()
            .orElseThrow()
            .getPlaces();

    assertThat(places.stream().flatMap(List::stream).mapToDouble(x -> x).toArray())
        .containsExactly(new double[] {0, 0.2, 0, 0}, within(0.02));
  }

  @ParameterizedTest
  @ValueSource(strings = {"report", "watch --out", "view"})
  void theWorldIsToScaleFromAboveAndFromASide(String page) throws Exception {
    String picture = open(page, room());
    browser.awaitText(picture + " .legend", "wall with a way over or under");
    browser.awaitText(picture + " .legend", "body, to scale");

    double[] body = browser.savedSize(picture, BODIES);
    double unit = body[0] / 0.5;
    assertSize(browser.savedSize(picture, WALL), unit, 1, 2);
    assertSize(browser.savedSize(picture, LOW_WALL), unit, 1.5, 1.5);

    browser.choose("up", "2");
    body = browser.savedSize(picture, BODIES);
    unit = body[0] / 0.5;
    assertSize(body, unit, 0.5, 1);
    assertSize(browser.savedSize(picture, LOW_WALL), unit, 3.75, 3);
  }

  private static void assertSize(double[] pixels, double unit, double width, double height) {
    assertThat(new double[] {pixels[0] / unit, pixels[1] / unit})
        .containsExactly(new double[] {width, height}, within(0.01));
  }

  @ParameterizedTest
  @ValueSource(strings = {"report", "view"})
  void warningsReachThePageAndItsSavedFigures(String page) throws Exception {
    open(page, cutShort());
    String[] warnings = {"weights.maxIterations", "the weight method stopped at its iteration"};

    browser.awaitText("#remarks", warnings[1]);
    assertThat(browser.text("#reason")).contains(warnings[0]);
    assertThat(String.join(" ", browser.savedTexts("#error")).replaceFirst("Settings: .*", ""))
        .contains(warnings);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 8})
  void longIdsThatDifferInTheirMiddleAreToldApart(int length) throws Exception {
    List<String> ids =
        IntStream.of(9, 19, 29, 109)
            .mapToObj(at -> "crazyflie-".repeat(length) + at + "-alpha1".repeat(length))
            .toList();
    String agents =
        ids.stream()
            .map("{'id': '%s', 'state': [1, 2]}"::formatted)
            .collect(Collectors.joining(","));
    String ring =
        IntStream.range(0, 4)
            .mapToObj(at -> "['%s', '%s']".formatted(ids.get(at), ids.get((at + 1) % 4)))
            .collect(Collectors.joining(","));
    openReport(
        Fixtures.parse(
            "{'weights': {'method': 'equal'}, 'agents': [{'id': 'L', 'state': [0, 0]}, %s], 'edges': [['L', '%s'], %s]}"
                .formatted(agents, ids.get(0), ring)
                .replace('\'', '"')));

    for (String figure : List.of("#network", "#weights")) {
      assertThat(browser.savedTexts(figure).stream().filter(text -> text.contains("…")).distinct())
          .as(figure)
          .hasSize(4);
    }
  }

  @Test
  void aPhoneZoomsByTouchAndStepsOneRound() throws Exception {
    browser.emulate(390, "screen", "light");
    long rounds = openReport(room()).result().getRounds();
    assertThat(browser.misfits()).isEmpty();

    browser.evaluate("document.querySelector('#player').scrollIntoView()");
    for (String button : List.of("back", "back", "back", "forth")) {
      browser.click(browser.reachable("[name=" + button + "]"));
    }
    assertThat(browser.text("#player output")).startsWith("Round " + (rounds - 2) + " of");

    double before = browser.savedSize("#paths", BODIES)[0];
    browser.pinch("#paths", 40, 160);
    assertThat(browser.savedSize("#paths", BODIES)[0] / before).isBetween(2.0, 4.5);
    browser.pinch("#paths", 200, 30);
    assertThat(browser.savedSize("#paths", BODIES)[0]).isEqualTo(before);

    assertThat(browser.read("#error", "Home")).startsWith("Round 0\n");
    browser.pinch("#error", 40, 160);
    assertThat(browser.read("#error", "Home")).matches("(?s)Round [1-9].*");
  }

  @Test
  void aSavedVideoDecodesAndShowsTheBodyMoving() throws Exception {
    openReport(
        Fixtures.parse(
            """
            {"bodies": {"maxSpeed": 40, "separation": 1, "solidLeaders": false}, "links": {"range": 50},
             "protocol": {"maxRounds": 3},
             "agents": [{"id": "F1", "state": [0, 0]}, {"id": "L1", "role": "leader", "state": [12, 0]}]}"""));
    JsonNode saved =
        browser.evaluate(
            """
            new Promise((done) => {
              URL.createObjectURL = (blob) => {
                Object.assign(new FileReader(), { onload: ({ target }) => done(target.result) }).readAsDataURL(blob);
              };
              HTMLAnchorElement.prototype.click = () => {};
              document.querySelector("[name=video]").click();
            })""");
    browser.open(URI.create("about:blank"));

    // Across the picture, the middle of the body's blue in the first and the last frame.
    JsonNode seen =
        browser.evaluate(
            """
            (async (src) => {
              const video = Object.assign(document.createElement("video"), { src, muted: true });
              await new Promise((done, failed) => Object.assign(video, { oncanplay: done, onerror: failed }));
              const { videoWidth: width, videoHeight: height } = video;
              const body = async (time) => {
                await new Promise((done) => Object.assign(video, { onseeked: done, currentTime: time }));
                const context = new OffscreenCanvas(width, height).getContext("2d");
                context.drawImage(video, 0, 0);
                const { data } = context.getImageData(0, 0, width, 0.8 * height);
                let [sum, blue] = [0, 0];
                for (let at = 0; at < data.length / 4; at++) {
                  if (data[4 * at] < 110 && data[4 * at + 2] > 180) [sum, blue] = [sum + (at %% width), blue + 1];
                }
                return sum / blue / width;
              };
              return [width, await body(0.01), await body(1e3)];
            })(%s.replace(/;codecs=[^;]*/, ""))"""
                .formatted(saved));

    assertThat(seen.path(0).asInt()).isEqualTo(1_280);
    assertThat(seen.path(1).asDouble()).isBetween(0.05, 0.3);
    assertThat(seen.path(2).asDouble()).isGreaterThan(0.6);
  }
}
