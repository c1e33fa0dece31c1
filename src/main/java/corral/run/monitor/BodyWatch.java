package corral.run.monitor;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import corral.bodies.Body;
import corral.bodies.LeaderClaim;
import corral.bodies.Rules;
import corral.bodies.inspect.Approach;
import corral.bodies.inspect.FormationProgress;
import corral.bodies.inspect.Inspection;
import corral.bodies.inspect.Inspector;
import corral.bodies.inspect.LeaderBreach;
import corral.protocol.RoundStatistics;
import corral.rounds.Rows;
import corral.run.change.NetworkView;
import corral.run.change.RunForecast;
import corral.run.mail.Mail;
import corral.run.output.ApproachReport;
import corral.run.output.Safety;
import corral.scenario.Bodies;
import corral.scenario.Ids;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the monitor measures of bodies, from their positions alone. Its arrays are never changed.
 */
final class BodyWatch {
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
  private Safety safety = new Safety(null, null, null, 0, 0);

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

  /** The last round by what robots report: its places, its closest pairs and its largest error. */
  private @Nullable ReportedPlaces reported;

  private Inspection latest = Inspection.NONE;
  private double maxError;

  @JsonCreator
  BodyWatch(@JsonProperty("bodies") Bodies bodies, @JsonProperty("target") double[] target) {
    this.bodies = bodies;
    this.target = target;
    rules = Rules.of(bodies, target.length);
    poseInspector = new Inspector(rules);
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
    if (inspector == null) {
      inspector = Inspector.resume(rules, findings, rows);
    }
    rows = Rows.table(summaries.stream().map(Mail.Summary::bodies).toList(), Body.WIDTH);
    findings = inspector.observe(round, rows);
    ReportedPlaces places = new ReportedPlaces(rules, networkView, rows, unsteered);
    reported = places;
    latest = places.hasRobots() ? poseInspector.observe(round, places.rows()) : findings;
    safety =
        new Safety(
            closer(safety.leastSeparation(), latest.latestSeparation()),
            closer(safety.leastLeaderDistance(), latest.latestLeaderDistance()),
            closer(safety.closest(), latest.latestSeparation()),
            findings.peakSpeed(),
            findings.peakAcceleration());
    logPair(ApproachReport.FOLLOWER, latest.latestSeparation(), safety.leastSeparation());
    logPair(ApproachReport.LEADER, latest.latestLeaderDistance(), safety.leastLeaderDistance());
    // A robot's noise may take it out of the tolerance for a round, long after its last progress.
    boolean afresh =
        unsettled
            || LeaderClaim.anyExists(rows)
            || (places.hasRobots() && maxError <= rules.tolerance());
    target = networkView.target(round);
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
    if (now != null && now.distance() < rules.separation()) {
      latestLeaderCause = LeaderBreach.explain(rules, rows, now, live, held);
      boolean closest = requireNonNull(safety.leastLeaderDistance()).round() == now.round();
      leaderCause = closest ? latestLeaderCause : leaderCause;
    }
  }

  private IntStream followers() {
    return IntStream.range(0, Body.count(rows)).filter(body -> Body.kind(rows, body).follows());
  }

  private Safety.@Nullable Pair closer(Safety.@Nullable Pair old, @Nullable Approach now) {
    ReportedPlaces places = requireNonNull(reported);
    return now == null || (old != null && old.distance() <= now.distance())
        ? old
        : new Safety.Pair(
            now.distance(), places.id(now.first()), places.id(now.second()), now.round());
  }

  /**
   * What has been measured, for a round that is published. The closest pair is then looked for
   * afresh.
   */
  Safety takeSafety() {
    Safety taken = safety;
    safety =
        new Safety(
            taken.leastSeparation(),
            taken.leastLeaderDistance(),
            null,
            taken.peakSpeed(),
            taken.peakAcceleration());
    return taken;
  }

  /** Whether any body moved in the last round. */
  boolean moving() {
    return IntStream.range(0, Body.count(rows)).anyMatch(body -> Body.moves(rows, body));
  }

  /** Whether every follower is on its slot, slow enough to stop there, and in no leader's way. */
  boolean arrived() {
    double slow = rules.maxStepChange() / rules.roundSeconds();
    return progress.complete(rules)
        && maxError <= rules.tolerance()
        && followers()
            .allMatch(
                body ->
                    Math.sqrt(
                            Arrays.stream(Body.velocity(rows, body, rules))
                                .map(part -> part * part)
                                .sum())
                        <= slow)
        && !LeaderClaim.anyInTheWay(rules, rows);
  }

  /** Says who is jammed or out of earshot, if the formation has long come no nearer; else null. */
  @Nullable Verdict stuck(RunForecast forecast, Predicate<String> silent) {
    boolean stuck =
        progress.stuck(rules)
            || (maxError > rules.tolerance() && progress.idleRounds() >= progress.patience(rules));
    return stuck
        ? new StuckDiagnosis(rules, rows, target, requireNonNull(reported))
            .verdict(forecast, silent)
        : null;
  }

  /** Says who came too close, in any round so far; null if nobody did. */
  @Nullable String breach() {
    return describeBreach(safety.leastSeparation(), safety.leastLeaderDistance(), leaderCause);
  }

  /** The same for the last round alone. */
  @Nullable String latestBreach() {
    return describeBreach(
        closer(null, latest.latestSeparation()),
        closer(null, latest.latestLeaderDistance()),
        latestLeaderCause);
  }

  /** Who was too close in the last round: the closest pairs, and every robot that was. */
  List<String> latestBreachers() {
    ReportedPlaces places = requireNonNull(reported);
    int[] closest =
        Stream.of(latest.latestSeparation(), latest.latestLeaderDistance())
            .filter(pair -> pair != null && pair.distance() < rules.separation())
            .flatMapToInt(pair -> IntStream.of(pair.first(), pair.second()))
            .toArray();
    return closest.length == 0
        ? List.of()
        : IntStream.concat(IntStream.of(closest), places.tooClose())
            .distinct()
            .mapToObj(places::id)
            .toList();
  }

  private @Nullable String describeBreach(
      Safety.@Nullable Pair followers, Safety.@Nullable Pair withLeader, @Nullable String cause) {
    if (followers != null && followers.distance() < rules.separation()) {
      return describe(followers);
    }
    return withLeader != null && withLeader.distance() < rules.separation()
        ? describe(withLeader) + (cause == null ? "" : "; " + cause)
        : null;
  }

  private String describe(Safety.Pair pair) {
    return String.format(
        Locale.ROOT,
        "%s and %s came within %.4g of each other in round %,d, and bodies.separation is %s",
        Ids.quote(pair.first()),
        Ids.quote(pair.second()),
        pair.distance(),
        pair.round(),
        rules.separation());
  }
}
