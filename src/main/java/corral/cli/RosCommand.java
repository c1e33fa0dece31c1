package corral.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import corral.kafka.Connection;
import corral.kafka.Format;
import corral.ros.Bridge;
import corral.ros.CommandType;
import corral.ros.PoseType;
import corral.ros.RosSettings;
import corral.ros.TopicPattern;
import corral.scenario.Agent;
import corral.scenario.BadInputException;
import corral.scenario.Bodies;
import corral.scenario.Ids;
import corral.scenario.Scenario;
import java.io.PrintWriter;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code corral ros}. */
@Command(
    name = "ros",
    description = {
      "Joins a submitted scenario's real robots to ROS 2, and stops them when anything goes stale.",
      "It needs no ROS installation, and honours ROS_DOMAIN_ID."
    },
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  corral ros lab.json --command-type TwistStamped --dds-address 192.168.1.20",
      "  corral ros drones.json --pose-type PoseStamped --pose-topic '/mocap/{id}/pose'"
    })
final class RosCommand implements Callable<Integer> {
  /** Above this, DDS's ports would pass 65535. */
  private static final int LAST_DOMAIN = 232;

  private static final int EXIT_SECONDS = 5;

  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private ScenarioOptions source = new ScenarioOptions();

  @Option(
      names = "--pose-type",
      paramLabel = "TYPE",
      description = "One of ${COMPLETION-CANDIDATES} (default: ${DEFAULT-VALUE}).")
  private PoseType poseType = PoseType.Odometry;

  @Option(
      names = "--pose-topic",
      paramLabel = "PATTERN",
      description =
          "Where a robot's poses are (default: /{id}/odom, or /{id}/pose for other types).")
  private @Nullable String poseTopic;

  @Option(
      names = "--command-type",
      paramLabel = "TYPE",
      description =
          "One of ${COMPLETION-CANDIDATES} (default: Twist, or PoseStamped in three dimensions).")
  private @Nullable CommandType commandType;

  @Option(
      names = "--command-topic",
      paramLabel = "PATTERN",
      description = "Where its commands go (default: /{id}/cmd_vel, or /{id}/cmd_pose for poses).")
  private @Nullable String commandTopic;

  @Option(
      names = "--frame",
      paramLabel = "NAME",
      description = "The common frame. Poses in any other are refused (default: ${DEFAULT-VALUE}).")
  private String frame = "map";

  @Option(
      names = "--robot",
      paramLabel = "ID",
      description = "Joins only this robot; repeatable (default: all that are real).")
  private List<String> only = new ArrayList<>();

  @Option(
      names = "--dds-address",
      paramLabel = "IP",
      description =
          "This machine's IPv4 address on the robots' network; repeatable (default: loopback only).")
  private List<InetAddress> addresses = new ArrayList<>();

  @Option(
      names = "--format",
      paramLabel = "F",
      description =
          "Poses go to Kafka as avro (default) or json. Set-points are read in any encoding.")
  private Format format = Format.AVRO;

  @Mixin private KafkaOptions kafka = new KafkaOptions();

  @Override
  public Integer call() throws InterruptedException, SocketException {
    Connection connection = kafka.client();
    Scenario scenario = source.read();
    Bodies bodies = Bodies.of(scenario.settings(), source.check(scenario));
    List<Agent> robots = robots(scenario);
    RosSettings settings = settings(robots);
    // A terminal that is paused, or a pipe that is full, must not hold up the commands.
    ExecutorService printer = Executors.newSingleThreadExecutor();
    PrintWriter err = spec.commandLine().getErr();
    Bridge bridge =
        new Bridge(
            settings,
            requireNonNull(bodies, "a checked scenario with robots has bodies"),
            robots,
            note -> printer.execute(() -> err.println("corral: " + note)));
    CompletableFuture<Boolean> stopped = new CompletableFuture<>();
    Shutdown.guard(() -> stopped.completeOnTimeout(false, EXIT_SECONDS, TimeUnit.SECONDS).join());
    try {
      bridge.run(
          connection,
          format,
          scenario.id(),
          () -> printer.execute(() -> ready(settings)),
          Shutdown::begun);
    } finally {
      stopped.complete(true);
    }
    return Exit.CONVERGED;
  }

  private void ready(RosSettings settings) {
    String network =
        addresses.isEmpty()
            ? "loopback only; give --dds-address for robots on a network"
            : String.join(", ", addresses.stream().map(InetAddress::getHostAddress).toList());
    spec.commandLine().getOut().println("ready in domain " + settings.domain() + ", on " + network);
  }

  private List<Agent> robots(Scenario scenario) {
    List<Agent> robots = FleetCommand.robots(scenario, "--robot", only);
    return robots.stream().filter(robot -> only.isEmpty() || only.contains(robot.id())).toList();
  }

  private RosSettings settings(List<Agent> robots) throws SocketException {
    boolean flat = robots.get(0).state().length == 2;
    CommandType type =
        requireNonNullElse(commandType, flat ? CommandType.Twist : CommandType.PoseStamped);
    if (!flat && type != CommandType.PoseStamped) {
      throw new BadInputException(
          type + " is for wheeled robots, but the scenario has three dimensions; use PoseStamped");
    }
    TopicPattern poses =
        pattern(poseTopic, poseType == PoseType.Odometry ? "/{id}/odom" : "/{id}/pose", robots);
    TopicPattern commands =
        pattern(
            commandTopic,
            type == CommandType.PoseStamped ? "/{id}/cmd_pose" : "/{id}/cmd_vel",
            robots);
    if (robots.stream().anyMatch(robot -> poses.of(robot.id()).equals(commands.of(robot.id())))) {
      throw new BadInputException("--pose-topic and --command-topic name the same topic");
    }
    String common = StringUtils.stripStart(frame, "/");
    if (!common.matches("[!-~]{1,250}")) {
      throw new BadInputException(
          "--frame takes a frame's name, such as map, but is " + Ids.quote(frame));
    }
    for (InetAddress address : addresses) {
      if (!(address instanceof Inet4Address)
          || NetworkInterface.getByInetAddress(address) == null) {
        throw new BadInputException(
            "--dds-address takes an IPv4 address of this machine, not a robot's, but is "
                + address.getHostAddress());
      }
    }
    return new RosSettings(
        domain(System.getenv("ROS_DOMAIN_ID")), addresses, common, poses, poseType, commands, type);
  }

  private static TopicPattern pattern(@Nullable String given, String usual, List<Agent> robots) {
    TopicPattern pattern = new TopicPattern(requireNonNullElse(given, usual));
    if (robots.size() > 1 && !pattern.tellsRobotsApart()) {
      throw new BadInputException(
          "all robots would share the topic %s; put {id} in it, as in %s"
              .formatted(Ids.quote(pattern.text()), usual));
    }
    return pattern;
  }

  static int domain(@Nullable String variable) {
    if (variable == null || variable.isEmpty()) {
      return 0;
    }
    if (!variable.matches("[0-9]{1,3}") || Integer.parseInt(variable) > LAST_DOMAIN) {
      throw new BadInputException(
          "ROS_DOMAIN_ID must be from 0 to " + LAST_DOMAIN + ", but is " + Ids.quote(variable));
    }
    return Integer.parseInt(variable);
  }
}
