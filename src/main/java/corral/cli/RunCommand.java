package corral.cli;

import corral.files.OutputFolder;
import corral.files.ResultFiles;
import corral.flink.Pipeline;
import corral.kafka.Submitter;
import corral.kafka.Subscription;
import corral.kafka.Topic;
import corral.report.ReportPage;
import corral.run.client.FewestRounds;
import corral.run.client.Preflight;
import corral.run.client.Recorder;
import corral.run.client.Recording;
import corral.run.client.Remarks;
import corral.run.engine.LocalEngine;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.Network;
import corral.scenario.Scenario;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code corral run}. */
@Command(
    name = "run",
    description = "Runs one scenario through embedded Kafka and Flink, and prints a summary.",
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  corral run examples/paper.json",
      "  corral run examples/paper.json --weights fastest --engine local --out out",
      "  corral generate radio --followers 500 | corral run - --set links.loss=0.3"
    })
final class RunCommand implements Callable<Integer> {
  private static final Duration POLL = Duration.ofMillis(500);

  private static final int MANY_EDGES = 500_000;

  private record Checked(Network network, @Nullable Integer leastRounds) {}

  enum Engine {
    FLINK,
    LOCAL
  }

  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private ScenarioOptions source = new ScenarioOptions();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Writes result.json, the CSV files and report.html here.")
  private @Nullable Path out;

  @Option(
      names = "--engine",
      paramLabel = "E",
      description = "flink (default), or local for the same result without the start-up.")
  private Engine engine = Engine.FLINK;

  @Option(
      names = "--parallelism",
      paramLabel = "N",
      description = "Flink subtasks (default: one a shard, up to the cores).")
  private @Nullable Integer parallelism;

  @Option(names = "--json", description = "Prints result.json in place of the summary.")
  private boolean json;

  @Override
  public Integer call() throws Exception {
    PrintWriter err = spec.commandLine().getErr();
    Scenario read = source.read();
    refuseRobots(read);
    CompletableFuture<Checked> checking = check(read);
    if (read.settings().live()) {
      err.println("corral: " + Remarks.LIVE_ENDED);
    }
    Scenario scenario = read.with(read.settings().notLive());
    OutputFolder folder = out == null ? null : OutputFolder.prepare(out);
    Recorder recorder = new Recorder(whole());
    try (Progress progress = new Progress(err)) {
      if (engine == Engine.LOCAL) {
        progress.say("checking the network, and finding the weights if it needs any");
        LocalEngine.run(
            scenario,
            record -> {
              recorder.add(record);
              progress.show(record);
            });
      } else {
        throughPipeline(scenario, checking, recorder, progress);
      }
    }
    Recording recording = recorder.recording();
    Network network = await(checking).network();
    Integer leastRounds = await(checking).leastRounds();
    if (json) {
      ResultFiles.writeResult(spec.commandLine().getOut(), recording.ending(), leastRounds);
    } else {
      Summary.print(
          recording.ending(),
          leastRounds,
          FewestRounds.advice(network, scenario.settings(), recording.result(), leastRounds),
          spec.commandLine().getOut());
    }
    if (folder != null) {
      folder.replace(
          draft -> {
            ResultFiles.write(draft, recording, leastRounds);
            ReportPage.write(draft.resolve("report.html"), read, network, recording, leastRounds);
          });
      err.println("wrote " + folder.resolve("report.html") + " and the data files beside it");
    }
    return Exit.of(recording.result());
  }

  private void refuseRobots(Scenario scenario) {
    if (scenario.agents().stream().anyMatch(agent -> agent.body() != null && agent.body().real())) {
      throw new BadInputException(
          """
          %s has real robots, and only a job that keeps running can steer them. In place of run:
            corral serve
            corral submit %2$s    # in a second terminal
            corral fleet %2$s     # plays the robots, if you have none
          Or take out "real": true, and run simulates them."""
              .formatted(Ids.quote(scenario.id()), source.file()));
    }
  }

  /**
   * Whether every record is wanted, since a large result leaves its followers and weights to
   * others.
   */
  private boolean whole() {
    return out != null || json;
  }

  /**
   * A bad scenario is refused before anything starts, but a large one is checked while the engine
   * does.
   */
  private CompletableFuture<Checked> check(Scenario scenario) {
    Supplier<Checked> check =
        () -> {
          Network network = source.check(scenario);
          return new Checked(network, FewestRounds.of(network, scenario.settings()));
        };
    return scenario.edges().size() < MANY_EDGES
        ? CompletableFuture.completedFuture(check.get())
        : CompletableFuture.supplyAsync(check);
  }

  private static Checked await(CompletableFuture<Checked> checking) {
    try {
      return checking.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  private void throughPipeline(
      Scenario scenario, CompletableFuture<Checked> checking, Recorder recorder, Progress progress)
      throws Exception {
    int subtasks =
        parallelism != null
            ? JobOptions.parallelism(parallelism)
            : Math.min(
                Preflight.usefulWorkers(scenario), Runtime.getRuntime().availableProcessors());
    List<Topic> topics =
        whole()
            ? Topic.outputs()
            : List.of(Topic.CONVERGENCE, Topic.RESIDUALS, Topic.RESULTS, Topic.DETAILS);
    try (Pipeline pipeline = Shutdown.guard(new Pipeline(Pipeline.Options.temporary(subtasks)))) {
      progress.say("starting Kafka and Flink");
      pipeline.start();
      await(checking);
      progress.say(String.format(Locale.ROOT, "sending %,d agents", scenario.agents().size()));
      Submitter.submitOne(pipeline.connection(), scenario);
      progress.say("waiting for the job to check the network and find the weights");
      try (Subscription output =
          new Subscription(pipeline.connection(), topics, scenario.id(), true)) {
        while (!recorder.complete()) {
          List<SpecificRecord> records = output.poll(POLL);
          records.stream().filter(recorder::add).forEach(progress::show);
          String failure = records.isEmpty() ? pipeline.health().failure() : null;
          if (failure != null) {
            throw new IllegalStateException("the job failed: " + failure);
          }
        }
      }
    }
  }
}
