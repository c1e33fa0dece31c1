package corral.bodies.geometry;

import static corral.bodies.geometry.Points.dot;
import static corral.bodies.geometry.Points.minus;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The convex hull of some points whose mean is the origin. It has as many dimensions as they span:
 * it may be a solid, a polygon, a segment or a point. It is built by adding one point at a time.
 */
public final class ConvexHull {
  /** Of the hull's size, so much is taken for rounding. */
  private static final double FLAT = 1e-9;

  private final List<double[]> axes = new ArrayList<>();
  private final List<Facet> facets = new ArrayList<>();
  private final double[][] points;
  private final double radius;

  /** A side of the hull: as many points as it has dimensions, in rising order. */
  private record Facet(List<Integer> corners, double[] normal, double limit) {
    double excess(double[] place) {
      return dot(normal, place) - limit;
    }
  }

  /**
   * A place as a convex combination: these shares of some points, and the rest of the origin.
   *
   * @param points by their indices
   */
  public record Combination(List<Integer> points, double[] shares) {}

  /** The hull of the points, flattened along their least extents to so many dimensions at most. */
  public ConvexHull(double[][] given, int mostDimensions) {
    points = given.clone();
    radius = Arrays.stream(points).mapToDouble(Points::length).max().orElseThrow();
    int first = furthest(at -> Points.length(points[at]));
    List<Integer> simplex = new ArrayList<>(List.of(first));
    while (axes.size() < mostDimensions) {
      int next =
          furthest(at -> Points.length(Points.across(minus(points[at], points[first]), axes)));
      double[] across = Points.across(minus(points[next], points[first]), axes);
      if (!(Points.length(across) > FLAT * radius)) {
        break;
      }
      axes.add(Points.unit(Points.across(across, axes)));
      simplex.add(next);
    }
    Arrays.setAll(points, at -> minus(points[at], Points.across(points[at], axes)));
    double[] inside = new double[3];
    for (int corner : simplex) {
      inside = Points.plus(inside, 1.0 / simplex.size(), points[corner]);
    }
    for (int left = 0; !axes.isEmpty() && left < simplex.size(); left++) {
      facets.add(facet(without(simplex, left), inside));
    }
    for (int point :
        IntStream.range(0, points.length)
            .boxed()
            .sorted(Comparator.comparingDouble(at -> -Points.length(points[at])))
            .toList()) {
      add(point, inside);
    }
  }

  private int furthest(IntToDoubleFunction distance) {
    return IntStream.range(0, points.length)
        .boxed()
        .max(Comparator.comparingDouble(distance::applyAsDouble))
        .orElseThrow();
  }

  private static List<Integer> without(List<Integer> corners, int left) {
    return IntStream.range(0, corners.size())
        .filter(at -> at != left)
        .mapToObj(corners::get)
        .toList();
  }

  /** The facets that a point sees give way to new ones, from it to their rim. */
  private void add(int point, double[] inside) {
    List<Facet> seen =
        facets.stream().filter(facet -> facet.excess(points[point]) > FLAT * radius).toList();
    facets.removeAll(seen);
    Set<List<Integer>> rim = new LinkedHashSet<>();
    for (Facet facet : seen) {
      for (int left = 0; left < axes.size(); left++) {
        List<Integer> ridge = without(facet.corners(), left);
        if (!rim.remove(ridge)) {
          rim.add(ridge);
        }
      }
    }
    for (List<Integer> ridge : rim) {
      List<Integer> corners = new ArrayList<>(ridge);
      corners.add(point);
      facets.add(facet(corners, inside));
    }
  }

  private Facet facet(List<Integer> corners, double[] inside) {
    double[] first = points[corners.get(0)];
    double[] normal = Points.unit(Points.across(minus(first, inside), span(corners, first)));
    return new Facet(corners.stream().sorted().toList(), normal, dot(normal, first));
  }

  /** Orthonormal axes for the ways from a place to all but the first of some corners. */
  private List<double[]> span(List<Integer> corners, double[] from) {
    List<double[]> span = new ArrayList<>();
    for (int corner : corners.subList(1, corners.size())) {
      span.add(Points.unit(Points.across(minus(points[corner], from), span)));
    }
    return span;
  }

  /** Orthonormal, one for each dimension. */
  public List<double[]> axes() {
    return List.copyOf(axes);
  }

  /** The distance from the origin to the furthest point. */
  public double radius() {
    return radius;
  }

  /** How far inside the sides a place is, within the hull's own dimensions; negative outside. */
  public double depth(double[] place) {
    double depth = facets.isEmpty() ? 0 : Double.POSITIVE_INFINITY;
    for (Facet facet : facets) {
      depth = Math.min(depth, -facet.excess(place));
    }
    return depth;
  }

  /** The distance to a place that is outside, and 0 to any other. */
  public double distance(double[] place) {
    if (depth(place) >= 0) {
      double off = Points.length(Points.across(place, axes));
      return off > FLAT * radius ? off : 0;
    }
    double least = Double.POSITIVE_INFINITY;
    for (Facet facet : facets) {
      if (facet.excess(place) > 0) {
        least = Math.min(least, distance(place, facet));
      }
    }
    return least;
  }

  private double distance(double[] place, Facet facet) {
    List<Integer> corners = facet.corners();
    if (corners.size() == 3
        && least(shares(Points.plus(place, -facet.excess(place), facet.normal()), facet)) >= 0) {
      return facet.excess(place);
    }
    double least = Double.POSITIVE_INFINITY;
    for (int at = 0; at < (corners.size() == 3 ? 3 : 1); at++) {
      double[] from = points[corners.get(at)];
      double[] edge = minus(points[corners.get((at + 1) % corners.size())], from);
      double foot = dot(minus(place, from), edge);
      double share = foot <= 0 ? 0 : Math.min(1, foot / dot(edge, edge));
      least = Math.min(least, Points.distance(place, Points.plus(from, share, edge)));
    }
    return least;
  }

  /** A place in the hull, from the corners of the facet that lies behind it. */
  public Combination combination(double[] place) {
    Combination best = new Combination(List.of(), new double[0]);
    for (Facet facet : facets) {
      double[] shares = shares(place, facet);
      if (best.points().isEmpty() || least(shares) > least(best.shares())) {
        best = new Combination(facet.corners(), shares);
      }
    }
    return best;
  }

  private double[] shares(double[] place, Facet facet) {
    double[] shares = new double[axes.size()];
    List<Integer> corners = new ArrayList<>(facet.corners());
    for (int at = 0; at < shares.length; at++) {
      double[] corner = points[corners.get(0)];
      double[] own = Points.across(corner, span(corners, new double[3]));
      shares[at] = dot(place, own) / dot(corner, own);
      corners.add(corners.remove(0));
    }
    return shares;
  }

  private static double least(double[] shares) {
    return Arrays.stream(shares).min().orElseThrow();
  }
}
