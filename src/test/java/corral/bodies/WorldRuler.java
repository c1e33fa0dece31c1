package corral.bodies;

import corral.scenario.World;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.List;

/** Measures a way's distance to a world's walls by trying them all, with the JDK's geometry. */
public final class WorldRuler {
  private static final int SAMPLES = 16;

  private final List<Shape> shapes = new ArrayList<>();
  private final double[] origin;

  private record Shape(World.Obstacle given, boolean encloses, Path2D area, List<Line2D> edges) {}

  /** Lengths are taken from an origin near the world, since the JDK's formulas lose digits. */
  public WorldRuler(World world, double[] origin) {
    this.origin = origin;
    world.enclosures().forEach(outline -> add(World.Obstacle.of(outline, List.of()), true));
    world.obstacles().forEach(obstacle -> add(obstacle, false));
  }

  private void add(World.Obstacle given, boolean encloses) {
    Shape shape =
        new Shape(given, encloses, new Path2D.Double(Path2D.WIND_EVEN_ODD), new ArrayList<>());
    List<List<List<Double>>> rings = new ArrayList<>(given.holes());
    rings.add(given.polygon() != null ? given.polygon() : List.of(given.circle()));
    for (List<List<Double>> ring : rings) {
      for (int at = 0; at < ring.size(); at++) {
        List<Double> from = ring.get(at);
        List<Double> to = ring.get((at + 1) % ring.size());
        Line2D edge =
            new Line2D.Double(
                from.get(0) - origin[0],
                from.get(1) - origin[1],
                to.get(0) - origin[0],
                to.get(1) - origin[1]);
        shape.edges.add(edge);
        shape.area.append(edge, at > 0);
      }
    }
    shapes.add(shape);
  }

  /** Exact beside walls, and from samples of the way above or below them. */
  public double distance(double[] from, double[] to) {
    double least = Double.POSITIVE_INFINITY;
    for (Shape shape : shapes) {
      boolean endless = shape.given.bottom() == null && shape.given.top() == null;
      if (endless) {
        least = Math.min(least, across(shape, from, to));
      }
      for (int sample = 0; !endless && sample <= SAMPLES; sample++) {
        double[] place = new double[3];
        for (int axis = 0; axis < 3; axis++) {
          place[axis] = from[axis] + (to[axis] - from[axis]) * sample / SAMPLES;
        }
        double height =
            Math.max(
                0, Math.max(shape.given.lowest() - place[2], place[2] - shape.given.highest()));
        least =
            height < least
                ? Math.min(least, Math.hypot(height, across(shape, place, place)))
                : least;
      }
    }
    return least;
  }

  private double across(Shape shape, double[] from, double[] to) {
    Line2D way =
        new Line2D.Double(
            from[0] - origin[0], from[1] - origin[1], to[0] - origin[0], to[1] - origin[1]);
    if (shape.area.contains(way.getP1()) != shape.encloses) {
      return 0;
    }
    double least = Double.POSITIVE_INFINITY;
    for (Line2D edge : shape.edges) {
      boolean lines = !way.getP1().equals(way.getP2()) && !edge.getP1().equals(edge.getP2());
      least =
          Math.min(least, lines && edge.intersectsLine(way) ? 0 : edge.ptSegDistSq(way.getP1()));
      least =
          Math.min(least, Math.min(edge.ptSegDistSq(way.getP2()), way.ptSegDistSq(edge.getP1())));
    }
    return Math.max(
        0, Math.sqrt(least) - (shape.given.radius() == null ? 0 : shape.given.radius()));
  }
}
