package corral.cli;

import corral.flink.CorralJob;
import corral.flink.JobSettings;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The job jar's entry point, for {@code flink run} and application mode. */
@Command(
    name = "flink run corral-job.jar",
    description = "Creates missing topics, and runs Corral's job from its newest checkpoint.",
    sortOptions = false)
public final class JobMain {
  @Mixin private KafkaOptions kafka = new KafkaOptions();
  @Mixin final EncodingOption encoding = new EncodingOption();
  @Mixin private JobOptions job = new JobOptions();

  @Option(names = "--help", usageHelp = true, description = "Shows this help.")
  private boolean help;

  private JobMain() {}

  /** Errors are thrown, not turned into an exit status, because this process is Flink's. */
  public static void main(String[] args) throws Exception {
    JobMain options = new JobMain();
    CommandLine line =
        new CommandLine(options).setCaseInsensitiveEnumValuesAllowed(true).setExpandAtFiles(false);
    line.parseArgs(args);
    if (options.help) {
      line.usage(System.out);
      return;
    }
    JobSettings settings = options.job.settings(options.kafka.required());

    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
    CorralJob.defineOnCluster(
        env, settings, options.job.partitions(), note -> System.err.println("corral: " + note));
    env.execute(CorralJob.NAME);
  }
}
