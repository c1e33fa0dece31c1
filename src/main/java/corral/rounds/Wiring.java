package corral.rounds;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The fixed links of one shard: its members, and the senders in other shards that they hear.
 *
 * @param agents the agent in each message slot: the members in rising order, then outside senders
 * @param followers how many of the members are followers; they come first
 * @param start where each member's links begin in {@code slots}, and where the last one's end
 * @param slots the slot of each link's sender
 * @param weights each link's weight; empty if there are none
 * @param imports for each shard that this one hears, the slots that its bundle fills
 * @param exports for each shard that hears this one, the slots that go into its bundle
 * @param loss null if no link loses messages
 */
public record Wiring(
    @JsonProperty("agents") int[] agents,
    @JsonProperty("followers") int followers,
    @JsonProperty("firstLeader") int firstLeader,
    @JsonProperty("start") int[] start,
    @JsonProperty("slots") int[] slots,
    @JsonProperty("weights") double[] weights,
    @JsonProperty("out") Out out,
    @JsonProperty("imports") Map<Integer, int[]> imports,
    @JsonProperty("exports") Map<Integer, int[]> exports,
    @JsonProperty("loss") @Nullable Loss loss) {
  /** The seed of the draws, and each link's chance of losing a message. */
  public record Loss(@JsonProperty("seed") long seed, @JsonProperty("chances") double[] chances) {}

  /**
   * The links that leave the members. Their receivers and weights are left out for a program that
   * does not ask for them.
   *
   * @param start where each member's begin, and where the last one's end
   */
  public record Out(
      @JsonProperty("start") int[] start,
      @JsonProperty("receivers") int[] receivers,
      @JsonProperty("weights") double[] weights) {}

  /** The same links, each of which loses messages by a chance for its sender and receiver. */
  public Wiring losing(long seed, ToDoubleBiFunction<Integer, Integer> chance) {
    double[] chances = new double[slots.length];
    for (int member = 0; member < members(); member++) {
      for (int link = start[member]; link < start[member + 1]; link++) {
        chances[link] = chance.applyAsDouble(agents[slots[link]], agents[member]);
      }
    }
    return new Wiring(
        agents,
        followers,
        firstLeader,
        start,
        slots,
        weights,
        out,
        imports,
        exports,
        new Loss(seed, chances));
  }

  public int members() {
    return start.length - 1;
  }
}
