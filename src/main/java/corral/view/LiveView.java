package corral.view;

import corral.kafka.Connection;
import corral.report.Page;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The live view's server, and the thread that feeds it from the topics. */
public final class LiveView implements AutoCloseable {
  public static final Page PAGE =
      new Page(
          "/corral/view/live.html",
          List.of(
              "view.js",
              "hull.js",
              "plane.js",
              "world.js",
              "approaches.js",
              "bodies.js",
              "/corral/view/framing.js",
              "/corral/view/playback.js",
              "/corral/view/robots.js",
              "/corral/view/grip.js",
              "/corral/view/fleet.js",
              "/corral/view/charts.js",
              "/corral/view/panels.js",
              "/corral/view/orders.js",
              "/corral/view/hold.js",
              "/corral/view/helm.js",
              "/corral/view/live.js"));

  private final boolean steer;
  private final ViewServer server;
  private @Nullable Thread feed;
  private @Nullable OrderSender steering;

  /** Takes the port, or any for 0. Requests are answered from {@link #follow} on. */
  public LiveView(int port, boolean steer) {
    this.steer = steer;
    server = new ViewServer(port);
  }

  /** Shows what some topics hold: about one scenario, or about all for null. */
  public void follow(Connection connection, @Nullable String id) throws IOException {
    TopicFeed topics = new TopicFeed(connection, id);
    steering = steer ? new OrderSender(connection, id, topics::board) : null;
    feed = new Thread(topics, "corral-view-feed");
    feed.setDaemon(true);
    feed.start();
    Map<String, Object> data =
        Map.of("steer", steer, "setup", Map.of(), "command", command(connection));
    server.start(PAGE.served("Live view", data), topics::board, steering);
  }

  /** What sends a live scenario to these topics, as a shell reads it. */
  private static String command(Connection connection) {
    return "bin/corral submit examples/paper.json --set live=true --set reportEvery=1 --bootstrap-servers "
        + word(connection.bootstrapServers())
        + (connection.prefix().equals(Connection.DEFAULT_PREFIX)
            ? ""
            : " --topic-prefix " + word(connection.prefix()));
  }

  private static String word(String text) {
    return text.matches("[\\w.,:/-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }

  public URI address() {
    return server.address();
  }

  @Override
  public void close() {
    server.close();
    if (feed != null) {
      feed.interrupt();
    }
    if (steering != null) {
      steering.close();
    }
  }
}
