package corral.run.monitor;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeName;
import corral.bodies.Body;
import corral.bodies.Kind;
import corral.bodies.Rules;
import corral.rounds.Rows;
import corral.run.change.NetworkView;
import corral.run.change.RunForecast;
import corral.run.live.LiveRun;
import corral.run.mail.Mail;
import corral.run.output.BodiesReport;
import corral.run.output.BodyReport;
import corral.run.output.Leaders;
import corral.run.output.Status;
import corral.run.robots.Coordinator;
import corral.scenario.Bodies;
import corral.scenario.FormationSettings;
import corral.scenario.Ids;
import corral.scenario.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides when a run with bodies ends, and what its rounds show. */
@JsonTypeName("Bodies")
final class BodyJudge implements RoundJudge {
  /** No more edges than this fit a record. */
  private static final int MOST_EDGES = 6_000;

  /** From so many on, bodies are inspected on another thread. */
  private static final int MANY_BODIES = 1_000;

  /** By default a live run shows moving bodies this often, and still ones a tenth as often. */
  private static final double FRAME_SECONDS = 0.1;

  @JsonProperty("watch")
  private final BodyWatch watch;

  /** Whether the last round that was published showed the bodies as held. */
  @JsonProperty("held")
  private boolean shownHeld;

  /** Those of a live run that have been too close since all last kept their distance. */
  @JsonProperty("breachers")
  private List<String> breachers = List.of();

  private @Nullable List<BodiesReport.Link> fixedEdges;

  @JsonCreator
  BodyJudge(@JsonProperty("watch") BodyWatch watch) {
    this.watch = watch;
  }

  BodyJudge(Bodies bodies, int dimension) {
    this(new BodyWatch(bodies, new double[dimension]));
  }

  @Override
  public RoundJudge copy() {
    BodyJudge copy = new BodyJudge(watch.copy());
    copy.shownHeld = shownHeld;
    copy.breachers = breachers;
    return copy;
  }

  @Override
  public double[] rows() {
    return watch.rows();
  }

  @Override
  public boolean worksAhead() {
    return Body.count(watch.rows()) >= MANY_BODIES;
  }

  @Override
  public void workAhead(long round, List<Mail.Summary> summaries) {
    watch.workAhead(round, summaries);
  }

  /** Measures a round, and in a live run gives notice of a breach. */
  @Override
  public ErrorMeter.Measure measure(
      Round judged, List<Mail.Summary> summaries, ErrorMeter.Measure estimates) {
    StageContext run = judged.run();
    long round = judged.number();
    Coordinator coordinator = run.coordinator();
    boolean interrupted =
        coordinator != null
            && (coordinator.controlTick().brakes() || coordinator.controlTick().restores());
    ErrorMeter.Measure measure =
        watch.observe(
            round,
            summaries,
            judged.networkView(),
            unsteered(run),
            estimates,
            interrupted || round <= judged.forecast().lastEvent());
    watch.explainLeaders(
        coordinator != null, coordinator != null && coordinator.controlTick().brakes());
    if (coordinator != null) {
      List<String> now = watch.latestBreachers();
      List<String> fresh = now.stream().filter(id -> !breachers.contains(id)).toList();
      if (!fresh.isEmpty()) {
        String others = now.size() > 2 ? "; too close in all: " + Ids.list(now) : "";
        run.notices(round).give(Status.UNSAFE.label(), watch.latestBreach() + others, now);
      }
      breachers = now.isEmpty() ? now : Stream.concat(breachers.stream(), fresh.stream()).toList();
    }
    return measure;
  }

  private static Map<String, double[]> unsteered(StageContext run) {
    Coordinator coordinator = run.coordinator();
    return coordinator == null ? Map.of() : coordinator.controlTick().unsteered();
  }

  /**
   * A live run has no last round, and gives notice of a breach instead. Robots need rounds while it
   * rests, and may upset its verdict.
   */
  @Override
  public @Nullable Verdict judge(
      Round judged, ErrorMeter.Measure measure, @Nullable Status restsAs) {
    StageContext run = judged.run();
    RunForecast forecast = judged.forecast();
    long round = judged.number();
    Settings settings = run.scenario().settings();
    Coordinator coordinator = run.coordinator();
    Verdict verdict = null;
    boolean mayEnd =
        round > 0 && round >= forecast.lastEvent() && settings.protocol().tolerance() > 0;
    if (mayEnd
        && !measure.pointless()
        && watch.arrived()
        && !(followsEachLeader(run) && watch.slotsMayLag())) {
      verdict =
          coordinator != null && coordinator.missesRobots()
              ? null
              : new Verdict(Status.CONVERGED, null);
    } else if (mayEnd && measure.pointless() && !watch.moving()) {
      verdict = new Verdict(Status.STUCK, pointless(judged), true, List.of());
    } else if (mayEnd && watch.stuck()) {
      verdict = stuck(judged);
    } else if (!settings.live() && round >= settings.protocol().maxRounds()) {
      verdict =
          new Verdict(
              Status.ROUND_LIMIT,
              "stopped at protocol.maxRounds"
                  + (watch.arrived()
                      ? ""
                      : watch.idles()
                          ? ", and " + stuck(judged).reason()
                          : " before the formation was complete; raise that limit"));
    }
    String breach = verdict == null || settings.live() ? null : watch.breach();
    return breach == null ? verdict : new Verdict(Status.UNSAFE, breach);
  }

  private static boolean followsEachLeader(StageContext run) {
    LiveRun live = run.live();
    FormationSettings formation =
        live != null ? live.networkView().formation() : run.scenario().settings().formation();
    return formation != null && formation.needsEachLeader();
  }

  private Verdict stuck(Round judged) {
    Coordinator coordinator = judged.run().coordinator();
    return watch
        .diagnosis()
        .verdict(
            deaf -> new Hearing(judged, watch.rules(), watch.rows()).explain(deaf),
            id -> coordinator != null && coordinator.isSilent(id));
  }

  private static String pointless(Round judged) {
    List<String> leaders = judged.networkView().leaders(judged.number()).ids();
    if (judged.networkView().counting(judged.number()) > 0) {
      return "no follower is left";
    }
    return leaders.isEmpty()
        ? "no leader is left, so there is no target; let one stay"
        : "no follower that is left hears "
            + Ids.list(leaders)
            + ", so there is no target; add an edge to a follower that stays";
  }

  @Override
  public Leaders leaders(NetworkView networkView, long round) {
    return watch.leaders(networkView, round);
  }

  @Override
  public boolean shows(Round judged, boolean scheduled, boolean rests) {
    StageContext run = judged.run();
    long round = judged.number();
    Coordinator coordinator = run.coordinator();
    if (scheduled || watch.isWorstBreach(round)) {
      return true;
    }
    if (coordinator == null) {
      return false;
    }
    long frame = Math.max(1, Math.round(FRAME_SECONDS / watch.rules().roundSeconds()));
    return coordinator.controlTick().held() != shownHeld
        || (run.scenario().settings().reportEvery() == null
            && round % frame == 0
            && (round / frame % 10 == 0 || watch.moving()));
  }

  /** A follower that waits to enter has no body yet. */
  @Override
  public Listed list(
      StageContext run,
      NetworkView networkView,
      long round,
      List<Rows> estimates,
      int stride,
      int most) {
    double[] rows = watch.rows();
    Rules rules = watch.rules();
    int[] entered =
        IntStream.range(0, stride == 0 ? 0 : Body.count(rows))
            .filter(body -> Body.kind(rows, body) == Kind.FOLLOWER)
            .toArray();
    int[] listed =
        Arrays.stream(entered)
            .filter(body -> body % stride == 0)
            .limit(Math.max(0, most))
            .toArray();
    double[] target = watch.target();
    List<BodyReport> each =
        Arrays.stream(listed)
            .mapToObj(body -> report(run, body, networkView.id(body), target, estimates))
            .toList();
    Coordinator coordinator = run.coordinator();
    shownHeld = coordinator != null && coordinator.controlTick().held();
    return new Listed(
        new FollowerStates(
            Arrays.stream(listed)
                .mapToObj(body -> Body.position(rows, body, rules))
                .flatMapToDouble(Arrays::stream)
                .toArray(),
            each.stream().map(BodyReport::id).toList(),
            listed.length < entered.length ? Math.max(2, stride) : stride),
        new BodiesReport(
            each,
            stride == 0 ? List.of() : edges(run, networkView, round),
            watch.takeSafety(),
            shownHeld,
            unsteered(run),
            watch.takeApproaches(),
            steered(networkView),
            coordinator == null ? null : real(networkView, coordinator)));
  }

  private @Nullable List<BodiesReport.Real> real(NetworkView networkView, Coordinator coordinator) {
    double[] rows = watch.rows();
    List<BodiesReport.Real> real =
        IntStream.range(0, Body.count(rows))
            .filter(body -> Body.kind(rows, body).leads() && Body.isReal(rows, body))
            .mapToObj(
                body ->
                    new BodiesReport.Real(
                        networkView.id(body),
                        Body.hasPose(rows, body) ? Body.pose(rows, body, watch.rules()) : null,
                        Body.kind(rows, body).isSteered()
                            ? coordinator.condition(networkView.id(body))
                            : coordinator.conditionOfDriven(networkView.id(body))))
            .toList();
    return real.isEmpty() ? null : real;
  }

  private @Nullable List<BodiesReport.Steered> steered(NetworkView networkView) {
    double[] rows = watch.rows();
    List<BodiesReport.Steered> steered =
        IntStream.range(0, Body.count(rows))
            .filter(body -> Body.kind(rows, body) == Kind.STEERED_LEADER)
            .mapToObj(
                body ->
                    new BodiesReport.Steered(
                        networkView.id(body),
                        Body.slot(rows, body, watch.target()),
                        watch.rules().unicycle() ? Double.valueOf(Body.heading(rows, body)) : null))
            .toList();
    return steered.isEmpty() ? null : steered;
  }

  private List<BodiesReport.Link> edges(StageContext run, NetworkView networkView, long round) {
    if (fixedEdges == null || run.live() != null || run.scenario().network().changes() != null) {
      fixedEdges = networkView.edges(round).limit(MOST_EDGES).toList();
    }
    return fixedEdges;
  }

  private BodyReport report(
      StageContext run, int body, String id, double[] target, List<Rows> estimates) {
    double[] rows = watch.rows();
    Rules rules = watch.rules();
    double[] estimate = Arrays.copyOf(Rows.find(estimates, body), rules.dimension());
    Coordinator coordinator = run.coordinator();
    return new BodyReport(
        id,
        Body.velocity(rows, body, rules),
        Body.isInformed(rows, body) && Arrays.stream(estimate).allMatch(Double::isFinite)
            ? estimate
            : null,
        Body.slot(rows, body, target),
        rules.unicycle() ? Double.valueOf(Body.heading(rows, body)) : null,
        Body.range(rows, body) > 0 ? Double.valueOf(Body.range(rows, body)) : null,
        Body.hasPose(rows, body) ? Body.pose(rows, body, rules) : null,
        coordinator != null && Body.isReal(rows, body) ? coordinator.condition(id) : null);
  }
}
