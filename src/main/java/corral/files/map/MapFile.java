package corral.files.map;

import static java.util.Objects.requireNonNullElse;

import corral.files.TextFiles;
import corral.scenario.BadInputException;
import corral.scenario.Limits;
import corral.scenario.World;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.Polygon;

/** A ROS or MovingAI map that has been read. */
public final class MapFile {
  /** Corners are rounded to so many digits of a cell, which keeps 3 × 0.05 short. */
  private static final int DIGITS = 9;

  private final String path;
  private final OccupancyGrid grid;

  private MapFile(String path, OccupancyGrid grid) {
    this.path = path;
    this.grid = grid;
  }

  /**
   * Reads a MovingAI map if the name ends in {@code .map}, and otherwise a ROS map's YAML file.
   *
   * @param scale a cell's side, for a file that does not say
   */
  public static MapFile read(String path, @Nullable Double scale, @Nullable Charset encoding) {
    if (scale != null && !(scale > 0 && Double.isFinite(scale))) {
      throw new BadInputException("--map-scale must be above 0, but is " + scale);
    }
    if (path.matches("(?is).*\\.(pgm|png|bmp)")) {
      throw new BadInputException(
          path + ": an image has no scale or thresholds; give --map the YAML file that names it");
    }
    return new MapFile(
        path,
        TextFiles.read(
            path,
            encoding,
            content ->
                path.matches("(?is).*\\.map(\\.gz)?")
                    ? MovingAiMap.read(content.text(), requireNonNullElse(scale, 1.0))
                    : RosMap.read(content.text(), Path.of(path), scale)));
  }

  /**
   * The map for bodies of a clearance: a fence round its free cells, and the blocked ones within as
   * obstacles. Where cells are samples, gaps below half a body's width are closed.
   */
  public World world(double clearance) {
    try {
      return outlined(freeCells(clearance));
    } catch (BadInputException e) {
      throw new BadInputException(path + ": " + e.getMessage(), e);
    }
  }

  private Cells freeCells(double clearance) {
    if (grid.cells().noneFree()) {
      throw new BadInputException("no cell of the map is free");
    }
    Cells cells =
        grid.cells().withoutGapsBelow(grid.sampled() ? (int) (clearance / grid.resolution()) : 0);
    if (cells.noneFree()) {
      throw new BadInputException(
          "the map has no room for a body with a clearance of "
              + clearance
              + "; check its resolution, or lower bodies.separation");
    }
    return cells;
  }

  private World outlined(Cells cells) {
    double furthest =
        Math.hypot(grid.x(), grid.y()) + grid.resolution() * (cells.width() + cells.height());
    if (furthest > Math.min(Limits.WORLD_MAGNITUDE, grid.resolution() * 1e10)) {
      throw new BadInputException(
          "the map reaches too far from 0 for cells of "
              + grid.resolution()
              + "; move its origin, or use another unit");
    }
    Cells.Window window = cells.window();
    List<List<Double>> fence =
        List.of(
            placed(window.left(), window.bottom()),
            placed(window.right(), window.bottom()),
            placed(window.right(), window.top()),
            placed(window.left(), window.top()));
    List<Polygon> blocked = Outlines.of(cells, window, grid.sampled());
    return new World(null, fence, blocked.stream().map(this::obstacle).toList());
  }

  private World.Obstacle obstacle(Polygon polygon) {
    return World.Obstacle.of(
        outline(polygon.getExteriorRing()),
        IntStream.range(0, polygon.getNumInteriorRing())
            .mapToObj(hole -> outline(polygon.getInteriorRingN(hole)))
            .toList());
  }

  private List<List<Double>> outline(LineString ring) {
    return IntStream.range(0, ring.getNumPoints() - 1)
        .mapToObj(ring::getCoordinateN)
        .map(corner -> placed(corner.x, corner.y))
        .toList();
  }

  private List<Double> placed(double x, double y) {
    double along = grid.resolution() * StrictMath.cos(grid.yaw());
    double across = grid.resolution() * StrictMath.sin(grid.yaw());
    return List.of(
        rounded(grid.x() + x * along - y * across), rounded(grid.y() + x * across + y * along));
  }

  private double rounded(double coordinate) {
    int places = DIGITS - (int) Math.floor(StrictMath.log10(grid.resolution()));
    return BigDecimal.valueOf(coordinate).setScale(places, RoundingMode.HALF_EVEN).doubleValue();
  }
}
