package corral.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import corral.avro.Details;
import corral.files.OutputFolder;
import corral.kafka.PlainJson;
import corral.report.ComparePage;
import corral.run.client.Comparison;
import corral.run.client.Remarks;
import corral.run.output.Status;
import corral.scenario.Scenario;
import corral.scenario.WeightSettings;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code corral compare}. */
@Command(
    name = "compare",
    description = "Runs a scenario in-process under every method that fits, side by side.",
    sortOptions = false,
    modelTransformer = CompareCommand.WithoutWeightsOption.class,
    footerHeading = "%nExamples:%n",
    footer = {
      "  corral compare examples/paper.json",
      "  corral compare examples/paper.json --methods central,fastest,equal --out out",
      "  corral generate radio --followers 40 | corral compare - --set weights.nonnegative=true"
    })
final class CompareCommand implements Callable<Integer> {
  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private ScenarioOptions source = new ScenarioOptions();

  @Option(
      names = "--methods",
      paramLabel = "METHOD",
      split = ",",
      description =
          "Weight methods and protocols (default: all weight methods, flood, and every plug-in).")
  private @Nullable List<String> methods;

  @Option(names = "--json", description = "Prints JSON in place of the table.")
  private boolean json;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Writes compare.json and compare.html here.")
  private @Nullable Path out;

  @Override
  public Integer call() throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    Scenario scenario = source.read();
    // A method that does not fit is a line of the answer, even the scenario's own.
    source.check(scenario.with(scenario.settings().with(WeightSettings.of("equal"))));
    OutputFolder folder = out == null ? null : OutputFolder.prepare(out);
    Comparison comparison;
    try (Progress progress = new Progress(err)) {
      comparison =
          Comparison.of(
              scenario,
              methods != null ? methods : Comparison.allMethods(scenario.settings()),
              out != null,
              (method, news) -> {
                if (!(news instanceof Details)) {
                  progress.say(method + ": " + Summary.line(news));
                }
              },
              method -> progress.say(method + ": starting"));
    }
    if (json) {
      spec.commandLine().getOut().print(toJson(scenario, comparison));
    } else {
      CompareTable.print(comparison, spec.commandLine().getOut());
    }
    if (folder != null) {
      folder.replace(
          draft -> {
            Files.writeString(draft.resolve("compare.json"), toJson(scenario, comparison));
            ComparePage.write(draft.resolve("compare.html"), scenario, comparison);
          });
      err.println("wrote " + folder.resolve("compare.html") + " and compare.json beside it");
    }
    if (comparison.runs().isEmpty()) {
      return Exit.BAD_INPUT;
    }
    return comparison.runs().stream().map(Comparison.Run::result).anyMatch(Status.CONVERGED::is)
        ? Exit.CONVERGED
        : Exit.NOT_CONVERGED;
  }

  /** Each run has the fields of {@code result.json}, less those that grow with the network. */
  private static String toJson(Scenario scenario, Comparison comparison) throws IOException {
    ObjectMapper mapper = new ObjectMapper();
    ObjectNode root =
        mapper
            .createObjectNode()
            .put("id", scenario.id())
            .put("leastRounds", comparison.leastRounds());
    ArrayNode runs = root.putArray("runs");
    for (Comparison.Run each : comparison.runs()) {
      ObjectNode run = (ObjectNode) mapper.readTree(PlainJson.bytes(each.result()));
      run.put("leastRounds", comparison.leastRounds()).put("bytes", each.protocolBytes());
      run.put("ranked", each.unread().isEmpty());
      run.set("warnings", mapper.valueToTree(Remarks.warnings(each.recording().ending())));
      for (Map.Entry<String, @Nullable Object> more :
          each.recording().ending().fields().entrySet()) {
        run.set(more.getKey(), mapper.valueToTree(more.getValue()));
      }
      if (run.path("weights") instanceof ObjectNode weights) {
        weights.remove("entries");
      }
      runs.add(run.remove(List.of("id", "run", "sequence", "followers")));
    }
    root.set("skipped", mapper.valueToTree(comparison.skipped()));
    return root.toPrettyString() + "\n";
  }

  /** {@code --methods} takes the place of {@code --weights}. */
  static final class WithoutWeightsOption implements IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec command) {
      return command.remove(command.findOption("--weights"));
    }
  }
}
