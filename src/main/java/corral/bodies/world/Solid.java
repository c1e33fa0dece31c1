package corral.bodies.world;

import static java.util.Objects.requireNonNull;

import corral.scenario.World;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateArrays;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.triangulate.polygon.PolygonTriangulator;

/**
 * An obstacle, or all that is outside an enclosure.
 *
 * @param rings its outlines, with the solid on their left and no corner repeated. A circle has one,
 *     of its centre alone
 * @param area tells the inside of its polygon; null if its walls fill it
 */
record Solid(
    String name,
    List<Coordinate[]> rings,
    double radius,
    double bottom,
    double top,
    List<Wall> walls,
    @Nullable IndexedPointInAreaLocator area,
    boolean encloses) {

  static List<Solid> of(World world) {
    List<Solid> solids = new ArrayList<>();
    world
        .enclosures()
        .forEach(
            outline ->
                solids.add(
                    polygon(
                        world.name(solids.size()), World.Obstacle.of(outline, List.of()), true)));
    for (World.Obstacle obstacle : world.obstacles()) {
      String name = world.name(solids.size());
      solids.add(
          obstacle.circle() != null ? circle(name, obstacle) : polygon(name, obstacle, false));
    }
    return solids;
  }

  private static Solid circle(String name, World.Obstacle given) {
    List<Double> centre = requireNonNull(given.circle());
    Coordinate[] ring = {new Coordinate(centre.get(0), centre.get(1))};
    double radius = requireNonNull(given.radius());
    List<Wall> disc = List.of(wall(name, given, radius, ring));
    return new Solid(
        name,
        List.<Coordinate[]>of(ring),
        radius,
        given.lowest(),
        given.highest(),
        disc,
        null,
        false);
  }

  /** A body can meet one that has no ends only at an edge. Any other is cut into triangles. */
  private static Solid polygon(String name, World.Obstacle given, boolean encloses) {
    Polygon polygon = World.polygon(requireNonNull(given.polygon()), given.holes());
    List<Coordinate[]> rings =
        new ArrayList<>(List.<Coordinate[]>of(ring(polygon.getExteriorRing(), !encloses)));
    for (int hole = 0; hole < polygon.getNumInteriorRing(); hole++) {
      rings.add(ring(polygon.getInteriorRingN(hole), false));
    }
    List<Wall> walls = new ArrayList<>();
    boolean endless = given.bottom() == null && given.top() == null;
    if (endless) {
      for (Coordinate[] ring : rings) {
        for (int at = 0; at < ring.length; at++) {
          walls.add(wall(name, given, 0, ring[at], ring[(at + 1) % ring.length]));
        }
      }
    } else {
      Geometry triangles = PolygonTriangulator.triangulate(polygon);
      for (int at = 0; at < triangles.getNumGeometries(); at++) {
        walls.add(wall(name, given, 0, ring(triangles.getGeometryN(at), true)));
      }
    }
    IndexedPointInAreaLocator area = endless ? new IndexedPointInAreaLocator(polygon) : null;
    return new Solid(name, rings, 0, given.lowest(), given.highest(), walls, area, encloses);
  }

  private static Coordinate[] ring(Geometry outline, boolean anticlockwise) {
    Coordinate[] closed = CoordinateArrays.removeRepeatedPoints(outline.getCoordinates()).clone();
    if (Orientation.isCCW(closed) != anticlockwise) {
      CoordinateArrays.reverse(closed);
    }
    return Arrays.copyOf(closed, closed.length - 1);
  }

  private static Wall wall(
      String name, World.Obstacle given, double radius, Coordinate... corners) {
    double[] flat =
        Stream.of(corners)
            .flatMapToDouble(at -> Arrays.stream(new double[] {at.x, at.y}))
            .toArray();
    return new Wall(name, flat, radius, given.lowest(), given.highest());
  }

  /** Whether a place is behind its edges. */
  boolean holds(double[] place) {
    return area != null
        && (area.locate(new Coordinate(place[0], place[1])) == Location.EXTERIOR) == encloses;
  }
}
