package corral.bodies;

import java.util.function.LongFunction;
import java.util.stream.IntStream;

/**
 * The way that a solid leader may cover while a follower stops and gets clear: two straight legs
 * from its position, each at a steady speed, and a berth round them. It stands in the leader's row,
 * in fields that only followers otherwise use, so every shard senses it.
 */
public final class LeaderClaim {
  /** The ends of the legs, from the leader's position. */
  static final int CORNER = Body.POSE;

  static final int END = Body.OFFSET;

  /** The share of the horizon that the first leg takes. */
  private static final int CORNER_TIME = Body.OWN_OFFSET;

  /** How far from the legs the leader may be; {@link Body#NOWHERE} if it claims nothing. */
  private static final int BERTH = Body.REMAINING;

  /** The time of its last move, the time between that and the one before, and that to the next. */
  private static final int MOVED_AT = Body.HEADING;

  private static final int LAST_GAP = Body.IMPATIENCE;
  private static final int EXPECTED_GAP = Body.INFORMED;

  /** The longest step that it has lately taken. */
  private static final int RECENT_STEP = Body.SWELL;

  /** Its step a round, smoothed over its last reports; 0 once they have stopped. */
  static final int VELOCITY = Body.WAYPOINT;

  /** What is left of a recent step after a report. */
  private static final double FADING = 0.9;

  private static final double SAFETY_FACTOR = 1.25;

  /** The rounds from a leader's move to a follower's first step away. */
  private static final int DELAY = 3;

  /** How far a follower may have to go to get clear, in multiples of what bodies keep. */
  private static final int CLEARING = 5;

  /** A known way is looked at in so many places. */
  private static final int SAMPLES = 32;

  /** The rounds ahead that a claim covers. */
  final long horizon;

  private final Rules rules;

  /** The rounds that a follower at rest takes to begin moving away, whichever way it faces. */
  private final double reaction;

  public LeaderClaim(Rules rules) {
    this.rules = rules;
    Braking braking = new Braking(rules);
    double keep = rules.widestKeep();
    // A crowd moves only as fast as its gaps allow, and a set-point as its leash does.
    double room = (rules.margin() > 0 ? rules.margin() : keep) / 4;
    double clearing = keep > 0 ? CLEARING * keep / braking.stepToStopAt(room) : 0;
    reaction = DELAY + (rules.unicycle() ? Math.PI / rules.maxTurn() : 0);
    horizon = (long) Math.min(1e9, reaction + braking.maxStep / braking.maxChange + clearing);
  }

  /** Whether an agent is a leader that followers must give way to. */
  public static boolean exists(double[] rows, int number) {
    return Body.kind(rows, number) == Kind.SOLID_LEADER && berth(rows, number) >= 0;
  }

  /** Whether any leader has a claim. */
  public static boolean anyExists(double[] rows) {
    return IntStream.range(0, Body.count(rows)).anyMatch(number -> exists(rows, number));
  }

  /** Whether any follower has yet to get out of a leader's way. */
  public static boolean anyInTheWay(Rules rules, double[] rows) {
    GivingWay givingWay = new GivingWay(new Snapshot(rules).take(rows), new Braking(rules));
    return IntStream.range(0, Body.count(rows))
        .anyMatch(body -> Body.kind(rows, body).hasEntered() && givingWay.look(body));
  }

  /** The speed that a leader's reports suggest, up to the followers' top speed. */
  public double predictedSpeed(double[] rows, int leader) {
    return new Vector3().read(rows, leader, END).length() / horizon / rules.roundSeconds();
  }

  /** The speed on the faster leg of a claim, as a share of the followers' top speed. */
  double pace(double[] rows, int leader) {
    Vector3 corner = new Vector3().read(rows, leader, CORNER);
    double bend = cornerTime(rows, leader);
    double second =
        bend < 1 ? new Vector3().read(rows, leader, END).distanceTo(corner) / (1 - bend) : 0;
    return Math.max(corner.length() / bend, second) / horizon / rules.maxStep();
  }

  /** The rounds for which a leader will still stay about where it is. */
  double waits(double[] rows, int leader) {
    double corner = new Vector3().read(rows, leader, CORNER).length();
    return cornerTime(rows, leader) * horizon * Math.min(1, rules.widestKeep() / 2 / corner);
  }

  /** The rounds since a live leader last moved. */
  static double age(double[] rows, int leader, long now) {
    return now - rows[leader * Body.WIDTH + MOVED_AT];
  }

  static double berth(double[] rows, int leader) {
    return rows[leader * Body.WIDTH + BERTH];
  }

  static double cornerTime(double[] rows, int leader) {
    return rows[leader * Body.WIDTH + CORNER_TIME];
  }

  /** Sets a vector to a leader's way from its position, over a share of the horizon. */
  static Vector3 way(double[] rows, int leader, double share, Vector3 way, Vector3 scratch) {
    double bend = cornerTime(rows, leader);
    way.read(rows, leader, CORNER);
    if (share <= bend) {
      return way.scale(share / bend);
    }
    double second = (share - bend) / (1 - bend);
    return way.scale(1 - second).add(second, scratch.read(rows, leader, END));
  }

  /**
   * Claims a way that is known, up to any leap that no follower could make in the whole horizon.
   *
   * @param ahead gives the leader's place so many rounds from now
   */
  public void plan(double[] rows, int leader, LongFunction<double[]> ahead) {
    if (!takesRoom(rows, leader)) {
      return;
    }
    int samples = (int) Math.min(SAMPLES, horizon);
    Vector3 position = new Vector3().read(rows, leader, Body.POSITION);
    Vector3[] way = new Vector3[samples + 1];
    way[0] = new Vector3();
    double longest = 0;
    for (int at = 1; at <= samples; at++) {
      way[at] = new Vector3().set(ahead.apply(horizon * at / samples)).add(-1, position);
      double hop = way[at].distanceTo(way[at - 1]);
      if (hop > rules.maxStep() * horizon) {
        way[at] = way[at - 1];
      } else {
        longest = Math.max(longest, hop);
      }
    }
    if (longest == 0) {
      release(rows, leader);
      return;
    }
    int bend = samples;
    for (int at = 1; at < samples; at++) {
      bend = miss(way, 0, at, samples) > miss(way, 0, bend, samples) + longest / 4 ? at : bend;
    }
    double berth = 0;
    for (int at = 1; at < samples; at++) {
      berth = Math.max(berth, at <= bend ? miss(way, 0, at, bend) : miss(way, bend, at, samples));
    }
    // Nobody could outrun a leader that needs more, and trying would scatter the formation.
    berth = Math.min(berth + longest / 4, rules.maxStep() * horizon / 4);
    claim(rows, leader, way[bend], (double) bend / samples, way[samples], berth);
  }

  /** How far a place is from where a steady course between two others would be at its time. */
  private static double miss(Vector3[] way, int from, int at, int to) {
    double share = (double) (at - from) / (to - from);
    return new Vector3().add(1 - share, way[from]).add(share, way[to]).distanceTo(way[at]);
  }

  /**
   * Claims the way of a leader that is known only by its reports, or lets the claim lapse when they
   * stop. It is taken to go on at the velocity between the last two, and may have turned since.
   *
   * @param before its position a round ago
   * @param now in rounds by the clock, which goes on while a run rests
   */
  public void predict(double[] rows, int leader, double[] before, long now) {
    int row = leader * Body.WIDTH;
    Vector3 move =
        new Vector3().read(rows, leader, Body.POSITION).add(-1, new Vector3().set(before));
    double second = Math.max(1, 1 / rules.roundSeconds());
    double gap = Math.max(1, now - rows[row + MOVED_AT]);
    if (gap > 2 * rows[row + EXPECTED_GAP] + second) {
      release(rows, leader);
    }
    Vector3 velocity = new Vector3().read(rows, leader, VELOCITY);
    if (gap > 1.5 * rows[row + EXPECTED_GAP] + 2 || move.length() > gap * rules.maxStep()) {
      velocity.clear();
    } else if (!move.isZero()) {
      double weight = Math.min(1, 2 * gap / second);
      velocity.scale(1 - weight).add(weight / gap, move);
    }
    velocity.write(rows, leader, VELOCITY);
    if (move.isZero()) {
      return;
    }
    // A long gap is a pause, unless the one before was as long.
    boolean regular = Math.abs(gap - rows[row + LAST_GAP]) <= gap / 4;
    double expected = regular ? gap : Math.min(gap, Math.max(second, rows[row + EXPECTED_GAP]));
    move.scale(1 / expected).limit(rules.maxStep());
    // Two reports on either side of a turn are closer than its speed would put them.
    double step =
        Math.max(Math.min(move.length(), rules.maxStep() / 2), FADING * rows[row + RECENT_STEP]);
    rows[row + MOVED_AT] = now;
    rows[row + LAST_GAP] = gap;
    rows[row + EXPECTED_GAP] = expected;
    rows[row + RECENT_STEP] = step;
    // A slow leader may also speed up, to a fifth of the followers' top speed.
    double feared = SAFETY_FACTOR * Math.max(step, Math.min(4 * step, rules.maxStep() / 5));
    double berth = feared * (expected + reaction + feared / rules.maxStepChange());
    if (takesRoom(rows, leader)) {
      claim(rows, leader, move.scale((double) horizon), 1, move, berth);
    }
  }

  /** Gives up a leader's claim, if it has one. */
  public static void release(double[] rows, int leader) {
    if (exists(rows, leader)) {
      claim(rows, leader, new Vector3(), 0, new Vector3(), Body.NOWHERE);
      rows[leader * Body.WIDTH + RECENT_STEP] = 0;
    }
  }

  private boolean takesRoom(double[] rows, int leader) {
    return Body.kind(rows, leader) == Kind.SOLID_LEADER && rules.widestKeep() > 0;
  }

  private static void claim(
      double[] rows, int leader, Vector3 corner, double cornerTime, Vector3 end, double berth) {
    corner.write(rows, leader, CORNER);
    end.write(rows, leader, END);
    rows[leader * Body.WIDTH + CORNER_TIME] = cornerTime;
    rows[leader * Body.WIDTH + BERTH] = berth;
  }
}
