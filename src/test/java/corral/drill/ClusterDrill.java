package corral.drill;

import corral.Fixtures;
import corral.Runs;
import corral.avro.Result;
import corral.kafka.ColdStartPlan;
import corral.kafka.Connection;
import corral.kafka.Groups;
import corral.kafka.Offsets;
import corral.kafka.Submitter;
import corral.kafka.Subscription;
import corral.kafka.Topic;
import corral.run.output.Status;
import corral.scenario.Scenario;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.util.FileUtils;

/**
 * Strikes a job on a {@link Cluster} with each fault while it runs the {@link Workload}, a live run
 * and a fleet of played robots, and checks all its output.
 */
final class ClusterDrill {
  private static final List<String> STEPS =
      List.of(
          "upgrade",
          "plug-in",
          "shards",
          "fleet",
          "savepoint",
          "flink-stop",
          "task-manager",
          "job-manager",
          "cancel",
          "ten-cancels",
          "application",
          "broker",
          "no-checkpoints",
          "serve");

  private final List<String> steps;
  private final List<String> options;
  private final Workload workload;
  private final Processes processes;
  private final String port = Processes.freePort();
  private final String address = Drill.LOOPBACK + port;
  private final Connection connection = Connection.to(address);
  private final Cluster cluster;
  private final Rest rest;
  private final boolean bare;

  /** More than one task manager's slots, so that both have work. */
  private final int parallelism;

  private Processes.Child broker;
  private LiveScenario live;
  private PlayedFleet fleet;

  private ClusterDrill(
      Processes processes, boolean bare, List<String> steps, List<String> given, Workload workload)
      throws Exception {
    this.processes = processes;
    this.bare = bare;
    this.steps = steps;
    this.workload = workload;
    parallelism = bare ? 2 : 3;
    startBroker();
    cluster = new Cluster(processes, bare);
    rest = cluster.rest();
    options = given;
  }

  public static void main(String[] args) throws Exception {
    List<String> words = new ArrayList<>(List.of(args));
    List<String> options = words.stream().filter(word -> word.startsWith("-D")).toList();
    words.removeAll(options);
    List<String> confs = List.of("corral", "bare");
    int conf = words.indexOf("--conf");
    if (conf >= 0 && conf + 1 < words.size() && confs.contains(words.get(conf + 1))) {
      confs = List.of(words.remove(conf + 1));
      words.remove(conf);
    }
    if (!STEPS.containsAll(words)) {
      System.err.println(
          "usage: bin/drill [STEP]... [--conf corral|bare] [-DKEY=VALUE]...; the steps are "
              + STEPS);
      System.exit(2);
    }
    List<String> steps = words.isEmpty() ? STEPS : words;
    Workload workload = new Workload();
    for (String name : List.of("serve").containsAll(steps) ? List.<String>of() : confs) {
      Drill.run(
          name + "-conf",
          processes ->
              new ClusterDrill(processes, name.equals("bare"), steps, options, workload).run());
    }
    if (steps.contains("serve")) {
      Drill.run("serve", processes -> killServe(processes, options, workload));
    }
    System.exit(0);
  }

  private void run() throws Exception {
    if (bare) {
      Drill.step("no-directory", this::runWithoutDirectory);
    }
    boolean upgrading = steps.contains("upgrade");
    submit(upgrading ? Drill.PARTS.resolve("corral-job-0.2.0.jar") : Cluster.JAR, parallelism);
    live = LiveScenario.paper(connection);
    live.requireFollows();
    step("upgrade", this::upgrade);
    step("plug-in", this::runPlugin);
    step("shards", this::runAcrossTaskManagers);
    step("fleet", this::startFleet);
    // Up where there is a slot to spare, and otherwise down.
    fault("savepoint", flight -> restoreSavepoint(flight, bare ? 1 : parallelism + 1));
    step("flink-stop", this::stopAndScaleBack);
    fault("task-manager", this::killTaskManager);
    fault("job-manager", this::killJobManager);
    fault("cancel", this::cancel);
    step("ten-cancels", this::cancelTenTimes);
    step("application", this::runAsApplication);
    fault("broker", this::killBroker);
    if (fleet != null) {
      Drill.step("robots", fleet::finish);
    }
    if (steps.contains("no-checkpoints")) {
      Drill.step("no-checkpoints", () -> workload.fly(connection, rest, this::loseCheckpoints));
    }
    for (LiveScenario run : fleet == null ? List.of(live) : List.of(live, fleet.run())) {
      if (steps.contains("no-checkpoints")) {
        run.requireEnds("abandoned");
      } else {
        run.cancel();
      }
      run.close();
    }
  }

  /** After each step, the live runs must still follow their leaders. */
  private void step(String name, Callable<String> step) throws Exception {
    if (steps.contains(name)) {
      Drill.step(
          name,
          () -> {
            String found = step.call();
            live.requireFollows();
            if (fleet != null) {
              fleet.requireFollows();
            }
            return found;
          });
    }
  }

  /** The robots are sent on their way just before the fault. */
  private void fault(String name, Workload.Fault fault) throws Exception {
    step(
        name,
        () -> {
          checkpointed();
          if (fleet != null) {
            fleet.run().moveLeaders(-12);
          }
          return workload.fly(connection, rest, fault);
        });
  }

  private void startBroker() throws Exception {
    broker =
        processes.java("broker", Broker.class, processes.file("kafka").toString(), port).ready();
  }

  private void submit(Path jar, int subtasks, String... more) throws Exception {
    List<String> all = Stream.concat(options.stream(), Stream.of(more)).toList();
    cluster.run(jar, address, subtasks, cluster.withDirectory(all));
  }

  /** Submits the job as a user would after its end: it must find its predecessor's checkpoint. */
  private void resubmit(String predecessor) throws Exception {
    submit(Cluster.JAR, parallelism);
    requireRestored(predecessor);
  }

  private void requireRestored(String from) throws Exception {
    Drill.await("the job to restore its state", () -> rest.restores() > 0);
    Drill.require(rest.restored().contains(from), "restored " + rest.restored() + ", not " + from);
  }

  /** The job's id, once Kafka names it as the one to succeed. */
  private String checkpointed() throws Exception {
    String job = rest.job();
    rest.checkpoint();
    Drill.await(
        "Kafka to name the job", () -> job.equals(ColdStartPlan.read(connection, false).job()));
    return job;
  }

  private String runWithoutDirectory() throws Exception {
    String said = cluster.run(Cluster.JAR, address, parallelism, options);
    Drill.require(said.contains("execution.checkpointing.dir is not set"), "no warning: " + said);
    String found = runPlugin();
    Drill.await("the offsets to be committed", () -> Groups.inputCommitted(connection));
    cluster.cancel();
    return "warned; the plug-in " + found;
  }

  /** On a bare cluster 0.2.0 loses its checkpoints at a cancel, so there it takes a savepoint. */
  private String upgrade() throws Exception {
    checkpointed();
    return workload.flyToResults(
        connection,
        rest,
        flight -> {
          if (bare) {
            restoreSavepoint(flight, parallelism);
          } else {
            cancel(flight);
          }
        });
  }

  /** The cluster has the example plug-in only through {@code --classpath}, or in usrlib. */
  private String runPlugin() throws Exception {
    List<SpecificRecord> results = new ArrayList<>();
    try (Subscription output = new Subscription(connection, List.of(Topic.RESULTS), "liar", false);
        Submitter input = new Submitter(connection)) {
      input.send(Topic.SCENARIOS, "liar", Files.readAllBytes(Path.of("examples/plugin/liar.json")));
      Drill.await("the plug-in's result", () -> results.addAll(output.poll(Duration.ofSeconds(1))));
    }
    Result result = (Result) results.get(0);
    Drill.require(!Status.REJECTED.is(result), "the plug-in did not run: " + result.getReason());
    return "%s after %d rounds".formatted(result.getStatus(), result.getRounds());
  }

  /** Only mail between processes takes the feedback topic while the live run rests. */
  private String runAcrossTaskManagers() throws Exception {
    Drill.require(rest.hostsOfRounds() == 2, "the rounds are not on both task managers");
    Scenario sharded =
        Fixtures.with(
            Runs.named("sharded", Fixtures.reference("paper")), "shards=" + 2 * parallelism);
    long before = feedback();
    try (Flight flight = new Flight(connection, new Workload(List.of(sharded)))) {
      String found = flight.verify();
      long crossed = feedback() - before;
      Drill.require(crossed >= Runs.result(sharded).getRounds(), "no mail crossed the topic");
      return "%s; %,d messages between task managers".formatted(found, crossed);
    }
  }

  private long feedback() {
    return Offsets.ask(connection, ask -> ask.ends(ask.partitions(Topic.FEEDBACK)))
        .values()
        .stream()
        .mapToLong(end -> end)
        .sum();
  }

  private String startFleet() throws Exception {
    fleet = PlayedFleet.start(processes, address);
    return "the robots have settled";
  }

  private String stopAndScaleBack() throws Exception {
    int before = rest.rounds().path("parallelism").asInt();
    String savepoint = cluster.stop();
    submit(Cluster.JAR, parallelism, "--fromSavepoint", savepoint);
    requireRestored(savepoint);
    return "the live runs went from parallelism %d to %d".formatted(before, parallelism);
  }

  private void restoreSavepoint(Flight flight, int subtasks) throws Exception {
    String savepoint = rest.stop(cluster.savepoints());
    flight.requireNoResult();
    submit(Cluster.JAR, subtasks, "--fromSavepoint", savepoint);
    requireRestored(savepoint);
  }

  private void killTaskManager(Flight flight) throws Exception {
    int restores = rest.restores();
    cluster.killTaskManager();
    flight.requireNoResult();
    cluster.addTaskManager();
    Drill.await("the job to restore its state", () -> rest.restores() > restores);
  }

  /** Its tasks go on until they miss it, so the check comes first. */
  private void killJobManager(Flight flight) throws Exception {
    String job = rest.job();
    flight.requireNoResult();
    cluster.killJobManager();
    cluster.startJobManager();
    resubmit(job);
  }

  private void cancel(Flight flight) throws Exception {
    String job = rest.job();
    rest.cancel();
    flight.requireNoResult();
    resubmit(job);
  }

  private String cancelTenTimes() throws Exception {
    List<Long> kept = new ArrayList<>();
    for (int cancel = 0; cancel < 10; cancel++) {
      String job = checkpointed();
      cluster.cancel();
      try (Stream<Path> files = Files.walk(cluster.checkpoints())) {
        kept.add(files.filter(file -> file.endsWith("_metadata")).count());
      }
      resubmit(job);
    }
    Drill.require(
        kept.subList(1, 10).stream().allMatch(count -> count <= 2), "checkpoints pile up: " + kept);
    File[] folders = cluster.checkpoints().toFile().listFiles();
    return "each resumed the job before it; checkpoints on disk %s, and then %d folders"
        .formatted(kept, folders.length);
  }

  private String runAsApplication() throws Exception {
    String session = checkpointed();
    cluster.killAll();
    cluster.bootApplication(address, parallelism, options);
    requireRestored(session);
    String found = runPlugin();
    live.requireFollows();
    String application = checkpointed();
    cluster.killApplication();
    cluster.boot();
    resubmit(application);
    return "resumed from the session's job, and back; the plug-in " + found;
  }

  /** The job outlives its broker and goes on, so the check comes first. */
  private void killBroker(Flight flight) throws Exception {
    flight.requireNoResult();
    broker.kill();
    startBroker();
  }

  private void loseCheckpoints(Flight flight) throws Exception {
    // Otherwise the next job would simply read the input as new.
    Drill.await(
        "the offsets to be committed",
        () -> {
          rest.checkpoint();
          return Groups.inputCommitted(connection);
        });
    cluster.killAll();
    flight.requireNoResult();
    flight.expectRejections();
    FileUtils.deleteDirectory(cluster.checkpoints().toFile());
    cluster.boot();
    submit(Cluster.JAR, parallelism);
    Drill.require(rest.restores() == 0, "the job found a checkpoint to restore");
  }

  private static void killServe(Processes processes, List<String> options, Workload workload)
      throws Exception {
    String port = Processes.freePort();
    Rest rest = new Rest();
    String state = processes.file("state").toString();
    String[] command =
        Stream.concat(
                Stream.of("serve", "--port", port, "--web-port", rest.port(), "--state-dir", state),
                options.stream())
            .toArray(String[]::new);
    Processes.Child serve = processes.corral(command).ready();
    Workload.Fault kill =
        flight -> {
          flight.requireNoResult(); // First, because the broker dies too.
          serve.kill();
          processes.corral(command).ready();
          Drill.await("the job to restore its state", () -> rest.restores() > 0);
        };
    Drill.step("serve", () -> workload.fly(Connection.to(Drill.LOOPBACK + port), rest, kill));
  }
}
