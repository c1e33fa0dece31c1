package corral.bodies;

import java.util.Arrays;

/** Finds the {@link LeaderClaim}s that a body is in or beside, and pushes it out sideways. */
final class GivingWay {
  /** Kept from a claim on top of what is kept from a leader at rest, as a share of that. */
  private static final double CUSHION = 0.25;

  /** Bodies this much further out are pushed too, to make room for those that are inside. */
  private static final double VERGE = 1.5;

  /** Followers keep up with a leader at this share of their top speed. */
  static final double KEEPS_UP = 0.85;

  /** One that travels with a leader stays so far from it, as a multiple of what they keep. */
  private static final double APART = 3;

  private final Snapshot snapshot;
  private final Braking braking;
  private final Gap gap;
  private final Vector3 stop = new Vector3();
  private final Vector3 from = new Vector3();
  private final Vector3 leg = new Vector3();
  private final Vector3 away = new Vector3();

  /** Where the body that was last looked at is pushed. A length of 1 is as strong as its aim. */
  final Vector3 push = new Vector3();

  /** Whether its stopping segment is in a claim. */
  boolean inside;

  /** Grows with how deep it is in a claim or its verge, and how soon the leader comes. */
  double urgency;

  /** The leaders that it could meet in the next moments, and the distance to keep from each. */
  int[] leaders = {};

  double[] radii = {};
  int count;

  GivingWay(Snapshot snapshot, Braking braking) {
    this.snapshot = snapshot;
    this.braking = braking;
    gap = new Gap(snapshot.rules.heightScale());
  }

  /** Looks at a body, and says whether it is pushed. */
  boolean look(int body) {
    push.clear();
    inside = false;
    urgency = 0;
    count = 0;
    double[] rows = snapshot.rows;
    if (snapshot.movingLeaderCount == 0 || escorts(rows, body)) {
      return false;
    }
    boolean contained = snapshot.formation.holds(rows, body);
    for (int index = 0; index < snapshot.movingLeaderCount; index++) {
      int leader = snapshot.movingLeaders[index];
      // A slot in the hull moves with each leader that counts.
      if (!contained
          || !Leader.counts(rows, leader)
          || snapshot.leaderClaim.pace(rows, leader) > KEEPS_UP) {
        look(rows, body, leader);
      }
    }
    return urgency > 0;
  }

  /** Whether a follower will travel with the leaders, and so need not get out of the way ahead. */
  private boolean escorts(double[] rows, int body) {
    boolean escorts =
        snapshot.leadersKeepTogether
            && Body.kind(rows, body) == Kind.FOLLOWER
            && Body.remaining(rows, body) >= 0
            && !Navigator.hasWaypoint(rows, body);
    for (int index = 0; escorts && index < snapshot.movingLeaderCount; index++) {
      escorts = staysClear(rows, body, snapshot.movingLeaders[index]);
    }
    return escorts;
  }

  /**
   * Seen from a leader it goes about straight to its slot, and some of the way before that sets
   * off.
   */
  private boolean staysClear(double[] rows, int body, int leader) {
    double keep = snapshot.rules.keep(rows, body, leader);
    snapshot.formation.slot(rows, body, leg).add(-1, from.read(rows, body, Body.POSITION));
    double early = 0.7 * braking.maxStep * snapshot.leaderClaim.waits(rows, leader);
    leg.add(-1, away.set(leg).limit(early));
    double passes = gap.measure(leg, from.between(rows, body, leader, Body.POSITION).add(-1, away));
    double left = Math.max(leg.length(), Body.remaining(rows, body) - early);
    // It must have time to stop and turn round, should it fall behind or be pushed.
    double closing =
        snapshot.leaderClaim.pace(rows, leader) * braking.maxStep * braking.reaction
            + braking.reach;
    return passes >= Math.max(APART * keep, 2 * keep + left / 2) + closing;
  }

  private void look(double[] rows, int body, int leader) {
    double first = leg.read(rows, leader, LeaderClaim.CORNER).length();
    double second = away.read(rows, leader, LeaderClaim.END).distanceTo(leg);
    double keep = snapshot.rules.keep(rows, body, leader);
    double berth = LeaderClaim.berth(rows, leader);
    // A leader that only trembles disturbs nobody.
    double scale = Math.min(keep, first + second + berth);
    double radius = keep + berth + CUSHION * scale;
    from.between(rows, body, leader, Body.POSITION);
    if (keep == 0
        || from.length()
            > first + second + 4 * radius / snapshot.rules.heightScale() + 2 * braking.reach) {
      return;
    }
    if (count == leaders.length) {
      leaders = Arrays.copyOf(leaders, 2 * count + 4);
      radii = Arrays.copyOf(radii, leaders.length);
    }
    leaders[count] = leader;
    radii[count++] = radius;
    braking.toStop(stop.read(rows, body, Body.STEP));
    double bend = LeaderClaim.cornerTime(rows, leader);
    leave(radius, VERGE * scale, 0, bend);
    if (second > 0) {
      from.add(1, leg);
      leg.scale(-1).add(1, away.read(rows, leader, LeaderClaim.END));
      leave(radius, VERGE * scale, bend, 1);
    }
  }

  /** Pushes the body from the leg, which the leader covers between two shares of the horizon. */
  private void leave(double radius, double verge, double begins, double ends) {
    double spare = gap.measure(stop, from, leg) - radius;
    if (spare >= verge) {
      return;
    }
    // Sideways from where it would rest, so that one that is crossing goes on across.
    double along = away.set(stop).add(-1, from).dot(leg) / leg.dot(leg);
    along = along > 0 ? along : 0;
    if (away.add(-along, leg).length() < radius / 1000) {
      Steering.rightOf(leg.isZero() ? away.set(1, 0, 0) : leg, away);
    }
    // It grows with the depth, and is the stronger the sooner the leader comes.
    double soon = 1 - begins - (ends - begins) * Math.min(1, along);
    double depth = Math.min(4, 1 - spare / verge);
    push.add(depth * (1 + 8 * soon * soon * Math.min(1, depth)) / away.length(), away);
    inside |= spare < 0;
    urgency = Math.max(urgency, depth * (0.1 + soon));
  }
}
