package corral.bodies.world;

import org.jspecify.annotations.Nullable;

/** Says whether a body could go straight from one place to another. Not for several threads. */
public final class Sight {
  /** Directions fall into so many sectors: 16 round the compass, each level, rising or falling. */
  static final int SECTORS = 48;

  /** Blockers are remembered for so many directions round the compass. */
  private static final int BEARINGS = 256;

  private final WallGrid grid;
  private final double clearance;
  private final double[] along = new double[3];
  private final double[] gap = new double[3];

  /** The wall that last blocked each direction, which is the likeliest to do so again. */
  private final @Nullable Wall[] blockers = new Wall[BEARINGS + 1];

  private @Nullable Wall last;

  public Sight(FreeSpace space) {
    this(space.grid, space.size.clearance());
  }

  Sight(WallGrid grid, double clearance) {
    this.grid = grid;
    this.clearance = clearance;
  }

  /** The same for something that has no size. */
  public static Sight ofPoint(FreeSpace space) {
    return new Sight(space.grid, 1e-6 * space.size.clearance());
  }

  /** Whether the line keeps the clearance from every wall, or as much as its ends do. */
  public boolean isClear(double[] from, double[] to) {
    for (int axis = 0; axis < 3; axis++) {
      along[axis] = to[axis] - from[axis];
    }
    double length = Math.sqrt(along[0] * along[0] + along[1] * along[1]);
    int bearing = bearing();
    if (blocks(blockers[bearing], from, length)) {
      return false;
    }
    Wall blocker =
        blocks(last, from, length) ? last : grid.blocker(from, along, length, clearance, gap);
    if (blocker != null) {
      blockers[bearing] = blocker;
      last = blocker;
    }
    return blocker == null;
  }

  private boolean blocks(@Nullable Wall wall, double[] from, double length) {
    return wall != null && wall.blocks(from, along, length, clearance, gap);
  }

  /** That of the line, by the way round a diamond, which needs no angle. */
  private int bearing() {
    double share = along[0] / (Math.abs(along[0]) + Math.abs(along[1]));
    return (int) ((along[1] < 0 ? 3 + share : 1 - share) * (BEARINGS / 4.0));
  }

  static int sector(double[] from, double[] to) {
    double x = Math.abs(to[0] - from[0]);
    double y = Math.abs(to[1] - from[1]);
    int steepness = (y > 0.414 * x ? 1 : 0) + (y > x ? 1 : 0) + (y > 2.414 * x ? 1 : 0);
    int rise = to[2] > from[2] ? 32 : to[2] < from[2] ? 16 : 0;
    return steepness + (to[0] < from[0] ? 4 : 0) + (to[1] < from[1] ? 8 : 0) + rise;
  }
}
