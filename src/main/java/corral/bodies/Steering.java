package corral.bodies;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the place that a body heads for. It helps bodies arrive; safety does not rest on it.
 * Distances in the constants are multiples of what two bodies must keep.
 */
final class Steering {
  /** At this impatience a body has turned its aim by a right angle. */
  private static final int DESPERATE = 32;

  /** From this impatience on, neighbours yield to it. */
  private static final int INSISTENT = 4;

  private static final double[] SINES =
      IntStream.rangeClosed(0, DESPERATE)
          .mapToDouble(impatience -> StrictMath.sin(Math.PI / 2 * impatience / DESPERATE))
          .toArray();

  /** A body this near its slot is not held up, and asks nobody to yield. */
  private static final double ALMOST_THERE = 0.25;

  /** Neighbours nearer than this push. */
  private static final double ROOM = 1.5;

  /** The push for each length of room that is lacking. From a third, packed bodies would shiver. */
  private static final double STIFFNESS = 0.2;

  /** The spacing that a jammed formation swells to. */
  private static final double LOOSE = 2;

  /** The most that a swell gains, and loses, in a round. */
  private static final double SWELLING = 0.1;

  private static final double SUBSIDING = 0.01;

  /** One that has stood still up to this impatience tries some other way, for so far. */
  private static final int WEDGED = 96;

  private static final int WRIGGLE = 3;

  /** One that falls back by more than this share of its aim holds up those behind it. */
  private static final double BACKING = 1.3;

  private final Snapshot snapshot;
  private final Rules rules;
  private final Cell cell;
  private final GivingWay givingWay;
  private final GivingWay neighboursWay;
  private final CellProjection projection;
  private final Escape escape;
  private final @Nullable Queueing queueing;
  private final Vector3 away = new Vector3();
  private final Vector3 other = new Vector3();
  private final Vector3 push = new Vector3();

  /** How far ahead a body aims. */
  private final double lookahead;

  /** How far it aims when it makes way. With long steps that is much less. */
  private final double stride;

  /** The step of a body that gets on well in a crowd. */
  private final double pace;

  /** What a swell loses in a round, and so from one body to the next. */
  private final double subsiding;

  /**
   * Turning takes a unicycle time, so it grows impatient more slowly, and ignores gentle pushes.
   */
  private final int temper;

  private final double stiffness;

  Steering(
      Snapshot snapshot,
      Braking braking,
      Cell cell,
      GivingWay givingWay,
      @Nullable Navigator navigator) {
    queueing = navigator == null ? null : new Queueing(navigator, cell, snapshot.rules);
    this.givingWay = givingWay;
    this.snapshot = snapshot;
    this.cell = cell;
    rules = snapshot.rules;
    projection = new CellProjection(cell);
    escape = new Escape(snapshot, braking, givingWay, projection);
    neighboursWay = new GivingWay(snapshot, braking);
    temper = rules.unicycle() ? 1 : 2;
    stiffness = rules.unicycle() ? 0 : STIFFNESS;
    lookahead = Math.max(braking.reach / Drive.CAUTION, rules.widestKeep());
    stride =
        Math.min(
            lookahead, Math.max(rules.widestKeep(), lookahead - braking.maxStep / Drive.CAUTION));
    double brisk = rules.widestKeep() / 5;
    pace = Math.min(braking.maxStep, brisk);
    subsiding =
        SUBSIDING * (brisk > 0 ? Math.min(pace, braking.stepToStopAt(3 * brisk)) / brisk : 1);
  }

  /**
   * Turns the way to a body's slot into the place in its cell to head for. Returns its impatience.
   *
   * @param planned whether the navigator has just found its way
   */
  int steer(int body, Vector3 aim, boolean planned, int[] neighbours, int count) {
    double inset = rules.widestKeep() / 500 + 4 * cell.slack;
    double wanted = aim.limit(lookahead).length();
    // Progress is judged before the aim is turned, or a body would circle its slot for ever.
    projection.project(other.set(aim), inset);
    boolean heldUp =
        wanted > ALMOST_THERE * rules.separation()
            && other.dot(aim) < wanted * Math.min(wanted, pace) / 2;
    Queueing queue = planned ? queueing : null;
    if (queue != null) {
      queue.begin(heldUp ? other.clear() : other);
    }
    push.clear();
    for (int index = 0; index < count; index++) {
      makeRoom(snapshot.rows, body, neighbours[index], queue);
    }
    // A corner's wall cuts the aim short too, but moves aside as the body goes on.
    heldUp =
        (heldUp && (cell.nearBody || !cell.nearWall))
            || (queue != null && queue.fallBack > BACKING);
    // Leaders that keep together would hold back one that must pass them, for as long as they go.
    heldUp |= snapshot.leadersKeepTogether && givingWay.push.dot(aim) < -wanted / 4;
    int impatience = Math.max(0, Math.min(DESPERATE, impatience(body) + (heldUp ? temper : -1)));
    if (impatience(body) > WEDGED) {
      wriggle(body, aim);
      impatience =
          impatience(body) < WEDGED + 2 * WRIGGLE * rules.widestKeep() / pace / temper
              ? impatience(body) + 1
              : DESPERATE;
    } else if (queue != null && queue.queues) {
      aim.limit(queue.fallBack > 0 ? stride : lookahead).scale(1 - queue.fallBack);
    } else if (impatience > 0) {
      rightOf(aim.limit(stride), other);
      aim.scale(SINES[DESPERATE - impatience]).add(SINES[impatience], other);
    }
    if (impatience == DESPERATE && impatience(body) <= WEDGED && stands(body, neighbours, count)) {
      impatience = Math.max(DESPERATE, impatience(body) + 1);
    }
    if (givingWay.count > 0) {
      push.add(lookahead, givingWay.push);
      for (int index = 0; index < count; index++) {
        letEscape(snapshot.rows, body, neighbours[index]);
      }
    }
    escape.choose(body, aim.add(1, push).limit(lookahead), lookahead, inset);
    return impatience;
  }

  private boolean stands(int body, int[] neighbours, int count) {
    return (other.read(snapshot.rows, body, Body.STEP).length() < pace / 20
            || isAtLeader(body, neighbours, count))
        && Body.way(snapshot.rows, body) > rules.widestKeep();
  }

  /** Turns its aim aside or back, by an angle that differs from one try to the next. */
  private void wriggle(int body, Vector3 aim) {
    long began = snapshot.round - impatience(body);
    double angle = Math.PI * (0.35 + Math.floorMod(7 * began + 3L * body, 13) / 10.0);
    rightOf(aim.limit(stride), other);
    aim.scale(StrictMath.cos(angle)).add(-StrictMath.sin(angle), other);
    push.clear();
  }

  /**
   * The share by which a body enlarges its offset. A desperate body among tight slots raises it,
   * neighbours take it up, and it dies away by itself.
   */
  double swell(int body, int[] neighbours, int count) {
    double[] rows = snapshot.rows;
    double own = rows[body * Body.WIDTH + Body.SWELL];
    double swell = Math.max(0, own - subsiding);
    // A wider formation might put its slot on a leader that it is pressed against.
    boolean desperate = impatience(body) >= DESPERATE && !isAtLeader(body, neighbours, count);
    for (int index = 0; index < count; index++) {
      int neighbour = neighbours[index];
      double theirs = rows[neighbour * Body.WIDTH + Body.SWELL] - subsiding;
      swell = theirs > swell && Body.kind(rows, neighbour).follows() ? theirs : swell;
      double keep = desperate ? rules.keep(rows, body, neighbour) : 0;
      if (keep > 0 && Body.kind(rows, neighbour) == Kind.FOLLOWER) {
        double spacing = Math.max(keep, other.between(rows, body, neighbour, Body.OFFSET).length());
        swell = Math.max(swell, Math.min(LOOSE * keep / spacing - 1, own + SWELLING));
      }
    }
    return swell;
  }

  private boolean isAtLeader(int body, int[] neighbours, int count) {
    double[] rows = snapshot.rows;
    return Arrays.stream(neighbours, 0, count)
        .anyMatch(
            leader ->
                Body.kind(rows, leader).leads()
                    && Body.distance(rows, body, leader) < ROOM * rules.keep(rows, body, leader));
  }

  /** Backs away from a neighbour that needs more urgently to get out of a leader's way. */
  private void letEscape(double[] rows, int body, int neighbour) {
    double distance = away.between(rows, neighbour, body, Body.POSITION).length();
    double closeness = LOOSE - distance / rules.keep(rows, body, neighbour);
    if (distance > 0
        && closeness > 0
        && Body.kind(rows, neighbour).hasEntered()
        && neighboursWay.look(neighbour)
        && neighboursWay.urgency > givingWay.urgency) {
      push.add(4 * lookahead * closeness / distance, away);
    }
  }

  private void makeRoom(double[] rows, int body, int neighbour, @Nullable Queueing queue) {
    double keep = rules.keep(rows, body, neighbour);
    double room = ROOM * keep;
    double square = away.between(rows, neighbour, body, Body.POSITION).dot(away);
    if (square >= room * room) {
      return;
    }
    Kind kind = Body.kind(rows, neighbour);
    double distance = Math.sqrt(square);
    double closeness = Math.min(1, (room - distance) / (room - keep));
    double strength;
    if (kind == Kind.SOLID_LEADER) {
      boolean escorts = LeaderClaim.exists(rows, neighbour) && snapshot.formation.holds(rows, body);
      strength = escorts ? 2 * stride * closeness * closeness : 0;
    } else if (kind.waits()) {
      strength = 3 * stride * closeness;
    } else {
      // Bodies that are as far apart as their slots do not push, so a formation comes to rest.
      boolean followers = kind.follows() && Body.kind(rows, body).follows();
      double spacing = followers ? other.between(rows, neighbour, body, Body.OFFSET).length() : 0;
      strength = stiffness * Math.max(0, Math.min(room, spacing) - distance);
      boolean trading = !Body.hasOwnOffset(rows, body) && !Body.hasOwnOffset(rows, neighbour);
      if (queue != null && queue.applies(rows, body, neighbour)) {
        strength += stride * queue.meet(rows, body, neighbour, away);
      } else if (!trading || impatience(neighbour) >= INSISTENT) {
        // Where no trade helps, the one that is nearer its slot yields.
        double lead = (Body.way(rows, neighbour) - Body.way(rows, body)) / keep;
        strength += stride * closeness * Math.max(0, Math.min(1, lead / ALMOST_THERE - 1));
      }
    }
    if (distance > 0) {
      push.add(strength / distance, away);
    } else {
      push.x += body < neighbour ? -strength : strength;
    }
  }

  private int impatience(int body) {
    return (int) snapshot.rows[body * Body.WIDTH + Body.IMPATIENCE];
  }

  /** Sets a vector as long as the way, and to its right as seen from above, or from the side. */
  static void rightOf(Vector3 way, Vector3 right) {
    right.set(way.y, -way.x, 0);
    if (way.z != 0) {
      if (right.length() <= Math.abs(way.z) / 10) {
        right.set(0, way.z, -way.y);
      }
      right.scale(way.length() / right.length());
    }
  }
}
