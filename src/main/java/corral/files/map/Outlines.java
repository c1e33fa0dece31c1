package corral.files.map;

import corral.scenario.BadInputException;
import corral.scenario.Limits;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.operation.polygonize.Polygonizer;

/** The blocked cells of a window as valid polygons, in units of cells. */
final class Outlines {
  /** No more than this can be simplified down to the limit in good time. */
  private static final int MOST_TRACED = 20 * Limits.CORNERS;

  /** Steps east, north, west and south. */
  private static final int[] DX = {1, 0, -1, 0};

  private static final int[] DY = {0, 1, 0, -1};

  private final Cells cells;
  private final Cells.Window window;

  /** The cells whose upper side is on a ring already. */
  private final BitSet traced = new BitSet();

  private int corners;

  private Outlines(Cells cells, Cells.Window window) {
    this.cells = cells;
    this.window = window;
  }

  static List<Polygon> of(Cells cells, Cells.Window window, boolean simplify) {
    GeometryFactory factory = new GeometryFactory();
    Polygonizer faces = new Polygonizer();
    faces.setCheckRingsValid(false);
    Set<LineSegment> edges = new HashSet<>();
    List<List<Coordinate>> rings =
        new Outlines(cells, window)
            .rings().stream()
                .map(ring -> simplify ? Simplifier.simplified(ring, cells) : ring)
                .toList();
    // The fence has four more.
    long corners = 4 + rings.stream().mapToLong(ring -> Math.max(0, ring.size() - 1)).sum();
    if (corners > Limits.CORNERS) {
      throw tooMany(String.format(Locale.ROOT, "%,d", corners));
    }
    for (List<Coordinate> ring : rings) {
      for (int at = 1; at < ring.size(); at++) {
        LineSegment edge = new LineSegment(ring.get(at - 1), ring.get(at));
        edges.add(edge);
        faces.add((Geometry) edge.toGeometry(factory));
      }
    }
    List<Polygon> blocked = new ArrayList<>();
    for (Object each : faces.getPolygons()) {
      Polygon face = (Polygon) ((Polygon) each).norm();
      // A normal shell runs clockwise, as a ring does round what is blocked.
      Coordinate[] shell = face.getExteriorRing().getCoordinates();
      if (edges.contains(new LineSegment(shell[0], shell[1]))) {
        blocked.add(face);
      }
    }
    blocked.sort(Polygon::compareTo);
    return blocked;
  }

  /** Closed lists of corners, with the blocked cells on their right. They touch but never cross. */
  private List<List<Coordinate>> rings() {
    List<List<Coordinate>> rings = new ArrayList<>();
    for (int y = window.bottom(); y < window.top(); y++) {
      for (int x = window.left(); x < window.right(); x++) {
        if (blocked(x, y) && !blocked(x, y + 1) && !traced.get(y * cells.width() + x)) {
          rings.add(trace(x, y + 1));
        }
      }
    }
    return rings;
  }

  /** Walks along the grid's lines from a point, eastwards at first, until it is there again. */
  private List<Coordinate> trace(int startX, int startY) {
    List<Coordinate> ring = new ArrayList<>();
    int x = startX;
    int y = startY;
    int heading = 0;
    do {
      if (heading == 0) {
        traced.set((y - 1) * cells.width() + x);
      }
      x += DX[heading];
      y += DY[heading];
      int left = (heading + 1) % 4;
      int right = (heading + 3) % 4;
      int next =
          blockedOnRight(x, y, left) ? left : blockedOnRight(x, y, heading) ? heading : right;
      if (next != heading) {
        ring.add(new Coordinate(x, y));
        count();
      }
      heading = next;
    } while (x != startX || y != startY || heading != 0);
    ring.add(ring.get(0));
    return ring;
  }

  private void count() {
    if (++corners > MOST_TRACED) {
      throw tooMany(String.format(Locale.ROOT, "over %,d", MOST_TRACED));
    }
  }

  private static BadInputException tooMany(String count) {
    return new BadInputException(
        String.format(
            Locale.ROOT,
            "the map's outlines have %s corners, and the limit is %,d; crop it, or clean it of specks",
            count,
            Limits.CORNERS));
  }

  /** Whether the cell on the right of the step from a point is blocked. */
  private boolean blockedOnRight(int x, int y, int heading) {
    return blocked(heading < 2 ? x : x - 1, heading == 0 || heading == 3 ? y - 1 : y);
  }

  private boolean blocked(int x, int y) {
    return window.holds(x, y) && !cells.isFree(x, y);
  }
}
