package corral.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import corral.scenario.ScenarioJson;
import java.io.File;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.commons.lang3.stream.Streams;

/**
 * A headless Chromium with one tab, driven over its DevTools protocol. It can reach only loopback.
 */
final class Chromium implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final Map<Integer, CompletableFuture<JsonNode>> calls = new ConcurrentHashMap<>();
  private final List<String> console = new CopyOnWriteArrayList<>();
  private final Process process;
  private WebSocket socket;

  /** The browser on the PATH, if there is one. */
  static Optional<Path> installed() {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .flatMap(
            directory ->
                Stream.of("chromium", "chromium-browser", "google-chrome")
                    .map(name -> Path.of(directory, name)))
        .filter(Files::isExecutable)
        .findFirst();
  }

  Chromium(Path program) throws Exception {
    Path profile = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "chromium");
    // Its sandbox cannot start as root, which is what many containers run as.
    process =
        new ProcessBuilder(
                program.toString(),
                "--headless",
                "--no-sandbox",
                "--disable-dev-shm-usage",
                "--disable-background-networking",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--remote-debugging-port=0",
                "--window-size=1400,1100",
                "--user-data-dir=" + profile,
                "about:blank")
            .redirectErrorStream(true)
            .redirectOutput(profile.resolve("output.log").toFile())
            .start();
    try {
      connect(profile);
    } catch (Exception | AssertionError e) {
      close();
      throw e;
    }
  }

  private void connect(Path profile) throws Exception {
    Path portFile = profile.resolve("DevToolsActivePort");
    while (portFile.toFile().length() == 0) {
      assertThat(process.isAlive()).as("Chromium runs; see %s/output.log", profile).isTrue();
      Thread.sleep(50);
    }
    HttpClient http = HttpClient.newHttpClient();
    HttpRequest newTab =
        HttpRequest.newBuilder(
                URI.create("http://127.0.0.1:" + Files.readAllLines(portFile).get(0) + "/json/new"))
            .PUT(HttpRequest.BodyPublishers.noBody())
            .build();
    JsonNode tab = JSON.readTree(http.send(newTab, HttpResponse.BodyHandlers.ofString()).body());
    socket =
        http.newWebSocketBuilder()
            .buildAsync(URI.create(tab.get("webSocketDebuggerUrl").asText()), new Listener())
            .get();
    call("Runtime.enable", Map.of());
    call("Log.enable", Map.of());
  }

  private final class Listener implements WebSocket.Listener {
    private final StringBuilder text = new StringBuilder();

    @Override
    public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
      text.append(part);
      if (last) {
        JsonNode message = ScenarioJson.tree(text.toString().getBytes(UTF_8));
        text.setLength(0);
        if (message.has("id")) {
          calls.get(message.get("id").asInt()).complete(message);
        } else if (message
            .path("method")
            .asText()
            .matches("Log.entryAdded|Runtime.(exceptionThrown|consoleAPICalled)")) {
          console.add(message.get("params").toString());
        }
      }
      from.request(1);
      return null;
    }
  }

  private JsonNode call(String method, Map<String, ?> parameters) throws Exception {
    CompletableFuture<JsonNode> answer = new CompletableFuture<>();
    int id = calls.size();
    calls.put(id, answer);
    socket
        .sendText(
            JSON.writeValueAsString(Map.of("id", id, "method", method, "params", parameters)), true)
        .get();
    return answer.get().path("result");
  }

  void open(URI address) throws Exception {
    call("Page.navigate", Map.of("url", address.toString()));
  }

  /** Opens a page afresh, and waits until it is drawn. */
  void load(URI address) throws Exception {
    open(URI.create("about:blank"));
    open(address);

    while (text("#name").isEmpty()) {
      Thread.sleep(20);
    }
    settle();
  }

  private void settle() throws Exception {
    evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))");
  }

  /** The media is screen or print, and the scheme light or dark. */
  void emulate(int width, String media, String scheme) throws Exception {
    call(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 1100, "deviceScaleFactor", 1, "mobile", false));
    call(
        "Emulation.setEmulatedMedia",
        Map.of(
            "media",
            media,
            "features",
            List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
    settle();
  }

  /**
   * Gives a figure the focus, presses keys such as End or Shift+ArrowUp, and returns the tooltip.
   */
  String read(String figure, String... keys) throws Exception {
    evaluate("document.querySelector('" + figure + " .plot canvas').focus()");
    for (String key : keys) {
      call(
          "Input.dispatchKeyEvent",
          Map.of(
              "type",
              "rawKeyDown",
              "key",
              key.replace("Shift+", ""),
              "modifiers",
              key.startsWith("Shift+") ? 8 : 0));
    }
    return evaluate("document.querySelector('#tooltip:not([hidden])').textContent").asText();
  }

  /** What a figure's button would download: the text of an SVG file, or the address of a PNG. */
  String saved(String figure, String format) throws Exception {
    return evaluate(
            """
            new Promise((done) => {
              URL.createObjectURL = (blob) => void done(blob.text());
              HTMLAnchorElement.prototype.click = function () { done(this.href); };
              document.querySelector("%s [name=%s]").click();
            })"""
                .formatted(figure, format))
        .asText();
  }

  /** The texts in a figure's SVG file, which must all be wholly inside the picture. */
  List<String> savedTexts(String figure) throws Exception {
    JsonNode texts =
        evaluate(
            """
            (() => {
              const picture = new DOMParser().parseFromString(%s, "image/svg+xml").documentElement;
              document.body.append(picture);
              const all = picture.getBoundingClientRect();
              const texts = [...picture.querySelectorAll("text")].map((text) => {
                const box = text.getBoundingClientRect();
                const inside = box.left >= all.left && box.right <= all.right && box.top >= all.top && box.bottom <= all.bottom;
                return [text.textContent, inside];
              });
              picture.remove();
              return texts;
            })()"""
                .formatted(JSON.writeValueAsString(saved(figure, "svg"))));
    assertThat(texts)
        .as(figure)
        .isNotEmpty()
        .allMatch(text -> text.get(1).asBoolean(), "inside the picture");
    return Streams.of(texts).map(text -> text.get(0).asText()).toList();
  }

  /** The width and height of the first shape that a selector finds in a figure's SVG file. */
  double[] savedSize(String figure, String shape) throws Exception {
    JsonNode size =
        evaluate(
            """
            (() => {
              const picture = new DOMParser().parseFromString(%s, "image/svg+xml").documentElement;
              document.body.append(picture);
              const { width, height } = picture.querySelector("%s").getBBox();
              picture.remove();
              return [width, height];
            })()"""
                .formatted(JSON.writeValueAsString(saved(figure, "svg")), shape));
    assertThat(size).as("%s in %s", shape, figure).hasSize(2);
    return new double[] {size.get(0).asDouble(), size.get(1).asDouble()};
  }

  /** Picks an option of the list with a name. */
  void choose(String name, String value) throws Exception {
    evaluate(
        """
        Object.assign(document.querySelector("[name=%s]"), { value: "%s" })
          .dispatchEvent(new Event("change", { bubbles: true }))"""
            .formatted(name, value));
  }

  /** Types in the box with a name, and presses its form's button. */
  void submit(String box, String text) throws Exception {
    evaluate(
        "Object.assign(document.querySelector('[name=%s]'), { value: '%s' }).form.requestSubmit()"
            .formatted(box, text));
  }

  double[] middleOf(String selector) throws Exception {
    JsonNode box =
        evaluate("document.querySelector('" + selector + "').getBoundingClientRect().toJSON()");
    return new double[] {
      box.get("left").asDouble() + box.get("width").asDouble() / 2,
      box.get("top").asDouble() + box.get("height").asDouble() / 2
    };
  }

  /** Puts two fingers so far apart on a figure, and moves them to another distance. */
  void pinch(String figure, double from, double to) throws Exception {
    evaluate("document.querySelector('" + figure + " .plot').scrollIntoView({ block: 'center' })");
    double[] middle = reachable(figure + " .plot canvas");
    for (int step = 0; step <= 4; step++) {
      double half = (from + (to - from) * step / 4) / 2;
      touch(
          step == 0 ? "touchStart" : "touchMove",
          List.of(
              Map.of("id", 0, "x", middle[0] - half, "y", middle[1]),
              Map.of("id", 1, "x", middle[0] + half, "y", middle[1])));
    }
    touch("touchEnd", List.of());
    settle();
  }

  private void touch(String type, List<Map<String, ?>> fingers) throws Exception {
    call("Input.dispatchTouchEvent", Map.of("type", type, "touchPoints", fingers));
  }

  /** What is wider than the page or its box, is stretched, or is a tall row of a table. */
  List<String> misfits() throws Exception {
    JsonNode found =
        evaluate(
            """
            [
              document.documentElement.scrollWidth > innerWidth && "the page",
              ...[...document.querySelectorAll("figure, section, .value")]
                .map((box) => box.scrollWidth > box.clientWidth + 1 && box.innerText),
              ...[...document.querySelectorAll("figure:not([hidden]) .plot canvas")].map((canvas) =>
                Math.abs(canvas.width / canvas.height - canvas.clientWidth / canvas.clientHeight) > 0.02 && canvas.ariaLabel),
              ...[...document.querySelectorAll("tr")].map((row) => row.offsetHeight > 80 && row.innerText),
            ].filter(Boolean)""");
    assertThat(found.isArray()).isTrue();
    return Streams.of(found).map(JsonNode::asText).toList();
  }

  /** Drags a finger up from a place in the window. */
  void swipe(double x, double y) throws Exception {
    for (int step = 0; step <= 5; step++) {
      touch(step == 0 ? "touchStart" : "touchMove", List.of(Map.of("x", x, "y", y - 30 * step)));
    }
    touch("touchEnd", List.of());
    settle();
  }

  /** The value of an expression, or of its promise; missing if it throws. */
  JsonNode evaluate(String expression) throws Exception {
    return call(
            "Runtime.evaluate",
            Map.of("expression", expression, "returnByValue", true, "awaitPromise", true))
        .at("/result/value");
  }

  /** Waits until the first element that a selector finds has some text in it. */
  void awaitText(String selector, String wanted) throws Exception {
    long until = System.nanoTime() + PATIENCE.toNanos();
    while (!text(selector).contains(wanted) && System.nanoTime() - until < 0) {
      Thread.sleep(50);
    }
    assertThat(text(selector)).as("%s, with the console %s", selector, console).contains(wanted);
  }

  String text(String selector) throws Exception {
    return evaluate("document.querySelector(" + JSON.writeValueAsString(selector) + ").innerText")
        .asText();
  }

  /** The middle of an element in the window, where it must be what a click would hit. */
  double[] reachable(String selector) throws Exception {
    JsonNode place =
        evaluate(
            """
            (() => {
              const target = document.querySelector("%s");
              const { left, top, width, height } = target.getBoundingClientRect();
              const middle = [left + width / 2, top + height / 2];
              return target.contains(document.elementFromPoint(...middle)) ? middle : [];
            })()"""
                .formatted(selector));
    assertThat(place).as("%s is on screen, and not covered", selector).hasSize(2);
    return new double[] {place.get(0).asDouble(), place.get(1).asDouble()};
  }

  void click(double[] place) throws Exception {
    mouse("mousePressed", place[0], place[1], true);
    mouse("mouseReleased", place[0], place[1], false);
  }

  /** The type is mouseMoved, mousePressed or mouseReleased. */
  void mouse(String type, double x, double y, boolean down) throws Exception {
    String button = down || type.equals("mouseReleased") ? "left" : "none";
    call(
        "Input.dispatchMouseEvent",
        Map.of(
            "type",
            type,
            "x",
            x,
            "y",
            y,
            "button",
            button,
            "buttons",
            down ? 1 : 0,
            "clickCount",
            1));
  }

  /** Saves what the window shows. */
  void screenshot(Path file) throws Exception {
    Files.write(
        file,
        Base64.getDecoder()
            .decode(
                call("Page.captureScreenshot", Map.of("captureBeyondViewport", true))
                    .get("data")
                    .asText()));
  }

  /** All that the console has shown: logs, errors, and requests that failed or were blocked. */
  List<String> console() {
    return console;
  }

  @Override
  public void close() throws InterruptedException {
    List<ProcessHandle> children = process.descendants().toList();
    process.destroyForcibly().waitFor();
    children.forEach(ProcessHandle::destroyForcibly);
  }
}
