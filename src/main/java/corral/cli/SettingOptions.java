package corral.cli;

import corral.files.ScenarioFiles;
import corral.protocol.Protocols;
import corral.registry.Registry;
import corral.scenario.Scenario;
import corral.scenario.ScenarioJson;
import corral.scenario.Settings;
import corral.weights.WeightMethods;
import java.util.Iterator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The options that override a scenario's settings. */
final class SettingOptions {
  @Option(
      names = "--weights",
      paramLabel = "METHOD",
      completionCandidates = WeightNames.class,
      description = "One of ${COMPLETION-CANDIDATES}.")
  private @Nullable String weights;

  @Option(
      names = "--protocol",
      paramLabel = "METHOD",
      completionCandidates = ProtocolNames.class,
      description = "One of ${COMPLETION-CANDIDATES}.")
  private @Nullable String protocol;

  @Mixin private SettingOverrides overrides = new SettingOverrides();

  Settings apply(Settings given) {
    Settings settings = given;
    if (weights != null) {
      settings = ScenarioJson.override(settings, "weights.method", weights);
    }
    if (protocol != null) {
      settings = ScenarioJson.override(settings, "protocol.method", protocol);
    }
    return overrides.apply(settings);
  }

  /** Reads a scenario file, or standard input for a dash, under these options. */
  Scenario read(String file, CommandSpec command) {
    Scenario scenario = ScenarioFiles.read(file, EncodingOption.of(command));
    return scenario.with(apply(scenario.settings()));
  }

  static final class WeightNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Stream.concat(Stream.of(Registry.AUTO), WeightMethods.names().stream()).iterator();
    }
  }

  static final class ProtocolNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Protocols.names().iterator();
    }
  }
}
