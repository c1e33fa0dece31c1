package corral.run.client;

import corral.avro.Result;
import corral.protocol.Protocols;
import corral.run.engine.LocalEngine;
import corral.scenario.BadInputException;
import corral.scenario.Network;
import corral.scenario.Scenario;
import corral.scenario.Settings;
import corral.scenario.WeightSettings;
import corral.weights.WeightMethods;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/**
 * One scenario, run in-process under each of several weight methods.
 *
 * @param runs those of the methods that fit, in the order asked
 */
public record Comparison(List<Recording> runs, List<Skipped> skipped) {
  /** A method that does not fit the scenario. */
  public record Skipped(String method, String reason) {}

  /**
   * Runs the methods one after another.
   *
   * @param keepAll whether to keep every round and iteration, or the results alone
   * @param listener is given each method's name and output records
   * @param onStart is given each method's name before it runs
   */
  public static Comparison of(
      Scenario scenario,
      List<String> methods,
      boolean keepAll,
      BiConsumer<String, SpecificRecord> listener,
      Consumer<String> onStart) {
    Settings settings = scenario.settings();
    if (!Protocols.named(settings.protocol().method()).usesWeights()) {
      throw new BadInputException(
          "protocol.method "
              + settings.protocol().method()
              + " uses no weights, so there is nothing to compare; use push-sum");
    }
    methods.forEach(WeightMethods::named);
    String own = WeightMethods.resolve(Network.of(scenario), settings);
    WeightMethods.named(own);
    List<Recording> runs = new ArrayList<>();
    List<Skipped> skipped = new ArrayList<>();
    for (String method : methods.stream().distinct().toList()) {
      WeightSettings weights =
          method.equals(own) ? settings.weights() : withDefaultEffort(settings.weights());
      onStart.accept(method);
      Recorder recorder = new Recorder(keepAll);
      LocalEngine.run(
          scenario.with(settings.with(weights.withMethod(method))),
          record -> {
            recorder.add(record);
            listener.accept(method, record);
          });
      try {
        runs.add(recorder.recording());
      } catch (BadInputException refusal) {
        skipped.add(new Skipped(method, String.valueOf(refusal.getMessage())));
      }
    }
    return new Comparison(runs, skipped);
  }

  /** The result of each run. */
  public List<Result> results() {
    return runs.stream().map(Recording::result).toList();
  }

  /** A gap, an iteration limit or a penalty that suits one method would be unfair to another. */
  private static WeightSettings withDefaultEffort(WeightSettings settings) {
    return new WeightSettings(
        settings.method(),
        null,
        settings.nonnegative(),
        null,
        null,
        settings.innerRounds(),
        settings.epsilon(),
        settings.nodeWeight());
  }
}
