package corral.scenario;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;

/**
 * What bodies must stay in, and keep out of. An outline is a list of corners {@code [x, y]}, of
 * which the first need not be repeated.
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record World(
    @JsonProperty("bounds") @Nullable Bounds bounds,
    @JsonProperty("fence") @Nullable List<List<Double>> fence,
    @JsonProperty("obstacles") List<Obstacle> obstacles) {
  /** The endless empty plane. */
  public static final World OPEN = new World(null, null, List.of());

  /** A box, with as many coordinates as the states. */
  public record Bounds(
      @JsonProperty("min") List<Double> min, @JsonProperty("max") List<Double> max) {
    /** Its outline as seen from above. */
    public List<List<Double>> outline() {
      return List.of(
          List.of(min.get(0), min.get(1)),
          List.of(max.get(0), min.get(1)),
          List.of(max.get(0), max.get(1)),
          List.of(min.get(0), max.get(1)));
    }
  }

  /**
   * An upright shape: a polygon, or else a circle.
   *
   * @param bottom null if it has no lower end; likewise {@code top}
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Obstacle(
      @JsonProperty("polygon") @Nullable List<List<Double>> polygon,
      @JsonProperty("holes") List<List<List<Double>>> holes,
      @JsonProperty("circle") @Nullable List<Double> circle,
      @JsonProperty("radius") @Nullable Double radius,
      @JsonProperty("bottom") @Nullable Double bottom,
      @JsonProperty("top") @Nullable Double top) {

    /** A polygon with no ends above or below. */
    public static Obstacle of(List<List<Double>> polygon, List<List<List<Double>>> holes) {
      return new Obstacle(polygon, holes, null, null, null, null);
    }

    public double lowest() {
      return requireNonNullElse(bottom, Double.NEGATIVE_INFINITY);
    }

    public double highest() {
      return requireNonNullElse(top, Double.POSITIVE_INFINITY);
    }

    int cornerCount() {
      return polygon == null
          ? Limits.CIRCLE_CORNERS
          : polygon.size() + holes.stream().mapToInt(List::size).sum();
    }
  }

  public World {
    Limits.check(
        (fence == null ? 0 : fence.size())
            + obstacles.stream().mapToLong(Obstacle::cornerCount).sum(),
        Limits.CORNERS,
        "corners in the world");
  }

  /** The least height that the bounds allow; infinite if they give none. */
  public double floor() {
    return bounds != null && bounds.min.size() > 2 ? bounds.min.get(2) : Double.NEGATIVE_INFINITY;
  }

  /** The greatest. */
  public double ceiling() {
    return bounds != null && bounds.max.size() > 2 ? bounds.max.get(2) : Double.POSITIVE_INFINITY;
  }

  /** The outlines that bodies stay inside. */
  public Stream<List<List<Double>>> enclosures() {
    return Stream.concat(Stream.ofNullable(bounds).map(Bounds::outline), Stream.ofNullable(fence));
  }

  /** The key of a shape, by its number among the enclosures and then the obstacles. */
  public String name(int shape) {
    int enclosures = (int) enclosures().count();
    if (shape >= enclosures) {
      return "obstacles[" + (shape - enclosures) + "]";
    }
    return shape == 0 && bounds != null ? "bounds" : "fence";
  }

  /** An outline and its holes, for JTS. */
  public static Polygon polygon(List<List<Double>> outline, List<List<List<Double>>> holes) {
    return new GeometryFactory()
        .createPolygon(ring(outline), holes.stream().map(World::ring).toArray(LinearRing[]::new));
  }

  private static LinearRing ring(List<List<Double>> outline) {
    return new GeometryFactory()
        .createLinearRing(
            Stream.concat(outline.stream(), outline.stream().limit(1))
                .map(corner -> new Coordinate(corner.get(0), corner.get(1)))
                .toArray(Coordinate[]::new));
  }
}
