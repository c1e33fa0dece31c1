package corral.bodies;

/**
 * Finds the point of a cell that is nearest a place. It takes the walls one by one: if the best
 * point so far is beyond the next wall, the best point for them all lies on that wall.
 */
final class CellProjection {
  private static final double PARALLEL = 1e-12;

  private final Cell cell;
  private final Vector3 wanted = new Vector3();
  private final Vector3 edge = new Vector3();

  private double inset;

  /** Whether the point must stay at the height that is wanted. */
  private boolean level;

  CellProjection(Cell cell) {
    this.cell = cell;
  }

  /** Moves a place into the cell, and the inset away from its walls if there is room for that. */
  void project(Vector3 place, double wantedInset) {
    wanted.set(place);
    wanted.z = Math.max(cell.lowest, Math.min(cell.highest, wanted.z));
    level = cell.lowest == cell.highest;
    settle(place, wantedInset);
    if (place.z < cell.lowest || place.z > cell.highest) {
      // The nearest point is on the floor or the ceiling, so it is looked for in that plane.
      wanted.z = Math.max(cell.lowest, Math.min(cell.highest, place.z));
      level = true;
      settle(place, wantedInset);
    }
  }

  private void settle(Vector3 place, double wantedInset) {
    inset = wantedInset;
    if (!intoCell(place.set(wanted))) {
      inset = cell.slack;
      if (!intoCell(place.set(wanted))) {
        place.clear();
      }
    }
  }

  private boolean intoCell(Vector3 place) {
    for (int wall = 0; wall < cell.walls; wall++) {
      if (excess(place, wall) > 0 && !ontoWall(place, wall)) {
        return false;
      }
    }
    return true;
  }

  private boolean ontoWall(Vector3 place, int wall) {
    if (level) {
      return ontoLevelWall(place, wall);
    }
    place.set(wanted).add(-excess(wanted, wall), cell.normals[wall]);
    for (int earlier = 0; earlier < wall; earlier++) {
      if (excess(place, earlier) > 0 && !ontoEdge(place, wall, earlier)) {
        return false;
      }
    }
    return true;
  }

  private boolean ontoLevelWall(Vector3 place, int wall) {
    Vector3 normal = cell.normals[wall];
    double square = edge.set(normal.x, normal.y, 0).dot(edge);
    if (square < PARALLEL) {
      return false;
    }
    place.set(wanted).add(-excess(wanted, wall) / square, edge);
    edge.set(-normal.y, normal.x, 0);
    return slide(place, wall);
  }

  private boolean ontoEdge(Vector3 place, int wall, int second) {
    Vector3 normal = cell.normals[wall];
    edge.set(cell.normals[second]).add(-normal.dot(cell.normals[second]), normal);
    double square = edge.dot(edge);
    if (square < PARALLEL) {
      // Two edges of an obstacle give the same wall at the corner that they share.
      return excess(place, second) <= cell.slack;
    }
    place.set(wanted).add(-excess(wanted, wall), normal);
    place.add(-excess(place, second) / square, edge);
    edge.cross(normal);
    return slide(place, second);
  }

  /** Moves a place along the edge as little as puts it behind the walls before one. */
  private boolean slide(Vector3 place, int second) {
    double least = Double.NEGATIVE_INFINITY;
    double most = Double.POSITIVE_INFINITY;
    for (int earlier = 0; earlier < second; earlier++) {
      double slope = edge.dot(cell.normals[earlier]);
      double excess = excess(place, earlier);
      if (slope > PARALLEL) {
        most = Math.min(most, -excess / slope);
      } else if (slope < -PARALLEL) {
        least = Math.max(least, -excess / slope);
      } else if (excess > cell.slack) {
        return false;
      }
    }
    place.add(Math.max(least, Math.min(most, 0)), edge);
    return least <= most;
  }

  private double excess(Vector3 place, int wall) {
    return place.dot(cell.normals[wall]) - cell.limits[wall] + inset;
  }
}
