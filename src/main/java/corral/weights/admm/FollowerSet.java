package corral.weights.admm;

import corral.plugin.Layout;
import corral.plugin.Vector;

/** Some followers, as bits of numbers in a state or message. Adding disjoint sets joins them. */
final class FollowerSet {
  /** A double holds so many exactly. */
  private static final int BITS = 50;

  private final Vector words;

  /** Declares a set as the next fields of a layout. */
  FollowerSet(Layout layout, int followers) {
    words = layout.vector((followers + BITS - 1) / BITS);
  }

  /** Adds a follower that is not in the set. */
  void add(int follower) {
    words.add(follower / BITS, (double) (1L << (follower % BITS)));
  }

  boolean contains(int follower) {
    return (((long) words.get(follower / BITS) >> (follower % BITS)) & 1) != 0;
  }
}
