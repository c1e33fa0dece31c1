package corral.drill;

import static java.nio.charset.StandardCharsets.UTF_8;

import corral.Fixtures;
import corral.avro.Convergence;
import corral.avro.Result;
import corral.kafka.Connection;
import corral.kafka.Submitter;
import corral.kafka.Subscription;
import corral.kafka.Topic;
import corral.scenario.Agent;
import corral.scenario.Scenario;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;

/** A live run in two dimensions, whose leaders are moved to see that it still follows them. */
final class LiveScenario implements AutoCloseable {
  private final Scenario scenario;
  private final Submitter input;
  private final Subscription output;
  private final String run;
  private final List<Agent> leaders;
  private int shift;

  /** Submits it. Its leaders are those whose ids begin with L. */
  LiveScenario(Connection connection, Scenario scenario) {
    this(connection, scenario, Client.CURRENT);
  }

  private LiveScenario(Connection connection, Scenario scenario, Client client) {
    this.scenario = scenario;
    leaders = scenario.agents().stream().filter(agent -> agent.id().startsWith("L")).toList();
    input = new Submitter(connection);
    output =
        new Subscription(
            connection, List.of(Topic.CONVERGENCE, Topic.RESULTS), scenario.id(), false);
    run = client.submit(input, scenario);
  }

  /** The paper's network on two shards. */
  static LiveScenario paper(Connection connection) {
    return new LiveScenario(
        connection,
        Fixtures.with(
            Fixtures.reference("paper"),
            "weights.method=equal",
            "live=true",
            "shards=2",
            "reportEvery=20"),
        Client.OLD);
  }

  /** Sends an update, which may have single quotes. */
  void send(String json) {
    input.send(Topic.AGENTS, scenario.id(), json.replace('\'', '"').getBytes(UTF_8));
  }

  /** Puts all leaders so far along the first axis from where they began. */
  void moveLeaders(double along) {
    for (Agent leader : leaders) {
      send(
          "{'id': '%s', 'state': [%s, %s]}"
              .formatted(leader.id(), leader.state()[0] + along, leader.state()[1]));
    }
  }

  /** Moves the leaders to a new place, and waits until the same run has settled on their mean. */
  void requireFollows() throws Exception {
    requireFollows(() -> {});
  }

  /** The same, with a check that may end the wait early. */
  void requireFollows(Runnable meanwhile) throws Exception {
    double along = 0.25 * ++shift;
    moveLeaders(along);
    double mean =
        along + leaders.stream().mapToDouble(leader -> leader.state()[0]).average().orElseThrow();
    await(
        "to settle at " + mean,
        record -> {
          meanwhile.run();
          if (record instanceof Result result) {
            throw new AssertionError("a live run has ended: " + result);
          }
          return record instanceof Convergence round
              && round.getRun().equals(run)
              && round.getSettled()
              && Math.abs(round.getTarget().get(0) - mean) < 1e-9;
        });
  }

  /** Waits for the result, which must have this in its status or reason. */
  void requireEnds(String how) throws Exception {
    await(
        "to end",
        record -> {
          if (record instanceof Result result) {
            Drill.require(
                (result.getStatus() + result.getReason()).contains(how),
                "a live run has ended otherwise: " + result);
          }
          return record instanceof Result;
        });
  }

  void cancel() throws Exception {
    input.send(Topic.SCENARIOS, scenario.id(), null);
    requireEnds("cancelled");
  }

  private void await(String what, Predicate<SpecificRecord> awaited) throws Exception {
    Drill.await(
        scenario.id() + " " + what,
        () -> {
          long end = System.nanoTime() + Duration.ofSeconds(2).toNanos();
          while (System.nanoTime() - end < 0) {
            if (output.poll(Duration.ofMillis(100)).stream().anyMatch(awaited)) {
              return true;
            }
          }
          return false;
        });
  }

  @Override
  public void close() {
    input.close();
    output.close();
  }
}
