package corral.rounds;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;

/**
 * A change to one shard of a live run, between two rounds. It names only the agents that it
 * touches.
 *
 * @param program the program from now on. If it is another than before, every member has a row
 * @param rows the members that join, or whose links or briefings change
 * @param removed the members that are gone
 * @param relinks whether any link or member changes, and not only briefings
 */
public record Rewiring(
    @JsonProperty("program") ProgramSpec program,
    @JsonProperty("rows") List<Row> rows,
    @JsonProperty("removed") List<Integer> removed,
    @JsonProperty("relinks") boolean relinks) {
  /**
   * One agent's links from now on, each of weight 1.
   *
   * @param senders its in-neighbours, in rising order
   * @param senderShards the shard of each
   * @param audiences the shards of its out-neighbours, in rising order
   */
  public record Row(
      @JsonProperty("agent") int agent,
      @JsonProperty("leader") boolean leader,
      @JsonProperty("senders") int[] senders,
      @JsonProperty("senderShards") int[] senderShards,
      @JsonProperty("audiences") int[] audiences,
      @JsonProperty("briefing") double[] briefing) {}
}
