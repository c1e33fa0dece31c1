package corral.bodies.world;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Files walls in square cells, so that those near a place or a line are found at once. */
final class WallGrid {
  private static final Wall[] NONE = {};
  private static final int CELLS_FOR_A_WALL = 32;
  private static final int MOST_ACROSS = 1_024;

  private final double[] origin;
  private final int[] counts = new int[2];
  private final double side;
  private final Wall[][] cells;

  /** A cell lists every wall that is within the horizon of it, or of half a side round it. */
  WallGrid(List<Wall> walls, double horizon) {
    double west = walls.stream().mapToDouble(wall -> wall.west).min().orElseThrow();
    double south = walls.stream().mapToDouble(wall -> wall.south).min().orElseThrow();
    double width = walls.stream().mapToDouble(wall -> wall.east).max().orElseThrow() - west;
    double depth = walls.stream().mapToDouble(wall -> wall.north).max().orElseThrow() - south;
    side =
        Math.max(
            Math.max(horizon, Math.max(width, depth) / MOST_ACROSS),
            Math.sqrt(width * depth / CELLS_FOR_A_WALL / walls.size()));
    double reach = horizon + 1.21 * side;
    origin = new double[] {west - reach, south - reach};
    counts[0] = (int) ((width + 2 * reach) / side) + 1;
    counts[1] = (int) ((depth + 2 * reach) / side) + 1;
    List<List<Wall>> lists =
        Stream.<List<Wall>>generate(ArrayList::new).limit((long) counts[0] * counts[1]).toList();
    double[] gap = new double[3];
    double[] still = new double[3];
    for (Wall wall : walls) {
      Wall endless = wall.endless();
      for (int row = index(wall.south - reach, 1); row <= index(wall.north + reach, 1); row++) {
        for (int column = index(wall.west - reach, 0);
            column <= index(wall.east + reach, 0);
            column++) {
          double[] centre = {origin[0] + (column + 0.5) * side, origin[1] + (row + 0.5) * side, 0};
          if (endless.towards(centre, still, 0, gap) <= reach * reach) {
            lists.get(row * counts[0] + column).add(wall);
          }
        }
      }
    }
    cells = lists.stream().map(list -> list.toArray(NONE)).toArray(Wall[][]::new);
  }

  private int index(double coordinate, int axis) {
    return Math.max(0, Math.min(counts[axis] - 1, (int) ((coordinate - origin[axis]) / side)));
  }

  /** Some walls, among which are all within the horizon of a place. */
  Wall[] near(double x, double y) {
    return cells[index(y, 1) * counts[0] + index(x, 0)];
  }

  /** A wall that {@link Wall#blocks} a segment, if there is one. */
  @Nullable Wall blocker(
      double[] from, double[] along, double length, double clearance, double[] gap) {
    double enters = 0;
    double leaves = 1;
    for (int axis = 0; axis < 2; axis++) {
      if (along[axis] != 0) {
        double low = (origin[axis] - from[axis]) / along[axis];
        double high = low + counts[axis] * side / along[axis];
        enters = Math.max(enters, Math.min(low, high));
        leaves = Math.min(leaves, Math.max(low, high));
      }
    }
    int strides =
        (int) Math.min(2 * MOST_ACROSS, Math.floor((leaves - enters) * length / side)) + 1;
    Wall[] before = NONE;
    for (int stride = 0; stride < strides; stride++) {
      double share = enters + (leaves - enters) * (stride + 0.5) / strides;
      Wall[] cell = near(from[0] + share * along[0], from[1] + share * along[1]);
      for (int at = 0; cell != before && at < cell.length; at++) {
        if (cell[at].blocks(from, along, length, clearance, gap)) {
          return cell[at];
        }
      }
      before = cell;
    }
    return null;
  }
}
