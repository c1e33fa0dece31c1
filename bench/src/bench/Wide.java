package bench;

import corral.avro.Convergence;
import corral.avro.Result;
import corral.files.ScenarioFiles;
import corral.kafka.Submitter;
import corral.kafka.Subscription;
import corral.kafka.Topic;
import corral.scenario.BadInputException;
import corral.scenario.Scenario;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/**
 * Times each scenario file of a folder in one warm process: a round, or for a live run the time
 * from a leader's move until it has settled again. A scenario that is refused gets no figure.
 */
final class Wide {
  /**
   * A scenario is run again and again for so long, after once that does not count if it is quick.
   */
  private static final Duration TIME = Duration.ofMillis(600);

  private Wide() {}

  static void measure(String engine, Path folder, Map<String, Object> figures) throws Exception {
    try (Client client = engine.equals("flink") ? new Client(1) : null;
        Stream<Path> files = Files.list(folder)) {
      for (Path file : files.sorted().toList()) {
        double seconds = time(file, client);
        if (!Double.isNaN(seconds)) {
          figures.put(file.getFileName().toString(), seconds);
        }
      }
    }
  }

  private static double time(Path file, @Nullable Client client) {
    try {
      Scenario scenario = ScenarioFiles.read(file.toString());
      if (scenario.settings().live()) {
        return client == null ? Double.NaN : settling(client, scenario);
      }
      return mean(
          () -> round(client == null ? Measure.inProcess(scenario) : client.unchecked(scenario)));
    } catch (BadInputException refused) {
      return Double.NaN;
    }
  }

  private static double round(Result result) {
    return result.getStatus().equals("rejected") ? Double.NaN : Measure.roundSeconds(result);
  }

  private static double mean(DoubleSupplier run) {
    double[] first = {0};
    boolean slow = Measure.seconds(() -> first[0] = run.getAsDouble()) > 3 * TIME.toMillis() / 1e3;
    return slow || Double.isNaN(first[0]) ? first[0] : Measure.meanOver(TIME, run);
  }

  private static double settling(Client client, Scenario scenario) {
    List<Topic> topics = List.of(Topic.CONVERGENCE, Topic.RESULTS);
    try (Submitter submitter = new Submitter(client.pipeline().connection());
        Subscription output =
            new Subscription(client.pipeline().connection(), topics, scenario.id(), false)) {
      SpecificRecordBase leader = Live.leader(scenario, submitter.submit(scenario));
      SpecificRecord[] last = {await(output, round -> true)};
      double seconds =
          last[0] instanceof Result
              ? Double.NaN
              : mean(
                  () -> {
                    double before = ((Convergence) last[0]).getTarget().get(0);
                    List<?> state = (List<?>) leader.get("state");
                    leader.put("state", List.of((Double) state.get(0) + 1, state.get(1)));
                    return Measure.seconds(
                        () -> {
                          submitter.send(scenario.id(), leader);
                          last[0] = await(output, round -> round.getTarget().get(0) > before);
                        });
                  });
      submitter.send(Topic.SCENARIOS, scenario.id(), null);
      return seconds;
    }
  }

  /** The next settled round that is wanted, or the result if the run ends first. */
  private static SpecificRecord await(Subscription output, Predicate<Convergence> wanted) {
    return Stream.generate(() -> output.poll(Duration.ofSeconds(1)))
        .flatMap(List::stream)
        .filter(
            record ->
                record instanceof Result
                    || (record instanceof Convergence round
                        && round.getSettled()
                        && wanted.test(round)))
        .findFirst()
        .orElseThrow();
  }
}
