package corral.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import corral.Eventually;
import corral.Fixtures;
import corral.Runs;
import corral.SwarmRecords;
import corral.avro.Convergence;
import corral.flink.TestJob;
import corral.kafka.Connection;
import corral.kafka.Submitter;
import corral.kafka.Subscription;
import corral.kafka.Topic;
import corral.kafka.Topics;
import corral.report.ReportPage;
import corral.run.engine.LocalEngine;
import corral.run.output.Status;
import corral.scenario.Network;
import corral.scenario.Scenario;
import corral.scenario.ScenarioJson;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The live view, and bodies, in a real browser. Skipped where there is no Chromium. */
@Tag("slow")
@Timeout(180)
class BrowserTest {
  private static final String ID = "<img src=x> & fleet";
  private static final String FLEET =
      """
      {"live": true,
       "agents": [{"id": "L1", "state": [0, 0]}, {"id": "L2", "state": [10, 0]},
                  {"id": "F1", "state": [1, 8]}, {"id": "F2", "state": [9, 6]}, {"id": "F3", "state": [4, -7]}],
       "edges": [["L1", "F1"], ["L2", "F2"], ["F1", "F2"], ["F2", "F1"], ["F2", "F3"], ["F3", "F1"]]}
      """;

  /** The place in the window of the leftmost solid patch of the leaders' colour. */
  private static final String LEFT_LEADER =
      """
      (() => {
        const canvas = document.querySelector("#fleet .plot canvas");
        const box = canvas.getBoundingClientRect();
        const { data, width, height } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        const amber = (x, y) => data.slice(4 * (y * width + x), 4 * (y * width + x) + 4).join() === "224,138,0,255";
        for (let x = 0; x < width; x += 2)
          for (let y = 0; y < height; y += 2)
            if (amber(x, y) && amber(x + 4, y) && amber(x, y + 4))
              return [box.left + (x * box.width) / width, box.top + (y * box.height) / height];
      })()
      """;

  /** The share of the box round a figure's solid blue pixels that they fill. */
  private static final String COVERAGE =
      """
      (() => {
        const canvas = document.querySelector("%s .plot canvas");
        const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
        copy.drawImage(canvas, 0, 0);
        const { data, width, height } = copy.getImageData(0, 0, canvas.width, canvas.height);
        let [blue, left, right, top, bottom] = [0, width, 0, height, 0];
        for (let at = 0; at < width * height; at++) {
          if (data[4 * at + 3] < 150 || data[4 * at] > 90 || data[4 * at + 2] < 160) continue;
          const y = Math.floor(at / width);
          const x = at - y * width;
          [left, right, top, bottom] = [Math.min(left, x), Math.max(right, x), Math.min(top, y), Math.max(bottom, y)];
          blue++;
        }
        return blue / ((right - left) * (bottom - top));
      })()
      """;

  private static Chromium browser;

  @BeforeAll
  static void start() throws Exception {
    assumeTrue(Chromium.installed().isPresent(), "no Chromium on the PATH");
    browser = new Chromium(Chromium.installed().orElseThrow());
  }

  @AfterAll
  static void stop() throws InterruptedException {
    if (browser != null) {
      browser.close();
    }
  }

  @Test
  void aScenarioAppearsALeaderIsDraggedAndTheFollowersArrive() throws Exception {
    try (TestJob job = TestJob.start(1);
        LiveView view = new LiveView(0, true);
        Subscription rounds =
            new Subscription(job.connection(), List.of(Topic.CONVERGENCE), ID, true)) {
      view.follow(job.connection(), null);
      browser.open(view.address());
      browser.awaitText("#nothing", "No scenario yet");
      assertThat(browser.text("#command"))
          .contains("submit", job.connection().bootstrapServers(), job.connection().prefix());

      job.input().send(Topic.SCENARIOS, ID, FLEET.getBytes(UTF_8));
      browser.awaitText("#status", "settled");
      browser.awaitText("#outline", "3 followers and 2 leaders");
      browser.awaitText("#residuals", "largest");
      assertThat(browser.text("#name")).isEqualTo(ID);
      assertThat(browser.text("#headlines")).contains("(5, 0)");

      JsonNode leader = browser.evaluate(LEFT_LEADER);
      double x = leader.get(0).asDouble();
      double y = leader.get(1).asDouble();
      browser.mouse("mouseMoved", x, y, false);
      browser.awaitText("#tooltip", "L1\n(0, 0)");
      browser.mouse("mousePressed", x, y, true);
      browser.mouse("mouseMoved", x + 40, y - 120, true);
      browser.mouse("mouseReleased", x + 40, y - 120, false);
      browser.awaitText("#sent", "Sent {\"id\":\"L1\"");
      JsonNode moved =
          ScenarioJson.tree(browser.text("#sent").substring(5).getBytes(UTF_8)).get("state");
      assertThat(moved.get(1).asDouble()).isGreaterThan(2);

      Convergence arrived = awaitSettled(rounds, round -> round.getTarget().get(1) > 1);
      assertThat(arrived.getFollowers().values())
          .hasSize(3)
          .allSatisfy(
              state -> {
                assertThat(state.get(0))
                    .isCloseTo((moved.get(0).asDouble() + 10) / 2, within(1e-5));
                assertThat(state.get(1)).isCloseTo(moved.get(1).asDouble() / 2, within(1e-5));
              });
      browser.awaitText("#scenarios", "round " + arrived.getRound() + " ");
      browser.awaitText("#status", "settled");

      mistypeALeaderAndCorrectIt();

      job.input().send(Topic.AGENTS, ID, "{\"id\": \"<b>X\", \"state\": [1, 1]}".getBytes(UTF_8));
      browser.awaitText("#rejections", "'<b>X'");

      browser.submit("follower", "F3");
      browser.awaitText("#sent", "Sent {\"id\":\"F3\",\"fail\":true}");
      Convergence left = awaitSettled(rounds, round -> round.getFollowers().size() == 2);
      assertThat(left.getFollowers()).containsOnlyKeys("F1", "F2");
      browser.awaitText("#outline", "2 followers");

      browser.open(URI.create("about:blank"));
      browser.open(view.address());
      browser.awaitText("#outline", "2 followers");
      browser.awaitText("#status", "settled");

      job.input().send(Topic.AGENTS, ID, "{\"id\": \"F2\", \"sendsTo\": []}".getBytes(UTF_8));
      browser.awaitText("#status", "split");
      browser.awaitText("#notices", "has split");
      job.input().send(Topic.AGENTS, ID, "{\"id\": \"F2\", \"sendsTo\": [\"F1\"]}".getBytes(UTF_8));
      browser.awaitText("#notices", "healed");
      browser.awaitText("#status", "settled");
      browser.open(URI.create("about:blank"));
      assertThat(browser.console()).isEmpty();
    }
  }

  private static void mistypeALeaderAndCorrectIt() throws Exception {
    browser.submit("state", "5000000, 3");
    browser.awaitText("#headlines", "(2500");
    browser.submit("state", "5, 3");
    browser.awaitText("#headlines", "(7.5, 1.5)");
    browser.awaitText("#status", "settled");

    // The hull, 5 by 3, fills a good part of the picture again.
    assertThat(browser.savedSize("#fleet", "[stroke='#e08a00']")[1]).isGreaterThan(50);
  }

  @Test
  void steeringOnANarrowScreenTellsItsOutcomeAndOutlivesARestart() throws Exception {
    try (TestJob job = TestJob.start(1)) {
      URI address;
      try (LiveView view = new LiveView(0, true)) {
        view.follow(job.connection(), null);
        address = view.address();
        Scenario paper = Fixtures.with(Fixtures.reference("paper"), "weights.method=equal");
        job.input().submit(Runs.named("paper", Fixtures.with(paper, "live=true")));
        for (int other = 1; other < 10; other++) {
          job.input().submit(Runs.named("run " + other, paper));
        }
        job.input().flush();
        browser.emulate(390, "screen", "dark");
        browser.load(address.resolve("#paper"));
        browser.awaitText("#status", "settled");
        browser.awaitText("#scenarios + .unseen", "Scroll the list for 7 more");
        moveWithoutAMouse();
        failFollowers();
        assertThat(browser.misfits()).isEmpty();
      }
      browser.awaitText("#trouble", "does not answer");
      browser.evaluate(
          """
          window.seen = new Set();
          new MutationObserver(() => seen.add(document.querySelector("#run:not([hidden]) #status")?.innerText))
            .observe(document.body, { subtree: true, childList: true, attributes: true })""");
      try (LiveView again = new LiveView(address.getPort(), true)) {
        again.follow(job.connection(), null);
        browser.awaitText("body:has(#trouble[hidden]) #status", "split");
        assertThat(browser.evaluate("[...seen]")).hasToString("[\"split\"]");
      }
    } finally {
      browser.open(URI.create("about:blank"));
      browser.emulate(1400, "screen", "light");
      browser.console().removeIf(line -> line.contains("Failed to load resource"));
    }
    assertThat(browser.console()).isEmpty();
  }

  private static void moveWithoutAMouse() throws Exception {
    assertThat(browser.read("#fleet", "Home", "Shift+ArrowUp")).matches("L1\n\\(5, [12]\\.\\d+\\)");
    browser.awaitText("#sent", "Sent {\"id\":\"L1\",\"state\":[5.0,");
    browser.evaluate("document.activeElement.blur()");
    browser.submit("state", "15, 1");
    browser.awaitText("#headlines", "(6, 4.5)");

    JsonNode box =
        browser.evaluate(
            "scrollTo(0, 200); document.querySelector('#fleet canvas').getBoundingClientRect().toJSON()");
    browser.swipe(box.get("left").asDouble() + 15, box.get("top").asDouble() + 200);
    assertThat(browser.evaluate("scrollY").asInt()).isGreaterThan(250);
  }

  private static void failFollowers() throws Exception {
    browser.submit("follower", "L1");
    browser.awaitText("#sent", "Not sent: 'L1' is a leader");
    browser.submit("follower", "F99");
    browser.awaitText("#sent", "Refused: 'F99' is not in this scenario");
    browser.submit("follower", "F3 ");
    browser.awaitText("#sent", "F3 has failed");
    browser.awaitText("#notices", "hears 'L5'");
    browser.awaitText("#outline", "13 followers and 9 leaders");
    browser.awaitText("#fleet .legend", "leader that does not count");
    browser.submit("follower", "F14");
    browser.awaitText("#notices", "the network has split");
    browser.awaitText("#fleet .legend", "cut off");
    assertThat(browser.savedTexts("#fleet"))
        .filteredOn(text -> text.matches("F\\d+"))
        .containsExactly("F12");
  }

  @Test
  void theMeanHasTheDigitsThatThePictureNeeds() throws Exception {
    Scenario near =
        Fixtures.parse(
            """
            {"agents": [{"id": "L1", "state": [48.1371, 11.5751, 520]}, {"id": "L2", "state": [48.1374, 11.5754, 521]},
                        {"id": "F1", "state": [48.137, 11.575, 519]}], "edges": [["L1", "F1"], ["L2", "F1"]]}""");
    Connection connection = TestJob.topics("near.");
    Topics.create(connection, 1);
    try (Submitter output = new Submitter(connection);
        LiveView view = new LiveView(0, false)) {
      LocalEngine.run(near, record -> output.send(near.id(), record));
      output.flush();
      view.follow(connection, null);
      browser.load(view.address());

      browser.awaitText("#headlines", "(48.13725, 11.57525, 520.5)");
      assertThat(browser.misfits()).isEmpty();
      browser.open(URI.create("about:blank"));
    }
  }

  private static Convergence awaitSettled(Subscription rounds, Predicate<Convergence> test) {
    return Eventually.holds(
        () -> {
          for (SpecificRecord record : rounds.poll(Duration.ofMillis(100))) {
            if (record instanceof Convergence round && round.getSettled() && test.test(round)) {
              return round;
            }
          }
          throw new AssertionError("the run has not settled where it should");
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 2_000})
  void theReportDrawsBodiesToScale(int followers, @TempDir Path out) throws Exception {
    SwarmRecords swarm = new SwarmRecords(followers);
    Path page = out.resolve("report.html");
    ReportPage.write(
        page, swarm.scenario(), Network.of(swarm.scenario()), swarm.recording(Status.UNSAFE), null);
    browser.open(page.toUri());

    browser.awaitText("#headlines", "F0 and F1, round 120");
    browser.awaitText("#paths", "in range");
    browser.awaitText("#separation", "two followers");
    assertThat(Files.size(page)).isLessThan(5_000_000);
    assertCoverage("#paths");
    browser.screenshot(Path.of("target", "report-" + followers + ".png"));

    assertThat(browser.console()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 2_000})
  void theViewDrawsBodiesToScale(int followers) throws Exception {
    SwarmRecords swarm = new SwarmRecords(followers);
    Connection connection = TestJob.topics("swarm-" + followers + ".");
    Topics.create(connection, 1);
    try (Submitter output = new Submitter(connection);
        LiveView view = new LiveView(0, true)) {
      view.follow(connection, null);
      for (long round : List.of(0, 60, 90, 119, 120)) {
        output.send(SwarmRecords.ID, swarm.details(round, true));
        output.send(SwarmRecords.ID, swarm.round(round));
      }
      output.flush();
      browser.open(view.address());

      browser.awaitText("#headlines", "F0 and F1, round 120");
      browser.awaitText("#fleet", "fixed edge");
      browser.awaitText("#separation", "two followers");
      assertCoverage("#fleet");
      browser.screenshot(Path.of("target", "view-" + followers + ".png"));
      browser.open(URI.create("about:blank"));
      assertThat(browser.console()).isEmpty();
    }
  }

  /** Discs of diameter 0.5, 1 apart, come to cover about a fifth of the box round them. */
  private static void assertCoverage(String figure) throws Exception {
    long until = System.nanoTime() + Duration.ofSeconds(30).toNanos();
    double share;
    do {
      share = browser.evaluate(COVERAGE.formatted(figure)).asDouble();
    } while (!(share > 0.12 && share < 0.33) && System.nanoTime() - until < 0);
    assertThat(share).isBetween(0.12, 0.33);
  }
}
