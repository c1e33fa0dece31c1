package corral.cli;

import static java.util.Objects.requireNonNull;

import corral.run.client.Preflight;
import corral.scenario.BadInputException;
import corral.scenario.Network;
import corral.scenario.Scenario;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** A scenario file, and the options that override its settings. */
final class ScenarioOptions {
  @Spec(Spec.Target.MIXEE)
  private @Nullable CommandSpec spec;

  @Parameters(paramLabel = "SCENARIO", description = "A scenario file, or - for standard input.")
  private String file = "";

  @Mixin private SettingOptions settings = new SettingOptions();

  String file() {
    return file;
  }

  Scenario read() {
    return settings.read(file, requireNonNull(spec));
  }

  /** Makes every check that needs no rounds, and names the file if one fails. */
  Network check(Scenario scenario) {
    return check(file, scenario, requireNonNull(spec).commandLine().getErr());
  }

  /** The same, with any warning. */
  static Network check(String file, Scenario scenario, PrintWriter err) {
    Network network = check(file, scenario);
    String warning = Preflight.warning(network, scenario.settings());
    if (warning != null) {
      err.println(Summary.printable(warning));
    }
    return network;
  }

  static Network check(String file, Scenario scenario) {
    try {
      return Preflight.check(scenario);
    } catch (BadInputException e) {
      throw new BadInputException(
          (file.equals("-") ? "standard input" : file) + ": " + e.getMessage(), e);
    }
  }
}
