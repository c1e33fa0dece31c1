package corral.cli;

import static java.util.Objects.requireNonNull;

import corral.fleet.Flaws;
import corral.fleet.FleetMeasurements;
import corral.fleet.Mishap;
import corral.fleet.Mishaps;
import corral.fleet.Player;
import corral.kafka.Connection;
import corral.kafka.Format;
import corral.scenario.Agent;
import corral.scenario.BadInputException;
import corral.scenario.Bodies;
import corral.scenario.Ids;
import corral.scenario.Scenario;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code corral fleet}. */
@Command(
    name = "fleet",
    description = {
      "Plays a submitted scenario's real robots over the topics, and reports how close they came.",
      "Times are in seconds, and lengths in the states' unit."
    },
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  corral fleet examples/fleet.json --delay 0.1 --noise 0.02 --silence-every 30 --until-settled",
      "  corral fleet examples/fleet.json --mishap carry:F3@5 --mishap fail@8 --until-settled",
      "  corral fleet examples/fleet.json --mishap-every 5 --seed 7 --seconds 60",
      "",
      "Exit status: 0 the job kept the robots apart, 3 it did not, or they did not settle in time,",
      "2 bad input or usage, 1 anything else, such as a robot that had no set-point."
    })
final class FleetCommand implements Callable<Integer> {
  /** Every pose and set-point of that time is kept in memory. */
  private static final double LONGEST_DELAY = 60;

  @Spec private CommandSpec spec = CommandSpec.create();
  @Mixin private ScenarioOptions source = new ScenarioOptions();

  @Option(
      names = "--lag",
      paramLabel = "TIME",
      description =
          "A robot covers 63%% of the way to its set-point in this time (default: ${DEFAULT-VALUE}).")
  private double lag = 0.1;

  @Option(
      names = "--delay",
      paramLabel = "TIME",
      description = "Each pose and each set-point is this much later (default: 0).")
  private double delay;

  @Option(
      names = "--noise",
      paramLabel = "LENGTH",
      description = "A pose is up to this far from the truth (default: 0).")
  private double noise;

  @Option(
      names = "--silence-every",
      paramLabel = "TIME",
      description = "Each robot falls silent after this time, on average (default: never).")
  private double silenceEvery;

  @Option(
      names = "--silence",
      paramLabel = "TIME",
      description =
          "A silent robot stands still this long, and neither hears nor reports (default: 4).")
  private @Nullable Double silence;

  @Option(
      names = "--mishap",
      paramLabel = "KIND[:ID][@TIME]",
      description =
          "One of carry, push, stall, wild, reboot, leap, late and fail; repeatable. By default it befalls any robot, in the first 10 s.")
  private List<String> planned = new ArrayList<>();

  @Option(
      names = "--mishap-every",
      paramLabel = "TIME",
      description =
          "Some robot has a mishap, other than late or fail, after this time on average (default: never).")
  private @Nullable Double mishapEvery;

  @Option(
      names = "--mishap-distance",
      paramLabel = "LENGTH",
      description = "How far a robot is carried, pushed or misplaced (default: five margins).")
  private @Nullable Double mishapDistance;

  @Option(
      names = "--mishap-seconds",
      paramLabel = "TIME",
      description = "How long a robot is stalled or off (default: 4).")
  private @Nullable Double mishapSeconds;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Draws the noise, the silences and the mishaps (default: ${DEFAULT-VALUE}).")
  private long seed = 1;

  @Option(
      names = "--except",
      paramLabel = "ID",
      description = "Leaves this robot to another client; repeatable.")
  private List<String> except = new ArrayList<>();

  @Option(
      names = "--seconds",
      paramLabel = "TIME",
      description = "Stops after this time (default: at Ctrl-C).")
  private @Nullable Double seconds;

  @Option(
      names = "--until-settled",
      description = "Stops when the run next settles, with the robots on their set-points.")
  private boolean untilSettled;

  @Option(
      names = "--format",
      paramLabel = "F",
      description = "Poses are avro (default) or json. Set-points are read in any encoding.")
  private Format format = Format.AVRO;

  @Mixin private KafkaOptions kafka = new KafkaOptions();

  @Override
  public Integer call() {
    Flaws flaws = flaws();
    Player.Until until =
        new Player.Until(
            seconds == null ? Double.POSITIVE_INFINITY : positive("--seconds", seconds),
            untilSettled);
    Connection connection = kafka.client();
    Scenario scenario = source.read();
    Bodies given = Bodies.of(scenario.settings(), source.check(scenario));
    Map<String, double[]> starts = starts(scenario);
    Bodies bodies = requireNonNull(given, "a checked scenario with robots has bodies");
    Mishaps mishaps = mishaps(starts.keySet(), bodies);
    try (FleetSummary summary = new FleetSummary(scenario.id(), bodies, spec.commandLine())) {
      boolean settled =
          new Player(connection, format, scenario.id(), bodies)
              .play(starts, flaws, mishaps, until, summary::update);
      FleetMeasurements findings = summary.findings();
      if (!findings.kept(bodies.separation())) {
        return Exit.NOT_CONVERGED;
      }
      if (!findings.unsteered().isEmpty()) {
        return Exit.FAILED;
      }
      if (untilSettled && !settled) {
        summary.note("the run did not settle in time");
        return Exit.NOT_CONVERGED;
      }
      return Exit.CONVERGED;
    }
  }

  private Flaws flaws() {
    if (silence != null && silenceEvery == 0) {
      throw new BadInputException(
          "--silence says how long a silence lasts; add --silence-every TIME to have any");
    }
    if (delay > LONGEST_DELAY) {
      throw new BadInputException("--delay is in seconds, and at most 60, but is " + delay);
    }
    return new Flaws(
        size("--lag", lag),
        size("--delay", delay),
        size("--noise", noise),
        size("--silence-every", silenceEvery),
        silence == null ? 4 : positive("--silence", silence),
        seed);
  }

  private Mishaps mishaps(Set<String> robots, Bodies bodies) {
    if (planned.isEmpty()
        && mishapEvery == null
        && (mishapDistance != null || mishapSeconds != null)) {
      throw new BadInputException(
          "--mishap-distance and --mishap-seconds size the mishaps; add --mishap or --mishap-every to have any");
    }
    List<Mishap> mishaps = planned.stream().map(Mishap::parse).toList();
    for (Mishap mishap : mishaps) {
      if (mishap.robot() != null && !robots.contains(mishap.robot())) {
        throw new BadInputException(
            "--mishap names "
                + Ids.quote(mishap.robot())
                + ", which is not a robot that is played");
      }
    }
    return new Mishaps(
        mishaps,
        mishapEvery == null ? 0 : positive("--mishap-every", mishapEvery),
        mishapDistance == null
            ? 5 * bodies.margin()
            : positive("--mishap-distance", mishapDistance),
        mishapSeconds == null ? 4 : positive("--mishap-seconds", mishapSeconds));
  }

  private static double size(String option, double value) {
    if (!(value >= 0 && Double.isFinite(value))) {
      throw new BadInputException(option + " must be finite and at least 0, but is " + value);
    }
    return value;
  }

  private static double positive(String option, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new BadInputException(option + " must be finite and above 0, but is " + value);
    }
    return value;
  }

  private Map<String, double[]> starts(Scenario scenario) {
    Map<String, double[]> starts = new LinkedHashMap<>();
    robots(scenario, "--except", except).forEach(robot -> starts.put(robot.id(), robot.state()));
    except.forEach(starts::remove);
    if (starts.isEmpty()) {
      throw new BadInputException("--except leaves no robot to play");
    }
    return starts;
  }

  /** A scenario's real agents. Throws if it has none, or an option names any other. */
  static List<Agent> robots(Scenario scenario, String option, List<String> named) {
    List<Agent> robots =
        scenario.agents().stream()
            .filter(agent -> agent.body() != null && agent.body().real())
            .toList();
    if (robots.isEmpty()) {
      throw new BadInputException(
          Ids.quote(scenario.id())
              + " has no robots; give followers \"real\": true, as in examples/fleet.json");
    }
    for (String id : named) {
      if (robots.stream().noneMatch(robot -> robot.id().equals(id))) {
        throw new BadInputException(option + " names " + Ids.quote(id) + ", which is not a robot");
      }
    }
    return robots;
  }
}
