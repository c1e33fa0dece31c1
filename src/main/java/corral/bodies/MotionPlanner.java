package corral.bodies;

import org.jspecify.annotations.Nullable;

/**
 * Takes a body through a round. The next row depends only on the snapshot and the arguments, so
 * bodies may be stepped in any order, and on any shard. Not for several threads at once.
 *
 * <p>Every body must be stepped in every round, also while it is asleep or has halted, because its
 * neighbours count on it to brake.
 */
public final class MotionPlanner {
  /** A goal further off than this counts as none; its square would overflow. */
  private static final double FURTHEST = 1e150;

  /** Among walls it costs more to weigh a swap, so bodies do it once in so many rounds. */
  private static final int SWAP_ROUNDS = 4;

  /** Among walls a formation may swell for so many rounds, and then not for as many. */
  private static final int SWELL_ROUNDS = 150;

  private final Snapshot snapshot;
  private final Rules rules;
  private final Cell cell;
  private final Claims claims;
  private final Found found = new Found();
  private final GivingWay givingWay;
  private final @Nullable Navigator navigator;
  private final Steering steering;
  private final Drive drive;
  private final SlotSwaps swaps = new SlotSwaps();
  private final Vector3 position = new Vector3();

  /** Where the body should be at the end of the round, and how far that place moves in it. */
  private final Vector3 goal = new Vector3();

  private final Vector3 drift = new Vector3();
  private final Vector3 aim = new Vector3();
  private final Vector3 step = new Vector3();

  public MotionPlanner(Snapshot snapshot) {
    this.snapshot = snapshot;
    rules = snapshot.rules;
    Braking braking = new Braking(rules);
    cell = new Cell(rules, braking);
    claims = new Claims(snapshot);
    givingWay = new GivingWay(snapshot, braking);
    navigator = snapshot.space == null ? null : new Navigator(snapshot, snapshot.space);
    steering = new Steering(snapshot, braking, cell, givingWay, navigator);
    drive = new Drive(rules, braking);
  }

  /**
   * Writes a follower's next row. Other rows are copied.
   *
   * @param hold whether it must brake and stay
   * @param next gets the row; not the snapshot's own array
   * @param into the row's number in {@code next}
   * @return whether it rests on its slot. It then does so until its arguments or its slot change, a
   *     solid leader moves, or a row within the {@link Snapshot#neighbourhood} changes
   */
  public boolean follow(int body, Belief belief, boolean hold, double[] next, int into) {
    boolean moves = begin(body, next, into);
    boolean informed = belief.mean() != null;
    if (informed) {
      Body.inform(next, into);
    }
    if (!moves) {
      return false;
    }
    double[] rows = snapshot.rows;
    int giver = SlotSwaps.giver(rows, body);
    goal.read(rows, giver, Body.OFFSET).write(next, into, Body.OFFSET);
    next[into * Body.WIDTH + Body.SLOT] = rows[giver * Body.WIDTH + Body.SLOT];
    locate(giver, belief);
    return move(
        body, giver, informed && snapshot.formation.hasPlace(rows, giver), hold, next, into);
  }

  /** Turns the goal from a slot's offset into its place, and sets the drift. */
  private void locate(int holder, Belief belief) {
    drift.clear();
    if (belief.now() != null && Double.isFinite(belief.now().mean(step).x)) {
      snapshot.formation.locate(snapshot.rows, holder, belief.now(), goal);
      if (belief.before() != null) {
        drift
            .set(goal)
            .add(-1, snapshot.formation.locate(snapshot.rows, holder, belief.before(), step));
      }
    } else if (belief.mean() != null) {
      goal.add(1, step.set(belief.mean()));
    }
  }

  /** The same for a steered leader, whose goal moves by some step in this round. */
  void lead(int body, double[] place, Vector3 placeStep, boolean hold, double[] next, int into) {
    boolean moves = begin(body, next, into);
    goal.set(place).write(next, into, Body.OFFSET);
    drift.set(placeStep);
    if (moves) {
      move(body, body, true, hold, next, into);
    }
  }

  /** Copies a body's row, and says whether it may move in this round. */
  private boolean begin(int body, double[] next, int into) {
    double[] rows = snapshot.rows;
    int row = into * Body.WIDTH;
    System.arraycopy(rows, body * Body.WIDTH, next, row, Body.WIDTH);
    Kind kind = Body.kind(rows, body);
    position.read(rows, body, Body.POSITION);
    if (Body.isPinned(rows, body)) {
      next[row + Body.PLACED] = 1;
    } else if (kind.waits()) {
      next[row + Body.KIND] = kind.waiting(!mayEnter(rows, body)).code;
    } else if (kind.hasEntered()) {
      next[row + Body.PLACED] = 0;
      return true;
    }
    return false;
  }

  private boolean move(
      int body, int giver, boolean hasGoal, boolean hold, double[] next, int into) {
    double[] rows = snapshot.rows;
    int row = into * Body.WIDTH;
    boolean free = !hold && !Body.awaitsRobot(rows, body);
    goal.add(-1, position);
    boolean aims = free && hasGoal && goal.dot(goal) < FURTHEST * FURTHEST;
    boolean inTheWay = free && givingWay.look(body);
    if (aims && !inTheWay && mayRest(body)) {
      next[row + Body.REMAINING] = goal.length();
      return true;
    }
    boolean plans = aims && navigator != null;
    aims = aims && findWay(body, giver);
    double horizon = cell.open(rows, body, snapshot.floor, snapshot.ceiling);
    int count = snapshot.near(position, Math.max(horizon, snapshot.neighbourhood), body, found);
    int[] neighbours = found.numbers;
    next[row + Body.PROPOSAL] = giver == body ? propose(body, aims, neighbours, count) + 1 : 0;
    boolean swells =
        aims
            && Body.kind(rows, body).follows()
            && (navigator == null || (navigator.seesGoal() && maySwell()));
    double swell = swells ? steering.swell(body, neighbours, count) : 0;
    next[row + Body.SWELL] = swell;
    // One that has no estimate stays where it is, unless it is in a leader's way.
    boolean steers = aims || inTheWay;
    closeCell(body, steers, horizon, neighbours, count);
    step.read(next, into, Body.OFFSET).scale(swell).add(1, aims ? aim : aim.clear());
    next[row + Body.IMPATIENCE] = steers ? steering.steer(body, step, aims, neighbours, count) : 0;
    if (!steers || !(step.length() > snapshot.stillness / 2)) {
      step.clear();
    }
    drive.towards(rows, body, step);
    double share = cell.restrain(step);
    next[row + Body.HEADING] = drive.heading(step, share);
    step.add(1, position);
    // Only rounding can take it past the floor or the ceiling.
    step.z =
        Math.max(
            Math.min(snapshot.floor, position.z),
            Math.min(Math.max(snapshot.ceiling, position.z), step.z));
    step.write(next, into, Body.POSITION);
    step.add(-1, position).write(next, into, Body.STEP);
    next[row + Body.REMAINING] = aims ? goal.add(-1, step).length() : Body.NOWHERE;
    if (plans && navigator != null) {
      navigator.record(next, into);
    } else {
      next[row + Body.WAYPOINT] = Navigator.UNPLANNED;
      next[row + Body.DETOUR] = 0;
    }
    return false;
  }

  /** A formation that swells against a wall jams there, and would so keep itself swollen. */
  private boolean maySwell() {
    return !snapshot.formation.isFitted() && snapshot.round / SWELL_ROUNDS % 2 == 0;
  }

  /** Sets the aim: along the way, or at a goal in sight and ahead of it if it moves. */
  private boolean findWay(int body, int giver) {
    aim.set(goal);
    if (navigator != null && !navigator.plan(body, giver, aim)) {
      return false;
    }
    if (!drift.isZero() && (navigator == null || navigator.seesGoal())) {
      aim.add(-1, drift).add(1, drive.toAim(step.set(drift)));
    }
    return true;
  }

  /** The neighbour that it offers its slot to, or -1. */
  private int propose(int body, boolean aims, int[] neighbours, int count) {
    if (!SlotSwaps.swaps(snapshot.rows, body)) {
      return -1;
    }
    if (navigator == null) {
      return swaps.choose(snapshot, body, neighbours, count);
    }
    return aims && snapshot.round % SWAP_ROUNDS == 0
        ? swaps.choose(snapshot, navigator, body, neighbours, count)
        : -1;
  }

  /** Adds the cell's walls. One that only brakes is safe without those that stand still. */
  private void closeCell(int body, boolean steers, double horizon, int[] neighbours, int count) {
    double[] rows = snapshot.rows;
    for (int index = 0; index < count; index++) {
      if (step.between(rows, body, neighbours[index], Body.POSITION).dot(step)
          <= horizon * horizon) {
        cell.keepFrom(rows, body, neighbours[index]);
      }
    }
    if (steers) {
      claims.addWalls(cell, body, position, horizon);
      if (snapshot.space != null) {
        cell.keepFrom(rows, body, snapshot.space);
      }
    }
  }

  /** Whether it is settled among settled bodies, and so has nothing to work out. */
  private boolean mayRest(int body) {
    return snapshot.isSettled(body)
        && goal.length() <= snapshot.stillness
        && drift.isZero()
        && !snapshot.anyRestlessNear(position, body, found);
  }

  /**
   * Whether a waiting body's place is clear, of leaders' claims too. Those that are clear of it
   * already keep away, so none comes too close while it enters. Of two that wait, a robot goes
   * first, and then the lower number.
   */
  private boolean mayEnter(double[] rows, int body) {
    int count =
        snapshot.near(
            position, cell.open(rows, body, snapshot.floor, snapshot.ceiling), body, found);
    boolean real = Body.isReal(rows, body);
    for (int index = 0; index < count; index++) {
      int other = found.numbers[index];
      boolean yields =
          Body.kind(rows, other).waits()
              && (real == Body.isReal(rows, other) ? body < other : real);
      if (!yields && rules.keep(rows, body, other) > 0 && cell.spare(rows, body, other) < 0) {
        return false;
      }
    }
    givingWay.look(body);
    return !givingWay.inside;
  }
}
