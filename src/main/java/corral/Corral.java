package corral;

import corral.avro.Convergence;
import corral.avro.Result;
import corral.files.ScenarioFiles;
import corral.run.client.Recorder;
import corral.run.engine.LocalEngine;
import corral.scenario.Scenario;
import corral.scenario.ScenarioJson;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * Runs scenarios in this process. This class and the records that it returns, in {@code
 * corral.avro}, are Corral's Java API, with {@link corral.plugin}; every other class may change.
 *
 * <pre>{@code
 * Result result = Corral.run(Path.of("examples/paper.json"));
 * List<Double> f1 = result.getFollowers().get("F1");
 * }</pre>
 *
 * <p>A run uses the caller's thread, stops with {@link CancellationException} if that is
 * interrupted, and gives the same result to the bit as the Flink job. A scenario that is not valid
 * throws {@link IllegalArgumentException} with a message for its author.
 */
public final class Corral {
  private Corral() {}

  /** Runs the scenario in a file. */
  public static Result run(Path scenarioFile) {
    return run(ScenarioFiles.read(scenarioFile.toAbsolutePath().toString()), round -> {});
  }

  /** Runs a scenario given as JSON text. */
  public static Result run(String scenarioJson) {
    return run(scenarioJson, round -> {});
  }

  /**
   * Runs a scenario given as JSON text, and shows each reported round to a listener as it happens.
   */
  public static Result run(String scenarioJson, Consumer<Convergence> rounds) {
    return run(ScenarioJson.read(new StringReader(scenarioJson), "scenario"), rounds);
  }

  private static Result run(Scenario scenario, Consumer<Convergence> rounds) {
    Recorder recorder = new Recorder(true);
    LocalEngine.run(
        scenario,
        record -> {
          recorder.add(record);
          if (record instanceof Convergence round) {
            rounds.accept(round);
          }
        });
    return recorder.recording().result();
  }
}
