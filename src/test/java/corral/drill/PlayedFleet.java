package corral.drill;

import corral.files.ScenarioFiles;
import corral.kafka.Connection;
import java.io.IOException;
import java.util.stream.Collectors;

/** The example fleet as a live run, with {@code corral fleet} playing its robots. */
record PlayedFleet(LiveScenario run, Processes.Child player) {
  private static final String FILE = "examples/fleet.json";

  static PlayedFleet start(Processes processes, String broker) throws IOException {
    return new PlayedFleet(
        new LiveScenario(Connection.to(broker), ScenarioFiles.read(FILE)),
        processes.corral("fleet", FILE, "--bootstrap-servers", broker));
  }

  /** A run of robots settles only when their poses are on their set-points. */
  void requireFollows() throws Exception {
    run.requireFollows(player::requireAlive);
  }

  /** Stops the player, fails if two robots came too close, and returns what it found. */
  String finish() throws Exception {
    player.requireAlive();
    player.process().destroy();
    player.process().waitFor();
    String said = player.said();
    Drill.require(
        said.contains("fleet: played") && !said.matches("(?s).*(too close|unsteered).*"),
        "the robots were not kept apart; see " + player.output());
    return said.substring(said.indexOf("fleet: played"))
        .lines()
        .map(line -> line.strip().replaceAll(" +", " "))
        .collect(Collectors.joining("; "));
  }
}
