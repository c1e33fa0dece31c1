package corral.bodies.world;

/**
 * A convex, upright piece of an obstacle or of an enclosure. Seen from above it is a disc, an edge
 * or a triangle. Places have three coordinates.
 */
public final class Wall {
  private static final int BISECTIONS = 52;

  /** One, two or three corners, of two coordinates each. A triangle's run anticlockwise. */
  private final double[] corners;

  private final double radius;
  private final double bottom;
  private final double top;

  /** What it is part of, as a scenario has it. */
  final String name;

  final double west;
  final double east;
  final double south;
  final double north;

  Wall(String name, double[] corners, double radius, double bottom, double top) {
    this.name = name;
    this.corners = corners;
    this.radius = radius;
    this.bottom = bottom;
    this.top = top;
    west = extreme(1, 0) - radius;
    east = radius - extreme(-1, 0);
    south = extreme(0, 1) - radius;
    north = radius - extreme(0, -1);
  }

  private double extreme(double x, double y) {
    double least = Double.POSITIVE_INFINITY;
    for (int at = 0; at < corners.length; at += 2) {
      least = Math.min(least, x * corners[at] + y * corners[at + 1]);
    }
    return least;
  }

  /** Whether its bounding box is within a distance of a place. */
  public boolean mayBeWithin(double[] place, double distance) {
    return place[0] > west - distance
        && place[0] < east + distance
        && place[1] > south - distance
        && place[1] < north + distance
        && place[2] > bottom - distance
        && place[2] < top + distance;
  }

  /**
   * Finds the empty slab between a segment and the wall, across their closest points.
   *
   * @param normal gets the unit vector across the slab, towards the wall
   * @return how far the wall's side of the slab is from the segment's start, along the normal
   */
  public double slab(double[] from, double[] along, double[] normal) {
    double length = Math.sqrt(closest(from, along, normal));
    for (int axis = 0; axis < 3; axis++) {
      normal[axis] = length > 0 ? normal[axis] / length : axis == 0 ? 1 : 0;
    }
    // Measured from the corners, the slab is empty even if rounding has tilted the normal.
    double least = Double.POSITIVE_INFINITY;
    for (int at = 0; at < corners.length; at += 2) {
      double side = normal[0] * (corners[at] - from[0]) + normal[1] * (corners[at + 1] - from[1]);
      least = side < least ? side : least;
    }
    double height = normal[2] == 0 ? 0 : normal[2] * ((normal[2] > 0 ? bottom : top) - from[2]);
    return least + height - radius * Math.sqrt(normal[0] * normal[0] + normal[1] * normal[1]);
  }

  /** Whether a segment comes within the clearance of the wall, and nearer than its own ends are. */
  boolean blocks(double[] from, double[] along, double length, double clearance, double[] gap) {
    if (isBeyond(from[0], from[0] + along[0], west - clearance, east + clearance)
        || isBeyond(from[1], from[1] + along[1], south - clearance, north + clearance)) {
      return false;
    }
    int sides = 0;
    double berth = (clearance + radius) * length;
    for (int at = 0; at < corners.length; at += 2) {
      double side = along[0] * (corners[at + 1] - from[1]) - along[1] * (corners[at] - from[0]);
      sides |= side > berth ? 1 : side < -berth ? 2 : 3;
    }
    double end = from[2] + along[2];
    if (sides != 3
        || Math.min(from[2], end) > top + clearance
        || Math.max(from[2], end) < bottom - clearance) {
      return false;
    }
    if (isBeside(from, along) && crosses(from, along)) {
      return true;
    }
    double square = closest(from, along, gap);
    double allowed = (1 - 1e-6) * clearance * clearance;
    return square < allowed
        && (square < 1e-12 * allowed
            || square
                < (1 - 1e-6)
                    * Math.min(towards(from, along, 0, gap), towards(from, along, 1, gap)));
  }

  private static boolean isBeyond(double one, double other, double low, double high) {
    return (one < low && other < low) || (one > high && other > high);
  }

  /** Whether a segment is nowhere above or below the wall. */
  private boolean isBeside(double[] from, double[] along) {
    double end = from[2] + along[2];
    return from[2] >= bottom && from[2] <= top && end >= bottom && end <= top;
  }

  private boolean crosses(double[] from, double[] along) {
    for (int at = 0; at < (corners.length == 6 ? 6 : corners.length - 2); at += 2) {
      int next = (at + 2) % corners.length;
      double edgeX = corners[next] - corners[at];
      double edgeY = corners[next + 1] - corners[at + 1];
      double x = corners[at] - from[0];
      double y = corners[at + 1] - from[1];
      double across = along[0] * edgeY - along[1] * edgeX;
      double onSegment = (x * edgeY - y * edgeX) * across;
      double onEdge = (x * along[1] - y * along[0]) * across;
      if (onSegment > 0 && onEdge > 0 && Math.max(onSegment, onEdge) < across * across) {
        return true;
      }
    }
    return false;
  }

  /** The shortest vector to the wall from a segment that does not cross it, and its square. */
  private double closest(double[] from, double[] along, double[] gap) {
    return towards(
        from,
        along,
        isBeside(from, along) ? closestBeside(from, along, gap) : closestAloft(from, along, gap),
        gap);
  }

  /** In the plane, the closest point is an end of the segment or the foot of a corner on it. */
  private double closestBeside(double[] from, double[] along, double[] gap) {
    double square = along[0] * along[0] + along[1] * along[1];
    if (square == 0) {
      return 0;
    }
    double start = towards(from, along, 0, gap);
    if (gap[0] * along[0] + gap[1] * along[1] <= 0) {
      return 0;
    }
    double least = towards(from, along, 1, gap);
    if (gap[0] * along[0] + gap[1] * along[1] >= 0) {
      return least <= start ? 1 : 0;
    }
    double best = 0;
    least = Double.POSITIVE_INFINITY;
    for (int at = 0; at < corners.length; at += 2) {
      double foot = (corners[at] - from[0]) * along[0] + (corners[at + 1] - from[1]) * along[1];
      double share = Math.max(0, Math.min(1, foot / square));
      double distance = towards(from, along, share, gap);
      if (distance < least) {
        least = distance;
        best = share;
      }
    }
    return best;
  }

  /** The distance to a convex shape falls and then rises along a line, so bisection finds it. */
  private double closestAloft(double[] from, double[] along, double[] gap) {
    double share = 0;
    double stride = 0.5;
    for (int bisection = 0; bisection < BISECTIONS; bisection++, stride /= 2) {
      boolean inside = towards(from, along, share + stride, gap) == 0;
      if (inside) {
        return share + stride;
      }
      share += gap[0] * along[0] + gap[1] * along[1] + gap[2] * along[2] > 0 ? stride : 0;
    }
    return share;
  }

  /** The shortest vector to the wall from the point at a share of a segment, and its square. */
  double towards(double[] from, double[] along, double share, double[] gap) {
    double least = Double.POSITIVE_INFINITY;
    boolean inside = corners.length == 6;
    for (int at = 0; at < (corners.length == 6 ? 6 : 2); at += 2) {
      int next = at + 2 == corners.length ? 0 : at + 2;
      double edgeX = corners[next] - corners[at];
      double edgeY = corners[next + 1] - corners[at + 1];
      double x = corners[at] - from[0] - share * along[0];
      double y = corners[at + 1] - from[1] - share * along[1];
      inside &= x * edgeY - y * edgeX >= 0;
      double foot = -(x * edgeX + y * edgeY);
      double whole = edgeX * edgeX + edgeY * edgeY;
      double part = foot <= 0 ? 0 : foot >= whole ? 1 : foot / whole;
      x += part * edgeX;
      y += part * edgeY;
      if (x * x + y * y < least) {
        least = x * x + y * y;
        gap[0] = x;
        gap[1] = y;
      }
    }
    if (inside || radius > 0) {
      double outside = inside ? 0 : Math.max(0, 1 - radius / Math.sqrt(least));
      gap[0] *= outside;
      gap[1] *= outside;
    }
    double z = from[2] + share * along[2];
    gap[2] = z < bottom ? bottom - z : z > top ? top - z : 0;
    return gap[0] * gap[0] + gap[1] * gap[1] + gap[2] * gap[2];
  }

  /** The same wall with no ends above or below. */
  Wall endless() {
    return new Wall(name, corners, radius, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }
}
