package corral.files.network.track;

import static corral.files.network.text.ImportLog.counted;

import corral.files.network.options.TrackOptions;
import corral.files.network.text.ImportLog;
import corral.scenario.Agent;
import corral.scenario.AgentCheck;
import corral.scenario.BadInputException;
import corral.scenario.Bodies;
import corral.scenario.Lifetime;
import corral.scenario.Limits;
import corral.scenario.Move;
import corral.scenario.ScenarioJson;
import corral.scenario.Schedule;
import corral.scenario.Settings;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Leaders that follow recorded tracks. Round 0 is at the earliest time, and a round lasts {@code
 * roundSeconds}.
 *
 * @param rounds the round of the last move
 */
public record LeaderTracks(List<Agent> leaders, int rounds) {
  public static final LeaderTracks NONE = new LeaderTracks(List.of(), 0);

  private static final int MAX_ROUNDS = 10_000_000;

  /** Keeps an agent within the JSON values that a scenario's reader takes. */
  private static final int MAX_MOVES = 1_000_000;

  /**
   * Reads the tracks.
   *
   * @param dimension of the leaders' states; null for that of the tracks
   * @param swarm whether the followers have bodies, whatever the settings say
   * @param overrides what the user will set in the scenario
   */
  public static LeaderTracks read(
      TrackOptions options,
      @Nullable Charset encoding,
      @Nullable Integer dimension,
      boolean swarm,
      UnaryOperator<Settings> overrides,
      ImportLog log) {
    if (options.files().isEmpty()) {
      return NONE;
    }
    Settings settings = overrides.apply(withLimit(Settings.DEFAULTS, MAX_ROUNDS));
    if (settings.live()) {
      throw new BadInputException(
          "a live scenario cannot have scripted moves; leave out --set live=true");
    }
    boolean inMetres = swarm || Bodies.of(settings, false) != null || !options.origin().isEmpty();
    List<TrackFiles.Named> tracks = TrackFiles.read(options, encoding, inMetres, log);
    List<RecordedTrack> projected =
        Projection.apply(
            tracks.stream().map(TrackFiles.Named::track).toList(), options.origin(), log);
    Space space = Space.of(projected, dimension, options.scale(), log);
    double[] delays = delays(tracks, options.startTogether());
    double seconds =
        IntStream.range(0, delays.length)
            .mapToDouble(at -> delays[at] + tracks.get(at).track().duration())
            .max()
            .orElseThrow();
    double round = settings.secondsPerRound();
    if (!(seconds / round <= MAX_ROUNDS)) {
      throw new BadInputException(
          "too many rounds: the tracks span %s s, and may take up to %s, here of %s s; %s"
              .formatted(
                  brief(seconds),
                  counted(MAX_ROUNDS, "round"),
                  brief(round),
                  tracks.stream().allMatch(named -> named.track().duration() / round <= MAX_ROUNDS)
                          && tracks.stream()
                              .anyMatch(
                                  named ->
                                      named.fileStart().compareTo(tracks.get(0).fileStart()) != 0)
                      ? "if the files have different clocks, add --tracks-start-together"
                      : "check --time-unit, look for a stray time, or make rounds longer with --set roundSeconds=S"));
    }
    List<Resampler> paths =
        IntStream.range(0, delays.length)
            .mapToObj(at -> new Resampler(space.fit(projected.get(at)), delays[at], round))
            .toList();
    int last = paths.stream().mapToInt(Resampler::lastRound).max().orElseThrow();
    int limit = Math.min(last, settings.protocol().maxRounds());
    List<Agent> leaders = new ArrayList<>();
    long moves = 0;
    for (Resampler path : paths) {
      Agent leader =
          new Agent(tracks.get(leaders.size()).name(), path.start(), "leader", path.moves(limit));
      AgentCheck.check(leader);
      moves += leader.moves().size();
      Limits.check(leader.moves().size(), MAX_MOVES, "moves for one leader at this roundSeconds");
      Limits.check(
          (moves + paths.size()) * leader.state().length,
          Limits.COORDINATES,
          "coordinates in all moves together at this roundSeconds");
      leaders.add(options.joinAndLeave() ? leader.with(lifetime(path, last)) : leader);
    }
    log.say(
        "made %s of the tracks, with %s in %s of %s s"
            .formatted(
                counted(leaders.size(), "leader"),
                counted(moves, "move"),
                counted(limit, "round"),
                brief(round)));
    if (limit < last) {
      log.say(
          "warning: protocol.maxRounds ends the run before the tracks end, in round "
              + last
              + ", so their rest is left out");
    }
    noteTimes(paths, last, options, log);
    return new LeaderTracks(leaders, limit);
  }

  public boolean isEmpty() {
    return leaders.isEmpty();
  }

  /**
   * Settings with room for the tracks and for settling after them. Tells if bodies are too slow.
   */
  public Settings fit(Settings settings, UnaryOperator<Settings> overrides, ImportLog log) {
    Bodies bodies = Bodies.of(overrides.apply(settings), false);
    double speed = bodies == null ? 0 : topStep() / bodies.roundSeconds();
    if (bodies != null && speed > bodies.maxSpeed()) {
      log.say(
          "a leader reaches a speed of %s, and bodies.maxSpeed is %s, so bodies may fall behind"
              .formatted(brief(speed), brief(bodies.maxSpeed())));
    }
    if (2L * rounds <= settings.protocol().maxRounds()) {
      return settings;
    }
    int limit = rounds + settings.protocol().maxRounds();
    Settings raised = withLimit(settings, limit);
    if (overrides.apply(raised).protocol().maxRounds() == limit) {
      log.count("raised protocol.maxRounds to", limit, "round", "for the tracks");
    }
    return raised;
  }

  /** A figure for a note, to four digits. */
  static String brief(double figure) {
    return Double.isFinite(figure)
        ? BigDecimal.valueOf(figure).round(new MathContext(4)).stripTrailingZeros().toPlainString()
        : String.valueOf(figure);
  }

  /** The furthest that a leader goes in a round. */
  private double topStep() {
    double top = 0;
    for (Agent leader : leaders) {
      Move last = new Move(0, leader.state(), false);
      for (Move move : leader.moves()) {
        top =
            Math.max(
                top,
                RecordedTrack.distance(last.state(), move.state()) / (move.round() - last.round()));
        last = move;
      }
    }
    return top;
  }

  /** How many seconds after round 0 each track starts. */
  private static double[] delays(List<TrackFiles.Named> tracks, boolean startTogether) {
    List<BigDecimal> starts =
        tracks.stream()
            .map(
                named ->
                    named
                        .track()
                        .start()
                        .subtract(startTogether ? named.fileStart() : BigDecimal.ZERO))
            .toList();
    BigDecimal first = Collections.min(starts);
    return starts.stream().mapToDouble(start -> start.subtract(first).doubleValue()).toArray();
  }

  private static @Nullable Lifetime lifetime(Resampler path, int last) {
    Lifetime lifetime =
        new Lifetime(
            Math.max(1, path.firstRound()),
            path.lastRound() < last ? Math.max(1, path.lastRound()) + 1 : Schedule.FOREVER,
            false);
    return lifetime.equals(Lifetime.ALWAYS) ? null : lifetime;
  }

  private static void noteTimes(
      List<Resampler> paths, int last, TrackOptions options, ImportLog log) {
    long partial =
        paths.stream().filter(path -> path.firstRound() > 0 || path.lastRound() < last).count();
    if (!options.joinAndLeave()) {
      log.count(
          "kept",
          partial,
          "leader",
          "at rest before or after a track that does not last throughout; --tracks-join-and-leave takes them out then");
    }
    boolean apart =
        paths.stream().mapToInt(Resampler::firstRound).max().orElseThrow()
            > paths.stream().mapToInt(Resampler::lastRound).min().orElseThrow();
    if (apart && options.files().size() > 1 && !options.startTogether()) {
      log.say(
          "warning: some tracks end before others start; if the files have different clocks, add --tracks-start-together");
    }
  }

  private static Settings withLimit(Settings settings, int rounds) {
    return ScenarioJson.override(settings, "protocol.maxRounds", String.valueOf(rounds));
  }
}
