package corral.files.map;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.locationtech.jts.algorithm.Area;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.LineSegment;

/**
 * Replaces the steps of an outline by chords that run through free cells only. JTS's simplifiers
 * either cut into a polygon or have no bound on how far they leave it.
 *
 * <p>Two walls are nearest at a corner of one of them, and no corner is added. So a gap either
 * keeps its width or ends on a chord, and no chord is drawn without {@link #OPEN} cells before it.
 */
final class Simplifier {
  /** How far a chord may be from the outline, in cells. The steps of a straight wall need √2. */
  static final double DEPTH = 1.5;

  /** No gap is narrowed to less than so many cells. */
  static final int OPEN = 15;

  /** Bounds the search, which is quadratic in it. */
  private static final int MOST_CORNERS = 200;

  private Simplifier() {}

  /** A closed ring, with blocked cells on its right; empty for a small pocket of free ones. */
  static List<Coordinate> simplified(List<Coordinate> ring, Cells cells) {
    double clockwiseArea = Area.ofRingSigned(ring.toArray(Coordinate[]::new));
    if (clockwiseArea < 0 && -clockwiseArea < OPEN * OPEN) {
      return List.of();
    }
    List<Coordinate> kept = new ArrayList<>(List.of(ring.get(0)));
    for (int from = 0; from < ring.size() - 1; ) {
      from = reach(ring, from, cells);
      kept.add(ring.get(from));
    }
    return kept;
  }

  /** The furthest corner to which a chord may be drawn, or else the next. */
  private static int reach(List<Coordinate> ring, int from, Cells cells) {
    Deque<Integer> ends = new ArrayDeque<>();
    for (int to = from + 2; to < Math.min(ring.size(), from + MOST_CORNERS); to++) {
      LineSegment chord = new LineSegment(ring.get(from), ring.get(to));
      double depth = 0;
      boolean behind = chord.getLength() > 0;
      for (Coordinate corner : ring.subList(from + 1, to)) {
        depth = Math.max(depth, chord.distance(corner));
        behind &= ahead(chord, corner.x, corner.y) <= 0;
      }
      if (depth > 2 * DEPTH) {
        break;
      }
      if (behind && depth <= DEPTH) {
        ends.push(to);
      }
    }
    return ends.stream()
        .filter(to -> open(new LineSegment(ring.get(from), ring.get(to)), cells))
        .findFirst()
        .orElse(from + 1);
  }

  /** How far a point is to the left of a chord, times its length. Exact for whole numbers. */
  private static double ahead(LineSegment chord, double x, double y) {
    return (chord.p1.x - chord.p0.x) * (y - chord.p0.y)
        - (chord.p1.y - chord.p0.y) * (x - chord.p0.x);
  }

  /** Whether only free cells reach into the rectangle on a chord's left. */
  private static boolean open(LineSegment chord, Cells cells) {
    double dx = chord.p1.x - chord.p0.x;
    double dy = chord.p1.y - chord.p0.y;
    double length = chord.getLength();
    Envelope box = new Envelope(chord.p0, chord.p1);
    box.expandToInclude(chord.pointAlongOffset(0, OPEN));
    box.expandToInclude(chord.pointAlongOffset(1, OPEN));
    // How far a cell reaches from its centre, along the chord or across it, times the length.
    double half = (Math.abs(dx) + Math.abs(dy)) / 2;
    for (int y = (int) Math.floor(box.getMinY()); y < box.getMaxY(); y++) {
      for (int x = (int) Math.floor(box.getMinX()); x < box.getMaxX(); x++) {
        double across = ahead(chord, x + 0.5, y + 0.5);
        double along = dx * (x + 0.5 - chord.p0.x) + dy * (y + 0.5 - chord.p0.y);
        if (across > -half
            && across < OPEN * length + half
            && along > -half
            && along < dx * dx + dy * dy + half
            && !cells.isFree(x, y)) {
          return false;
        }
      }
    }
    return true;
  }
}
