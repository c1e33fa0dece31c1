package corral.run.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import corral.avro.BodyDetails;
import corral.avro.Details;
import corral.avro.LeaderDetails;
import corral.avro.RunSetup;
import corral.scenario.ScenarioJson;
import corral.scenario.Settings;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A run's details by round. */
public final class DetailLog {
  private final NavigableMap<Long, Details> byRound = new TreeMap<>();
  private final NavigableMap<Long, Details> withLeaders = new TreeMap<>();

  /** Takes a round's details with their parts joined. Closing details add only their leaders. */
  public void add(Details whole) {
    byRound.putIfAbsent(whole.getRound(), whole);
    if (whole.getLeaders() != null) {
      withLeaders.put(whole.getRound(), whole);
    }
  }

  /** Drops what is not needed from a round on. */
  public void forgetBefore(long round) {
    byRound.headMap(round).clear();
    withLeaders.headMap(requireNonNullElse(withLeaders.floorKey(round), round)).clear();
  }

  /** The details of a round, if it has any. */
  public @Nullable Details at(long round) {
    return byRound.get(round);
  }

  /** The details of every round that has any, in order. */
  public Collection<Details> all() {
    return byRound.values();
  }

  /** The bodies of a round, by id. */
  public Map<String, BodyDetails> bodiesAt(long round) {
    Map<String, BodyDetails> bodies = new HashMap<>();
    Details details = byRound.get(round);
    if (details != null && details.getBodies() != null) {
      details.getBodies().forEach(body -> bodies.put(body.getId(), body));
    }
    return bodies;
  }

  /** The run's settings; null if it reports no states. */
  public @Nullable Settings settings() {
    return all().stream()
        .map(Details::getSetup)
        .filter(Objects::nonNull)
        .findFirst()
        .map(DetailLog::settings)
        .orElse(null);
  }

  public static Settings settings(RunSetup setup) {
    return ScenarioJson.settings(ScenarioJson.tree(setup.getSettings().getBytes(UTF_8)), Set.of());
  }

  /** Whether the run has bodies. */
  public boolean hasBodies() {
    return all().stream().anyMatch(details -> details.getBodies() != null);
  }

  /** The leaders as last listed in or before a round, which may be a sample. */
  public List<LeaderDetails> leadersAt(long round) {
    Map.Entry<Long, Details> listed = withLeaders.floorEntry(round);
    return listed == null ? List.of() : listed.getValue().getLeaders();
  }
}
