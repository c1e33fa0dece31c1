package corral.flink;

import static java.util.Objects.requireNonNull;

import corral.flink.internal.LocalCluster;
import corral.kafka.ColdStartPlan;
import corral.kafka.Connection;
import corral.kafka.EmbeddedBroker;
import corral.kafka.Lease;
import corral.kafka.Topics;
import corral.scenario.BadInputException;
import java.net.BindException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.flink.api.common.JobID;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.execution.RecoveryClaimMode;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The job on a cluster in this process, with an embedded broker unless it is given one. */
public final class Pipeline implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Pipeline.class);
  private static final long STOP_SECONDS = 30;

  /**
   * How to start a pipeline.
   *
   * @param job its connection's address is used only if there is no {@code brokerPort}
   * @param brokerPort starts a broker on this port, or on any for 0
   * @param webPort of Flink's web UI, 0 for any, or null for none
   * @param stateDirectory keeps topics and checkpoints, and resumes from them; null for a temporary
   *     one
   * @param flink more of the job's Flink configuration
   */
  public record Options(
      JobSettings job,
      @Nullable Integer brokerPort,
      @Nullable Integer webPort,
      int parallelism,
      int partitions,
      @Nullable Path stateDirectory,
      Map<String, String> flink) {
    /** A pipeline for one process's own use, which leaves nothing behind. */
    public static Options temporary(int parallelism) {
      return new Options(
          JobSettings.fresh(Connection.to("")), 0, null, parallelism, parallelism, null, Map.of());
    }
  }

  private final Options options;
  private final List<String> notes = new ArrayList<>();
  private @Nullable StateDirectory directory;
  private @Nullable EmbeddedBroker broker;
  private @Nullable FutureTask<LocalCluster> cluster;
  private @Nullable JobID job;
  private JobSettings settings;
  private boolean closed;

  /**
   * Nothing runs until {@link #start}. Whatever that has started, {@link #close} stops, from any
   * thread.
   */
  public Pipeline(Options options) {
    this.options = options;
    settings = options.job();
  }

  /** Starts the broker and the cluster side by side, creates the topics and submits the job. */
  public synchronized void start() throws Exception {
    if (closed) {
      throw new CancellationException("the pipeline was closed");
    }
    StateDirectory files = new StateDirectory(options.stateDirectory());
    directory = files;
    cluster =
        new FutureTask<>(
            () -> LocalCluster.start(options.parallelism(), options.webPort(), files.scratch()));
    new Thread(cluster, "corral-cluster-start").start();
    if (options.brokerPort() != null) {
      broker = EmbeddedBroker.start(files.kafka(), options.brokerPort(), Map.of());
      settings = settings.at(broker.bootstrapServers());
    }
    notes.addAll(Topics.create(settings.connection(), options.partitions()));
    if (topicsOutliveIt()) {
      Lease.requireFree(settings.connection(), null);
    }
    ColdStartPlan coldStart =
        topicsOutliveIt()
            ? ColdStartPlan.read(settings.connection(), settings.fromBeginning())
            : ColdStartPlan.NONE;

    Configuration config = Configuration.fromMap(options.flink());
    if (files.kept()) {
      config.set(
          CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
          ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION);
      files
          .resume(settings.fromBeginning() ? null : coldStart.job())
          .ifPresent(
              checkpoint ->
                  config
                      .set(StateRecoveryOptions.SAVEPOINT_PATH, checkpoint)
                      .set(StateRecoveryOptions.RESTORE_MODE, RecoveryClaimMode.CLAIM));
    }
    if (!config.contains(StateRecoveryOptions.SAVEPOINT_PATH)) {
      notes.addAll(coldStart.notes());
    }
    var env = environment(settings, coldStart, options.parallelism(), files.checkpoints(), config);
    job = cluster().submit(env, CorralJob.NAME);
  }

  /** An environment that holds the job, with its checkpoints in a directory. */
  static StreamExecutionEnvironment environment(
      JobSettings settings,
      ColdStartPlan coldStart,
      int parallelism,
      Path checkpoints,
      Configuration extra) {
    Configuration config = new Configuration(extra);
    config.set(CoreOptions.DEFAULT_PARALLELISM, parallelism);
    config.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, checkpoints.toUri().toString());
    StreamExecutionEnvironment env = new StreamExecutionEnvironment(config);
    CorralJob.define(env, settings, coldStart);
    return env;
  }

  private boolean topicsOutliveIt() {
    return options.brokerPort() == null || options.stateDirectory() != null;
  }

  /** What the user should know about the start. */
  public synchronized List<String> notes() {
    return List.copyOf(notes);
  }

  public Connection connection() {
    return settings.connection();
  }

  /** Only for a pipeline that has a web port. */
  public URI webUi() throws InterruptedException, ExecutionException {
    return cluster().webUi().get();
  }

  public LocalCluster.Health health() throws InterruptedException, ExecutionException {
    return cluster().health(requireNonNull(job));
  }

  private LocalCluster cluster() throws InterruptedException, ExecutionException {
    try {
      return requireNonNull(cluster).get();
    } catch (ExecutionException e) {
      if (ExceptionUtils.indexOfType(e, BindException.class) >= 0) {
        throw new BadInputException(
            "cannot listen on port " + options.webPort() + "; choose another with --web-port", e);
      }
      throw e;
    }
  }

  /** Stops everything, after a last checkpoint if another job can follow this one. */
  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    if (job != null && directory != null) {
      stop(job, directory);
    }
    if (cluster != null) {
      // With the job gone nothing needs the broker, so the two stop side by side.
      attempt(
          "stop Flink",
          () -> {
            Future<?> stopping = cluster().closeAsync();
            closeQuietly(broker);
            return stopping.get(STOP_SECONDS, TimeUnit.SECONDS);
          });
    }
    closeQuietly(broker);
    closeQuietly(directory);
  }

  private void stop(JobID running, StateDirectory files) {
    if (topicsOutliveIt()) {
      attempt(
          "take a last checkpoint",
          () -> cluster().checkpoint(running).get(STOP_SECONDS, TimeUnit.SECONDS));
    }
    if (topicsOutliveIt() && !files.kept()) {
      // Nothing will restore this state, so its transactions must be committed now.
      attempt(
          "stop the job",
          () ->
              cluster()
                  .stopWithSavepoint(running, files.scratch())
                  .get(STOP_SECONDS, TimeUnit.SECONDS));
    }
    attempt("cancel the job", () -> cluster().cancel(running).get(STOP_SECONDS, TimeUnit.SECONDS));
    attempt("see the job end", () -> cluster().end(running).get(STOP_SECONDS, TimeUnit.SECONDS));
  }

  private static void closeQuietly(@Nullable AutoCloseable part) {
    try {
      if (part != null) {
        part.close();
      }
    } catch (Exception e) {
      LOG.debug("Could not close {}", part, e);
    }
  }

  private static void attempt(String what, Callable<?> step) {
    try {
      step.call();
    } catch (Exception e) {
      LOG.warn("Could not {}", what, e);
    }
  }
}
