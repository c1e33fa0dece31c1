package corral.bodies;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import corral.bodies.geometry.Lattice;
import corral.bodies.geometry.Points;
import corral.bodies.world.FreeSpace;
import corral.bodies.world.Roadmap;
import corral.bodies.world.Sight;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where slots can lie at one moment: clear of walls and solid leaders, and where a way leads from
 * the leaders' mean. Slots are given as offsets from that mean.
 */
final class SlotSpace {
  /** A slot keeps so much more than it must from a wall, as a share of what bodies keep. */
  private static final double OFF_WALLS = 0.02;

  private final Rules rules;
  private final double[] rows;
  private final double[] mean;
  private final @Nullable FreeSpace space;
  private final @Nullable Sight sight;
  private final SpatialGrid leaders;
  private final Found found = new Found();
  private final Vector3 place = new Vector3();

  /** The mean, or the nearest free place if it is in an obstacle. */
  private final double[] centre;

  private Roadmap.@Nullable Ways ways;

  /** Whether a wall has hidden, or stood on, any slot that was asked about. */
  boolean metWall;

  SlotSpace(Rules rules, @Nullable FreeSpace space, double[] rows, double[] mean) {
    this.rules = rules;
    this.space = space;
    this.rows = rows;
    this.mean = mean;
    sight = space == null ? null : new Sight(space);
    leaders = new SpatialGrid(rules.dimension());
    leaders.fill(
        rows,
        Body.POSITION,
        2 * rules.widestKeep(),
        number -> rules.widestKeep() > 0 && isSolidLeader(number));
    centre = space == null || space.isFree(mean, rules.size().clearance()) ? mean : standIn(space);
  }

  private boolean isSolidLeader(int number) {
    return Body.kind(rows, number).leads() && Body.kind(rows, number) != Kind.WAYPOINT_LEADER;
  }

  /** A map's obstacles are often hollow, so the place must be one that a follower can reach. */
  private double[] standIn(FreeSpace free) {
    double[] start =
        IntStream.range(0, Body.count(rows))
            .filter(body -> Body.kind(rows, body).follows())
            .mapToObj(body -> Body.vector(rows, body, Body.POSITION))
            .findFirst()
            .orElse(mean);
    Sight seen = requireNonNull(sight);
    Roadmap.Ways toStart = free.roadmap().to(start, seen);
    double within = free.extentFrom(mean) + rules.size().horizon();
    return requireNonNullElse(
        free.nearestFree(
            mean,
            within,
            other -> Double.isFinite(free.roadmap().length(other, start, toStart, seen))),
        mean);
  }

  /** An offset that is level with the mean, or as nearly as the bounds allow. */
  double[] level(double[] offset) {
    return new double[] {offset[0], offset[1], centre[2] - mean[2]};
  }

  /** Whether a slot is at least some distance from every solid leader. */
  boolean isClearOfLeaders(double[] offset, double distance) {
    place.set(Points.plus(mean, 1, offset));
    return !leaders.anyWithin(place, distance, rules.heightScale(), -1, found);
  }

  /**
   * Whether a slot is clear of the walls.
   *
   * @param spare on top of what it must keep, as a share of what bodies keep
   */
  boolean isClearOfWalls(double[] offset, double spare) {
    boolean clear =
        space == null
            || space.isFree(
                Points.plus(mean, 1, offset),
                rules.clearance() + rules.margin() + (OFF_WALLS + spare) * rules.widestKeep());
    metWall |= !clear;
    return clear;
  }

  boolean isInSight(double[] offset) {
    boolean clear = sight == null || sight.isClear(centre, Points.plus(mean, 1, offset));
    metWall |= !clear;
    return clear;
  }

  /** The length of the way to a slot that is clear of the walls; infinite if there is none. */
  double way(double[] offset) {
    double[] slot = Points.plus(mean, 1, offset);
    if (isInSight(offset)) {
      return Points.distance(slot, centre);
    }
    Roadmap roadmap = requireNonNull(space).roadmap();
    if (ways == null) {
      ways = roadmap.to(centre, requireNonNull(sight));
    }
    return roadmap.length(slot, centre, ways, requireNonNull(sight));
  }

  /**
   * So many more slots, or as many as there is room for: the nearest by way on a level lattice.
   *
   * @param through a point of the lattice
   * @param taken the slots that they must keep the spacing from
   * @param berth what they keep from leaders
   */
  List<double[]> fill(
      int count,
      double[] through,
      double angle,
      double spacing,
      List<double[]> taken,
      double berth) {
    double[] table = new double[taken.size() * Body.WIDTH];
    for (int slot = 0; slot < taken.size(); slot++) {
      place.set(taken.get(slot)).write(table, slot, Body.OFFSET);
    }
    SpatialGrid others = new SpatialGrid(rules.dimension());
    others.fill(table, Body.OFFSET, spacing, slot -> true);
    List<double[]> axes =
        List.of(
            Points.turned(new double[] {1, 0, 0}, angle),
            Points.turned(new double[] {0, 1, 0}, angle));
    // It begins at its point nearest the centre, and stays the same lattice as the centre moves.
    double[] origin = level(through);
    for (double[] stride : List.of(Points.times(Math.sqrt(3), axes.get(1)), axes.get(0))) {
      double along = Points.dot(Points.minus(Points.minus(centre, mean), origin), stride);
      origin =
          Points.plus(
              origin, Math.rint(along / Points.dot(stride, stride) / spacing) * spacing, stride);
    }
    double radius =
        space == null || rules.world().enclosures().findAny().isEmpty()
            ? Double.POSITIVE_INFINITY
            : space.extentFrom(centre) + spacing;
    return new Lattice(origin, axes, spacing)
        .nearest(
            count,
            radius,
            slot ->
                !others.anyWithin(place.set(slot), 0.999 * spacing, rules.heightScale(), -1, found)
                        && isClearOfLeaders(slot, berth)
                        && isClearOfWalls(slot, Formation.SPARE)
                    ? way(slot) + spacing
                    : Double.POSITIVE_INFINITY);
  }
}
