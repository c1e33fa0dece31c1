package corral.drill;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.GlobalConfiguration;
import org.apache.flink.runtime.clusterframework.TaskExecutorProcessSpec;
import org.apache.flink.runtime.clusterframework.TaskExecutorProcessUtils;
import org.apache.flink.runtime.util.config.memory.ProcessMemoryUtils;

/**
 * A standalone cluster of a job manager and two task managers, started as Flink's scripts start
 * one: from flink-conf, with only Flink's jars on the class path. Ports and directories are the
 * drill's own.
 */
final class Cluster {
  static final Path CHECKPOINTS = Processes.DIRECTORY.resolve("checkpoints");

  private static final Path PLUGIN = Path.of("target", "drill-plugin.jar").toAbsolutePath();
  private static final String CONF = Path.of("flink-conf").toAbsolutePath().toString();

  private final Configuration config = GlobalConfiguration.loadConfiguration(CONF);
  private final Rest rest = new Rest();
  private final List<String> overrides;
  private final List<Process> jobManagers = new ArrayList<>();
  private final List<Process> taskManagers = new ArrayList<>();
  private int commands;

  Cluster() throws Exception {
    overrides =
        List.of(
            "-Drest.port=" + rest.port(),
            "-Dmetrics.fetcher.update-interval=500ms",
            "-Djobmanager.rpc.port=" + Processes.freePort(),
            "-Dexecution.checkpointing.dir=" + CHECKPOINTS.toUri(),
            "-Dexecution.checkpointing.savepoint-dir="
                + Processes.DIRECTORY.resolve("savepoints").toUri());
    boot();
  }

  /** Starts the processes, which know of no job. */
  void boot() throws Exception {
    jobManagers.add(
        start(
            "job-manager-" + (jobManagers.size() + 1),
            "log4j",
            "-Xmx512m org.apache.flink.runtime.entrypoint.StandaloneSessionClusterEntrypoint",
            List.of("--configDir", CONF),
            overrides));
    addTaskManager();
    addTaskManager();
    Processes.await("two task managers", () -> rest.taskManagers() == 2);
  }

  void killAll() {
    jobManagers.forEach(Processes::kill);
    taskManagers.forEach(Processes::kill);
  }

  Rest rest() {
    return rest;
  }

  /** Kills the newest task manager. */
  void killTaskManager() {
    Processes.kill(taskManagers.get(taskManagers.size() - 1));
  }

  void addTaskManager() throws IOException {
    TaskExecutorProcessSpec memory = TaskExecutorProcessUtils.processSpecFromConfig(config);
    taskManagers.add(
        start(
            "task-manager-" + (taskManagers.size() + 1),
            "log4j",
            ProcessMemoryUtils.generateJvmParametersStr(memory)
                + " org.apache.flink.runtime.taskexecutor.TaskManagerRunner "
                + TaskExecutorProcessUtils.generateDynamicConfigsStr(memory),
            List.of("--configDir", CONF),
            overrides));
  }

  /**
   * Submits the job jar and the example plug-in with {@code flink run}, and waits until it runs.
   */
  void run(String broker, int parallelism, List<String> options) throws Exception {
    List<String> arguments = new ArrayList<>(options);
    arguments.addAll(List.of("--classpath", PLUGIN.toUri().toString()));
    arguments.addAll(List.of("--detached", "--parallelism", String.valueOf(parallelism)));
    arguments.addAll(List.of("target/corral-job.jar", "--bootstrap-servers", broker));
    flink("run", arguments);
    if (rest.rounds().path("parallelism").asInt() != parallelism) {
      throw new AssertionError("the job does not run at parallelism " + parallelism);
    }
  }

  /** Stops the job with {@code flink stop}, and returns its savepoint. */
  String stop() throws Exception {
    String said = flink("stop", List.of(rest.job()));
    Matcher path = Pattern.compile("Savepoint completed. Path: (.+)").matcher(said);
    if (!path.find()) {
      throw new AssertionError("flink stop named no savepoint: " + said);
    }
    return path.group(1);
  }

  private String flink(String command, List<String> arguments) throws Exception {
    String name = "flink-" + ++commands + "-" + command;
    Process client =
        start(
            name,
            "log4j-cli",
            "-XX:TieredStopAtLevel=1 org.apache.flink.client.cli.CliFrontend " + command,
            overrides,
            arguments);
    Processes.await("flink " + command, () -> !client.isAlive());
    if (client.exitValue() != 0) {
      throw new AssertionError("flink " + command + " failed; see " + Processes.output(name));
    }
    return Files.readString(Processes.output(name));
  }

  /** {@code words} are split at spaces: Java's options, a main class and its first arguments. */
  private Process start(
      String name, String logging, String words, List<String> first, List<String> last)
      throws IOException {
    List<String> command = new ArrayList<>();
    command.add("-Dlog.file=" + Processes.DIRECTORY.resolve(name + ".log"));
    command.add("-Dlog4j.configurationFile=" + Path.of(CONF, logging + ".properties").toUri());
    command.addAll(List.of("-cp", Files.readString(Path.of("target", "flink.classpath")).strip()));
    command.addAll(List.of((config.get(CoreOptions.FLINK_JVM_OPTIONS) + " " + words).split(" +")));
    command.addAll(first);
    command.addAll(last);
    return Processes.java(name, Map.of("FLINK_CONF_DIR", CONF), command);
  }
}
