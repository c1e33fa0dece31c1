package bench;

import corral.avro.Convergence;
import corral.kafka.InputRecords;
import corral.kafka.Submitter;
import corral.kafka.Subscription;
import corral.kafka.Topic;
import corral.scenario.Scenario;
import corral.scenario.generate.Recipe;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.apache.avro.specific.SpecificRecordBase;

/**
 * The delay from a leader's update to output that reflects it. A fleet's one leader counts its
 * updates in its first coordinate, so a record's target says which it has taken in.
 */
final class Live {
  private static final int WARM_UP_SECONDS = 25;
  private static final int MEASURED_SECONDS = 11;

  /** Beyond every generated state. */
  private static final int FIRST_POSITION = 1_000;

  private Live() {}

  /**
   * So many fleets of so many followers, which together get {@code rate} updates a second, in
   * turns.
   */
  private record Load(int fleets, int followers, int rate) {}

  static void measure(Map<String, Object> figures) throws Exception {
    try (Client client = new Client(1)) {
      stream(client, "warm-up", new Load(1, 100, 1_000), WARM_UP_SECONDS);
      for (int rate : new int[] {1_000, 50}) {
        figures.put(
            "one fleet of 100, " + rate,
            stream(client, "live-" + rate, new Load(1, 100, rate), MEASURED_SECONDS));
      }
    }
  }

  static void fleets(Map<String, Object> figures) throws Exception {
    Load load = new Load(300, 20, 300);
    try (Client client = new Client(2)) {
      stream(client, "warm-up", load, 2 * WARM_UP_SECONDS);
      figures.put("300 fleets of 20, 1 each", stream(client, "fleet", load, 2 * MEASURED_SECONDS));
    }
  }

  private static Map<String, Double> stream(Client client, String name, Load load, int seconds) {
    Scenario network =
        Workloads.with(
            Recipe.of("random", load.followers(), 1, 1).scenario(),
            "live=true",
            "weights.method=equal");
    List<Scenario> fleets =
        Workloads.copies(
            new Scenario(name, network.agents(), network.edges(), network.settings()),
            load.fleets());
    List<String> ids = fleets.stream().map(Scenario::id).toList();
    long[] sent = new long[load.rate() * seconds];
    long[] seen = new long[sent.length];
    long records = 0;
    try (Submitter submitter = new Submitter(client.pipeline().connection());
        Subscription output =
            new Subscription(
                client.pipeline().connection(), List.of(Topic.CONVERGENCE), null, false)) {
      List<SpecificRecordBase> leaders =
          fleets.stream().map(fleet -> leader(fleet, submitter.submit(fleet))).toList();
      Set<String> unsettled = new HashSet<>(ids);
      while (!unsettled.isEmpty()) {
        rounds(output).stream()
            .filter(Convergence::getSettled)
            .map(Convergence::getScenario)
            .forEach(unsettled::remove);
      }
      Map<String, Integer> next = new HashMap<>();
      ids.forEach(id -> next.put(id, next.size()));
      var sending = CompletableFuture.runAsync(() -> send(submitter, leaders, load.rate(), sent));
      for (int left = seen.length; left > 0 && !sending.isCompletedExceptionally(); ) {
        for (Convergence round : rounds(output)) {
          records++;
          int update = next.getOrDefault(round.getScenario(), seen.length);
          for (;
              update < seen.length && round.getTarget().get(0) >= position(update, ids.size());
              update += ids.size()) {
            seen[update] = System.nanoTime();
            left--;
          }
          next.put(round.getScenario(), update);
        }
      }
      sending.join();
      ids.forEach(id -> submitter.send(Topic.SCENARIOS, id, null));
    }
    double[] delays = new double[sent.length];
    Arrays.setAll(delays, update -> (seen[update] - sent[update]) / 1e9);
    Arrays.sort(delays);
    return Map.of(
        "medianSeconds", delays[delays.length / 2],
        "slowSeconds", delays[delays.length * 99 / 100],
        "records", (double) records / sent.length);
  }

  /** Its class differs between releases. */
  static SpecificRecordBase leader(Scenario scenario, String token) {
    return InputRecords.agents(scenario, token)
        .map(SpecificRecordBase.class::cast)
        .filter(agent -> agent.get("id").toString().startsWith("L"))
        .findFirst()
        .orElseThrow();
  }

  private static double position(int update, int fleets) {
    return FIRST_POSITION + Math.floorDiv(update, fleets);
  }

  private static void send(
      Submitter submitter, List<SpecificRecordBase> leaders, int rate, long[] sent) {
    long start = System.nanoTime();
    for (int update = 0; update < sent.length; update++) {
      LockSupport.parkNanos(start + update * 1_000_000_000L / rate - System.nanoTime());
      SpecificRecordBase leader = leaders.get(update % leaders.size());
      leader.put("state", List.of(position(update, leaders.size()), 0.0));
      sent[update] = System.nanoTime();
      submitter.send(leader.get("scenario").toString(), leader);
    }
  }

  private static List<Convergence> rounds(Subscription output) {
    return output.poll(Duration.ofSeconds(1)).stream().map(Convergence.class::cast).toList();
  }
}
