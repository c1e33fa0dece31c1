package corral.files.network.assembly;

import corral.files.network.graph.Leader;
import corral.files.network.graph.NodeIndex;
import corral.files.network.text.ImportLog;
import corral.scenario.Agent;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Puts an imported network's leaders on tracks. */
final class TrackedLeaders {
  private TrackedLeaders() {}

  /**
   * Gives each track to the leader of the same name, or if no name agrees, to the next in order.
   */
  static List<Leader> pair(List<Leader> leaders, List<Agent> tracks, ImportLog log) {
    if (tracks.isEmpty()) {
      return leaders;
    }
    Map<String, Agent> byName = new LinkedHashMap<>();
    tracks.forEach(track -> byName.put(track.id(), track));
    if (leaders.size() == tracks.size()
        && leaders.stream().noneMatch(leader -> byName.containsKey(leader.id()))) {
      log.say(
          "gave the tracks %s to the leaders %s, in that order"
              .formatted(
                  Ids.list(List.copyOf(byName.keySet())),
                  Ids.list(leaders.stream().map(Leader::id).toList())));
      return IntStream.range(0, leaders.size())
          .mapToObj(at -> leaders.get(at).following(tracks.get(at)))
          .toList();
    }
    int dimension = tracks.get(0).state().length;
    List<Leader> paired = new ArrayList<>();
    for (Leader leader : leaders) {
      Agent track = byName.remove(leader.id());
      if (track == null && leader.state() != null && leader.state().length != dimension) {
        throw new BadInputException(
            "the leader %s has no track, and not the tracks' %s coordinates; give it that many"
                .formatted(Ids.quote(leader.id()), dimension));
      }
      paired.add(track == null ? leader : leader.following(track));
    }
    if (!byName.isEmpty()) {
      throw new BadInputException(
          "no leader is named for the tracks "
              + Ids.list(List.copyOf(byName.keySet()))
              + "; name one for each, or choose tracks with --track-ids");
    }
    log.count(
        "left",
        leaders.size() - tracks.size(),
        "leader",
        "at rest, for lack of a track of the same name");
    return paired;
  }

  /** New leaders on tracks, each feeding the follower of one that was placed. */
  static List<Leader> added(
      List<Leader> placed, List<Agent> tracks, NodeIndex nodes, ImportLog log) {
    String prefix = freePrefix(tracks, id -> nodes.find(id) >= 0, log);
    log.count(
        "gave",
        tracks.size(),
        "leader",
        "a follower each at random; --leaders or --leader-nodes gives the tracks to your own");
    return IntStream.range(0, tracks.size())
        .mapToObj(
            at ->
                new Leader(prefix + tracks.get(at).id(), -1, null, placed.get(at).feeds())
                    .following(tracks.get(at)))
        .toList();
  }

  /** What to put before the tracks' names, so that none is a follower's. */
  static String freePrefix(List<Agent> tracks, Predicate<String> taken, ImportLog log) {
    String prefix =
        Stream.iterate("", more -> more + "L")
            .filter(lead -> tracks.stream().noneMatch(track -> taken.test(lead + track.id())))
            .findFirst()
            .orElseThrow();
    if (!prefix.isEmpty()) {
      log.say("put " + prefix + " before the tracks' names, since followers have some of them");
    }
    return prefix;
  }
}
