package corral.flink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import corral.Eventually;
import corral.avro.Result;
import corral.flink.internal.LocalCluster;
import corral.kafka.ColdStartPlan;
import corral.kafka.Connection;
import corral.kafka.EmbeddedBroker;
import corral.kafka.Groups;
import corral.kafka.Offsets;
import corral.kafka.Submitter;
import corral.kafka.Subscription;
import corral.kafka.Topic;
import corral.kafka.Topics;
import corral.run.client.Recorder;
import corral.run.client.Recording;
import corral.run.output.OutputFields;
import corral.scenario.Scenario;
import corral.scenario.ScenarioJson;
import java.io.StringWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.flink.api.common.JobID;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.executiongraph.AccessExecutionGraph;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.taskmanager.TaskManagerLocation;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.FileUtils;
import org.apache.kafka.clients.admin.Admin;

/** A job with topics of its own, on the broker and the cluster that all tests share. */
public final class TestJob implements AutoCloseable {
  private static final AtomicInteger JOBS = new AtomicInteger();
  private static final Path ROOT;
  private static final EmbeddedBroker BROKER;
  private static final LocalCluster LOCAL;
  private static final MiniCluster CLUSTER;
  private static int taskManager;

  static {
    try {
      ROOT = Path.of("target", "test-cluster" + System.getProperty("fork", "")).toAbsolutePath();
      FileUtils.deleteDirectory(ROOT.toFile());
      BROKER =
          EmbeddedBroker.start(
              ROOT.resolve("kafka"),
              0,
              Map.of(
                  "create.topic.policy.class.name",
                  ManagedClusterTest.Policy.class.getName(),
                  "alter.config.policy.class.name",
                  ManagedClusterTest.Policy.class.getName()));
      LOCAL = LocalCluster.start(3, 0, ROOT.resolve("flink"));
      CLUSTER = LOCAL.miniCluster();
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  private final JobSettings settings;
  private final Submitter submitter;
  private final Subscription subscription;
  private final List<SpecificRecord> output = new ArrayList<>();
  private final Configuration extra = new Configuration();
  private JobID job;

  /** A connection to topics that no job has used. */
  public static Connection newTopics() {
    return topics("test" + JOBS.incrementAndGet() + ".");
  }

  public static Connection topics(String prefix) {
    return new Connection(BROKER.bootstrapServers(), prefix, Map.of(), null);
  }

  /** Starts a job with the default settings. */
  public static TestJob start(int parallelism) throws Exception {
    return start(JobSettings.fresh(newTopics()), parallelism);
  }

  public static TestJob start(JobSettings settings, int parallelism) throws Exception {
    return new TestJob(settings, parallelism).submit(parallelism, null);
  }

  /** {@code inMemory} lets the subtasks take the {@link Shortcut}. */
  static TestJob start(int parallelism, boolean inMemory) throws Exception {
    return new TestJob(JobSettings.fresh(newTopics()), parallelism)
        .inMemory(inMemory)
        .submit(parallelism, null);
  }

  /** Says whether the jobs submitted from here on may take the {@link Shortcut}. */
  TestJob inMemory(boolean allowed) {
    return with(CorralJob.IN_MEMORY, allowed);
  }

  /** Sets an option for the jobs submitted from here on. */
  <T> TestJob with(ConfigOption<T> option, T value) {
    extra.set(option, value);
    return this;
  }

  /** Creates the topics; {@link #submit} starts the job. */
  TestJob(JobSettings settings, int partitions) throws Exception {
    this.settings = settings;
    Topics.create(settings.connection(), partitions);
    submitter = new Submitter(settings.connection());
    subscription = new Subscription(settings.connection(), Topic.outputs(), null, true);
  }

  TestJob submit(int parallelism, String savepoint) throws Exception {
    launch(parallelism, savepoint);
    awaitRunning(null);
    return this;
  }

  /** Submits a job that is to fail for good, and returns why it did. */
  String failure(int parallelism, String savepoint) throws Exception {
    launch(parallelism, savepoint);
    return awaitFailure();
  }

  String awaitFailure() throws Exception {
    CLUSTER.requestJobResult(job).get();
    assertThat(restarts()).isZero();
    return graph().getFailureInfo().getExceptionAsString();
  }

  Configuration configuration(String savepoint) {
    Configuration config =
        Configuration.fromMap(
            Map.of(
                "execution.checkpointing.interval", settings.exactlyOnce() ? "300 ms" : "1 h",
                "execution.checkpointing.data-inline-threshold", "1 mb",
                "restart-strategy.type", "fixed-delay",
                "restart-strategy.fixed-delay.attempts", "20",
                "restart-strategy.fixed-delay.delay", "100 ms"));
    config.addAll(extra);
    if (savepoint != null) {
      config.setString("execution.state-recovery.path", savepoint);
    }
    return config;
  }

  private void launch(int parallelism, String savepoint) throws Exception {
    Configuration config = configuration(savepoint);
    ColdStartPlan coldStart = ColdStartPlan.read(connection(), settings.fromBeginning());
    job =
        LOCAL.submit(
            Pipeline.environment(settings, coldStart, parallelism, checkpoints(), config),
            CorralJob.NAME);
  }

  /**
   * Submits the job as {@code flink run} does, on a cluster with no more than the given settings.
   * Returns what it says as it starts.
   */
  List<String> run(Map<String, String> flink) throws Exception {
    List<String> notes = new ArrayList<>();
    Configuration config = Configuration.fromMap(Map.of("execution.checkpointing.interval", "1 h"));
    flink.forEach(config::setString);
    StreamExecutionEnvironment env = new StreamExecutionEnvironment(config);
    env.setParallelism(1);
    CorralJob.defineOnCluster(env, settings, 1, notes::add);
    submit(env);
    return notes;
  }

  void submit(StreamExecutionEnvironment env) throws Exception {
    job = CLUSTER.submitJob(env.getStreamGraph().getJobGraph()).get().getJobID();
    awaitRunning(null);
  }

  String id() {
    return job.toString();
  }

  static URI webUi() {
    return CLUSTER.getRestAddress().join();
  }

  static Path checkpoints() {
    return ROOT.resolve("checkpoints");
  }

  Admin admin() {
    return Admin.create(connection().client(Map.of()));
  }

  /** Takes checkpoints until the group's offsets say that all input has been read. */
  void commit() throws Exception {
    submitter.flush();
    Eventually.holds(
        () -> {
          checkpoint();
          return assertThat(Groups.inputCommitted(connection()))
              .as("all input is committed")
              .isTrue();
        });
  }

  /** Cancels the job. */
  void cancel() {
    CLUSTER.cancelJob(job).exceptionally(alreadyStopped -> null).join();
    CLUSTER.requestJobResult(job).join();
  }

  /** How many records a topic has had. */
  long count(Topic topic) {
    return Offsets.ask(connection(), ask -> ask.ends(ask.partitions(topic))).values().stream()
        .mapToLong(end -> end)
        .sum();
  }

  public Connection connection() {
    return settings.connection();
  }

  public Submitter input() {
    return submitter;
  }

  /** Sends a whole scenario as JSON. */
  void sendWhole(Scenario scenario) {
    StringWriter json = new StringWriter();
    ScenarioJson.write(scenario, json);
    submitter.send(Topic.SCENARIOS, scenario.id(), json.toString().getBytes(UTF_8));
  }

  /** Reads output until there are so many records of a kind that pass a test, and returns them. */
  <T> List<T> await(Class<T> type, int count, Predicate<T> test) {
    List<T> found = new ArrayList<>(seen(type).stream().filter(test).toList());
    if (found.size() < count) {
      Eventually.holds(
          () -> {
            poll().stream()
                .filter(type::isInstance)
                .map(type::cast)
                .filter(test)
                .forEach(found::add);
            return assertThat(found.size())
                .as("the awaited records of type %s", type.getSimpleName())
                .isGreaterThanOrEqualTo(count);
          });
    }
    return found;
  }

  Result result(String id) {
    return await(Result.class, 1, result -> result.getId().equals(id)).get(0);
  }

  /** Reads output until the scenario's run is complete. */
  Recording recording(String id) {
    Recorder recorder = new Recorder(true);
    Consumer<SpecificRecord> keep =
        record -> {
          if (id.equals(OutputFields.scenario(record))) {
            recorder.add(record);
          }
        };
    output.forEach(keep);
    Eventually.holds(
        () -> {
          if (!recorder.complete()) {
            poll().forEach(keep);
          }
          return assertThat(recorder.complete()).as("the run of %s is complete", id).isTrue();
        });
    return recorder.recording();
  }

  <T> List<T> seen(Class<T> type) {
    return output.stream().filter(type::isInstance).map(type::cast).toList();
  }

  /** Reads all that a job which has stopped has written. */
  void drain() {
    while (!poll().isEmpty()) {}
  }

  List<SpecificRecord> poll() {
    List<SpecificRecord> records = subscription.poll(Duration.ofMillis(100));
    output.addAll(records);
    return records;
  }

  /** Takes a checkpoint, and returns its size in bytes. */
  long checkpoint() throws Exception {
    try (Stream<Path> files =
        Files.list(Path.of(URI.create(CLUSTER.triggerCheckpoint(job).get())))) {
      return files.mapToLong(file -> file.toFile().length()).sum();
    }
  }

  /** Kills the task manager, starts another, and waits until the job has been restored on it. */
  void crash() throws Exception {
    TaskManagerLocation killed =
        graph().getAllExecutionVertices().iterator().next().getCurrentAssignedResourceLocation();
    CLUSTER.terminateTaskManager(taskManager++).get();
    CLUSTER.startTaskManager();
    awaitRunning(killed);
  }

  String stopWithSavepoint(Path directory) throws Exception {
    return CLUSTER
        .stopWithSavepoint(job, directory.toUri().toString(), false, SavepointFormatType.CANONICAL)
        .get();
  }

  /** How often the job has been restored after a failure. */
  int restarts() throws Exception {
    return graph()
        .getAllExecutionVertices()
        .iterator()
        .next()
        .getCurrentExecutionAttempt()
        .getAttemptNumber();
  }

  private AccessExecutionGraph graph() throws Exception {
    return CLUSTER.getExecutionGraph(job).get();
  }

  private void awaitRunning(TaskManagerLocation notOn) throws Exception {
    while (true) {
      AccessExecutionGraph graph = graph();
      assertThat(graph.getState().isTerminalState())
          .as(() -> "the job ended: " + graph.getFailureInfo().getExceptionAsString())
          .isFalse();
      boolean running = graph.getAllExecutionVertices().iterator().hasNext();
      for (var vertex : graph.getAllExecutionVertices()) {
        running &=
            vertex.getExecutionState() == ExecutionState.RUNNING
                && !vertex.getCurrentAssignedResourceLocation().equals(notOn);
      }
      if (running) {
        return;
      }
      Thread.sleep(20);
    }
  }

  @Override
  public void close() {
    submitter.close();
    subscription.close();
    if (job != null) {
      cancel();
    }
  }
}
