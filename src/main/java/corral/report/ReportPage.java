package corral.report;

import corral.run.client.Floor;
import corral.run.client.Recording;
import corral.scenario.Network;
import corral.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The page of one run: its figures, the followers' paths, the network, the weights and how they
 * were found. Each part of its data has a bound, and together they keep the file under 5 MB.
 */
public final class ReportPage {
  private static final Page PAGE =
      new Page(
          "report.html",
          List.of(
              "summary.js",
              "curves.js",
              "hull.js",
              "view.js",
              "paths.js",
              "player.js",
              "layout.js",
              "network.js",
              "heatmap.js",
              "report.js"));

  /** What report.js reads. */
  record Data(
      Setup setup,
      Figures figures,
      Trajectories trajectories,
      ErrorCurve curve,
      Neighbourhood network,
      @Nullable HeatMap heatMap,
      IterationCurves iterations) {}

  private ReportPage() {}

  /** Writes the page of a scenario's run, whatever its status, in place of any such file. */
  public static void write(Path file, Scenario scenario, Network network, Recording recording)
      throws IOException {
    PAGE.write(
        file,
        scenario.id(),
        new Data(
            Setup.of(scenario, network, Floor.of(network, scenario.settings())),
            Figures.of(recording.result()),
            Trajectories.of(network, recording.rounds()),
            ErrorCurve.of(recording.rounds()),
            Neighbourhood.of(network),
            HeatMap.of(network, recording.result().getWeights()),
            IterationCurves.of(recording.iterations())));
  }
}
