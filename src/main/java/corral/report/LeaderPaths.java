package corral.report;

import static java.util.Objects.requireNonNullElse;

import corral.avro.Details;
import corral.avro.LeaderDetails;
import corral.run.client.DetailLog;
import corral.scenario.Network;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The leaders' ways, as a run's details list them. One that is never listed rests at its start. */
final class LeaderPaths {
  private final Network network;
  private final DetailLog details;
  private final Set<String> moving = new HashSet<>();
  private final Set<String> bodied = new HashSet<>();
  private final Set<String> sampled = new HashSet<>();

  LeaderPaths(Network network, DetailLog details) {
    this.network = network;
    this.details = details;
    Map<String, List<Double>> first = new HashMap<>();
    for (Details round : details.all()) {
      bodied.addAll(LeaderBody.of(round).keySet());
      List<LeaderDetails> listed = requireNonNullElse(round.getLeaders(), List.of());
      for (LeaderDetails leader : listed) {
        if (!first
            .computeIfAbsent(leader.getId(), id -> leader.getState())
            .equals(leader.getState())) {
          moving.add(leader.getId());
        }
        if (listed.size() < round.getLeaderCount()) {
          sampled.add(leader.getId());
        }
      }
    }
  }

  /** The leaders that samples carry, or all of them if there is no sample. */
  List<Integer> tracked() {
    return IntStream.range(network.followers(), network.size())
        .filter(leader -> sampled.isEmpty() || sampled.contains(network.ids().get(leader)))
        .boxed()
        .toList();
  }

  boolean moves(int leader) {
    return moving.contains(network.ids().get(leader));
  }

  boolean bodied(int leader) {
    return bodied.contains(network.ids().get(leader));
  }

  List<Trajectories.Track> tracks(List<Integer> leaders, long[] rounds) {
    Set<String> wanted = leaders.stream().map(network.ids()::get).collect(Collectors.toSet());
    List<Map<String, LeaderDetails>> frames = new ArrayList<>();
    List<Map<String, LeaderBody>> bodies = new ArrayList<>();
    for (long round : rounds) {
      bodies.add(LeaderBody.of(details.at(round)));
      frames.add(
          details.leadersAt(round).stream()
              .filter(leader -> wanted.contains(leader.getId()))
              .collect(Collectors.toMap(LeaderDetails::getId, leader -> leader)));
    }
    return leaders.stream()
        .map(leader -> track(leader, frames, bodied(leader) ? bodies : List.of()))
        .toList();
  }

  private Trajectories.Track track(
      int leader, List<Map<String, LeaderDetails>> frames, List<Map<String, LeaderBody>> bodies) {
    List<double[]> states = new ArrayList<>();
    List<Integer> idle = new ArrayList<>();
    double[] seen = Sample.coordinates(network.state(leader));
    for (Map<String, LeaderDetails> frame : frames) {
      LeaderDetails now = frame.get(network.ids().get(leader));
      if (now != null && !now.getCounts()) {
        idle.add(states.size());
      }
      seen = now == null ? seen : Sample.coordinates(now.getState());
      states.add(seen);
    }
    return Trajectories.track(
        network,
        leader,
        moves(leader) ? states : List.of(seen),
        idle,
        bodies.stream()
            .<@Nullable LeaderBody>map(frame -> frame.get(network.ids().get(leader)))
            .toList());
  }
}
