package bench;

import corral.avro.AgentRecord;
import corral.avro.Convergence;
import corral.kafka.InputRecords;
import corral.kafka.Submitter;
import corral.kafka.Subscription;
import corral.kafka.Topic;
import corral.scenario.Scenario;
import corral.scenario.generate.Recipe;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;

/**
 * The delay from a leader's update to output that reflects it. The one leader's first coordinate
 * counts its updates, so a record's target says which it has taken in.
 */
final class Live {
  private static final int WARM_UP_SECONDS = 25;
  private static final int MEASURED_SECONDS = 11;

  private Live() {}

  static void measure(Map<String, Object> figures) throws Exception {
    try (Client client = new Client(1)) {
      stream(client, "warm-up", 1_000, WARM_UP_SECONDS);
      for (int rate : new int[] {1_000, 50}) {
        figures.put(String.valueOf(rate), stream(client, "live-" + rate, rate, MEASURED_SECONDS));
      }
    }
  }

  private static Map<String, Double> stream(Client client, String id, int rate, int seconds) {
    Scenario network =
        Workloads.with(
            Recipe.of("random", 100, 1, 1).scenario(), "live=true", "weights.method=equal");
    Scenario scenario = new Scenario(id, network.agents(), network.edges(), network.settings());
    long[] sent = new long[rate * seconds];
    long[] seen = new long[sent.length];
    long records = 0;
    try (Submitter submitter = new Submitter(client.pipeline().connection());
        Subscription output =
            new Subscription(
                client.pipeline().connection(), List.of(Topic.CONVERGENCE), id, false)) {
      String token = submitter.submit(scenario);
      while (rounds(output).stream().noneMatch(Convergence::getSettled)) {
        Thread.onSpinWait();
      }
      AgentRecord leader =
          InputRecords.agents(scenario, token)
              .map(AgentRecord.class::cast)
              .filter(agent -> agent.getId().startsWith("L"))
              .findFirst()
              .orElseThrow();
      var sending = CompletableFuture.runAsync(() -> send(submitter, leader, rate, sent));
      for (int next = 0; next < seen.length && !sending.isCompletedExceptionally(); ) {
        for (Convergence round : rounds(output)) {
          records++;
          while (next < seen.length && round.getTarget().get(0) >= position(next)) {
            seen[next++] = System.nanoTime();
          }
        }
      }
      sending.join();
      submitter.send(Topic.SCENARIOS, id, null);
    }
    double[] delays = new double[sent.length];
    Arrays.setAll(delays, update -> (seen[update] - sent[update]) / 1e9);
    Arrays.sort(delays);
    return Map.of(
        "medianSeconds", delays[delays.length / 2],
        "slowSeconds", delays[delays.length * 99 / 100],
        "records", (double) records / sent.length);
  }

  /** Beyond every generated state. */
  private static double position(int update) {
    return 1_000 + update;
  }

  private static void send(Submitter submitter, AgentRecord leader, int rate, long[] sent) {
    long start = System.nanoTime();
    for (int update = 0; update < sent.length; update++) {
      LockSupport.parkNanos(start + update * 1_000_000_000L / rate - System.nanoTime());
      leader.setState(List.of(position(update), 0.0));
      sent[update] = System.nanoTime();
      submitter.send(leader.getScenario(), leader);
    }
  }

  private static List<Convergence> rounds(Subscription output) {
    return output.poll(Duration.ofSeconds(1)).stream().map(Convergence.class::cast).toList();
  }
}
