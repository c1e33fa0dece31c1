package corral.bodies.inspect;

import corral.bodies.Body;
import corral.bodies.Kind;
import corral.bodies.Rules;
import corral.scenario.World;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Measures distances, speeds and accelerations from the positions of one round after another.
 * Between rounds bodies move straight. One that has just appeared, or was put in its place, counts
 * as having stood there.
 */
public final class Inspector {
  private final Rules rules;
  private final ClosestPair amongFollowers;
  private final ClosestPair withLeaders;
  private final Segments followers = new Segments();
  private final Segments leaders = new Segments();
  private final Segments steered = new Segments();
  private final Segments scripted = new Segments();
  private final @Nullable WallInspector walls;

  /** Six for each number: the last position seen, and the move that led there. */
  private double[] ways = {};

  /** For each number, the kind last seen, if any. */
  private @Nullable Kind[] seen = {};

  private Inspection findings = Inspection.NONE;

  public Inspector(Rules rules) {
    this.rules = rules;
    // Without a separation a whole swarm may crowd on one point, and all pairs would be compared.
    double negligible = rules.separation() > 0 ? 0 : rules.maxStep() / 1000;
    amongFollowers = new ClosestPair(rules.dimension(), negligible);
    withLeaders = new ClosestPair(rules.dimension(), negligible);
    walls =
        rules.world().equals(World.OPEN) ? null : new WallInspector(rules.world(), rules.maxStep());
  }

  /** Goes on from a checkpoint's findings and its rows, after any {@link Body#restore}. */
  public static Inspector resume(Rules rules, Inspection findings, double[] rows) {
    Inspector inspector = new Inspector(rules);
    inspector.findings = findings;
    inspector.makeRoom(Body.count(rows));
    for (int number = 0; number < Body.count(rows); number++) {
      inspector.seen[number] = Body.kind(rows, number);
      for (int axis = 0; axis < 3; axis++) {
        inspector.ways[6 * number + axis] = Body.position(rows, number, axis);
        inspector.ways[6 * number + 3 + axis] = Body.step(rows, number, axis);
      }
    }
    return inspector;
  }

  /** Takes in the rows of the next round, and returns all that has been found. */
  public Inspection observe(long round, double[] rows) {
    makeRoom(Body.count(rows));
    List.of(followers, leaders, steered, scripted).forEach(Segments::clear);
    double heightScale = rules.heightScale();
    double move = 0;
    double change = 0;
    Approach wall = null;
    for (int number = 0; number < Body.count(rows); number++) {
      Kind kind = Body.kind(rows, number);
      int at = 6 * number;
      if (kind.hasEntered()) {
        change = Math.max(change, follow(rows, number));
        move = Math.max(move, Segments.square(ways[at + 3], ways[at + 4], ways[at + 5]));
        (kind == Kind.FOLLOWER ? followers : steered).add(number, ways, at, heightScale);
        wall =
            walls == null
                ? null
                : closer(wall, walls.measure(number, ways, at, within(wall), round));
      } else if (kind == Kind.SOLID_LEADER) {
        follow(rows, number);
        scripted.add(number, ways, at, heightScale);
      }
      if (kind == Kind.SOLID_LEADER || kind == Kind.STEERED_LEADER) {
        leaders.add(number, ways, at, heightScale);
      }
      seen[number] = kind;
    }
    Approach pair =
        amongFollowers.find(followers, followers, guess(findings.latestSeparation()), round);
    double guess = guess(findings.latestLeaderDistance());
    Approach leader = withLeaders.find(followers, leaders, guess, round);
    leader = closer(leader, withLeaders.find(steered, steered, guess, round));
    leader = closer(leader, withLeaders.find(steered, scripted, guess, round));
    double seconds = rules.roundSeconds();
    findings =
        new Inspection(
            closer(findings.leastSeparation(), pair),
            closer(findings.leastLeaderDistance(), leader),
            pair,
            leader,
            Math.max(findings.peakSpeed(), Math.sqrt(move) / seconds),
            Math.max(findings.peakAcceleration(), Math.sqrt(change) / (seconds * seconds)),
            closer(findings.leastClearance(), wall),
            wall);
    return findings;
  }

  /** How near a wall a body must come, to be the nearest of its round. */
  private double within(@Nullable Approach latest) {
    Approach before = findings.latestClearance();
    if (latest != null) {
      return latest.distance();
    }
    return before == null
        ? Double.POSITIVE_INFINITY
        : Math.max(rules.clearance(), before.distance() + 2 * rules.maxStep());
  }

  /** Notes a body's position and move. Returns the square of the change of its move. */
  private double follow(double[] rows, int number) {
    boolean travelled = seen[number] == Body.kind(rows, number) && !Body.wasPlaced(rows, number);
    if (!travelled && walls != null) {
      walls.forget(number);
    }
    double change = 0;
    for (int axis = 0; axis < 3; axis++) {
      int at = 6 * number + axis;
      double position = Body.position(rows, number, axis);
      double move = travelled ? position - ways[at] : 0;
      change += (move - ways[at + 3]) * (move - ways[at + 3]);
      ways[at] = position;
      ways[at + 3] = move;
    }
    return travelled ? change : 0;
  }

  private double guess(@Nullable Approach latest) {
    double least = Math.max(rules.separation(), rules.maxStep() / 1000);
    return latest == null ? least : Math.max(least, 1.1 * latest.distance());
  }

  private void makeRoom(int count) {
    if (seen.length != count) {
      seen = Arrays.copyOf(seen, count);
      ways = Arrays.copyOf(ways, 6 * count);
    }
  }

  private static @Nullable Approach closer(@Nullable Approach old, @Nullable Approach latest) {
    return old == null || (latest != null && latest.distance() < old.distance()) ? latest : old;
  }
}
