package corral.report;

import corral.run.client.Comparison;
import corral.run.client.Remarks;
import corral.scenario.Network;
import corral.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The page of one scenario under several weight methods: their error curves, figures and costs. */
public final class ComparePage {
  public static final Page PAGE = new Page("compare.html", List.of("compare.js"));

  /** What compare.js reads. */
  record Data(
      Setup setup,
      List<Run> runs,
      List<String> skipped,
      List<String> remarks,
      List<String> verdicts) {}

  /** One method's run. */
  record Run(
      String method,
      String status,
      boolean ranked,
      Figures figures,
      long bytes,
      ErrorCurve curve) {}

  private ComparePage() {}

  /** Writes the page, with the runs in the order given, in place of any such file. */
  public static void write(Path file, Scenario scenario, Comparison comparison) throws IOException {
    List<Run> runs =
        comparison.runs().stream()
            .map(
                run ->
                    new Run(
                        run.method(),
                        run.status(),
                        run.unread().isEmpty(),
                        Figures.of(run.recording().ending()),
                        run.protocolBytes(),
                        ErrorCurve.of(run.recording().rounds())))
            .toList();
    PAGE.write(
        file,
        scenario.id(),
        new Data(
            Setup.of(scenario, Network.of(scenario), comparison.leastRounds()),
            runs,
            comparison.skipped().stream().map(Comparison.Skipped::method).toList(),
            Remarks.on(comparison),
            Remarks.verdicts(comparison)));
  }
}
