package corral.files.map;

import corral.scenario.BadInputException;
import corral.scenario.Limits;
import java.util.BitSet;

/** Which cells of a map are free. Cell (0, 0) is the lower left one, and all start blocked. */
final class Cells {
  static final long LIMIT = 50_000_000;

  private final int width;
  private final int height;
  private final BitSet free = new BitSet();

  Cells(int width, int height) {
    if (width < 1 || height < 1) {
      throw new BadInputException("the map is " + width + " by " + height + ", so it has no cells");
    }
    Limits.check((long) width * height, LIMIT, "cells in the map");
    this.width = width;
    this.height = height;
  }

  int width() {
    return width;
  }

  int height() {
    return height;
  }

  /** Frees a cell, by its place in a file, where the first row is the top one. */
  void free(int column, int row) {
    free.set((height - 1 - row) * width + column);
  }

  boolean noneFree() {
    return free.isEmpty();
  }

  boolean isFree(int x, int y) {
    return x >= 0 && x < width && y >= 0 && y < height && free.get(y * width + x);
  }

  /** These cells, but free only where they are in a free square of so many cells a side. */
  Cells withoutGapsBelow(int side) {
    if (side <= 1) {
      return this;
    }
    Cells opened = new Cells(width, height);
    opened.free.or(free);
    for (boolean spreading : new boolean[] {false, true}) {
      for (int y = 0; y < height; y++) {
        opened.spread(spreading, y * width, 1, width, side);
      }
      for (int x = 0; x < width; x++) {
        opened.spread(spreading, x, width, height, side);
      }
    }
    return opened;
  }

  /**
   * Along one line, blocked cells spread forwards, from before the line too, or free ones spread
   * backwards, over the next {@code side - 1}.
   */
  private void spread(boolean freeOnes, int first, int stride, int count, int side) {
    int left = freeOnes ? 0 : side - 1;
    for (int at = 0; at < count; at++) {
      int cell = first + stride * (freeOnes ? count - 1 - at : at);
      if (free.get(cell) == freeOnes) {
        left = side - 1;
      } else if (left > 0) {
        left--;
        free.set(cell, freeOnes);
      }
    }
  }

  /** The smallest window that holds every free cell, of which there must be one. */
  Window window() {
    int left = width;
    int right = 0;
    for (int cell = free.nextSetBit(0); cell >= 0; cell = free.nextSetBit(cell + 1)) {
      left = Math.min(left, cell % width);
      right = Math.max(right, cell % width + 1);
    }
    return new Window(left, free.nextSetBit(0) / width, right, (free.length() - 1) / width + 1);
  }

  /** A rectangle of cells, by the lines of the grid that bound it. */
  record Window(int left, int bottom, int right, int top) {
    boolean holds(int x, int y) {
      return x >= left && x < right && y >= bottom && y < top;
    }
  }
}
