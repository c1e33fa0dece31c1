package corral.bodies.inspect;

import static java.util.Objects.requireNonNull;

import corral.scenario.World;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.Distance;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.index.strtree.STRtree;

/**
 * Measures how near bodies come to walls, from the scenario's outlines and with JTS. A body that
 * was far from all is not measured again until it could have come near.
 */
final class WallInspector {
  private static final int TRISECTIONS = 80;

  /** It looks so many of the longest steps further than it must. */
  private static final int STEPS_AHEAD = 8;

  private final List<Shape> shapes = new ArrayList<>();
  private final STRtree edges = new STRtree();
  private final STRtree areas = new STRtree();
  private final double lookahead;
  private final int enclosures;

  /** For each body, a distance that it is known to keep; 0 if none is. */
  private double[] known = {};

  private double best;
  private int nearest;

  private record Shape(int number, World.Obstacle given, @Nullable IndexedPointInAreaLocator area) {
    double gapAbove(double z) {
      return Math.max(0, Math.max(given.lowest() - z, z - given.highest()));
    }

    boolean covers(Coordinate place) {
      return area != null && area.locate(place) != Location.EXTERIOR;
    }
  }

  /** An edge of an outline, or the centre of a circle. */
  private record Edge(Shape shape, Coordinate from, Coordinate to, double radius) {}

  WallInspector(World world, double maxStep) {
    lookahead = STEPS_AHEAD * maxStep;
    world.enclosures().forEach(outline -> add(World.Obstacle.of(outline, List.of()), false));
    enclosures = shapes.size();
    world.obstacles().forEach(obstacle -> add(obstacle, true));
  }

  private void add(World.Obstacle given, boolean solid) {
    if (given.circle() != null) {
      Coordinate centre = new Coordinate(given.circle().get(0), given.circle().get(1));
      shapes.add(new Shape(shapes.size(), given, null));
      add(new Edge(shapes.get(shapes.size() - 1), centre, centre, requireNonNull(given.radius())));
      return;
    }
    Polygon polygon = World.polygon(requireNonNull(given.polygon()), given.holes());
    Shape shape = new Shape(shapes.size(), given, new IndexedPointInAreaLocator(polygon));
    shapes.add(shape);
    if (solid) {
      areas.insert(polygon.getEnvelopeInternal(), shape);
    }
    for (int ring = -1; ring < polygon.getNumInteriorRing(); ring++) {
      Coordinate[] corners =
          (ring < 0 ? polygon.getExteriorRing() : polygon.getInteriorRingN(ring)).getCoordinates();
      for (int at = 1; at < corners.length; at++) {
        add(new Edge(shape, corners[at - 1], corners[at], 0));
      }
    }
  }

  private void add(Edge edge) {
    Envelope box = new Envelope(edge.from(), edge.to());
    box.expandBy(edge.radius());
    edges.insert(box, edge);
  }

  /** Notes that a body has not come to its position by its steps. */
  void forget(int body) {
    if (body < known.length) {
      known[body] = 0;
    }
  }

  /**
   * A body's approach to a wall, whose number in the world is its second; null if it stayed further
   * off than a distance.
   *
   * @param way where it ended, and the move that took it there
   */
  @Nullable Approach measure(int body, double[] way, int at, double within, long round) {
    if (body >= known.length) {
      known = Arrays.copyOf(known, 2 * body + 16);
    }
    boolean fresh = !(known[body] > 0);
    double move = Math.sqrt(Segments.square(way[at + 3], way[at + 4], way[at + 5]));
    known[body] -= move;
    if (known[body] > within) {
      return null;
    }
    Coordinate to = new Coordinate(way[at], way[at + 1], way[at + 2]);
    Coordinate from = new Coordinate(to.x - way[at + 3], to.y - way[at + 4], to.z - way[at + 5]);
    double radius = Double.isFinite(within) ? within + lookahead : lookahead;
    search(from, to, radius, fresh);
    while (Double.isInfinite(within) && best > radius) {
      radius *= 4;
      search(from, to, radius, fresh);
    }
    known[body] = Math.min(best, radius);
    return best <= within ? new Approach(best, body, nearest, round) : null;
  }

  private void search(Coordinate from, Coordinate to, double radius, boolean fresh) {
    best = Double.POSITIVE_INFINITY;
    Envelope box = new Envelope(from, to);
    // A body in the plane gets behind an edge only by crossing it.
    if (fresh || from.z != 0 || to.z != 0) {
      areas.query(box, found -> measureInside((Shape) found, from, to));
      for (Shape enclosure : shapes.subList(0, enclosures)) {
        note(enclosure, enclosure.covers(to) ? Double.POSITIVE_INFINITY : 0);
      }
    }
    box.expandBy(radius);
    edges.query(box, found -> note(((Edge) found).shape(), distance((Edge) found, from, to)));
  }

  /** Over an obstacle, a way is nearest to it at one of its ends, or where it is level with it. */
  private void measureInside(Shape shape, Coordinate from, Coordinate to) {
    double level = Math.max(shape.given().lowest(), Math.min(shape.given().highest(), from.z));
    double share =
        to.z == from.z ? 0 : Math.max(0, Math.min(1, (level - from.z) / (to.z - from.z)));
    for (Coordinate place : List.of(from, to, between(from, to, share))) {
      note(shape, shape.covers(place) ? shape.gapAbove(place.z) : Double.POSITIVE_INFINITY);
    }
  }

  /** Or some distance that is no less than the best so far. */
  private double distance(Edge edge, Coordinate from, Coordinate to) {
    Shape shape = edge.shape();
    double beside =
        Math.max(0, Distance.segmentToSegment(from, to, edge.from(), edge.to()) - edge.radius());
    if (beside > best || (shape.gapAbove(from.z) == 0 && shape.gapAbove(to.z) == 0)) {
      return beside;
    }
    DoubleUnaryOperator square =
        share -> {
          Coordinate place = between(from, to, share);
          double across =
              Math.max(0, Distance.pointToSegment(place, edge.from(), edge.to()) - edge.radius());
          return Segments.square(across, shape.gapAbove(place.z), 0);
        };
    double low = 0;
    double high = 1;
    for (int trisection = 0; trisection < TRISECTIONS && !from.equals3D(to); trisection++) {
      double third = (high - low) / 3;
      if (square.applyAsDouble(low + third) < square.applyAsDouble(high - third)) {
        high -= third;
      } else {
        low += third;
      }
    }
    return Math.sqrt(square.applyAsDouble(low));
  }

  private static Coordinate between(Coordinate from, Coordinate to, double share) {
    return new Coordinate(
        from.x + share * (to.x - from.x),
        from.y + share * (to.y - from.y),
        from.z + share * (to.z - from.z));
  }

  private void note(Shape shape, double distance) {
    if (distance < best || (distance == best && shape.number() < nearest)) {
      best = distance;
      nearest = shape.number();
    }
  }
}
