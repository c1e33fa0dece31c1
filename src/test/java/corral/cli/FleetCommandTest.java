package corral.cli;

import static corral.cli.CommandsTest.corral;
import static org.assertj.core.api.Assertions.assertThat;

import corral.Eventually;
import corral.avro.AgentRecord;
import corral.avro.Convergence;
import corral.avro.SetPoint;
import corral.cli.CommandsTest.Outcome;
import corral.flink.JobSettings;
import corral.flink.TestJob;
import corral.kafka.Connection;
import corral.kafka.Format;
import corral.kafka.RegistryStandIn;
import corral.kafka.Submitter;
import corral.kafka.Subscription;
import corral.kafka.Topic;
import corral.kafka.Topics;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
@Timeout(120)
class FleetCommandTest {
  /** Two robots that must swap places, head on, at a pace that keeps the tests short. */
  private static final String PAIR =
      "examples/robot/pair.json --set roundSeconds=0.02 --set bodies.maxSpeed=6";

  private static String where(Connection connection) {
    return " --bootstrap-servers %s --topic-prefix %s"
        .formatted(connection.bootstrapServers(), connection.prefix());
  }

  @ParameterizedTest
  @CsvSource({"AVRO, false", "JSON, false", "AVRO, true"})
  void flawedRobotsGoRoundEachOtherInEveryEncoding(Format format, boolean framed, @TempDir Path dir)
      throws Exception {
    try (RegistryStandIn registry = new RegistryStandIn()) {
      Connection plain = TestJob.newTopics();
      Map<String, String> login = Map.of("basic.auth.user.info", RegistryStandIn.USER);
      Connection connection =
          new Connection(
              plain.bootstrapServers(), plain.prefix(), login, framed ? registry.url() : null);
      Path config =
          Files.writeString(dir.resolve("login"), "basic.auth.user.info=" + RegistryStandIn.USER);
      String options =
          PAIR
              + where(connection)
              + (framed ? " --schema-registry " + registry.url() : "")
              + " --kafka-config";
      JobSettings settings =
          new JobSettings(connection, format, false, true, 10, Duration.ofMinutes(10));
      try (TestJob job = TestJob.start(settings, 1);
          Subscription poses =
              new Subscription(job.connection(), List.of(Topic.AGENTS), null, true)) {
        assertThat(corral("submit " + options, config).err()).isEmpty();
        String flaws = "--lag 0.01 --delay 0.01 --noise 0.01 --silence-every 1 --silence 0.2";
        if (format == Format.JSON) {
          flaws +=
              " --mishap wild:F1@0 --mishap carry:F2@0.3 --mishap reboot:F1@0.5 --mishap-seconds 0.2";
        }
        Outcome played =
            corral("fleet --until-settled " + flaws + " " + options, config, "--format", format);
        assertThat(played.status()).as(played.toString()).isZero();
        assertThat(played.out()).contains("pair: played 2 robots", "closest   F1 and F2");
        Map<String, List<Double>> last = new HashMap<>();
        Eventually.holds(
            () -> {
              read(poses, last);
              assertThat(last).containsKeys("F1", "F2");
              assertThat(last.get("F1").get(0)).isBetween(1.7, 2.1);
              return assertThat(last.get("F2").get(0)).isBetween(-2.1, -1.7);
            });
      }
    }
  }

  private static void read(Subscription poses, Map<String, List<Double>> last) {
    poses.poll(Duration.ofMillis(50)).stream()
        .map(AgentRecord.class::cast)
        .forEach(pose -> last.put(pose.getId(), pose.getState()));
  }

  /** The test stands in for a job that is already steering, and then steers badly. */
  @Test
  void robotsTakeUpAtTheirSetPointsAndACollisionIsReported() throws Exception {
    Connection connection = TestJob.newTopics();
    Topics.create(connection, 1);
    try (Submitter job = new Submitter(connection);
        Subscription poses = new Subscription(connection, List.of(Topic.AGENTS), null, true)) {
      var playing =
          CompletableFuture.supplyAsync(
              () -> corral("fleet --until-settled --lag 0 " + PAIR + where(connection)));
      Map<String, List<Double>> last = new HashMap<>();
      Eventually.holds(
          () -> {
            steer(job, "F1", 1, 10, 0);
            steer(job, "F2", 1, 14, 0.25);
            read(poses, last);
            return assertThat(last).hasSize(2);
          });
      assertThat(last).isEqualTo(Map.of("F1", List.of(10.0, 0.0), "F2", List.of(14.0, 0.25)));
      Eventually.holds(
          () -> {
            steer(job, "F1", 2, 20, 0);
            steer(job, "F2", 2, 14, 0.25);
            read(poses, last);
            return assertThat(last.get("F1")).containsExactly(20.0, 0.0);
          });
      job.send("pair", Convergence.newBuilder().setScenario("pair").setSettled(true).build());
      Outcome played = playing.get();
      assertThat(played.status()).isEqualTo(3);
      assertThat(played.out()).contains("two came too close", "F1 and F2, 0.2500 apart");
    }
  }

  private static void steer(Submitter job, String robot, long round, double x, double y) {
    job.send(
        "pair/" + robot,
        new SetPoint(
            "pair", "run", robot, round, 0.0, List.of(x, y), List.of(0.0, 0.0), null, null, false));
  }

  @Test
  void robotsThatNobodySteersAreNamed() throws Exception {
    Connection connection = TestJob.newTopics();
    Topics.create(connection, 1);
    Outcome played = corral("fleet --seconds 0.05 --except F2 " + PAIR + where(connection));
    assertThat(played.status()).isEqualTo(1);
    assertThat(played.out()).contains("played 1 robot ", "'F1' had no set-point; submit");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "examples/paper.json | has no robots",
        "examples/fleet.json --set live=false | only a live run steers robots",
        "examples/fleet.json --lag -1 | --lag must be finite and at least 0",
        "examples/fleet.json --noise NaN | --noise must be finite",
        "examples/fleet.json --delay 100 | --delay is in seconds",
        "examples/fleet.json --seconds 0 | --seconds must be finite and above 0",
        "examples/fleet.json --silence 3 | add --silence-every",
        "examples/fleet.json --mishap fall | the kinds are carry, push",
        "examples/fleet.json --mishap carry:L1@3 | which is not a robot that is played",
        "examples/fleet.json --mishap late@3 | happens at the start",
        "examples/fleet.json --mishap-seconds 3 | add --mishap or",
        "examples/fleet.json --mishap-every 0 | must be finite and above 0",
        "examples/fleet.json --except L1 | which is not a robot",
        "examples/robot/pair.json --except F1 --except F2 | leaves no robot"
      })
  void badInputIsRefusedWithItsCause(String line, String message) {
    Outcome outcome = corral("fleet " + line + where(TestJob.newTopics()));
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains(message);
  }
}
