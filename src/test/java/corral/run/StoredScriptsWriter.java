package corral.run;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import corral.Runs;
import corral.avro.Details;
import corral.avro.Result;
import corral.release.Draft;
import corral.release.Releases;
import corral.scenario.ScenarioJson;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/**
 * Writes checkpoints from around each event of scripted runs, for {@link StoredScriptsTest}; see
 * {@link Releases}.
 */
class StoredScriptsWriter {
  static final String FILE = "scripted-states.cbor.gz";

  /** The traits of each run's {@link Draft}. */
  private static final String KINDS =
      """
      fails links.noticeRounds=6 shards=1
      fails feed-goes shards=3
      leaves leaves shards=2
      joins leaves fails given period shards=2
      leader-joins leader-goes leader-idles shards=2
      spans far fails shards=1
      links.loss=0.3 links.maxDelay=3 shards=1
      edge-loss links.maxDelay=2 given far shards=3
      steep-chain weights.method=given shards=2
      many-dimensions weights.method=equal shards=3
      negative shards=2
      moving weights.method=equal shards=1
      moving steep-chain weights.method=given shards=1
      moving links.loss=0.3 links.maxDelay=2 shards=2
      moving fails leaves shards=2
      protocol.method=flood fails leaves leader-goes shards=2
      protocol.method=flood moving joins leader-idles period links.loss=0.3 links.maxDelay=2 shards=3
      protocol.method=push-sum-paper weights.method=equal protocol.tolerance=1e-2 moving shards=2
      protocol.method=classic protocol.tolerance=1e-2 shards=2
      protocol.method=test-relay one-leader moving protocol.tolerance=1e-3 shards=2
      protocol.method=test-relay one-leader links.loss=0.3 links.maxDelay=2 protocol.tolerance=1e-3 shards=2
      links.loss=0.3 shards=2
      moving edge-loss shards=3
      """;

  /** The file's content. */
  record Scripts(List<Script> runs) {}

  /**
   * One run.
   *
   * @param records all that it publishes when it is not interrupted
   * @param ending the {@link #ending} of its result
   */
  record Script(
      String traits, String json, List<String> records, String ending, List<Stop> stops) {}

  /** A checkpoint, and how many records came before it. */
  record Stop(String moment, int published, Simulation.Image image) {}

  @Test
  void write() throws IOException {
    List<Script> runs = new ArrayList<>();
    for (String traits : KINDS.lines().toList()) {
      runs.add(script(traits, Draft.json(traits, runs.size())));
    }
    StoredImages.write(Releases.beingWritten().resolve(FILE), new Scripts(runs));
  }

  /** Details are numbered apart. */
  private static int published(Simulation cluster) {
    return cluster.output.size() - cluster.published(Details.class).size();
  }

  static String ending(Result result) {
    return List.of(result.getStatus(), result.getRounds(), new TreeMap<>(result.getFollowers()))
        .toString();
  }

  private static Script script(String traits, String json) throws IOException {
    Map<Long, String> moments = moments(new ObjectMapper().readTree(json));
    Simulation cluster = new Simulation(1);
    cluster.submit(ScenarioJson.read(new StringReader(json), "drawn"));
    List<Stop> stops = new ArrayList<>();
    Set<Long> caught = new HashSet<>();
    while (cluster.step() && !caught.containsAll(moments.keySet())) {
      Simulation.Image image = StoredImages.take(cluster);
      LongSummaryStatistics rounds = StoredImages.rounds(image);
      // The first shard to reach a round is ahead of the others, and the last is level or behind.
      long round = stops.size() % 2 == 0 ? rounds.getMin() : rounds.getMax();
      for (long reached : List.of(round, rounds.getMin())) {
        if (moments.containsKey(reached) && caught.add(reached)) {
          String moment = "before round " + reached + ", " + moments.get(reached);
          stops.add(new Stop(moment, published(cluster), image));
        }
      }
    }
    cluster.run(0);
    Result result = cluster.recording("drawn").result();
    assertThat(result.getStatus()).as(traits).isEqualTo("converged");
    assertThat(caught)
        .as(traits)
        .containsAll(moments.keySet().stream().filter(at -> at <= result.getRounds()).toList());
    return new Script(
        traits,
        json,
        cluster.output.stream().map(Runs::text).toList(),
        ending(result),
        stops.stream().filter(stop -> stop.published() < published(cluster)).toList());
  }

  private static Map<Long, String> moments(JsonNode scenario) {
    Map<Long, String> moments = new TreeMap<>();
    List.of(1L, 2L, 5L, 12L, 30L).forEach(round -> moments.put(round, "under way"));
    long notice = scenario.at("/links/noticeRounds").asLong(3);
    for (JsonNode agent : scenario.get("agents")) {
      for (String event : List.of("joins", "leaves", "fails")) {
        if (agent.has(event)) {
          long round = agent.get(event).asLong();
          long last = event.equals("fails") ? notice + 2 : 2;
          for (long after : List.of(0L, 1L, 2L, last - 2, last - 1, last)) {
            moments.put(round + after, agent.get("id").asText() + " " + event + " in " + round);
          }
        }
      }
    }
    return moments;
  }
}
