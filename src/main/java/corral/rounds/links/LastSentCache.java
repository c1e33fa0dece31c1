package corral.rounds.links;

import corral.plugin.Vector;
import corral.rounds.SplitMix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What each agent of a shard last said, for a program that {@link OwnProgram#merges}. Equal
 * messages share one array, so one comparison shows that a receiver has nothing to learn. It only
 * saves work, and so is never stored.
 */
final class LastSentCache {
  private double[] @Nullable [] said = {};
  private double[] scratch = {};
  private double[] latest = {};

  /** Some recent messages, by a hash of their numbers. */
  private final double[] @Nullable [] recent = new double[256][];

  /** Notes an agent's message, and returns its numbers. */
  double[] note(int sender, Vector message) {
    if (scratch.length != message.length()) {
      scratch = new double[message.length()];
    }
    if (sender >= said.length) {
      said = Arrays.copyOf(said, sender + sender / 2 + 1);
    }
    message.copyTo(scratch, 0);
    if (!Arrays.equals(scratch, latest)) {
      int slot = (int) (SplitMix.mix(Arrays.hashCode(scratch)) & (recent.length - 1));
      double[] like = Arrays.equals(scratch, recent[slot]) ? recent[slot] : said[sender];
      latest = like != null && Arrays.equals(scratch, like) ? like : scratch.clone();
      recent[slot] = latest;
    }
    if (said[sender] != latest) {
      said[sender] = latest;
    }
    return latest;
  }

  /** What an agent last said, if that is known. */
  double @Nullable [] of(int sender) {
    return sender < said.length ? said[sender] : null;
  }

  /** Whether some agents are all known to have said the same. */
  boolean areAlike(int[] agents) {
    double[] first = agents.length == 0 ? null : of(agents[0]);
    return first != null && Arrays.stream(agents).allMatch(agent -> knows(agent, first));
  }

  /** Whether a receiver is known to have said just these numbers. */
  boolean knows(int receiver, double[] numbers) {
    return receiver < said.length && said[receiver] == numbers;
  }

  /** A number has gone to a new agent. */
  void forget(int number) {
    if (number < said.length) {
      said[number] = null;
    }
  }
}
