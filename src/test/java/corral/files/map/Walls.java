package corral.files.map;

import corral.scenario.World;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.List;

/** Measures a map's world by Java 2D, which shares no code with the reader. */
public final class Walls {
  private final Path2D fence = new Path2D.Double();
  private final List<Path2D> obstacles = new ArrayList<>();
  private final List<Line2D> edges = new ArrayList<>();

  public Walls(World world) {
    add(fence, world.fence());
    for (World.Obstacle obstacle : world.obstacles()) {
      Path2D shape = new Path2D.Double(Path2D.WIND_EVEN_ODD);
      add(shape, obstacle.polygon());
      obstacle.holes().forEach(hole -> add(shape, hole));
      obstacles.add(shape);
    }
  }

  private void add(Path2D shape, List<List<Double>> corners) {
    List<Double> before = corners.get(corners.size() - 1);
    shape.moveTo(before.get(0), before.get(1));
    for (List<Double> corner : corners) {
      shape.lineTo(corner.get(0), corner.get(1));
      edges.add(new Line2D.Double(before.get(0), before.get(1), corner.get(0), corner.get(1)));
      before = corner;
    }
  }

  public int corners() {
    return edges.size();
  }

  public boolean free(double x, double y) {
    return fence.contains(x, y) && obstacles.stream().noneMatch(shape -> shape.contains(x, y));
  }

  /** The distance to the nearest wall; 0 inside one. */
  public double room(double x, double y) {
    return free(x, y)
        ? edges.stream().mapToDouble(edge -> edge.ptSegDist(x, y)).min().orElse(0)
        : 0;
  }
}
