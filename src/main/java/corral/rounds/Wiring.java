package corral.rounds;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The links of one shard: its members, and the senders in other shards that they hear.
 *
 * @param agents the agent in each message slot: the followers and then the leaders among the
 *     members, each in rising order, then outside senders
 * @param followers how many of the members are followers; they come first
 * @param start where each member's links begin in {@code slots}, and where the last one's end
 * @param slots the slot of each link's sender
 * @param weights each link's weight; empty while the weights are being found
 * @param outDegrees each member's out-degree; 0 once rewired, when the agents count their own links
 * @param imports for each shard that this one hears, the slots that its bundle fills
 * @param exports for each shard that hears this one, the slots that go into its bundle
 * @param seating null until the shard is first rewired
 */
public record Wiring(
    @JsonProperty("agents") int[] agents,
    @JsonProperty("followers") int followers,
    @JsonProperty("start") int[] start,
    @JsonProperty("slots") int[] slots,
    @JsonProperty("weights") double[] weights,
    @JsonProperty("outDegrees") int[] outDegrees,
    @JsonProperty("imports") Map<Integer, int[]> imports,
    @JsonProperty("exports") Map<Integer, int[]> exports,
    @JsonProperty("seating") @Nullable Seating seating) {

  public int members() {
    return outDegrees.length;
  }
}
