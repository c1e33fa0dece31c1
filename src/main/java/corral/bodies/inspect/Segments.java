package corral.bodies.inspect;

import java.util.Arrays;

/** The straight ways that some bodies took in one round, in ascending number. */
final class Segments {
  int size;
  int[] numbers = new int[16];

  /** Six numbers for each: where it ended, and the move that took it there. */
  double[] ways = new double[6 * 16];

  /** The square of the longest move. */
  private double longest;

  void clear() {
    size = 0;
    longest = 0;
  }

  /** Heights are scaled as they are between bodies. */
  void add(int number, double[] way, int at, double heightScale) {
    if (size == numbers.length) {
      numbers = Arrays.copyOf(numbers, 2 * size);
      ways = Arrays.copyOf(ways, 12 * size);
    }
    System.arraycopy(way, at, ways, 6 * size, 6);
    ways[6 * size + 2] *= heightScale;
    ways[6 * size + 5] *= heightScale;
    numbers[size++] = number;
    double move = square(way[at + 3], way[at + 4], heightScale * way[at + 5]);
    if (move > longest) {
      longest = move;
    }
  }

  double longestMove() {
    return Math.sqrt(longest);
  }

  /** A coordinate of the middle of a way. */
  double middle(int index, int axis) {
    return ways[6 * index + axis] - ways[6 * index + 3 + axis] / 2;
  }

  /** The square of the least distance between two bodies that cover their ways at steady speeds. */
  double closest(int index, Segments others, int otherIndex) {
    int one = 6 * index;
    int other = 6 * otherIndex;
    double x = ways[one] - others.ways[other];
    double y = ways[one + 1] - others.ways[other + 1];
    double z = ways[one + 2] - others.ways[other + 2];
    double moveX = ways[one + 3] - others.ways[other + 3];
    double moveY = ways[one + 4] - others.ways[other + 4];
    double moveZ = ways[one + 5] - others.ways[other + 5];
    double parting = x * moveX + y * moveY + z * moveZ;
    double move = square(moveX, moveY, moveZ);
    double back = parting <= 0 ? 0 : parting >= move ? 1 : parting / move;
    return square(x - back * moveX, y - back * moveY, z - back * moveZ);
  }

  static double square(double x, double y, double z) {
    return x * x + y * y + z * z;
  }
}
