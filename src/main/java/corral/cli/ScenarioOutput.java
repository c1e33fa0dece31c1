package corral.cli;

import static java.util.Objects.requireNonNull;

import corral.scenario.Ids;
import corral.scenario.Scenario;
import corral.scenario.ScenarioJson;
import corral.scenario.Settings;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What the commands that print a scenario share. */
final class ScenarioOutput {
  @Spec(Spec.Target.MIXEE)
  private @Nullable CommandSpec spec;

  @Option(names = "--id", paramLabel = "ID", description = "The scenario's id.")
  private @Nullable String id;

  @Mixin private SettingOverrides overrides = new SettingOverrides();
  @Mixin private MapOptions map = new MapOptions();

  /** Prints a note on standard error. */
  void note(String text) {
    PrintWriter err = requireNonNull(spec).commandLine().getErr();
    err.println(text);
    err.flush();
  }

  /** What {@code --encoding} gives, or null. */
  @Nullable Charset encoding() {
    return EncodingOption.of(requireNonNull(spec));
  }

  /** Settings as {@code --set} and {@code --map} change them. */
  Settings override(Settings settings) {
    return map.apply(overrides.apply(settings), encoding());
  }

  /** A scenario with its final settings. */
  Scenario finish(Scenario made) {
    Settings settings = override(made.settings());
    map.check(settings);
    return new Scenario(id != null ? id : made.id(), made.agents(), made.edges(), settings);
  }

  /** Makes a scenario and prints it. The options are checked first, since making it can be slow. */
  void print(Supplier<Scenario> maker) {
    overrides.apply(Settings.DEFAULTS);
    if (id != null) {
      Ids.check(id, "--id");
    }
    ScenarioJson.write(finish(maker.get()), requireNonNull(spec).commandLine().getOut());
  }
}
