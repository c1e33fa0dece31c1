package corral.kafka;

import java.util.Set;
import org.apache.kafka.common.TopicPartition;

/** What the job's consumer group has committed. */
public final class Groups {
  private Groups() {}

  /** Whether a job without a checkpoint would find no input left to read. */
  public static boolean inputCommitted(Connection connection) {
    return Offsets.ask(
        connection,
        ask -> {
          Set<TopicPartition> inputs = ask.partitions(Topic.SCENARIOS, Topic.AGENTS);
          return ask.committed(inputs).equals(ask.ends(inputs));
        });
  }
}
