package corral.rounds;

/** Which messages the fixed links of a shard lose. Links are numbered as in its {@link Wiring}. */
public final class Losses {
  /** The memory that a link takes here. */
  public static final int LINK_BYTES = Double.BYTES + Long.BYTES;

  private final double[] chances;
  private final long[] keys;

  Losses(Wiring wiring) {
    Wiring.Loss loss = wiring.loss();
    chances = loss == null ? new double[0] : loss.chances();
    keys = new long[chances.length];
    for (int member = 0; loss != null && member < wiring.members(); member++) {
      for (int link = wiring.start()[member]; link < wiring.start()[member + 1]; link++) {
        int sender = wiring.agents()[wiring.slots()[link]];
        keys[link] = SplitMix.key(loss.seed(), sender, wiring.agents()[member]);
      }
    }
  }

  boolean any() {
    return keys.length > 0;
  }

  /** Whether a link loses what would arrive in a round. */
  boolean loses(int link, long round) {
    return any() && SplitMix.fraction(SplitMix.draw(keys[link], round - 1)) < chances[link];
  }

  /** A bit for each of the next 64 links before an end, which is set unless it {@link #loses}. */
  public long arrivals(int first, int end, long round) {
    int count = Math.min(Long.SIZE, end - first);
    long arrivals = -1L >>> (Long.SIZE - count);
    for (int bit = 0; any() && bit != count; bit++) {
      // The sign of a difference needs no branch, which would be mispredicted at every loss.
      double draw = SplitMix.fraction(SplitMix.draw(keys[first + bit], round - 1));
      arrivals ^= Double.doubleToRawLongBits(draw - chances[first + bit]) >>> 63 << bit;
    }
    return arrivals;
  }
}
