package corral.drill;

import corral.Runs;
import corral.avro.Result;
import corral.cli.Main;
import corral.kafka.Connection;
import corral.kafka.Groups;
import corral.kafka.Submitter;
import corral.kafka.Subscription;
import corral.kafka.Topic;
import corral.run.output.Status;
import corral.scenario.Scenario;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.util.FileUtils;

/** Strikes a job with each fault while it runs the {@link Workload}, and checks all its output. */
final class Drill {
  private static final List<String> FAULTS =
      List.of("savepoint", "task-manager", "job-manager", "no-checkpoints", "broker", "serve");
  private static final String LOOPBACK = "127.0.0.1:";

  /** More than one task manager's slots, so that both have work. */
  private static final int PARALLELISM = 3;

  private final List<String> faults;
  private final List<String> flinkOptions;
  private final List<Scenario> scenarios = Workload.scenarios();
  private final Map<String, List<String>> expected =
      scenarios.parallelStream().collect(Collectors.toMap(Scenario::id, Runs::expected));

  /** Breaks something and repairs it, and in between calls {@link Flight#requireNoResult}. */
  private interface Fault {
    void strike(Flight flight) throws Exception;
  }

  private Drill(List<String> faults, List<String> flinkOptions) {
    this.faults = faults;
    this.flinkOptions = flinkOptions;
  }

  public static void main(String[] args) throws Exception {
    Map<Boolean, List<String>> isOption =
        Stream.of(args).collect(Collectors.partitioningBy(word -> word.startsWith("-D")));
    List<String> faults = isOption.get(false).isEmpty() ? FAULTS : isOption.get(false);
    if (!FAULTS.containsAll(faults)) {
      System.err.println("usage: bin/drill [FAULT]... [-DKEY=VALUE]...; the faults are " + FAULTS);
      System.exit(2);
    }
    FileUtils.deleteDirectory(Processes.DIRECTORY.toFile());
    Files.createDirectories(Processes.DIRECTORY);
    Runtime.getRuntime().addShutdownHook(new Thread(Processes::killAll));
    try {
      Drill drill = new Drill(faults, isOption.get(true));
      if (!List.of("serve").containsAll(faults)) {
        drill.onCluster();
        Processes.killAll();
      }
      drill.onServe();
    } catch (AssertionError e) {
      System.err.println("FAILED: " + e.getMessage() + "\nThe logs are in " + Processes.DIRECTORY);
      System.exit(1);
    }
    System.out.println("passed");
    System.exit(0);
  }

  private void onCluster() throws Exception {
    String port = Processes.freePort();
    String address = LOOPBACK + port;
    String topics = Processes.DIRECTORY.resolve("kafka").toString();
    Process broker = Processes.server("broker-1", Broker.class, topics, port);
    Cluster cluster = new Cluster();
    cluster.run(address, PARALLELISM, flinkOptions);
    Rest rest = cluster.rest();
    runPlugin(address);
    fly(
        "savepoint",
        address,
        rest,
        flight -> {
          List<String> options = new ArrayList<>(flinkOptions);
          options.addAll(List.of("--fromSavepoint", cluster.stop()));
          flight.requireNoResult();
          cluster.run(address, PARALLELISM + 1, options);
          awaitRestore(rest, 0);
        });
    fly(
        "task-manager",
        address,
        rest,
        flight -> {
          int restores = rest.restores();
          cluster.killTaskManager();
          flight.requireNoResult();
          cluster.addTaskManager();
          awaitRestore(rest, restores);
        });
    fly(
        "job-manager",
        address,
        rest,
        flight -> {
          cluster.killAll();
          flight.requireNoResult();
          cluster.boot();
          cluster.run(address, PARALLELISM, flinkOptions);
          awaitRestore(rest, 0);
        });
    fly(
        "no-checkpoints",
        address,
        rest,
        flight -> {
          // Otherwise the next job would simply read the input as new.
          Processes.await(
              "the input's offsets to be committed",
              () -> Groups.inputCommitted(Connection.to(address)));
          cluster.killAll();
          flight.requireNoResult();
          FileUtils.deleteDirectory(Cluster.CHECKPOINTS.toFile());
          cluster.boot();
          cluster.run(address, PARALLELISM, flinkOptions);
          if (rest.restores() > 0) {
            throw new AssertionError("the job found a checkpoint to restore");
          }
        });
    fly(
        "broker",
        address,
        rest,
        flight -> {
          // The job outlives its broker and goes on, so this check has to come first.
          flight.requireNoResult();
          Processes.kill(broker);
          Processes.server("broker-2", Broker.class, topics, port);
        });
  }

  /** The cluster has the example plug-in only through {@code flink run --classpath}. */
  private static void runPlugin(String broker) throws Exception {
    Connection connection = Connection.to(broker);
    List<SpecificRecord> results = new ArrayList<>();
    try (Subscription output = new Subscription(connection, List.of(Topic.RESULTS), "liar", false);
        Submitter input = new Submitter(connection)) {
      input.send(Topic.SCENARIOS, "liar", Files.readAllBytes(Path.of("examples/plugin/liar.json")));
      Processes.await(
          "the plug-in's result", () -> results.addAll(output.poll(Duration.ofSeconds(1))));
    }
    Result result = (Result) results.get(0);
    if (Status.REJECTED.is(result)) {
      throw new AssertionError("the plug-in did not run: " + result.getReason());
    }
    System.out.printf(
        "%-14s  %s after %d rounds%n", "plug-in", result.getStatus(), result.getRounds());
  }

  private void onServe() throws Exception {
    if (!faults.contains("serve")) {
      return;
    }
    String port = Processes.freePort();
    Rest rest = new Rest();
    String state = Processes.DIRECTORY.resolve("state").toString();
    String[] command =
        Stream.concat(
                Stream.of("serve", "--port", port, "--web-port", rest.port(), "--state-dir", state),
                flinkOptions.stream())
            .toArray(String[]::new);
    Process serve = Processes.server("serve-1", Main.class, command);
    fly(
        "serve",
        LOOPBACK + port,
        rest,
        flight -> {
          flight.requireNoResult(); // First, because the broker dies too.
          Processes.kill(serve);
          Processes.server("serve-2", Main.class, command);
          awaitRestore(rest, 0);
        });
  }

  private void fly(String name, String broker, Rest rest, Fault fault) throws Exception {
    if (!faults.contains(name)) {
      return;
    }
    Processes.await("the job to be idle", () -> rest.running() == 0);
    Instant start = Instant.now();
    try (Flight flight = new Flight(broker, scenarios)) {
      flight.awaitStart();
      // With the runs in a checkpoint, recovery cannot be a plain replay of the input.
      rest.checkpoint();
      fault.strike(flight);
      String found = flight.verify(expected);
      System.out.printf(
          "%-14s  %s, %d s%n", name, found, Duration.between(start, Instant.now()).toSeconds());
    }
  }

  private static void awaitRestore(Rest rest, int before) throws Exception {
    Processes.await("the job to restore its state", () -> rest.restores() > before);
  }
}
