package corral.drill;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import corral.Runs;
import corral.avro.Rejected;
import corral.avro.Result;
import corral.avro.Timing;
import corral.files.network.text.ImportLog;
import corral.kafka.Connection;
import corral.kafka.Submitter;
import corral.kafka.Subscription;
import corral.kafka.Topic;
import corral.run.client.Recorder;
import corral.run.output.OutputFields;
import corral.scenario.Scenario;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;

/** One submission of all the scenarios, and what the output topics say of it. */
final class Flight implements AutoCloseable {
  private final Subscription output;
  private final Connection connection;
  private final Map<String, Run> runs = new HashMap<>();
  private final Workload workload;
  private boolean rejecting;
  private int repeats;

  /** The first record with each sequence number is kept, to compare its repeats with. */
  private record Run(String id, Recorder recorder, Map<Long, SpecificRecord> records) {}

  Flight(Connection connection, Workload workload) {
    this(connection, connection, workload);
  }

  /** Input is sent by a connection of its own, which may have no registry. */
  Flight(Connection connection, Connection sending, Workload workload) {
    this(connection, sending, workload, Client.CURRENT);
  }

  Flight(Connection connection, Connection sending, Workload workload, Client client) {
    this.connection = connection;
    this.workload = workload;
    List<Topic> ofOldJob =
        List.of(Topic.CONVERGENCE, Topic.RESIDUALS, Topic.WEIGHTS, Topic.RESULTS, Topic.REJECTED);
    output =
        new Subscription(
            connection, client == Client.OLD ? ofOldJob : Topic.outputs(), null, false);
    try (Submitter submitter = new Submitter(sending)) {
      for (Scenario scenario : workload.scenarios()) {
        runs.put(
            client.submit(submitter, scenario),
            new Run(scenario.id(), new Recorder(true), new HashMap<>()));
      }
    }
  }

  /** Waits until half the runs have published a record. The others still work on their first. */
  void awaitStart() throws Exception {
    Drill.await(
        "the scenarios to start",
        () -> {
          read(this::add);
          long silent = runs.values().stream().filter(run -> run.records().isEmpty()).count();
          return silent <= runs.size() / 2;
        });
  }

  /**
   * Fails if the results topic holds the result of any run. Called after a fault and before its
   * repair, this shows that the fault struck them all.
   */
  void requireNoResult() {
    List<String> ended = new ArrayList<>();
    try (Subscription results = new Subscription(connection, List.of(Topic.RESULTS), null, true)) {
      while (!results.caughtUp()) {
        for (SpecificRecord result : results.poll(Duration.ofMillis(100))) {
          if (runs.containsKey(OutputFields.run(result))) {
            ended.add(OutputFields.scenario(result));
          }
        }
      }
    }
    if (!ended.isEmpty()) {
      throw new AssertionError(ended + " ended too soon for the fault; set DRILL_ROUNDS higher");
    }
  }

  /** From here on, the live runs beside the flight may be rejected. */
  void expectRejections() {
    rejecting = true;
  }

  /** Waits for the results, and compares only those, where another release began the runs. */
  String verifyResults() throws Exception {
    Map<String, String> results = new HashMap<>();
    Drill.await(
        "every scenario's result",
        () -> {
          read(
              record -> {
                if (record instanceof Result result && runs.containsKey(result.getRun())) {
                  results.put(result.getId(), Runs.text(result));
                }
              });
          return results.size() == runs.size();
        });
    for (Map.Entry<String, String> each : results.entrySet()) {
      List<String> expected = workload.expected(each.getKey());
      String result = each.getValue();
      String last = expected.get(expected.size() - 1);
      Drill.require(
          result.equals(last) || endAlikeOnAdmm(result, last),
          "the result " + result + " differs from " + last);
    }
    return runs.size() + " results equal, but for the last digits of ADMM's";
  }

  /** The weights that an earlier release's ADMM finds differ from today's by rounding. */
  private static boolean endAlikeOnAdmm(String result, String expected) throws IOException {
    JsonNode one = new ObjectMapper().readTree(result);
    JsonNode other = new ObjectMapper().readTree(expected);
    Comparator<JsonNode> nearly =
        (a, b) ->
            a.equals(b) || (a.isDouble() && Math.abs(a.asDouble() - b.asDouble()) < 1e-6) ? 0 : 1;
    return one.at("/weights/method").asText().startsWith("admm") && one.equals(nearly, other);
  }

  /** Waits for the runs to end, compares each with its transcript, and says what it found. */
  String verify() throws Exception {
    Drill.await(
        "every scenario to end",
        () -> {
          read(this::add);
          return runs.values().stream().allMatch(run -> run.recorder().complete());
        });
    int records = 0;
    for (Run run : runs.values()) {
      if (!Runs.transcript(run.recorder().recording()).equals(workload.expected(run.id()))) {
        throw new AssertionError(run.id() + " differs from its undisturbed run");
      }
      records += run.records().size();
    }
    return "%s and %,d records equal to the bit, %,d repeats"
        .formatted(ImportLog.counted(runs.size(), "run"), records, repeats);
  }

  private void read(Consumer<SpecificRecord> reader) {
    Instant end = Instant.now().plusMillis(300);
    while (Instant.now().isBefore(end)) {
      output.poll(Duration.ofMillis(100)).forEach(reader);
    }
  }

  private void add(SpecificRecord record) {
    if (record instanceof Rejected rejected
        && !(rejecting && rejected.getReason().contains("a live run"))) {
      throw new AssertionError("a record was rejected: " + rejected.getReason());
    }
    Run run = runs.get(record instanceof Rejected ? "" : OutputFields.run(record));
    if (run == null) {
      return; // A live run's, or a repeat from an earlier flight.
    }
    if (record instanceof Result result) {
      result.setTiming(new Timing());
    }
    run.recorder().add(record);
    if (!OutputFields.numbered(record)) {
      return;
    }
    SpecificRecord first = run.records().putIfAbsent(OutputFields.sequence(record), record);
    if (first != null) {
      repeats++;
      if (!first.equals(record)) {
        throw new AssertionError("a repeat differs: " + first + " became " + record);
      }
    }
  }

  @Override
  public void close() {
    output.close();
  }
}
