package corral.cli;

import corral.files.OutputFolder;
import corral.flink.Pipeline;
import corral.kafka.Connection;
import corral.run.mail.Address;
import corral.run.output.Status;
import corral.scenario.BadInputException;
import corral.scenario.Scenario;
import corral.sweep.Axis;
import corral.sweep.GivenNetworks;
import corral.sweep.Grid;
import corral.sweep.LocalRunner;
import corral.sweep.Pooling;
import corral.sweep.Runner;
import corral.sweep.RunsFile;
import corral.sweep.Sweep;
import corral.sweep.SweepSummary;
import corral.sweep.SweepTable;
import corral.sweep.TopicRunner;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code corral sweep}. */
@Command(
    name = "sweep",
    description = {
      "Runs scenarios, or generated networks, under every combination of some values, for each of several seeds.",
      "If it is stopped, the same command goes on from the rows that it has written."
    },
    sortOptions = false,
    modelTransformer = GeneratedNetworks.WithOptions.class,
    footerHeading = "%nExamples:%n",
    footer = {
      "  corral sweep examples/paper.json --vary links.loss=0.1,0.3,0.6 --seeds 20 --out study",
      "  corral sweep examples/paper.json --vary weights.method=equal,central,fastest \\",
      "      --vary protocol.tolerance=1e-3,1e-6,1e-9 --engine local --out methods",
      "  corral sweep --generate random --degree 6 --vary followers=20,50,100 --seeds 20 --out sizes"
    })
final class SweepCommand implements Callable<Integer> {
  private static final int CLUSTER_SUBTASKS = 4;
  private static final int MANY_FILES = 5;

  @Spec private CommandSpec spec = CommandSpec.create();

  @Parameters(
      paramLabel = "SCENARIO",
      arity = "0..*",
      description = "Scenario files, or - for standard input.")
  private List<String> files = new ArrayList<>();

  @Option(
      names = "--generate",
      paramLabel = "KIND",
      split = ",",
      description =
          "In place of files: each seed draws a network, as generate does. Its options are taken too.")
  private List<String> kinds = new ArrayList<>();

  @Mixin private SettingOptions settings = new SettingOptions();

  @Option(
      names = "--vary",
      paramLabel = "KEY=A,B,C",
      description = "A setting, or an option of generate, and its values. Give it once for each.")
  private List<String> varied = new ArrayList<>();

  @Option(
      names = "--seeds",
      paramLabel = "N",
      description =
          "Runs each combination with links.seed from 0 to N - 1 (default: once, with the scenario's).")
  private @Nullable Integer seeds;

  @Option(names = "--pool", description = "Sums up the scenario files together, as it does seeds.")
  private boolean pool;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "Writes runs.csv, curves.csv and sweep.html here.")
  private Path out = Path.of("");

  @Option(
      names = "--engine",
      paramLabel = "E",
      description = "flink (default), or local for the same rows without Kafka and Flink.")
  private RunCommand.Engine engine = RunCommand.Engine.FLINK;

  @Option(
      names = "--parallelism",
      paramLabel = "N",
      description =
          "Threads or Flink subtasks (default: the cores). With --bootstrap-servers, the subtasks to keep busy (default: 4).")
  private @Nullable Integer parallelism;

  @Mixin private KafkaOptions kafka = new KafkaOptions();

  @Override
  public Integer call() throws Exception {
    PrintWriter err = spec.commandLine().getErr();
    Connection connection = kafka.optional();
    boolean cluster = !connection.bootstrapServers().isEmpty();
    if (cluster && engine == RunCommand.Engine.LOCAL) {
      throw new BadInputException(
          "--engine local uses no broker, but --bootstrap-servers names one; keep one of them");
    }
    int workers =
        parallelism != null
            ? JobOptions.parallelism(parallelism)
            : cluster
                ? CLUSTER_SUBTASKS
                : Math.min(Address.KEY_GROUPS, Runtime.getRuntime().availableProcessors());
    if (seeds != null) {
      JobOptions.positive("--seeds", seeds);
    }
    Grid grid = grid();
    OutputFolder folder = OutputFolder.prepare(out);
    try (RunsFile file = RunsFile.open(out, grid)) {
      Sweep sweep = new Sweep(grid, file);
      if (sweep.rows() > 0) {
        err.println(
            String.format(
                Locale.ROOT,
                "%,d of %,d runs are already in %s",
                sweep.rows(),
                grid.runs(),
                out.resolve(RunsFile.NAME)));
      }
      if (file.otherRows() > 0) {
        err.println(
            String.format(
                Locale.ROOT,
                "it also has %,d rows of other values or seeds; they stay at its end, and are not summed up",
                file.otherRows()));
      }
      complete(sweep, grid, connection, workers);
      if (sweep.rows() < grid.runs()) {
        return Exit.FAILED;
      }
      List<SweepSummary> found = new ArrayList<>();
      folder.replace(
          draft -> found.add(sweep.finish(new Pooling(grid, pool), draft.resolve("sweep.html"))));
      SweepSummary findings = found.get(0);
      SweepTable.print(findings, spec.commandLine().getOut());
      if (!pool && files.size() >= MANY_FILES) {
        err.println("with --pool, the same command sums up the files together");
      }
      err.println("wrote " + out.resolve("sweep.html") + " and " + RunsFile.NAME + " beside it");
      if (findings.count(Status.REJECTED) == grid.runs()) {
        throw new BadInputException("no combination fits: " + findings.refusal());
      }
      return findings.count(Status.CONVERGED) > 0 ? Exit.CONVERGED : Exit.NOT_CONVERGED;
    }
  }

  private Grid grid() {
    List<Axis> axes = varied.stream().map(Axis::parse).toList();
    if (files.isEmpty() == kinds.isEmpty()) {
      throw new BadInputException(
          "a sweep takes either scenario files or --generate KIND, and has "
              + (files.isEmpty() ? "neither" : "both"));
    }
    if (files.isEmpty()) {
      if (pool) {
        throw new BadInputException(
            "--pool is for scenario files; --seeds pools generated networks");
      }
      return new Grid(
          new GeneratedNetworks(kinds, spec, settings::apply),
          axes.stream().map(GeneratedNetworks::renamed).toList(),
          seeds);
    }
    Stream.concat(GeneratedNetworks.given(spec).keySet().stream(), axes.stream().map(Axis::key))
        .filter(GeneratedNetworks.optionKeys()::contains)
        .findFirst()
        .ifPresent(
            key -> {
              throw new BadInputException(
                  key
                      + " is an option of generate; put --generate KIND in place of the scenario file"
                      + (Set.of("seed", "period").contains(key) ? ", or use links." + key : ""));
            });
    Map<String, Scenario> read = new LinkedHashMap<>();
    List<String> names = Axis.of("scenario", files).values();
    for (int at = 0; at < files.size(); at++) {
      read.put(names.get(at), settings.read(files.get(at), spec));
    }
    GivenNetworks networks = new GivenNetworks(read);
    if (pool) {
      networks.requirePoolable(axes);
    }
    return new Grid(networks, axes, seeds);
  }

  /** Checks and runs. Ctrl-C waits until the runs under way have been given up. */
  private void complete(Sweep sweep, Grid grid, Connection connection, int workers)
      throws Exception {
    PrintWriter err = spec.commandLine().getErr();
    CountDownLatch ended = new CountDownLatch(1);
    Thread hook =
        new Thread(
            () -> {
              if (ended.getCount() > 0) {
                sweep.stop();
                await(ended);
              }
            },
            "corral-sweep-stop");
    Runtime.getRuntime().addShutdownHook(hook);
    try (Progress progress = new Progress(err)) {
      sweep.check(progress::say);
      if (sweep.unfit() > 0 && sweep.unfit() < grid.combinations()) {
        err.println(
            String.format(
                Locale.ROOT,
                "%,d of %,d combinations do not fit; their rows say why",
                sweep.unfit(),
                grid.combinations()));
      }
      if (sweep.rows() < grid.runs()) {
        run(sweep, connection, workers, progress);
      }
    } finally {
      if (sweep.rows() < grid.runs()) {
        err.println(
            String.format(
                Locale.ROOT,
                "stopped with %,d of %,d runs in %s; the same command goes on from them",
                sweep.rows(),
                grid.runs(),
                out.resolve(RunsFile.NAME)));
      }
      ended.countDown();
    }
  }

  private static void await(CountDownLatch ended) {
    try {
      var unused = ended.await(30, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run(Sweep sweep, Connection connection, int workers, Progress progress)
      throws Exception {
    if (engine == RunCommand.Engine.LOCAL || !connection.bootstrapServers().isEmpty()) {
      try (Runner runner =
          engine == RunCommand.Engine.LOCAL
              ? new LocalRunner(workers, sweep.runBytes())
              : new TopicRunner(connection, workers, null)) {
        sweep.run(runner, progress::say);
      }
      return;
    }
    try (Pipeline pipeline = Shutdown.guard(new Pipeline(Pipeline.Options.temporary(workers)))) {
      progress.say("starting Kafka and Flink");
      pipeline.start();
      try (Runner runner = new TopicRunner(pipeline.connection(), workers, pipeline)) {
        sweep.run(runner, progress::say);
      }
    }
  }
}
