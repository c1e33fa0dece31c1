package corral.bodies.world;

import static java.util.Objects.requireNonNull;

import corral.bodies.geometry.Points;
import corral.scenario.World;
import org.jspecify.annotations.Nullable;

/** A gap between walls, and how wide it is. */
public record Opening(double[] place, double width) {
  /** A way is found through an opening of so many clearances, or more. */
  public static final double NEEDED = 2.1;

  /** A body of this share of the clearance is sent along the way. */
  private static final double PROBE = 0.125;

  /** The narrowest on the way that a much smaller body would take; null if it has none either. */
  public static @Nullable Opening narrowest(
      World world, FreeSpace.Size size, double[] from, double[] to) {
    FreeSpace space =
        requireNonNull(
            FreeSpace.of(world, new FreeSpace.Size(PROBE * size.clearance(), 0, size.horizon())));
    Roadmap roadmap = space.roadmap();
    Sight sight = new Sight(space);
    Roadmap.Ways ways = roadmap.to(to, sight);
    boolean straight = sight.isClear(from, to);
    int corner = straight ? Roadmap.NONE : roadmap.first(from, ways, sight);
    if (!straight && corner == Roadmap.NONE) {
      return null;
    }
    Opening narrowest = new Opening(from, Double.POSITIVE_INFINITY);
    double[] start = from;
    for (; corner != Roadmap.NONE; corner = ways.next(corner)) {
      double[] end = roadmap.place(corner, to[2], new double[3]);
      narrowest = narrowest.along(space, start, end);
      start = end;
    }
    narrowest = narrowest.along(space, start, to);
    return narrowest.width < NEEDED * size.clearance() ? narrowest : null;
  }

  /** This opening, or a narrower one on a line. */
  private Opening along(FreeSpace space, double[] from, double[] to) {
    Opening narrowest = this;
    double samples =
        Math.min(10_000, Math.ceil(4 * Points.distance(from, to) / space.size.clearance()));
    for (int sample = 1; sample <= samples; sample++) {
      double[] at = new double[3];
      for (int axis = 0; axis < 3; axis++) {
        at[axis] = from[axis] + (to[axis] - from[axis]) * sample / samples;
      }
      double across = space.width(at);
      narrowest = across < narrowest.width ? new Opening(at, across) : narrowest;
    }
    return narrowest;
  }
}
