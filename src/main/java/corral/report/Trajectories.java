package corral.report;

import corral.avro.Convergence;
import corral.run.client.DetailLog;
import corral.run.client.Recording;
import corral.run.output.Leaders;
import corral.scenario.Lifetime;
import corral.scenario.Network;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where the agents and the target are in each frame of the animation.
 *
 * @param available how many rounds could be frames, of which {@code rounds} may be a sample
 * @param rounds each frame's round
 * @param targets the target in each frame
 * @param edgesAvailable how many edges among these agents are up in any frame, of which {@code
 *     edges} may be a sample
 * @param edges between positions in {@code followers} and then {@code leaders}; none unless the
 *     network changes, or has bodies
 * @param bodies null in a run without; otherwise the followers' states are here, not in their
 *     tracks
 */
record Trajectories(
    int available,
    long[] rounds,
    List<Trajectories.Track> followers,
    List<Trajectories.Track> leaders,
    List<double[]> targets,
    int edgesAvailable,
    List<Frames.Link> edges,
    @Nullable PackedBodies bodies) {
  private static final int MOST_FOLLOWERS = 300;
  private static final int MOST_LEADERS = 200;
  private static final int MOST_FRAMES = 600;

  /** A small swarm has more frames, as long as its paths have no more points than this in all. */
  private static final int MOST_PATH_POINTS = 90_000;

  private static final int MOST_FRAMES_OF_FEW = 2_000;
  private static final int MOST_EDGES = 3_000;

  /** The numbers in all frames together, at up to 25 bytes each. */
  private static final int MOST_NUMBERS = 100_000;

  /**
   * An agent's state in each frame, or its one state if it never moves. A follower waits at its
   * start until it joins, and an agent that has gone stays where it was last seen.
   *
   * @param idle the frames in which a leader is there and does not count
   * @param bodies a steered or real leader's in each frame; none for any other agent
   */
  record Track(
      String id,
      List<double[]> states,
      @Nullable Lifetime lifetime,
      List<Integer> idle,
      List<@Nullable LeaderBody> bodies) {
    private Track withoutStates() {
      return new Track(id, List.of(), lifetime, idle, bodies);
    }
  }

  static Trajectories of(Network network, int period, Recording recording) {
    List<Convergence> reported = recording.rounds();
    boolean bodied = recording.details().hasBodies();
    List<Integer> followers =
        Sample.evenly(tracked(network, reported), bodied ? PackedBodies.MOST : MOST_FOLLOWERS);
    LeaderPaths listed = new LeaderPaths(network, recording.details());
    List<Integer> leaders = Sample.evenly(listed.tracked(), MOST_LEADERS);
    Convergence start = start(network, reported);
    List<Convergence> later =
        reported.stream()
            .filter(round -> round.getRound() > start.getRound())
            .filter(round -> followers.stream().allMatch(agent -> accounts(round, network, agent)))
            .toList();
    long moving = leaders.stream().filter(listed::moves).count();
    long withBodies = leaders.stream().filter(listed::bodied).count();
    int coordinates = Math.min(network.dimension(), Sample.COORDINATES);
    long fitting =
        bodied
            ? Math.min(
                PackedBodies.mostFrames(followers.size(), coordinates),
                MOST_NUMBERS / 5 / ((moving + 2 * withBodies + 1) * coordinates))
            : MOST_NUMBERS / ((followers.size() + moving + 1) * coordinates);
    int wanted =
        bodied
            ? Math.max(
                MOST_FRAMES, Math.min(MOST_FRAMES_OF_FEW, MOST_PATH_POINTS / followers.size()))
            : MOST_FRAMES;
    int mostFrames = (int) Math.min(wanted, fitting);

    List<Convergence> frames = new ArrayList<>();
    frames.add(start);
    frames.addAll(
        bodied
            ? withWorst(later, mostFrames - 1, recording.details())
            : Sample.steps(later, mostFrames - 1));
    long[] rounds = frames.stream().mapToLong(Convergence::getRound).toArray();
    List<Integer> agents = Stream.concat(followers.stream(), leaders.stream()).toList();
    List<Frames.Link> edges =
        network.changes() == null && !bodied
            ? List.of()
            : Frames.edgesAmong(network, agents).stream()
                .map(new Frames(network, period, rounds)::link)
                .filter(link -> link.up() == null || link.up().length > 0)
                .toList();
    List<Track> tracks =
        followers.stream().map(follower -> followerTrack(network, follower, frames)).toList();
    return new Trajectories(
        later.size() + 1,
        rounds,
        bodied ? tracks.stream().map(Track::withoutStates).toList() : tracks,
        listed.tracks(leaders, rounds),
        frames.stream().map(frame -> Sample.coordinates(frame.getTarget())).toList(),
        edges.size(),
        Sample.evenly(edges, MOST_EDGES),
        bodied
            ? PackedBodies.of(
                agents.stream().map(network.ids()::get).toList(),
                tracks,
                rounds,
                recording.details(),
                coordinates)
            : null);
  }

  /** An even sample of rounds, and those just before and after each of the closest approaches. */
  private static List<Convergence> withWorst(
      List<Convergence> rounds, int most, DetailLog details) {
    NavigableMap<Long, Convergence> all = new TreeMap<>();
    rounds.forEach(round -> all.put(round.getRound(), round));
    return Stream.concat(
            Sample.evenly(rounds, most).stream().map(Convergence::getRound),
            Closeness.least(details).values().stream()
                .map(Closeness.Pair::round)
                .flatMap(round -> Stream.of(all.lowerKey(round), all.ceilingKey(round))))
        .filter(Objects::nonNull)
        .distinct()
        .sorted()
        .map(all::get)
        .toList();
  }

  /** The followers that sampled rounds carry, or all of them if those rounds carry none. */
  private static List<Integer> tracked(Network network, List<Convergence> reported) {
    Set<String> carried =
        reported.stream()
            .filter(Convergence::getSampled)
            .flatMap(round -> round.getFollowers().keySet().stream())
            .collect(Collectors.toSet());
    return IntStream.range(0, network.followers())
        .filter(follower -> carried.isEmpty() || carried.contains(network.ids().get(follower)))
        .boxed()
        .toList();
  }

  /** Whether a round carries a follower's state, or the follower is not there. */
  private static boolean accounts(Convergence round, Network network, int follower) {
    return round.getFollowers().containsKey(network.ids().get(follower))
        || !network.script().lifetime(follower).covers(round.getRound());
  }

  /** The first round, from the network if need be: a run whose weights diverged reports none. */
  private static Convergence start(Network network, List<Convergence> reported) {
    if (!reported.isEmpty()) {
      return reported.get(0);
    }
    Convergence start = new Convergence();
    start.setFollowers(Map.of());
    start.setTarget(Arrays.stream(Leaders.atStart(network).mean()).boxed().toList());
    return start;
  }

  private static Track followerTrack(Network network, int follower, List<Convergence> frames) {
    List<double[]> states = new ArrayList<>();
    double[] seen = Sample.coordinates(network.state(follower));
    for (Convergence frame : frames) {
      List<Double> state = frame.getFollowers().get(network.ids().get(follower));
      seen = state == null ? seen : Sample.coordinates(state);
      states.add(seen);
    }
    return track(network, follower, states, List.of(), List.of());
  }

  static Track track(
      Network network,
      int agent,
      List<double[]> states,
      List<Integer> idle,
      List<@Nullable LeaderBody> bodies) {
    return new Track(
        Sample.label(network.ids().get(agent)),
        states,
        network.script().lifetimes().get(agent),
        idle,
        bodies);
  }
}
