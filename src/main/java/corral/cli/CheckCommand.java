package corral.cli;

import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.Scenario;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code corral check}. */
@Command(
    name = "check",
    description =
        "Says whether a job with enough memory would accept each scenario, and runs nothing.",
    sortOptions = false,
    footerHeading = "%nExample:%n",
    footer = {
      "  corral check examples/*.json",
      "",
      "Exit status: 0 all are valid, 2 some are not."
    })
final class CheckCommand implements Callable<Integer> {
  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(
      paramLabel = "FILE",
      arity = "1..*",
      description = "A scenario file, or - for standard input.")
  private List<String> files = new ArrayList<>();

  @Mixin private SettingOptions settings = new SettingOptions();

  @Override
  public Integer call() {
    PrintWriter err = spec.commandLine().getErr();
    int status = Exit.CONVERGED;
    for (String file : files) {
      try {
        Scenario scenario = settings.read(file, spec);
        ScenarioOptions.check(file, scenario, err);
        spec.commandLine()
            .getOut()
            .println(Summary.printable(file + ": " + Ids.quote(scenario.id()) + " is valid"));
      } catch (BadInputException e) {
        status = Exit.failure(e, err);
      }
    }
    return status;
  }
}
