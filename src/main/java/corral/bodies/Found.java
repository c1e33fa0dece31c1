package corral.bodies;

/** What a thread's last search of a {@link SpatialGrid} found. */
final class Found {
  /** The bodies' numbers, at the start of an array that the next search overwrites. */
  int[] numbers = {};

  int[] withRoomFor(int count) {
    if (numbers.length < count) {
      numbers = new int[count];
    }
    return numbers;
  }
}
