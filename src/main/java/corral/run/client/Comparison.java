package corral.run.client;

import corral.avro.Result;
import corral.protocol.Protocol;
import corral.protocol.Protocols;
import corral.run.actor.WorkerMetrics;
import corral.run.engine.LocalEngine;
import corral.run.output.Status;
import corral.run.plan.UnreadKeys;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.Network;
import corral.scenario.ProtocolSettings;
import corral.scenario.Scenario;
import corral.scenario.Settings;
import corral.scenario.Spelling;
import corral.scenario.WeightSettings;
import corral.weights.WeightMethods;
import corral.weights.choice.WeightChoice;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * One scenario, run in-process under each of several methods: weight methods, and protocols.
 *
 * @param runs those of the methods that fit, in the order asked
 * @param leastRounds see {@link FewestRounds}
 */
public record Comparison(List<Run> runs, List<Skipped> skipped, @Nullable Integer leastRounds) {
  /**
   * A method's run, and the payload of its protocol's messages.
   *
   * @param unread what it left out of the problem; a run that left out anything is not ranked
   */
  public record Run(String method, Recording recording, long protocolBytes, List<String> unread) {
    public Result result() {
      return recording.result();
    }

    /** How it ended. Weights that were cut short show, even if the protocol converged on them. */
    public String status() {
      Result result = result();
      return Status.CONVERGED.is(result) && result.getWeights() != null
          ? result.getWeights().getStatus()
          : result.getStatus();
    }
  }

  /** A method that does not fit the scenario. */
  public record Skipped(String method, String reason) {}

  /** The columns of {@link Ending#cells} in which some run has a value. */
  public List<String> furtherColumns() {
    return runs.stream()
        .flatMap(run -> run.recording().ending().cells().entrySet().stream())
        .filter(cell -> cell.getValue() != null)
        .map(Map.Entry::getKey)
        .distinct()
        .toList();
  }

  /**
   * Every weight method, every protocol that seeks the leaders' mean without weights, and every
   * plug-in's protocol but the one that the weight methods will run under.
   */
  public static List<String> allMethods(Settings settings) {
    return Stream.concat(
            WeightMethods.names().stream(),
            Protocols.names().stream()
                .filter(
                    name ->
                        standsAlone(name)
                            || (Protocols.registered(name).fromUser()
                                && !name.equals(settings.protocol().method()))))
        .toList();
  }

  /** A plug-in that cannot even say is tried, so that its row tells why. */
  private static boolean standsAlone(String name) {
    try {
      Protocol protocol = Protocols.named(name);
      return protocol.seeksMean() && !protocol.usesWeights();
    } catch (BadInputException e) {
      return true;
    }
  }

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
    if (!Protocols.named(settings.protocol().method()).seeksMean()) {
      throw new BadInputException(
          "protocol.method "
              + settings.protocol().method()
              + " uses no weights, so there is nothing to compare; use push-sum");
    }
    Network network = Network.of(scenario);
    methods.forEach(Comparison::requireKnown);
    String own =
        WeightChoice.resolve(
            network, settings, Protocols.named(settings.protocol().method()).takesTinyMass());
    WeightMethods.named(own);

    List<Run> runs = new ArrayList<>();
    List<Skipped> skipped = new ArrayList<>();
    for (String method : methods.stream().distinct().toList()) {
      onStart.accept(method);
      if (Protocols.names().contains(method) && !Protocols.named(method).seeksMean()) {
        skipped.add(
            new Skipped(
                method,
                "it does not seek the leaders' mean, so its rounds say nothing beside the others'"));
        continue;
      }
      Settings used = under(method, own, settings);
      Recorder recorder = new Recorder(keepAll);
      WorkerMetrics metrics =
          LocalEngine.run(
              scenario.with(used),
              record -> {
                recorder.add(record);
                listener.accept(method, record);
              });
      try {
        runs.add(
            new Run(
                method,
                recorder.recording(),
                metrics.protocolBytes(),
                UnreadKeys.ofProtocols(network, used)));
      } catch (BadInputException refusal) {
        skipped.add(new Skipped(method, String.valueOf(refusal.getMessage())));
      }
    }
    return new Comparison(runs, skipped, FewestRounds.of(network, settings));
  }

  private static void requireKnown(String method) {
    List<String> known =
        Stream.concat(WeightMethods.names().stream(), Protocols.names().stream()).toList();
    if (!known.contains(method)) {
      throw new BadInputException(
          "the method " + Ids.quote(method) + " is not known; " + Spelling.suggest(method, known));
    }
  }

  /**
   * A gap, an iteration limit or a penalty that suits the scenario's own method would be unfair to
   * another.
   */
  private static Settings under(String method, String own, Settings settings) {
    ProtocolSettings protocol = settings.protocol();
    if (Protocols.names().contains(method)) {
      return settings.with(protocol.withMethod(method));
    }
    WeightSettings weights =
        method.equals(own) ? settings.weights() : settings.weights().withDefaultEffort();
    return settings
        .with(weights.withMethod(method))
        .with(
            standsAlone(protocol.method())
                ? protocol.withMethod(ProtocolSettings.DEFAULTS.method())
                : protocol);
  }
}
