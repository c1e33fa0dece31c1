package corral.run.intake;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.run.input.Input;
import corral.run.input.Origin;
import java.io.Serializable;
import java.util.Map;

/**
 * A run that has no result yet, and where its input records are.
 *
 * @param topic with {@code partition} and {@code offset}, the record that stands for the run
 * @param agentsFrom the offset of its first agent record in each partition that has one
 * @param live it has started as a live run, so its input alone does not determine its output
 */
public record OpenRun(
    @JsonProperty("id") String id,
    @JsonProperty("token") String token,
    @JsonProperty("topic") String topic,
    @JsonProperty("partition") int partition,
    @JsonProperty("offset") long offset,
    @JsonProperty("agentsFrom") Map<Integer, Long> agentsFrom,
    @JsonProperty("live") boolean live)
    implements Serializable {
  static OpenRun of(
      String id, String token, Origin origin, Map<Integer, Long> agentsFrom, boolean live) {
    return new OpenRun(
        id, token, origin.topic(), origin.partition(), origin.offset(), agentsFrom, live);
  }

  /** Whether a record of this run's id is needed to run it again. */
  public boolean needs(Input input) {
    Origin origin = input.origin();
    boolean samePartition = origin.topic().equals(topic) && origin.partition() == partition;
    if (input instanceof Input.Member member) {
      return member.token().equals(token)
          && origin.offset() >= agentsFrom.getOrDefault(origin.partition(), Long.MAX_VALUE);
    }
    return samePartition
        && (input instanceof Input.Cancel ? origin.offset() > offset : origin.offset() == offset);
  }

  /** The input that ends this run as rejected. */
  public Input abandoned(String reason) {
    Origin origin = new Origin(topic, partition, offset, 0, new byte[0], true);
    return new Input.Unusable(origin, id, token, reason, true);
  }
}
