package corral.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import corral.Eventually;
import corral.cli.Commands;
import corral.flink.TestJob;
import corral.kafka.Submitter;
import corral.kafka.Topic;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Holding, failing and removing the robots of a real job from the page. */
@Tag("slow")
@Timeout(180)
class OrdersInBrowserTest {
  private static final String FLEET =
      """
      {"live": true, "links": {"range": 20},
       "bodies": {"maxSpeed": 0.8, "separation": 0.5, "margin": 0.3, "solidLeaders": false},
       "agents": [{"id": "L1", "state": [0, 0], "role": "leader"},
                  {"id": "F1", "state": [-2, 0], "offset": [-2, 0], "real": true},
                  {"id": "F2", "state": [2, 0], "offset": [2, 0], "real": true},
                  {"id": "F3", "state": [0, 2], "offset": [0, 2], "real": true}]}
      """;

  private static final String LED =
      """
      {"live": true, "links": {"range": 50}, "roundSeconds": 0.05,
       "bodies": {"maxSpeed": 6, "separation": 0.5, "margin": 0.3},
       "agents": [{"id": "L1", "state": [0, 0], "role": "leader", "steered": true},
                  {"id": "L2", "state": [6, 0], "role": "leader"},
                  {"id": "L3", "state": [3, 6], "role": "leader", "real": true},
                  {"id": "F1", "state": [2, 2]}, {"id": "F2", "state": [4, 2]}]}
      """;

  /** The states that are reported, by id. Each robot stands on its slot. */
  private final Map<String, String> poses = new ConcurrentHashMap<>();

  private Chromium browser;

  @Test
  void aFleetIsAwaitedHeldAndThinnedOut(@TempDir Path out) throws Exception {
    assumeTrue(Chromium.installed().isPresent(), "no Chromium on the PATH");
    ScheduledExecutorService robots = Executors.newSingleThreadScheduledExecutor();
    try (Chromium opened = new Chromium(Chromium.installed().orElseThrow());
        TestJob job = TestJob.start(1);
        Submitter radio = new Submitter(job.connection())) {
      browser = opened;
      try (LiveView view = new LiveView(0, true)) {
        view.follow(job.connection(), null);
        holdBeforeThereIsARun(view.address());
        job.input().send(Topic.SCENARIOS, "lab", FLEET.getBytes(UTF_8));
        poses.putAll(Map.of("F1", "[-2, 0]", "F2", "[2, 0]"));
        var unused = robots.scheduleAtFixedRate(() -> report(radio), 0, 50, TimeUnit.MILLISECONDS);
        browser.awaitText("#status", "held");
        browser.awaitText("#awaited", "Waiting for F3 to report");
        browser.reachable("#awaited");
        poses.put("F3", "[0, 2]");
        browser.awaitText("#bar:has(#awaited[hidden])", "lab is held");

        failARobot();
        // Records that are refused all the while must not be taken for answers.
        poses.put("F9", "[1, 2, 3]");
        browser.awaitText("#rejections", "times, last at");
        for (int width : new int[] {390, 1400}) {
          resumeAndClickHoldTwice(width);
        }
        removeTheRobot();

        poses.put("F3", "[-1.8, 0]");
        browser.awaitText("#unsafe", "Unsafe in round");
        browser.reachable("#unsafe");
        assertThat(browser.console()).isEmpty();
      } finally {
        robots.shutdownNow();
      }
      browser.emulate(390, "screen", "light");
      browser.evaluate("scrollTo(0, 1e5)");
      browser.awaitText("#trouble", "does not answer");
      browser.reachable("#trouble");
      browser.click(browser.reachable("#hold"));
      browser.awaitText("#ordered", "Not sent");

      browser.open(URI.create("about:blank"));
      browser.console().clear();
      Commands.succeed(
          List.of(
              "watch",
              "lab",
              "--out",
              out.toString(),
              "--bootstrap-servers",
              job.connection().bootstrapServers(),
              "--topic-prefix",
              job.connection().prefix()));
      browser.load(out.resolve("report.html").toUri());
      assertThat(browser.text("header")).contains("lab", "running", "3 followers and 1 leader");
      assertThat(browser.text("#paths .legend")).contains("has left");
      assertThat(browser.console()).isEmpty();
    }
  }

  @Test
  void leadersAreGivenGoalsAndTheFormationIsChanged() throws Exception {
    assumeTrue(Chromium.installed().isPresent(), "no Chromium on the PATH");
    ScheduledExecutorService robots = Executors.newSingleThreadScheduledExecutor();
    try (Chromium opened = new Chromium(Chromium.installed().orElseThrow());
        TestJob job = TestJob.start(1);
        Submitter radio = new Submitter(job.connection());
        LiveView view = new LiveView(0, true)) {
      browser = opened;
      view.follow(job.connection(), null);
      job.input().send(Topic.SCENARIOS, "lab", LED.getBytes(UTF_8));
      browser.load(view.address());
      browser.awaitText("#awaited", "Waiting for L3 to report");
      poses.put("L3", "[3, 6]");
      var unused = robots.scheduleAtFixedRate(() -> report(radio), 0, 50, TimeUnit.MILLISECONDS);
      browser.awaitText("#fleet .legend", "real robot");

      assertThat(browser.read("#fleet", "Home")).isEqualTo("L1\n(0, 0)\ngoal (0, 0)");
      double[] leader = browser.middleOf("#fleet .ring");
      browser.mouse("mousePressed", leader[0], leader[1], true);
      browser.mouse("mouseMoved", leader[0], leader[1] - 40, true);
      browser.mouse("mouseReleased", leader[0], leader[1] - 40, false);
      browser.awaitText("#sent", "Sent {\"id\":\"L1\",\"goal\":[");
      browser.submit("state", "0, 1.5");
      browser.awaitText("#headlines", "(3, 2.5)");

      browser.choose("leader", "L3");
      browser.submit("state", "1, 1");
      browser.awaitText("#sent", "Not sent: 'L3' is a robot that is driven by hand");

      browser.choose("shape", "line");
      browser.submit("spacing", "0.1");
      browser.awaitText("#sent", "Refused: ");
      browser.submit("spacing", "9");
      browser.awaitText("#sent", "Sent {\"formation\":{\"shape\":\"line\",\"spacing\":9}}");
      Eventually.holds(
          () ->
              assertThat(browser.read("#fleet", "End"))
                  .matches("F2\n\\((7.[45]|−1.[45])\\d*, 2.[45]\\d*\\)"));
      assertThat(browser.text("#outside .legend")).contains("outside the hull");
      assertThat(browser.console()).singleElement().asString().contains("status of 400");
    } finally {
      robots.shutdownNow();
    }
  }

  private void report(Submitter radio) {
    poses.forEach(
        (id, state) ->
            radio.send(
                Topic.AGENTS,
                "lab",
                "{\"id\": \"%s\", \"state\": %s}".formatted(id, state).getBytes(UTF_8)));
  }

  private void holdBeforeThereIsARun(URI address) throws Exception {
    browser.open(address.resolve("#lab"));
    browser.awaitText("#nothing", "Nothing is known of lab");
    browser.click(browser.reachable("#hold"));
    browser.awaitText("#subject", "lab is held");
  }

  private void failARobot() throws Exception {
    String submit =
        "Object.assign(document.querySelector('[name=follower]'), { value: 'F2' }).form.requestSubmit()";
    browser.evaluate(submit);
    browser.awaitText("#question", "Fail the robot F2?");
    browser.reachable("#hold");
    browser.click(browser.reachable("#unasked"));
    assertThat(browser.text("#sent")).isEmpty();

    browser.evaluate(submit + "; document.querySelector('#confirm').click()");
    browser.awaitText("#sent", "F2 has failed");
    browser.awaitText("#fleet .legend", "not steered");
    assertThat(browser.savedTexts("#fleet")).contains("F2");
  }

  private void resumeAndClickHoldTwice(int width) throws Exception {
    browser.emulate(width, "screen", "light");
    browser.evaluate("scrollTo(0, 1e5)");
    browser.click(browser.reachable("#resume"));
    browser.awaitText("#ordered", "Sent {\"hold\":false} The job says");
    browser.awaitText("body:not(.held) #subject", "lab");

    double[] hold = browser.reachable("#hold");
    browser.click(hold);
    browser.awaitText("#status", "held");
    browser.awaitText("#ordered", "Sent {\"hold\":true} The job says");
    assertThat(browser.reachable("#hold")).isEqualTo(hold);
    browser.click(hold);
    browser.awaitText("#ordered", "Sent {\"hold\":true} The job says");
    assertThat(browser.text("#scenarios")).contains("held");
    assertThat(browser.text("#sent")).doesNotContain("held", "resumed", "Refused");
    assertThat(browser.misfits()).isEmpty();
    browser.screenshot(Path.of("target", "view-held-" + width + ".png"));
  }

  private void removeTheRobot() throws Exception {
    poses.remove("F2");
    browser.evaluate("document.querySelector('#removing').requestSubmit()");
    browser.awaitText("#question", "Is F2 off the floor?");
    browser.evaluate("document.querySelector('#confirm').click()");
    browser.awaitText("#sent", "Sent {\"id\":\"F2\",\"remove\":true} The job says");
    browser.awaitText("#fleet:has(#removing[hidden]) .legend", "real robot");
    assertThat(browser.text("#fleet .legend")).doesNotContain("not steered");
  }
}
