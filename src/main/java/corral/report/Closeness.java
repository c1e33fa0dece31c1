package corral.report;

import static java.util.Objects.requireNonNullElse;

import corral.avro.ApproachDetails;
import corral.avro.ClosestPair;
import corral.avro.Details;
import corral.run.client.DetailLog;
import corral.run.output.ApproachReport;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How close the bodies came to each other, to leaders and to walls, by round. Where rounds are
 * many, each point has the worst of all those since the point before, so that no near miss is left
 * out.
 *
 * @param least over the whole run, by kind
 */
public record Closeness(List<Closeness.Point> points, Map<String, Closeness.Pair> least) {
  private static final int MOST_POINTS = 600;

  /** A body, and what it came closest to. Only a run's closest have their places. */
  public record Pair(
      double distance, String first, String second, long round, List<List<Double>> places) {}

  /** What was measured up to a round, since the point before. */
  public record Point(long round, Map<String, Pair> nearest, @Nullable Double outsideHull) {
    /** Of details that have a {@code safety}. */
    public static Point of(Details details) {
      Map<String, Pair> nearest = new TreeMap<>();
      put(nearest, ApproachReport.FOLLOWER, details.getSafety().getClosest(), List.of());
      approaches(details)
          .forEach(each -> put(nearest, each.getKind(), each.getClosest(), List.of()));
      return new Point(details.getRound(), nearest, details.getOutsideHull());
    }

    /** This point and the next as one. */
    Point then(Point next) {
      Map<String, Pair> both = new TreeMap<>(nearest);
      next.nearest.forEach(
          (kind, pair) ->
              both.merge(kind, pair, (old, now) -> now.distance < old.distance ? now : old));
      boolean further =
          outsideHull != null && (next.outsideHull == null || outsideHull > next.outsideHull);
      return new Point(next.round, both, further ? outsideHull : next.outsideHull);
    }
  }

  /** Null for a run without bodies. */
  static @Nullable Closeness of(DetailLog details) {
    return of(measured(details).stream().map(Point::of).toList(), details);
  }

  /** The same from points that were gathered apart from the details. */
  static @Nullable Closeness of(List<Point> all, DetailLog details) {
    List<Point> points = new ArrayList<>();
    int size = (all.size() + MOST_POINTS - 1) / MOST_POINTS;
    for (int from = 0; from < all.size(); from += size) {
      List<Point> some = all.subList(from, Math.min(all.size(), from + size));
      points.add(some.stream().reduce(Point::then).orElseThrow());
    }
    return all.isEmpty() ? null : new Closeness(points, least(details));
  }

  static Map<String, Pair> least(DetailLog details) {
    List<Details> all = measured(details);
    return all.isEmpty() ? Map.of() : least(all.get(all.size() - 1));
  }

  /** A run's closest approaches by kind, up to some details that have a {@code safety}. */
  public static Map<String, Pair> least(Details details) {
    Map<String, List<List<Double>>> places = new TreeMap<>();
    approaches(details).forEach(each -> places.put(each.getKind(), each.getPlaces()));
    Map<String, @Nullable ClosestPair> pairs = new TreeMap<>();
    pairs.put(ApproachReport.FOLLOWER, details.getSafety().getLeastSeparation());
    pairs.put(ApproachReport.LEADER, details.getSafety().getLeastLeaderDistance());
    pairs.put(ApproachReport.WALL, details.getLeastClearance());
    Map<String, Pair> least = new TreeMap<>();
    pairs.forEach((kind, pair) -> put(least, kind, pair, places.getOrDefault(kind, List.of())));
    return least;
  }

  private static List<Details> measured(DetailLog details) {
    return details.all().stream().filter(round -> round.getSafety() != null).toList();
  }

  private static List<ApproachDetails> approaches(Details details) {
    return requireNonNullElse(details.getApproaches(), List.of());
  }

  private static void put(
      Map<String, Pair> byKind,
      String kind,
      @Nullable ClosestPair pair,
      List<List<Double>> places) {
    if (pair != null) {
      byKind.put(
          kind,
          new Pair(
              pair.getDistance(),
              Sample.label(pair.getFirst()),
              Sample.label(pair.getSecond()),
              pair.getRound(),
              places));
    }
  }
}
