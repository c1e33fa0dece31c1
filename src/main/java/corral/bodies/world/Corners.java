package corral.bodies.world;

import corral.scenario.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;

/** The places at which a shortest way may bend: a little outside each convex corner of a solid. */
final class Corners {
  private static final int MOST = 2 * Limits.CORNERS;

  /** Of the heights between a solid's ends, so many at the most get corners. */
  private static final int LEVELS = 4;

  private final FreeSpace space;
  private final double clearance;
  private final List<double[]> found = new ArrayList<>();

  /** One height in each layer between the ends of solids; empty if ways are found in the plane. */
  private final double[] levels;

  private Corners(FreeSpace space) {
    this.space = space;
    clearance = space.size.clearance();
    levels = isLayered(space) ? levels() : new double[0];
  }

  /** Ways lead over and under obstacles only where bounds say that there is room for that. */
  static boolean isLayered(FreeSpace space) {
    return Double.isFinite(space.floor)
        && space.solids.stream()
            .anyMatch(solid -> solid.bottom() > space.floor || solid.top() < space.ceiling);
  }

  static double[][] of(FreeSpace space) {
    Corners corners = new Corners(space);
    for (Solid solid : space.solids) {
      for (double height : corners.heights(solid)) {
        solid.rings().forEach(ring -> corners.addRing(solid, ring, height));
      }
      Limits.check(corners.found.size(), MOST, "places at which a way through the world may turn");
    }
    return corners.found.toArray(double[][]::new);
  }

  private double[] levels() {
    TreeSet<Double> ends = new TreeSet<>(List.of(space.floor, space.ceiling));
    space.solids.forEach(
        solid -> ends.addAll(List.of(solid.bottom() - clearance, solid.top() + clearance)));
    List<Double> within = List.copyOf(ends.subSet(space.floor, true, space.ceiling, true));
    return IntStream.range(1, within.size())
        .mapToDouble(at -> (within.get(at - 1) + within.get(at)) / 2)
        .toArray();
  }

  /** Some levels beside a solid, and the first below and above it. */
  private double[] heights(Solid solid) {
    if (levels.length == 0) {
      return new double[] {Math.max(space.floor, Math.min(space.ceiling, 0))};
    }
    int first =
        (int) DoubleStream.of(levels).filter(level -> level < solid.bottom() - clearance).count();
    int end =
        (int) DoubleStream.of(levels).filter(level -> level < solid.top() + clearance).count();
    return IntStream.concat(
            IntStream.of(first - 1, end),
            IntStream.range(0, LEVELS).map(at -> first + at * (end - 1 - first) / (LEVELS - 1)))
        .filter(level -> level >= 0 && level < levels.length)
        .distinct()
        .mapToDouble(level -> levels[level])
        .toArray();
  }

  private void addRing(Solid solid, Coordinate[] ring, double height) {
    if (ring.length == 1) {
      addArc(ring[0], solid.radius(), 0, 2 * Math.PI, height);
      return;
    }
    boolean passes = levels.length > 0 && (height > solid.top() || height < solid.bottom());
    for (int at = 0; at < ring.length; at++) {
      Coordinate corner = ring[at];
      Coordinate next = ring[(at + 1) % ring.length];
      double arrives = outwards(ring[(at + ring.length - 1) % ring.length], corner);
      double turn = Math.IEEEremainder(outwards(corner, next) - arrives, 2 * Math.PI);
      if (turn > 1e-9) {
        addArc(corner, 0, arrives, turn, height);
      }
      int crossings =
          passes ? (int) Math.min(8, Math.ceil(corner.distance(next) / space.size.horizon())) : 0;
      for (double crossing = 0.5; crossing < crossings; crossing++) {
        double share = crossing / crossings;
        Coordinate onEdge =
            new Coordinate(
                corner.x + share * (next.x - corner.x), corner.y + share * (next.y - corner.y));
        add(round(onEdge, 1.1 * clearance, outwards(corner, next), height));
      }
    }
  }

  private static double outwards(Coordinate from, Coordinate to) {
    return StrictMath.atan2(from.x - to.x, to.y - from.y);
  }

  /** Rounds a corner widely and in few strides where there is room, and else closely in many. */
  private void addArc(Coordinate centre, double radius, double from, double turn, double height) {
    for (double push : new double[] {clearance + space.size.berth(), 1.1 * clearance}) {
      List<double[]> wide = arc(centre, radius + push, 0.42 * push, from, turn, height);
      boolean roomy = wide.stream().allMatch(place -> space.isFree(place, 0.999 * push));
      for (int at = 0; roomy && at <= 2 * wide.size(); at++) {
        double angle = from + turn * at / (2 * wide.size());
        roomy = space.isFree(round(centre, radius + push, angle, height), 0.999 * push);
      }
      if (roomy) {
        found.addAll(wide);
        return;
      }
    }
    arc(centre, radius + 1.005 * clearance, 0.02 * clearance, from, turn, height)
        .forEach(this::add);
  }

  private void add(double[] place) {
    if (space.isFree(place, clearance)) {
      found.add(place);
    }
  }

  /** The corners of a polygon whose sides touch an arc, and that sticks out from it by so much. */
  private static List<double[]> arc(
      Coordinate centre, double radius, double bulge, double from, double turn, double height) {
    int count =
        (int) Math.min(64, Math.ceil(turn / 2 / StrictMath.acos(radius / (radius + bulge))));
    double stride = turn / count;
    return IntStream.range(0, count)
        .mapToObj(
            at ->
                round(
                    centre,
                    radius / StrictMath.cos(stride / 2),
                    from + (at + 0.5) * stride,
                    height))
        .toList();
  }

  private static double[] round(Coordinate centre, double radius, double angle, double height) {
    return new double[] {
      centre.x + radius * StrictMath.cos(angle), centre.y + radius * StrictMath.sin(angle), height
    };
  }
}
