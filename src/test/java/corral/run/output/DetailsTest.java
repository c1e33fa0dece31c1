package corral.run.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.node.ObjectNode;
import corral.Fixtures;
import corral.avro.Convergence;
import corral.avro.Details;
import corral.avro.LeaderDetails;
import corral.avro.Result;
import corral.kafka.PlainJson;
import corral.protocol.ChangingNetworks;
import corral.run.actor.Cbor;
import corral.run.client.DetailLog;
import corral.run.client.Recorder;
import corral.run.client.Recording;
import corral.run.engine.LocalEngine;
import corral.run.engine.StoredForm;
import corral.run.input.Origin;
import corral.run.mail.Address;
import corral.run.output.RecordPublisher.Backlog;
import corral.run.plan.ValidatedScenario;
import corral.scenario.Network;
import corral.scenario.Scenario;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DetailsTest {
  private static final Scenario PAPER =
      Fixtures.with(Fixtures.reference("paper"), "weights.method=equal");
  private static final RunIdentity RUN =
      new RunIdentity(Address.monitor("paper", 1), "r", Origin.of("", 0, 0, 0, new byte[0]), 1);

  private static RoundMetrics metrics(long round) {
    return new RoundMetrics(round, 0, 0, new double[2], 0, 0, 0);
  }

  private static PendingOutput round(long round) {
    return new PendingOutput.OfRound(metrics(round), false, 0, new double[0], null);
  }

  private static PendingOutput cancelled(long round) {
    return PendingOutput.OfResult.early(Status.CANCELLED, null, metrics(round));
  }

  private static PendingOutput details(
      long round, int leaders, double place, Map<String, Double> figures) {
    double[] states = new double[2 * leaders];
    Arrays.fill(states, place);
    List<String> ids = IntStream.range(0, leaders).mapToObj(at -> "L" + at).toList();
    return new PendingOutput.OfDetails(
        round,
        false,
        new Leaders(ids, states, new boolean[leaders], null),
        figures,
        Map.of(),
        null);
  }

  /** Publishes with a checkpoint and a restore between any two records. */
  private static List<SpecificRecord> publish(
      Scenario scenario, Backlog from, List<PendingOutput> output) {
    ValidatedScenario valid = ValidatedScenario.of(scenario, 1, Long.MAX_VALUE);
    RecordPublisher publisher = new RecordPublisher(RUN, from);
    List<SpecificRecord> records = new ArrayList<>();
    for (PendingOutput pending : output) {
      publisher.add(pending);
      while (!publisher.empty()) {
        Optional.ofNullable(publisher.next(valid, null)).ifPresent(records::add);
        publisher = new RecordPublisher(RUN, read(StoredForm.encode(publisher.backlog())));
      }
    }
    return records;
  }

  private static Backlog read(byte[] stored) {
    try {
      return StoredForm.decode(stored, Backlog.class);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<Details> detailsIn(List<SpecificRecord> records) {
    return records.stream().filter(Details.class::isInstance).map(Details.class::cast).toList();
  }

  @ParameterizedTest
  @CsvSource({"1000, 2", "0, 2", "-1, 1"})
  void leadersAtRestTakeOneOrTwoRecords(int reportFollowers, int expected) {
    List<SpecificRecord> records = new ArrayList<>();
    LocalEngine.run(Fixtures.with(PAPER, "reportFollowers=" + reportFollowers), records::add);
    List<Details> details = detailsIn(records);

    assertThat(details).hasSize(expected).last().matches(Details::getLast);
    assertThat(details.get(0).getSetup() != null).isEqualTo(reportFollowers >= 0);
    assertThat(records.stream().filter(OutputFields::numbered).map(OutputFields::sequence))
        .isEqualTo(LongStream.range(0, records.size() - expected).boxed().toList());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
  void theLeadersThatCountAverageToEachRoundsTarget(int seed) {
    Scenario scenario = ChangingNetworks.random(seed, true);
    Recording run = Recording.of(scenario);
    double mean = Double.NaN;
    for (Convergence round : run.rounds()) {
      // While no leader counts, the target stays where it was.
      mean =
          run.details().leadersAt(round.getRound()).stream()
              .filter(LeaderDetails::getCounts)
              .mapToDouble(leader -> leader.getState().get(0))
              .average()
              .orElse(mean);
      assertThat(mean).isCloseTo(round.getTarget().get(0), within(1e-9));
    }
    assertThat(Leaders.atStart(Network.of(scenario)).mean()[0])
        .isEqualTo(run.rounds().get(0).getTarget().get(0));
  }

  @Test
  void veryManyLeadersComeInPartsAtTheEndsAndAsASampleBetween() {
    List<SpecificRecord> records =
        publish(
            PAPER,
            Backlog.EMPTY,
            List.of(
                details(0, 20_000, 0.1, Map.of()),
                details(1, 20_000, 0.2, Map.of()),
                details(2, 20_000, Math.PI, Map.of()),
                cancelled(2)));
    Recorder recorder = new Recorder(true);
    records.forEach(recorder::add);
    DetailLog log = recorder.recording().details();

    assertThat(records).allMatch(record -> PlainJson.bytes(record).length < 1_000_000);
    assertThat(log.leadersAt(0)).hasSize(20_000);
    assertThat(log.leadersAt(1)).hasSizeBetween(400, 1_100);
    assertThat(log.leadersAt(2))
        .hasSize(20_000)
        .allMatch(leader -> leader.getState().get(0) == Math.PI);
    assertThat(records).noneMatch(record -> record instanceof Details && recorder.add(record));
  }

  @Test
  void manyBodiesComeInPartsAndTheirEdgesOnce() {
    double[] vector = {-Math.PI / 1e100, -Math.E / 1e100};
    List<BodyReport> each =
        IntStream.range(0, 5_000)
            .mapToObj(
                at ->
                    new BodyReport(
                        "F" + at,
                        vector,
                        vector,
                        vector,
                        vector[0],
                        vector[1],
                        vector,
                        "off-course"))
            .toList();
    List<BodiesReport.Link> edges = Collections.nCopies(20_000, new BodiesReport.Link("F1", "F2"));
    Safety safety =
        new Safety(new Safety.Pair(0.5, "F1", "F2", 1), null, null, 1, 2, null, null, null);
    BodiesReport bodies =
        new BodiesReport(each, edges, safety, false, Map.of(), List.of(), null, null);
    List<SpecificRecord> records =
        publish(
            PAPER,
            Backlog.EMPTY,
            List.of(
                new PendingOutput.OfDetails(0, false, null, Map.of(), Map.of(), bodies),
                new PendingOutput.OfDetails(1, false, null, Map.of(), Map.of(), bodies),
                cancelled(1)));
    Recorder recorder = new Recorder(true);
    records.forEach(recorder::add);

    assertThat(records).allMatch(record -> PlainJson.bytes(record).length < 600_000);
    assertThat(detailsIn(records)).filteredOn(details -> details.getEdges() != null).hasSize(1);
    assertThat(recorder.recording().details().bodiesAt(1)).hasSize(5_000);
    assertThat(recorder.recording().ending().cells()).containsEntry("leastSeparation", 0.5);
  }

  @Test
  void aLiveRunRepeatsItsSetupAndLeadersNowAndThen() {
    List<PendingOutput> rounds =
        LongStream.range(0, 250).mapToObj(round -> details(round, 2, 0, Map.of())).toList();

    assertThat(detailsIn(publish(Fixtures.with(PAPER, "live=true"), Backlog.EMPTY, rounds)))
        .hasSize(3)
        .allMatch(details -> details.getSetup() != null && details.getLeaders().size() == 2);
  }

  @Test
  void aRunThatIsCutShortClosesWithItsLastFiguresWhichAClientWaitsFor() {
    List<SpecificRecord> records =
        publish(PAPER, Backlog.EMPTY, List.of(details(3, 2, 0, Map.of("mass", 7.0)), cancelled(4)));
    Recorder recorder = new Recorder(false);

    recorder.add(records.get(2));
    assertThat(recorder.complete()).isFalse();
    recorder.add(records.get(0));
    assertThat(recorder.complete()).isFalse();
    recorder.add(records.get(1));
    assertThat(recorder.complete()).isTrue();
    assertThat(recorder.recording().ending().figures()).isEqualTo(Map.of("mass", 7.0));
  }

  @ParameterizedTest
  @CsvSource({"6, 2 3 4 5 6", "1, 2 3"})
  void aRestartedBacklogSendsWhatWasPendingAndNothingTwice(int rounds, String expected)
      throws IOException {
    ObjectNode stored =
        (ObjectNode)
            Cbor.mapper()
                .readTree(StoredForm.encode(new Backlog(List.of(round(2)), 0, 2, 0, null)));
    Backlog released =
        read(Cbor.mapper().writeValueAsBytes(stored.retain("queue", "part", "sequence")));
    List<PendingOutput> again = new ArrayList<>();
    LongStream.range(0, rounds).forEach(round -> again.add(round(round)));
    again.add(cancelled(rounds));

    List<PendingOutput> queue = new ArrayList<>(released.queue());
    queue.add(new PendingOutput.OfRestart());
    List<SpecificRecord> records =
        publish(
            PAPER,
            new RecordPublisher.Backlog(queue, released.part(), released.sequence(), 0, null),
            again);

    assertThat(
            records.stream()
                .filter(OutputFields::numbered)
                .map(record -> "" + OutputFields.sequence(record)))
        .containsExactly(expected.split(" "));
    assertThat(records).last().isInstanceOf(Result.class);
    assertThat(records)
        .noneMatch(
            record ->
                record instanceof Convergence round && round.getRound() != round.getSequence());
  }
}
