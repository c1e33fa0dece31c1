package corral.run.monitor;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import corral.bodies.Body;
import corral.bodies.Kind;
import corral.bodies.Leader;
import corral.bodies.LeaderClaim;
import corral.bodies.Rules;
import corral.bodies.geometry.Points;
import corral.bodies.inspect.Approach;
import corral.bodies.inspect.Containment;
import corral.bodies.inspect.FormationProgress;
import corral.bodies.inspect.Inspection;
import corral.bodies.inspect.Inspector;
import corral.bodies.inspect.LeaderBreach;
import corral.protocol.RoundStatistics;
import corral.rounds.Rows;
import corral.rounds.WorkAhead;
import corral.run.change.NetworkView;
import corral.run.mail.Mail;
import corral.run.output.ApproachReport;
import corral.run.output.Leaders;
import corral.run.output.Safety;
import corral.scenario.Bodies;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the monitor measures of bodies, from their positions alone. Its arrays are never changed.
 */
final class BodyWatch {
  /** A body that has no way looks for one again in fewer rounds than these. */
  private static final int BRIEF_ROUNDS = 50;

  @JsonProperty("bodies")
  private final Bodies bodies;

  /** The last round's bodies, and their target. */
  @JsonProperty("rows")
  private double[] rows = {};

  @JsonProperty("target")
  private double[] target;

  @JsonProperty("findings")
  private Inspection findings = Inspection.NONE;

  @JsonProperty("progress")
  private FormationProgress progress = FormationProgress.START;

  /** The ids in the closest approaches so far, since a live run's numbers are used again. */
  @JsonProperty("safety")
  private Safety safety = Safety.NONE;

  @JsonProperty("approaches")
  private ApproachLog approaches = ApproachLog.EMPTY;

  /** Why a leader came as close as in {@link #safety}, if that was too close. */
  @JsonProperty("leaderCause")
  private @Nullable String leaderCause;

  /** The same for the last round alone. */
  private @Nullable String latestLeaderCause;

  private final Rules rules;
  private @Nullable Inspector inspector;

  /** Measures distances again from robots' poses, which are too noisy to give speeds. */
  private final Inspector poseInspector;

  private final Containment containment;
  private final WorkAhead<Inspected> ahead = new WorkAhead<>();

  /** The last round by what robots report: its places, its closest pairs and its largest error. */
  private @Nullable ReportedPlaces reported;

  private Inspection latest = Inspection.NONE;
  private double maxError;

  /** What a round's rows show by themselves, with every body on its set-point. */
  private record Inspected(double[] rows, Inspection findings, @Nullable Double outside) {}

  @JsonCreator
  BodyWatch(@JsonProperty("bodies") Bodies bodies, @JsonProperty("target") double[] target) {
    this.bodies = bodies;
    this.target = target;
    rules = Rules.of(bodies, target.length);
    poseInspector = new Inspector(rules);
    containment = new Containment(rules);
  }

  /** A copy that later rounds leave alone. */
  BodyWatch copy() {
    BodyWatch copy = new BodyWatch(bodies, target);
    copy.rows = rows;
    copy.findings = findings;
    copy.progress = progress;
    copy.safety = safety;
    copy.approaches = approaches;
    copy.leaderCause = leaderCause;
    return copy;
  }

  Rules rules() {
    return rules;
  }

  double[] rows() {
    return rows;
  }

  double[] target() {
    return target;
  }

  /** The leaders in the last round, with those that place themselves where their bodies are. */
  Leaders leaders(NetworkView networkView, long round) {
    return networkView.leaders(round).with(selfPlaced(networkView));
  }

  private Map<String, double[]> selfPlaced(NetworkView networkView) {
    return IntStream.range(0, Body.count(rows))
        .filter(number -> Leader.placesItself(rows, number))
        .boxed()
        .collect(Collectors.toMap(networkView::id, leader -> Body.position(rows, leader, rules)));
  }

  /** Begins to inspect the round that will be observed next. */
  void workAhead(long round, List<Mail.Summary> summaries) {
    ahead.begin(round, () -> inspect(round, summaries));
  }

  private Inspected inspect(long round, List<Mail.Summary> summaries) {
    if (inspector == null) {
      inspector = Inspector.resume(rules, findings, rows);
    }
    double[] all = Rows.table(summaries.stream().map(Mail.Summary::bodies).toList(), Body.WIDTH);
    return new Inspected(all, inspector.observe(round, all), containment.outside(all));
  }

  /**
   * Takes in a round. The error becomes the largest distance to a slot. Estimates that are not
   * numbers only make their bodies brake, so they do not end the run.
   *
   * @param unsettled whether the task may still change, or bodies are held, so that none can be
   *     called stuck
   */
  ErrorMeter.Measure observe(
      long round,
      List<Mail.Summary> summaries,
      NetworkView networkView,
      Map<String, double[]> unsteered,
      ErrorMeter.Measure estimates,
      boolean unsettled) {
    Inspected inspected =
        requireNonNullElseGet(ahead.finish(round), () -> inspect(round, summaries));
    rows = inspected.rows();
    findings = inspected.findings();
    ReportedPlaces places = new ReportedPlaces(rules, networkView, rows, unsteered);
    reported = places;
    latest = places.hasRobots() ? poseInspector.observe(round, places.rows()) : findings;
    Double outside =
        places.hasRobots() ? containment.outside(places.ownRows()) : inspected.outside();
    Double furthest = safety.furthestOutsideHull();
    if (outside != null
        && (furthest == null ? outside == 0 && !unreported() : outside > furthest)) {
      furthest = outside;
    }
    safety =
        new Safety(
            closer(safety.leastSeparation(), latest.latestSeparation()),
            closer(safety.leastLeaderDistance(), latest.latestLeaderDistance()),
            closer(safety.closest(), latest.latestSeparation()),
            findings.peakSpeed(),
            findings.peakAcceleration(),
            closer(safety.leastClearance(), latest.latestClearance(), rules.world()::name),
            outside,
            furthest);
    logPair(ApproachReport.FOLLOWER, latest.latestSeparation(), safety.leastSeparation());
    logPair(ApproachReport.LEADER, latest.latestLeaderDistance(), safety.leastLeaderDistance());
    logWall(latest.latestClearance());
    // A robot's noise may take it out of the tolerance for a round, long after its last progress.
    boolean afresh =
        unsettled
            || LeaderClaim.anyExists(rows)
            || (places.hasRobots() && maxError <= rules.tolerance());
    Leaders moved =
        selfPlaced(networkView).isEmpty() || networkView.counting(round) == 0
            ? null
            : leaders(networkView, round);
    target = moved == null ? networkView.target(round) : moved.mean();
    progress = (afresh ? FormationProgress.START : progress).after(rules, rows, target);
    maxError =
        places.hasRobots()
            ? followers().mapToDouble(body -> places.error(body, target)).max().orElse(0)
            : progress.maxError();
    double[] none = {};
    boolean finite = estimates.finite();
    double spread = finite ? estimates.statistics().spread() : maxError;
    return new ErrorMeter.Measure(
        new RoundStatistics(
            spread, maxError, target, none, none, estimates.statistics().leaders(), false),
        finite ? estimates.outside() : 0,
        estimates.pointless());
  }

  private void logPair(String kind, @Nullable Approach now, Safety.@Nullable Pair least) {
    if (now != null) {
      ReportedPlaces places = requireNonNull(reported);
      approaches =
          approaches.with(
              kind, closer(null, now), least, () -> places.whereClosest(now.first(), now.second()));
    }
  }

  private void logWall(@Nullable Approach now) {
    if (now != null) {
      double[] place = Body.position(requireNonNull(reported).rows(), now.first(), rules);
      approaches =
          approaches.with(
              ApproachReport.WALL,
              closer(null, now, rules.world()::name),
              safety.leastClearance(),
              () -> List.of(place));
    }
  }

  /** For a round that is published. The closest of each kind is then looked for afresh. */
  List<ApproachReport> takeApproaches() {
    List<ApproachReport> taken = approaches.kinds();
    approaches = approaches.afterPublishing();
    return taken;
  }

  /** Whether the last round, which has this number, had the worst breach so far. */
  boolean isWorstBreach(long round) {
    return approaches.worsened() == round && latestBreach() != null;
  }

  /** Notes why a leader was too close in the last round, if one was. */
  void explainLeaders(boolean live, boolean held) {
    Approach now = latest.latestLeaderDistance();
    if (now != null && Breaches.isBreach(now.distance(), rules.separation())) {
      latestLeaderCause = LeaderBreach.explain(rules, rows, now, live, held);
      boolean closest = requireNonNull(safety.leastLeaderDistance()).round() == now.round();
      leaderCause = closest ? latestLeaderCause : leaderCause;
    }
  }

  private IntStream followers() {
    return IntStream.range(0, Body.count(rows)).filter(body -> Body.kind(rows, body).follows());
  }

  /** Whether a robot has yet to show where it is. */
  private boolean unreported() {
    return IntStream.range(0, Body.count(rows))
        .anyMatch(
            body ->
                Body.kind(rows, body) != Kind.ABSENT
                    && Body.isReal(rows, body)
                    && !Body.hasPose(rows, body));
  }

  private Safety.@Nullable Pair closer(Safety.@Nullable Pair old, @Nullable Approach now) {
    return closer(old, now, requireNonNull(reported)::id);
  }

  private Safety.@Nullable Pair closer(
      Safety.@Nullable Pair old, @Nullable Approach now, IntFunction<String> seconds) {
    return now == null || (old != null && old.distance() <= now.distance())
        ? old
        : new Safety.Pair(
            now.distance(),
            requireNonNull(reported).id(now.first()),
            seconds.apply(now.second()),
            now.round());
  }

  /**
   * What has been measured, for a round that is published. The closest pair is then looked for
   * afresh.
   */
  Safety takeSafety() {
    Safety taken = safety;
    safety = taken.withoutClosest();
    return taken;
  }

  /** Whether any body moved in the last round. */
  boolean moving() {
    return IntStream.range(0, Body.count(rows)).anyMatch(body -> Body.moves(rows, body));
  }

  /** Whether every body is on its slot, slow enough to stop there, and in no leader's way. */
  boolean arrived() {
    double slow = rules.maxStepChange() / rules.roundSeconds();
    return progress.complete(rules)
        && maxError <= rules.tolerance()
        && IntStream.range(0, Body.count(rows))
            .filter(body -> Body.kind(rows, body).isSteered())
            .allMatch(
                body ->
                    Points.length(Arrays.copyOf(Body.velocity(rows, body, rules), 3)) <= slow
                        && requireNonNull(reported).error(body, target) <= rules.tolerance())
        && !LeaderClaim.anyInTheWay(rules, rows);
  }

  /** Offsets are those of the round before, so any that follow the leaders may be a step behind. */
  boolean slotsMayLag() {
    return IntStream.range(0, Body.count(rows))
        .anyMatch(leader -> Leader.hasJustMoved(rows, leader, rules.tolerance() / 2));
  }

  /**
   * Whether the formation has long come no nearer, or briefly if some body has no way or no slot.
   */
  boolean stuck() {
    if (progress.idleRounds() >= progress.patience(rules)) {
      return !progress.complete(rules) || !arrived();
    }
    return progress.idleRounds() >= BRIEF_ROUNDS
        && IntStream.range(0, Body.count(rows))
            .anyMatch(body -> Body.hasNoWay(rows, body) || Body.lacksRoom(rows, body));
  }

  /** Whether the formation has lately come no nearer. */
  boolean idles() {
    return progress.idleRounds() >= BRIEF_ROUNDS;
  }

  StuckDiagnosis diagnosis() {
    return new StuckDiagnosis(rules, rows, target, requireNonNull(reported));
  }

  /** Says what came too close, in any round so far; null if nothing did. */
  @Nullable String breach() {
    return Breaches.describe(
        rules,
        safety.leastSeparation(),
        safety.leastLeaderDistance(),
        leaderCause,
        safety.leastClearance());
  }

  /** The same for the last round alone. */
  @Nullable String latestBreach() {
    return Breaches.describe(
        rules,
        closer(null, latest.latestSeparation()),
        closer(null, latest.latestLeaderDistance()),
        latestLeaderCause,
        closer(null, latest.latestClearance(), rules.world()::name));
  }

  /** Who was too close in the last round: the closest, and every robot that was to another. */
  List<String> latestBreachers() {
    ReportedPlaces places = requireNonNull(reported);
    Approach wall = latest.latestClearance();
    int[] closest =
        IntStream.concat(
                Stream.of(latest.latestSeparation(), latest.latestLeaderDistance())
                    .filter(
                        pair ->
                            pair != null && Breaches.isBreach(pair.distance(), rules.separation()))
                    .flatMapToInt(pair -> IntStream.of(pair.first(), pair.second())),
                wall != null && Breaches.isBreach(wall.distance(), rules.clearance())
                    ? IntStream.of(wall.first())
                    : IntStream.empty())
            .toArray();
    return closest.length == 0
        ? List.of()
        : IntStream.concat(IntStream.of(closest), places.tooClose())
            .distinct()
            .mapToObj(places::id)
            .toList();
  }
}
