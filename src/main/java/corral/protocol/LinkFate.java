package corral.protocol;

import corral.scenario.Digraph;
import corral.scenario.LinkSettings;
import corral.scenario.Network;
import java.util.Arrays;

/**
 * What becomes of each message on unreliable links. It is a hash of the seed, the link and the
 * round, so it does not depend on the engine, the shards or a restart.
 */
record LinkFate(int maxDelay, long seed) {
  static final int LOST = Integer.MAX_VALUE;

  /** The key of a link's draws. */
  long link(int sender, int receiver) {
    return mix(mix(seed) + ((long) sender << 32 | receiver));
  }

  /** How many rounds late a link's message of a round is, or {@link #LOST}. */
  int delay(long link, long round, double loss) {
    long draw = mix(link + round * 0x9E3779B97F4A7C15L);
    return (draw >>> 11) * 0x1p-53 < loss ? LOST : Math.floorMod(mix(draw), maxDelay + 1);
  }

  /** Each of the links into an agent's chance of loss. */
  static double[] losses(Network network, Digraph used, int agent, LinkSettings links) {
    return Arrays.stream(used.senders(agent))
        .mapToDouble(sender -> network.loss(network.graph().edge(sender, agent), links))
        .toArray();
  }

  /**
   * The SplitMix64 finaliser (Steele, Lea and Flood), fixed here so that a seed means the same on
   * every JDK.
   */
  private static long mix(long value) {
    long mixed = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
    return mixed ^ (mixed >>> 31);
  }
}
