package corral.bodies;

import java.util.ArrayList;
import java.util.List;

/**
 * Plays a body's aim forward against the leaders' claims, and finds a better one if it leads into
 * any. Pushes alone fail between two leaders, against a neighbour, and for a unicycle that faces
 * the wrong way.
 */
final class Escape {
  /** The horizon is played in so many pieces, of which the early ones are the shortest. */
  private static final int PIECES = 10;

  /** A unicycle drives once it has less than this angle left to turn. */
  private static final double NEARLY_FACING = 0.4;

  private final Snapshot snapshot;
  private final Rules rules;
  private final Braking braking;
  private final GivingWay threats;
  private final CellProjection projection;
  private final double horizon;
  private final List<Vector3> directions = new ArrayList<>();
  private final Gap gap;
  private final Vector3 wanted = new Vector3();
  private final Vector3 trial = new Vector3();
  private final Vector3 place = new Vector3();
  private final Vector3 velocity = new Vector3();
  private final Vector3 move = new Vector3();
  private final Vector3 apart = new Vector3();
  private final Vector3 before = new Vector3();
  private final Vector3 after = new Vector3();
  private final Vector3 scratch = new Vector3();

  Escape(Snapshot snapshot, Braking braking, GivingWay threats, CellProjection projection) {
    this.snapshot = snapshot;
    this.braking = braking;
    this.threats = threats;
    this.projection = projection;
    rules = snapshot.rules;
    gap = new Gap(rules.heightScale());
    horizon = new LeaderClaim(rules).horizon;
    for (int turn = 0; turn < 16; turn++) {
      double x = StrictMath.cos(turn * Math.PI / 8);
      double y = StrictMath.sin(turn * Math.PI / 8);
      directions.add(new Vector3().set(x, y, 0));
      if (rules.dimension() == 3) {
        directions.add(new Vector3().set(x, y, turn % 2 == 0 ? 2 : -2).scale(1 / Math.sqrt(5)));
      }
    }
  }

  /** Moves an aim into the cell, or replaces it by the one that keeps clearest of the leaders. */
  void choose(int body, Vector3 aim, double lookahead, double inset) {
    wanted.set(aim);
    projection.project(aim, inset);
    double least = threats.count == 0 ? 0 : danger(body, aim, wanted.length());
    if (least == 0) {
      return;
    }
    double far = lookahead;
    for (int index = 0; index < threats.count; index++) {
      far = Math.max(far, 2 * threats.radii[index]);
    }
    // Of equally safe directions it takes the one most like its aim.
    double likest = Double.POSITIVE_INFINITY;
    for (Vector3 direction : directions) {
      projection.project(trial.set(direction).scale(lookahead), inset);
      double danger = danger(body, trial, far);
      if (danger < least || (danger == least && direction.dot(wanted) > likest)) {
        least = danger;
        likest = direction.dot(wanted);
        aim.set(trial);
      }
    }
  }

  /**
   * How deep, how long and how soon a body would be in the claims, if it went some distance towards
   * an aim, at the speed that its cell now allows.
   */
  private double danger(int body, Vector3 aim, double distance) {
    double[] rows = snapshot.rows;
    double room = aim.length();
    double speed =
        braking.stepToStopAt(Body.isReal(rows, body) ? Math.min(room, rules.margin() / 2) : room);
    double turning = rules.unicycle() ? turningRounds(Body.heading(rows, body), aim) : 0;
    place.clear();
    velocity.read(rows, body, Body.STEP);
    double danger = 0;
    double done = 0;
    for (int piece = 1; piece <= PIECES; piece++) {
      double share = (double) (piece * piece) / (PIECES * PIECES);
      double rounds = (share - done) * horizon;
      double driving = Math.max(0, Math.min(1, (share * horizon - turning) / rounds));
      move.clear();
      if (room > 0) {
        double left = Math.max(0, distance - place.dot(aim) / room);
        move.add(Math.min(driving * speed, left / rounds) / room, aim);
      }
      velocity.add(1, move.add(-1, velocity).limit(braking.maxChange * rounds));
      // It covers less than its new velocity says, since the change takes time.
      move.scale(-move.length() / (2 * braking.maxChange)).add(rounds, velocity);
      danger += intrusion(rows, body, done, share) * (share - done) / (share * Math.sqrt(share));
      place.add(1, move);
      done = share;
    }
    return danger;
  }

  private double turningRounds(double heading, Vector3 aim) {
    double angle = Math.IEEEremainder(StrictMath.atan2(aim.y, aim.x) - heading, 2 * Math.PI);
    return Math.max(0, Math.abs(angle) - NEARLY_FACING) / rules.maxTurn();
  }

  /**
   * The squared depths to which the move from the place goes, between two shares of the horizon.
   */
  private double intrusion(double[] rows, int body, double from, double to) {
    double sum = 0;
    for (int index = 0; index < threats.count; index++) {
      int leader = threats.leaders[index];
      LeaderClaim.way(rows, leader, from, before, scratch);
      LeaderClaim.way(rows, leader, to, after, scratch);
      apart.between(rows, body, leader, Body.POSITION).add(1, before).add(-1, place);
      double depth = threats.radii[index] - gap.measure(before.add(-1, after).add(1, move), apart);
      sum += depth > 0 ? depth * depth : 0;
    }
    return sum;
  }
}
