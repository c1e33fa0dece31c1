package corral.report;

import corral.avro.Weights;
import corral.run.client.FewestRounds;
import corral.run.client.Recording;
import corral.run.client.Remarks;
import corral.scenario.Network;
import corral.scenario.Scenario;
import corral.scenario.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The page of one run: its figures, the followers' paths, the network, the weights and how they
 * were found. Each part of its data has a bound, and together they keep the file under 5 MB.
 */
public final class ReportPage {
  public static final Page PAGE =
      new Page(
          "report.html",
          List.of(
              "changes.js",
              "summary.js",
              "curves.js",
              "hull.js",
              "view.js",
              "plane.js",
              "world.js",
              "approaches.js",
              "bodies.js",
              "packed.js",
              "paths.js",
              "player.js",
              "video.js",
              "layout.js",
              "edges.js",
              "network.js",
              "heatscale.js",
              "heatmap.js",
              "report.js"));

  /** What report.js reads. */
  record Data(
      Setup setup,
      Figures figures,
      List<String> remarks,
      Trajectories trajectories,
      ErrorCurve curve,
      @Nullable Closeness closeness,
      Events events,
      @Nullable Neighbourhood network,
      @Nullable HeatMap heatMap,
      IterationCurves iterations) {}

  private ReportPage() {}

  /** Writes the page of a scenario's run, whatever its status, in place of any such file. */
  public static void write(
      Path file,
      Scenario scenario,
      Network network,
      Recording recording,
      @Nullable Integer leastRounds)
      throws IOException {
    int period = scenario.settings().links().cycle();
    Trajectories trajectories = Trajectories.of(network, period, recording);
    Weights weights = recording.result().getWeights();
    List<String> remarks =
        new ArrayList<>(
            Remarks.on(
                recording.ending(),
                leastRounds,
                FewestRounds.advice(
                    network, scenario.settings().notLive(), recording.result(), leastRounds)));
    if (scenario.settings().live()) {
      remarks.add(Remarks.LIVE_ENDED);
    }
    PAGE.write(
        file,
        scenario.id(),
        new Data(
            Setup.of(scenario, network, leastRounds),
            Figures.of(recording.ending()),
            remarks,
            trajectories,
            ErrorCurve.of(recording.rounds()),
            Closeness.of(recording.details()),
            Events.of(network, recording.result().getRounds()),
            Neighbourhood.of(
                network,
                new Frames(network, period, trajectories.rounds()),
                Funnel.of(network, weights)),
            HeatMap.of(network, weights),
            IterationCurves.of(recording.iterations())));
  }

  /**
   * Writes the page of a run that is known only by its output, and so has no figure of its edges.
   */
  static void writeObserved(Path file, Settings settings, RoundSample sample, Recording recording)
      throws IOException {
    Network agents = sample.network();
    String id = recording.result().getId();
    Weights weights = recording.result().getWeights();
    Set<String> followers = Set.copyOf(agents.ids().subList(0, agents.followers()));
    boolean weighted =
        weights != null
            && weights.getEntries() != null
            && weights.getEntries().stream()
                .allMatch(
                    entry ->
                        followers.contains(entry.getFrom()) && followers.contains(entry.getTo()));
    PAGE.write(
        file,
        id,
        new Data(
            Setup.of(new Scenario(id, List.of(), List.of(), settings), agents, null),
            Figures.of(recording.ending()),
            Stream.concat(
                    Remarks.on(recording.ending(), null, null).stream(), sample.remarks().stream())
                .toList(),
            Trajectories.of(agents, settings.links().cycle(), recording),
            ErrorCurve.of(recording.rounds()),
            sample.closeness(),
            new Events(Map.of(), List.of()),
            null,
            weighted ? HeatMap.of(agents, weights) : null,
            IterationCurves.of(recording.iterations())));
  }
}
