package corral.bodies;

import static java.util.Objects.requireNonNullElse;

import corral.scenario.FormationSettings;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All bodies of a run, and how each moves in a round. The engine tells it who comes and goes and
 * what robots report, and asks it for each agent's next row. It knows nothing else of bodies.
 */
public final class BodySimulation {

  private final Rules rules;
  private final Snapshot snapshot;
  private final MotionPlanner planner;
  private final Formation formation;
  private double[] rows;

  /** The leaders' numbers; null after one may have come or gone. */
  private int @Nullable [] leaders;

  /** The least and the greatest height of any start, slot or leader so far. */
  private double[] heights;

  private boolean held;

  /** Followers have come or gone, so slots are dealt again. */
  private boolean redeals;

  /** Where robots may be, beyond what the rows say. */
  private double[] claims;

  /** A live round's number by the clock. */
  private long clock;

  /** A leader's way, as its script or its last update has it. */
  public interface Route {
    double[] place(long round);

    boolean glidesInto(long round);

    /** The round of its last scripted move; 0 if it has none. */
    long lastRound();
  }

  /** All that it holds between two rounds. */
  public record State(
      double[] rows,
      boolean held,
      boolean redeals,
      double[] claims,
      long clock,
      Formation.@Nullable State formation,
      double @Nullable [] heights) {}

  public BodySimulation(Rules rules, State state) {
    this.rules = rules;
    rows = state.rows().clone();
    held = state.held();
    redeals = state.redeals();
    claims = state.claims();
    clock = state.clock();
    formation = new Formation(rules, state.formation());
    heights = requireNonNullElse(state.heights(), new double[0]);
    snapshot = new Snapshot(rules, formation);
    planner = new MotionPlanner(snapshot);
  }

  public State state() {
    return new State(rows.clone(), held, redeals, claims, clock, formation.state(), heights);
  }

  /** Every body's row, to read, and to overwrite with the next once a round is over. */
  public double[] rows() {
    return rows;
  }

  public IntStream followers() {
    return IntStream.range(0, Body.count(rows)).filter(body -> Body.kind(rows, body).follows());
  }

  /** The followers, and the leaders that are steered. */
  public IntStream bodies() {
    return IntStream.range(0, Body.count(rows)).filter(body -> Body.kind(rows, body).isSteered());
  }

  public void enter(int agent, double[] row) {
    if (agent >= Body.count(rows)) {
      rows = Arrays.copyOf(rows, (agent + agent / 8 + 1) * Body.WIDTH);
    }
    System.arraycopy(row, 0, rows, agent * Body.WIDTH, Body.WIDTH);
    Body.pin(rows, agent);
    leaders = null;
    if (Body.kind(rows, agent).follows()) {
      formation.adopt(rows, agent);
      redeals = true;
    }
  }

  public void exit(int agent) {
    redeals |= Body.kind(rows, agent).follows();
    Body.remove(rows, agent);
    leaders = null;
  }

  /** A robot that first reports far from where it was said to be gets its set-point there. */
  public void report(int robot, double[] pose) {
    boolean first = !Body.hasPose(rows, robot);
    Body.report(rows, robot, pose);
    if (first && Body.kind(rows, robot).isSteered() && Body.lag(rows, robot) > rules.margin()) {
      restore(robot);
      redeals = true;
    }
  }

  /** Keeps a set-point still until its robot's next report. */
  public void doubt(int robot) {
    Body.doubt(rows, robot);
  }

  /** See {@link Body#restore}. */
  public void restore(int body) {
    Body.restore(rows, body);
    Body.pin(rows, body);
  }

  public void setFormation(FormationSettings settings) {
    formation.change(settings);
    redeals = true;
  }

  /** Gives a follower a slot of its own, or with no coordinates takes that away. */
  public void setOffset(int follower, double[] offset) {
    if (offset.length == 0) {
      rows[follower * Body.WIDTH + Body.OWN_OFFSET] = 0;
    } else {
      Body.setOwnOffset(rows, follower, offset);
      formation.adopt(rows, follower);
    }
    redeals = true;
  }

  /** Says which of the leaders that are there do not count towards the target. */
  public void setIdleLeaders(double[] numbers) {
    for (int leader : Formation.leadersIn(rows)) {
      Leader.setCounts(rows, leader, Arrays.stream(numbers).noneMatch(idle -> idle == leader));
    }
  }

  public void hold(boolean brake) {
    held = brake;
  }

  /** Sets the further places where robots may be, of three coordinates each. */
  public void claim(double[] places) {
    claims = places;
  }

  public void setClock(long tick) {
    clock = tick;
  }

  /** Begins a round. Says whether a body at rest can be disturbed only by one near it. */
  public boolean openRound(long round) {
    if (leaders == null) {
      leaders = Formation.leadersIn(rows);
    }
    boolean slotsMove = formation.update(rows, leaders, redeals);
    redeals = false;
    if (rules.dimension() == 3 && rules.world().bounds() == null) {
      findHeights(LeaderStates.of(rows, leaders).mean()[2]);
    }
    snapshot.round = round;
    return !snapshot.take(rows, claims).hasMovingLeader() && !slotsMove;
  }

  /** With no bounds, bodies stay between the heights that the scenario has used. */
  private void findHeights(double mean) {
    DoubleSummaryStatistics used = Arrays.stream(heights).summaryStatistics();
    for (int body = 0; body < Body.count(rows); body++) {
      Kind kind = Body.kind(rows, body);
      if (kind != Kind.ABSENT
          && (!kind.isSteered() || Body.wasPlaced(rows, body) || heights.length == 0)) {
        used.accept(Body.position(rows, body, 2));
      }
      double slot = Body.offset(rows, body, 2) + (kind.follows() ? mean : 0);
      if (kind.isSteered() && Double.isFinite(slot)) {
        used.accept(slot);
      }
    }
    if (used.getCount() > 0) {
      heights = new double[] {used.getMin(), used.getMax()};
      snapshot.floor = used.getMin();
      snapshot.ceiling = used.getMax();
    }
  }

  /** How near such a body must be. */
  public double neighbourhood() {
    return snapshot.neighbourhood();
  }

  /** A planner of this simulation's rounds, for one thread. */
  public MotionPlanner newPlanner() {
    return new MotionPlanner(snapshot);
  }

  public boolean isHeld() {
    return held;
  }

  /**
   * What a leader tells its followers.
   *
   * @param state where it will be after the next round; null if that is as its route has it
   * @param motion as {@link LeaderNews} reads it
   */
  public record Report(double @Nullable [] state, double[] motion) {}

  /** Writes a leader's next row. */
  public Report lead(int leader, int rank, Route route, long round, double[] next, int into) {
    double[] state = null;
    double age = 0;
    Vector3 step = new Vector3();
    if (Body.kind(rows, leader).isSteered()) {
      planner.lead(leader, route.place(round), stepInto(route, round), held, next, into);
      step.read(next, into, Body.STEP);
      state =
          Arrays.copyOf(
              new Vector3().read(next, into, Body.POSITION).add(1, step).toArray(),
              rules.dimension());
    } else {
      place(leader, route, round, next, into);
      if (route.lastRound() == 0) {
        step.read(next, into, LeaderClaim.VELOCITY);
        age = step.isZero() ? 0 : LeaderClaim.age(next, into, clock) + 1;
      } else {
        step = stepInto(route, round + 2);
      }
    }
    Leader.setRank(next, into, rank);
    double[] motion =
        Arrays.copyOf(
            step.limit(rules.maxStep()).toArray(), LeaderNews.motionSize(rules.dimension()));
    motion[rules.dimension()] = age;
    return new Report(state, motion);
  }

  private static Vector3 stepInto(Route route, long round) {
    return round > 0 && route.glidesInto(round)
        ? new Vector3().set(route.place(round)).add(-1, new Vector3().set(route.place(round - 1)))
        : new Vector3();
  }

  /** One that does not glide, and takes a step that no follower could, appears in its new place. */
  private void place(int leader, Route route, long round, double[] next, int into) {
    System.arraycopy(rows, leader * Body.WIDTH, next, into * Body.WIDTH, Body.WIDTH);
    double[] place = route.place(round);
    boolean far = Body.distance(next, into, place) > 2 * rules.maxStep();
    Leader.move(next, into, place, Body.isPinned(next, into) || (far && !route.glidesInto(round)));
    if (route.lastRound() == 0) {
      snapshot.leaderClaim.predict(next, into, Body.position(rows, leader, rules), clock);
    } else if (round < route.lastRound()) {
      snapshot.leaderClaim.plan(next, into, rounds -> route.place(round + rounds));
    } else {
      LeaderClaim.release(next, into);
    }
  }
}
