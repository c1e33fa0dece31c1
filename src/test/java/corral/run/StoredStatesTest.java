package corral.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import corral.Runs;
import corral.avro.Convergence;
import corral.avro.Details;
import corral.avro.Rejected;
import corral.avro.Result;
import corral.release.Releases;
import corral.run.StoredStatesWriter.Histories;
import corral.run.StoredStatesWriter.History;
import corral.run.engine.StoredForm;
import corral.run.input.Input;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each release's checkpoints, from every stage of a run, go on to the bits that it would give. */
class StoredStatesTest {
  private static final Set<String> MOVING = Set.of("lossy", "changing", "moving");

  private static final long ENDED = -1;

  private static Map<String, History> histories(Path release) throws IOException {
    return StoredImages.read(release.resolve(StoredStatesWriter.FILE), Histories.class).runs();
  }

  @Test
  void theFirstReleasesCheckpointsHoldEveryTypeThatItStored() throws IOException {
    Set<String> types = new HashSet<>();
    for (History history : histories(Releases.all().get(0)).values()) {
      for (Simulation.Image image : history.images()) {
        types.addAll(StoredStatesWriter.types(image));
      }
    }
    assertThat(types)
        .containsExactlyInAnyOrder(
            ("SavedIntake SavedMonitor SavedShard Checking Waiting Solving Negotiating Planning"
                    + " Converging Ended OfIteration OfWeights OfRound OfResult Start Bundle Proceed"
                    + " Collect Close Summary Collected Ping Failed Stride Whole Header Member Cancel"
                    + " Unusable")
                .split(" "));
  }

  @ParameterizedTest
  @MethodSource("corral.release.Releases#all")
  void everyCheckpointGoesOnToTheSameRecords(Path release) throws IOException {
    for (Map.Entry<String, History> run : histories(release).entrySet()) {
      assertThat(run.getValue().images()).as(run.getKey()).isNotEmpty();
      boolean begun = false;
      for (Simulation.Image image : run.getValue().images()) {
        Optional<JsonNode> monitor = StoredImages.monitor(image);
        begun |= monitor.isPresent();
        long published =
            monitor
                .map(saved -> saved.requiredAt("/backlog/sequence").asLong())
                .orElse(begun ? ENDED : 0);
        resume(run.getKey(), run.getValue(), image, published);
      }
    }
  }

  /** {@code published} is how many records came before the checkpoint, or {@link #ENDED}. */
  private static void resume(String id, History history, Simulation.Image image, long published) {
    Simulation cluster = new Simulation(2);
    cluster.restore(image);
    cluster.run(0);
    if (history.status().equals("live")) {
      List<Convergence> rounds = cluster.published(Convergence.class);
      Convergence last = rounds.get(rounds.size() - 1);
      assertThat(last.getSettled()).isTrue();
      assertThat(Runs.distance(last.getFollowers(), StoredStatesWriter.LIVE_MEAN)).isLessThan(1e-6);
      return;
    }
    assertThat(cluster.published(Result.class))
        .extracting(Result::getStatus)
        .as(id)
        .isEqualTo(published == ENDED ? List.of() : List.of(history.status()));
    if (published == ENDED) {
      assertThat(cluster.output).as(id).isEmpty();
    } else if (!history.records().isEmpty()) {
      assertPublishes(cluster, history.records(), (int) published, id, MOVING.contains(id));
    }
    assertLeavesNothing(cluster, id);
  }

  /** The cluster has published all of a run's records but the first so many, and nothing else. */
  static void assertPublishes(
      Simulation cluster, List<String> written, int before, String what, boolean boxed) {
    List<String> records =
        cluster.output.stream()
            .filter(record -> !(record instanceof Details))
            .map(Runs::text)
            .toList();
    List<String> all = written.stream().filter(text -> !text.contains("\"leaderCount\"")).toList();
    for (int at = 0; at < Math.min(records.size(), all.size() - before); at++) {
      if (what.startsWith("admm")) {
        assertSameButForRounding(records.get(at), all.get(before + at));
        continue;
      }
      assertThat(boxed ? withoutPlaces(records.get(at)) : records.get(at))
          .as("record %d of %s", before + at, what)
          .isEqualTo(boxed ? withoutPlaces(all.get(before + at)) : all.get(before + at));
    }
    assertThat(before + records.size()).as("the records of %s", what).isEqualTo(all.size());
  }

  /** Releases before 0.4.0 found the primal step's eigenvectors with other code. */
  private static void assertSameButForRounding(String record, String written) {
    Pattern number = Pattern.compile("-?\\d+\\.\\d+(E-?\\d+)?");
    Function<String, double[]> numbers =
        text ->
            number
                .matcher(text)
                .results()
                .map(MatchResult::group)
                .mapToDouble(Double::parseDouble)
                .toArray();
    assertThat(number.matcher(record).replaceAll("#"))
        .isEqualTo(number.matcher(written).replaceAll("#"));
    assertThat(numbers.apply(record)).containsExactly(numbers.apply(written), within(1e-9));
  }

  /**
   * Where leaders move, push-sum holds followers to a box, which releases before 0.3.0 did not. The
   * last states are the same, unless all leaders end on a corner of that box, as they do at (1, 2).
   */
  private static String withoutPlaces(String record) {
    boolean held = record.contains("\"settled\":false") || record.contains("\"target\":[1.0,2.0]");
    return record.replaceAll(
        "\"overshoot\":[^,]*,"
            + (held ? "|\"(spread|error|maxError)\":[^,]*,|\"followers\":\\{[^}]*}" : ""),
        "");
  }

  static void assertLeavesNothing(Simulation cluster, String what) {
    cluster.pass(Duration.ofSeconds(3));
    cluster.pass(Simulation.EXPIRY.multipliedBy(2));
    assertThat(cluster.keys()).as("what %s leaves behind", what).isZero();
  }

  @ParameterizedTest
  @MethodSource("corral.release.Releases#all")
  void aRecordThatTheReleaseHadReadIsStillKnownForARepeat(Path release) throws IOException {
    List<Simulation.Image> images = histories(release).get("assembled").images();
    Simulation.Image last = images.get(images.size() - 1);
    Simulation cluster = new Simulation(2);
    cluster.restore(last);
    for (byte[] bytes : last.inputs()) {
      Input repeat = StoredForm.decode(bytes, Input.class);
      cluster.write(origin -> repeat);
    }
    cluster.run(0);
    assertThat(last.inputs()).isNotEmpty();
    assertThat(cluster.published(Rejected.class)).isEmpty();
  }
}
