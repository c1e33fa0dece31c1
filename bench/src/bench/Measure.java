package bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import corral.avro.Result;
import corral.avro.Weights;
import corral.files.ScenarioFiles;
import corral.run.client.Recorder;
import corral.run.engine.LocalEngine;
import corral.scenario.Network;
import corral.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;

/** Corral's side of one benchmark, named by the first argument. Prints one line of JSON. */
public final class Measure {
  /** On two cores the compiler needs this long for Kafka and Flink. */
  private static final Duration WARM_UP = Duration.ofSeconds(30);

  /** Longer than the checkpoint interval, so that a checkpoint falls within it. */
  private static final Duration MEASURED = Duration.ofSeconds(11);

  /** Enough where the time goes to a few loops of Corral's own. */
  private static final Duration SHORT_WARM_UP = Duration.ofSeconds(5);

  private static final int PAPER_ROUNDS = 2_000;
  private static final int ROUNDS = 500;

  private Measure() {}

  public static void main(String[] args) throws Exception {
    Map<String, Object> figures = new LinkedHashMap<>();
    switch (args[0]) {
      case "export" -> export(Path.of(args[1]), figures);
      case "paper" -> paper(figures);
      case "many" -> many(figures);
      case "large" -> large(figures);
      case "local" -> local(figures);
      case "grid-loop" -> Grid.loop(figures);
      case "grid-topic" -> Grid.throughTopic(figures);
      case "converge" -> converge(args[1], figures);
      case "live" -> Live.measure(figures);
      case "fleets" -> Live.fleets(figures);
      case "warm" -> warm(ScenarioFiles.read(args[1]), figures);
      case "wide" -> Wide.measure(args[1], Path.of(args[2]), figures);
      case "robots" -> Robots.measure(figures);
      case "admm" -> admm(figures);
      case "central" -> central(figures);
      case "kernels" -> Kernels.measure(figures);
      case "scale" -> Scale.measure(Integer.parseInt(args[1]), figures);
      default -> throw new IllegalArgumentException(args[0]);
    }
    System.out.println(new ObjectMapper().writeValueAsString(figures));
    System.exit(0);
  }

  private static void export(Path directory, Map<String, Object> figures) throws IOException {
    CsrPushSum paper = new CsrPushSum(Network.of(Workloads.reference("paper")));
    paper.export(directory.resolve("paper.txt"), 1);
    paper.export(directory.resolve("many.txt"), 200);
    CsrPushSum large = new CsrPushSum(Network.of(Workloads.random(10_000)));
    large.export(directory.resolve("large.txt"), 1);
    figures.putAll(
        Map.of("paper", paper.run(ROUNDS), "many", paper.run(ROUNDS), "large", large.run(ROUNDS)));
  }

  private static void paper(Map<String, Object> figures) throws Exception {
    Scenario scenario = Workloads.rounds(Workloads.reference("paper"), PAPER_ROUNDS);
    try (Client client = new Client(1)) {
      figures.put("roundSeconds", mean(() -> roundSeconds(client.run(scenario))));
    }
  }

  /** From the first record sent to the last result read, so it includes all but start-up. */
  private static void many(Map<String, Object> figures) throws Exception {
    List<Scenario> scenarios =
        Workloads.copies(Workloads.rounds(Workloads.reference("paper"), ROUNDS), 200);
    try (Client client = new Client(2)) {
      figures.put("roundSeconds", mean(() -> seconds(() -> client.run(scenarios)) / ROUNDS));
    }
  }

  private static void large(Map<String, Object> figures) throws Exception {
    Scenario scenario = Workloads.rounds(Workloads.random(10_000), ROUNDS);
    try (Client client = new Client(2)) {
      figures.put("roundSeconds", mean(() -> roundSeconds(client.run(scenario))));
    }
  }

  /** A whole run in-process, after one that warms up. */
  private static void warm(Scenario scenario, Map<String, Object> figures) {
    inProcess(scenario);
    figures.put("roundSeconds", roundSeconds(inProcess(scenario)));
  }

  static Result inProcess(Scenario scenario) {
    Recorder recorder = new Recorder(false);
    LocalEngine.run(scenario, recorder::add);
    return recorder.recording().result();
  }

  private static void local(Map<String, Object> figures) {
    Scenario scenario = Workloads.rounds(Workloads.random(10_000), ROUNDS);
    figures.put("roundSeconds", mean(SHORT_WARM_UP, () -> roundSeconds(inProcess(scenario))));
    CsrPushSum loop = new CsrPushSum(Network.of(scenario));
    figures.put(
        "loopSeconds",
        mean(SHORT_WARM_UP, () -> seconds(() -> figures.put("x", loop.run(ROUNDS))) / ROUNDS));
  }

  /** The loop alone is timed, and not its reading of the file. */
  private static void converge(String file, Map<String, Object> figures) {
    Scenario scenario = ScenarioFiles.read(file);
    CsrPushSum loop = new CsrPushSum(Network.of(scenario));
    double tolerance = scenario.settings().protocol().tolerance();
    figures.put("seconds", seconds(() -> figures.put("rounds", loop.converge(tolerance))));
    figures.put("x", loop.x(0));
  }

  private static void admm(Map<String, Object> figures) throws Exception {
    Scenario scenario =
        Workloads.reference("paper", "weights.method=admm-paper", "weights.nodeWeight=0.06");
    try (Client client = new Client(1)) {
      figures.put(
          "seconds",
          mean(SHORT_WARM_UP, () -> client.run(scenario).getTiming().getWeightsSeconds()));
      Weights weights = client.run(scenario).getWeights();
      figures.putAll(
          Map.of("iterations", weights.getIterations(), "rawNorm", weights.getRawNorm()));
    }
  }

  private static void central(Map<String, Object> figures) throws Exception {
    try (Client client = new Client(1)) {
      for (String name : List.of("random-100", "random-200", "random-400")) {
        Scenario scenario = Workloads.reference(name, "weights.method=central");
        double seconds =
            mean(SHORT_WARM_UP, () -> client.run(scenario).getTiming().getWeightsSeconds());
        figures.put(
            name, Map.of("seconds", seconds, "norm", client.run(scenario).getWeights().getNorm()));
      }
    }
  }

  static double roundSeconds(Result result) {
    return result.getTiming().getProtocolSeconds() / result.getRounds();
  }

  static double seconds(Runnable work) {
    long started = System.nanoTime();
    work.run();
    return (System.nanoTime() - started) / 1e9;
  }

  /** The mean of all runs after the warm-up: none is dropped. */
  private static double mean(DoubleSupplier run) {
    return mean(WARM_UP, run);
  }

  private static double mean(Duration warmUp, DoubleSupplier run) {
    meanOver(warmUp, run);
    return meanOver(MEASURED, run);
  }

  static double meanOver(Duration time, DoubleSupplier run) {
    long end = System.nanoTime() + time.toNanos();
    double sum = 0;
    int runs = 0;
    for (; System.nanoTime() < end; runs++) {
      sum += run.getAsDouble();
    }
    return sum / runs;
  }
}
