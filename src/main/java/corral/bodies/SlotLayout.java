package corral.bodies;

import static java.util.Objects.requireNonNullElse;

import corral.bodies.SlotAssignment.Slot;
import corral.bodies.geometry.Points;
import corral.scenario.FormationSettings;
import corral.scenario.FormationSettings.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The slots of the followers that have none of their own, at one moment. */
final class SlotLayout {
  /** What a shape's slots keep from a solid leader, as a multiple of what bodies keep. */
  private static final double BERTH = 1.05;

  /** A hull's slots are laid again once two are this share of their spacing apart. */
  private static final double SQUEEZED = 0.8;

  /** Followers in a hull are at most this share of their range apart, so they hear each other. */
  private static final double IN_RANGE = 0.6;

  final int[] followers;

  private final Rules rules;
  private final double[] rows;
  private final FormationSettings formation;
  private final SlotSpace space;
  private boolean refitted;

  SlotLayout(Rules rules, double[] rows, FormationSettings formation, SlotSpace space) {
    this.rules = rules;
    this.rows = rows;
    this.formation = formation;
    this.space = space;
    followers = followers(rows, false).toArray();
  }

  static IntStream followers(double[] rows, boolean withOwnOffset) {
    return IntStream.range(0, Body.count(rows))
        .filter(
            body ->
                Body.kind(rows, body).follows() && Body.hasOwnOffset(rows, body) == withOwnOffset);
  }

  /** The slots that a shape has on the empty plane. */
  static List<double[]> unfitted(
      FormationSettings formation, int count, double spacing, double angle) {
    return Arrays.stream(
            Shapes.slots(requireNonNullElse(formation.shape(), Shape.DISC), count, spacing))
        .map(slot -> Points.turned(slot, angle))
        .toList();
  }

  /** Whether a follower's slot has become one that it cannot take. */
  boolean anyBlocked() {
    return Arrays.stream(followers)
        .mapToObj(follower -> Body.vector(rows, follower, Body.OFFSET))
        .anyMatch(offset -> !isClear(offset));
  }

  /** Whether a wall stands between the leaders' mean and a slot. */
  boolean anyHidden() {
    return Arrays.stream(followers)
        .anyMatch(follower -> !space.isInSight(Body.vector(rows, follower, Body.OFFSET)));
  }

  private boolean isClear(double[] offset) {
    return space.isClearOfLeaders(offset, BERTH * rules.widestKeep())
        && space.isClearOfWalls(offset, 0);
  }

  /** Whether a hull has brought its slots too near each other, or a leader. */
  boolean isSqueezed(HullSlots hull) {
    double least =
        Math.max(0.98 * Formation.TIGHTEST * rules.widestKeep(), SQUEEZED * hull.spacing());
    double berth = Math.max(0.95 * HullSlots.BERTH * rules.widestKeep(), SQUEEZED * hull.spacing());
    Found found = new Found();
    SpatialGrid slots = new SpatialGrid(rules.dimension());
    slots.fill(rows, Body.OFFSET, least, body -> Body.kind(rows, body).follows());
    Vector3 slot = new Vector3();
    return Arrays.stream(followers)
        .anyMatch(
            follower ->
                slots.anyWithin(
                        slot.read(rows, follower, Body.OFFSET),
                        least,
                        rules.heightScale(),
                        follower,
                        found)
                    || !space.isClearOfLeaders(slot.toArray(), berth));
  }

  HullSlots inHull(LeaderStates leaders) {
    double range =
        Arrays.stream(followers)
            .mapToDouble(follower -> Body.range(rows, follower))
            .filter(reach -> reach > 0)
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    double widest = requireNonNullElse(formation.spacing(), IN_RANGE * range);
    return HullSlots.lay(rules, leaders, space, followers.length, widest, ownSlots());
  }

  private List<double[]> ownSlots() {
    return followers(rows, true).mapToObj(body -> Body.vector(rows, body, Body.OFFSET)).toList();
  }

  /**
   * A shape's slots, of which the blocked ones are replaced by the nearest free places. If the free
   * space is too small, they close up; and those for which it still has no room say so.
   */
  List<Slot> ofShape(double angle) {
    double spacing = rules.spacing(formation);
    double tightest = Formation.TIGHTEST * rules.widestKeep();
    List<double[]> found = fit(spacing, angle);
    while (found.size() < followers.length && spacing > tightest) {
      spacing = Math.max(tightest, 0.8 * spacing);
      found = fit(spacing, angle);
    }
    List<Slot> slots = new ArrayList<>(found.stream().map(offset -> new Slot(offset, 0)).toList());
    while (slots.size() < followers.length) {
      slots.add(new Slot(new double[3], -1));
    }
    return slots;
  }

  private List<double[]> fit(double spacing, double angle) {
    List<double[]> unfitted = unfitted(formation, followers.length, spacing, angle);
    boolean disc = requireNonNullElse(formation.shape(), Shape.DISC) == Shape.DISC;
    List<double[]> kept = new ArrayList<>();
    for (double[] slot : unfitted) {
      double[] offset = space.level(slot);
      if (isClear(offset)
          && (disc ? space.isInSight(offset) : Double.isFinite(space.way(offset)))) {
        kept.add(offset);
      }
    }
    if (kept.size() < followers.length) {
      List<double[]> taken = new ArrayList<>(kept);
      taken.addAll(ownSlots());
      double berth = (BERTH + Formation.SPARE) * rules.widestKeep();
      double apart = spacing > 0 ? spacing : rules.clearance();
      kept.addAll(
          space.fill(
              followers.length - kept.size(),
              disc ? unfitted.get(0) : new double[3],
              angle,
              apart,
              taken,
              berth));
      refitted = true;
    }
    return kept;
  }

  /** Whether what was last laid owes anything to a wall or to a solid leader. */
  boolean isFitted() {
    return refitted || space.metWall;
  }
}
