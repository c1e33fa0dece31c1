package corral.bodies.world;

import corral.bodies.geometry.Points;
import corral.scenario.World;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;

/**
 * A world, prepared for bodies of one size. It never changes, so all runs and threads of a process
 * share it.
 */
public final class FreeSpace {
  private static final Map<World, Map<Size, FreeSpace>> PREPARED =
      Collections.synchronizedMap(new WeakHashMap<>());

  private static final double[] STILL = new double[3];
  private static final double[] EAST = {1, 0, 0};
  private static final int DIRECTIONS = 24;

  final List<Solid> solids;
  final Size size;
  final WallGrid grid;

  /** The heights of the bounds; infinite if they have none. */
  final double floor;

  final double ceiling;

  private final List<Solid> enclosures;
  private final STRtree obstacles = new STRtree();
  private final Envelope extent = new Envelope();
  private @Nullable Roadmap roadmap;

  /**
   * What bodies need.
   *
   * @param clearance the most that any must keep from a wall
   * @param berth what it would like to keep from a corner on top of that
   * @param horizon how far from a body a wall can matter; at least twice the other two together
   */
  public record Size(double clearance, double berth, double horizon) {}

  private FreeSpace(World world, Size size) {
    this.size = size;
    solids = Solid.of(world);
    grid =
        new WallGrid(
            solids.stream().flatMap(solid -> solid.walls().stream()).toList(), size.horizon());
    enclosures = solids.stream().filter(Solid::encloses).toList();
    for (Solid solid : solids) {
      Envelope box = new Envelope();
      for (Wall wall : solid.walls()) {
        box.expandToInclude(new Envelope(wall.west, wall.east, wall.south, wall.north));
      }
      extent.expandToInclude(box);
      if (!solid.encloses()) {
        obstacles.insert(box, solid);
      }
    }
    obstacles.build();
    floor = world.floor();
    ceiling = world.ceiling();
  }

  /** Null for the open plane. */
  public static @Nullable FreeSpace of(World world, Size size) {
    return world.equals(World.OPEN)
        ? null
        : PREPARED
            .computeIfAbsent(world, key -> new ConcurrentHashMap<>())
            .computeIfAbsent(size, key -> new FreeSpace(world, size));
  }

  /** Made when it is first asked for, which may take a second. */
  public synchronized Roadmap roadmap() {
    if (roadmap == null) {
      roadmap = new Roadmap(this, Corners.of(this));
    }
    return roadmap;
  }

  /** Some walls, among which are all within the horizon of a place. */
  public Wall[] near(double[] place) {
    return grid.near(place[0], place[1]);
  }

  /** The distance from a place beyond which there is no wall. */
  public double extentFrom(double[] place) {
    return Math.hypot(
        Math.max(place[0] - extent.getMinX(), extent.getMaxX() - place[0]),
        Math.max(place[1] - extent.getMinY(), extent.getMaxY() - place[1]));
  }

  /**
   * The name of what a place is in, or too near; null if it is free.
   *
   * @param clearance at most the horizon
   */
  public @Nullable String obstruction(double[] place, double clearance) {
    double[] gap = new double[3];
    for (Wall wall : near(place)) {
      if (wall.mayBeWithin(place, clearance)
          && wall.towards(place, STILL, 0, gap) < clearance * clearance) {
        return wall.name;
      }
    }
    for (Solid enclosure : enclosures) {
      if (place[2] < floor || place[2] > ceiling || enclosure.holds(place)) {
        return enclosure.name();
      }
    }
    for (Object found : obstacles.query(new Envelope(place[0], place[0], place[1], place[1]))) {
      if (found instanceof Solid obstacle && obstacle.holds(place)) {
        return obstacle.name();
      }
    }
    return null;
  }

  public boolean isFree(double[] place, double clearance) {
    return obstruction(place, clearance) == null;
  }

  /** The free place that is about nearest to another at its height, within a distance; or null. */
  public double @Nullable [] nearestFree(
      double[] place, double within, Predicate<double[]> wanted) {
    double clearance = size.clearance();
    for (double radius = 0; radius <= within; radius += Math.max(clearance / 2, radius / 8)) {
      for (int turn = 0; turn < (radius == 0 ? 1 : DIRECTIONS); turn++) {
        double[] other =
            Points.plus(place, radius, Points.turned(EAST, 2 * Math.PI * turn / DIRECTIONS));
        other[2] = Math.max(floor, Math.min(ceiling, other[2]));
        if (isFree(other, clearance) && wanted.test(other)) {
          return other;
        }
      }
    }
    return null;
  }

  /** The width of the opening at a place: from the nearest wall to the nearest opposite it. */
  double width(double[] place) {
    double width = Double.POSITIVE_INFINITY;
    double[] one = new double[3];
    double[] other = new double[3];
    for (Wall wall : near(place)) {
      double distance = Math.sqrt(wall.towards(place, STILL, 0, one));
      for (Wall opposite : near(place)) {
        double further = Math.sqrt(opposite.towards(place, STILL, 0, other));
        if (one[0] * other[0] + one[1] * other[1] + one[2] * other[2] < -0.7 * distance * further) {
          width = Math.min(width, Points.distance(one, other));
        }
      }
    }
    return width;
  }
}
