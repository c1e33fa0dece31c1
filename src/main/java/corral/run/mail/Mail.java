package corral.run.mail;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import corral.rounds.Messages;
import corral.rounds.Rows;
import corral.rounds.Stepper;
import corral.rounds.Traffic;
import corral.rounds.links.ShardUpdate;
import corral.scenario.FormationSettings;
import corral.scenario.Ids;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the shards and the monitor of a run tell each other.
 *
 * <p>Mail may come twice, out of order, or early: after a restore, the feedback topic still holds
 * what was written since the checkpoint. That is safe because every message is a pure function of
 * the scenario and of earlier messages. The one decision that depends on timing is the {@link
 * UpdateBatch}.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
public sealed interface Mail {
  /** The two bulk iterations of a run, in order. */
  enum Phase {
    @JsonProperty("WEIGHTS")
    WEIGHTS,
    @JsonProperty("PROTOCOL")
    PROTOCOL
  }

  /** Mail that belongs to one phase. */
  sealed interface Phased extends Mail {
    Phase phase();
  }

  /**
   * Monitor to shard: begin a phase, from a position.
   *
   * @param reservedBytes the part of the run's estimate that is for this shard's link layer
   */
  @JsonTypeName("Start")
  record Start(
      @JsonProperty("phase") Phase phase,
      @JsonProperty("shards") int shards,
      @JsonProperty("reporting") ReportSchedule reporting,
      @JsonProperty("position") Stepper.Position position,
      @JsonProperty("reservedBytes") long reservedBytes)
      implements Phased {}

  /** Shard to shard: one round's messages. */
  @JsonTypeName("Bundle")
  record Bundle(
      @JsonProperty("phase") Phase phase,
      @JsonProperty("round") long round,
      @JsonProperty("shard") int shard,
      @JsonProperty("messages") Messages messages)
      implements Phased {}

  /**
   * Monitor to shard: the rounds after {@code after}, up to {@code through}, may run.
   *
   * @param judged the monitor will not ask for this round or an earlier one
   * @param changedAt the last round before a live run last changed, or 0
   * @param orders what changes in the first of those rounds, in a live run
   */
  @JsonTypeName("Proceed")
  record Proceed(
      @JsonProperty("phase") Phase phase,
      @JsonProperty("after") long after,
      @JsonProperty("through") long through,
      @JsonProperty("judged") long judged,
      @JsonProperty("changedAt") long changedAt,
      @JsonProperty("orders") @Nullable ShardUpdate orders)
      implements Phased {}

  /** Monitor to shard: send every follower's report of a protocol round. */
  @JsonTypeName("Collect")
  record Collect(@JsonProperty("round") long round) implements Phased {
    @Override
    public Phase phase() {
      return Phase.PROTOCOL;
    }
  }

  /** Monitor to shard: the run is over; clear all state. */
  @JsonTypeName("Close")
  record Close() implements Mail {}

  /**
   * Shard to monitor: one reported round.
   *
   * @param lowest the least of each number in the followers' reports
   * @param rows the reports that {@link ReportSchedule} asks for
   * @param gathered what every agent adds to the figures, if there are any
   * @param bodies every agent's body, in a run that has them
   */
  @JsonTypeName("Summary")
  record Summary(
      @JsonProperty("phase") Phase phase,
      @JsonProperty("round") long round,
      @JsonProperty("shard") int shard,
      @JsonProperty("lowest") double[] lowest,
      @JsonProperty("highest") double[] highest,
      @JsonProperty("traffic") Traffic traffic,
      @JsonProperty("rows") Rows rows,
      @JsonProperty("gathered") Rows gathered,
      @JsonProperty("bodies") Rows bodies)
      implements Phased {}

  /** Shard to monitor: the answer to {@link Collect}. */
  @JsonTypeName("Collected")
  record Collected(
      @JsonProperty("round") long round,
      @JsonProperty("shard") int shard,
      @JsonProperty("rows") Rows rows)
      implements Mail {}

  /** Idle shard to monitor. If the run is gone, the answer is {@link Close}. */
  @JsonTypeName("Ping")
  record Ping() implements Mail {}

  /** Shard to monitor: an agent program threw, in this agent's step if that is known. */
  @JsonTypeName("Failed")
  record Failed(
      @JsonProperty("reason") String reason, @JsonProperty("agent") @Nullable Integer agent)
      implements Mail {

    /** The reason, after the agent's id if that is among some. */
    public String describe(List<String> ids) {
      return agent != null && agent >= 0 && agent < ids.size()
          ? "agent " + Ids.quote(ids.get(agent)) + ": " + reason
          : reason;
    }
  }

  /**
   * Monitor to itself, always through the feedback topic: a live run's next rounds, and the changes
   * that open them. The first update batch in the topic for a round is the one that counts, so a
   * restored monitor repeats the decision that it made before.
   *
   * @param agents those that join, move or change their edges
   * @param controlTick null unless followers have bodies
   */
  @JsonTypeName("Stride")
  record UpdateBatch(
      @JsonProperty("after") long after,
      @JsonProperty("left") List<String> left,
      @JsonProperty("failed") List<String> failed,
      @JsonProperty("agents") List<LiveAgent> agents,
      @JsonProperty("formation") @Nullable FormationSettings formation,
      @JsonProperty("beat") @Nullable ControlTick controlTick)
      implements Mail {
    public UpdateBatch with(ControlTick other) {
      return new UpdateBatch(after, left, failed, agents, formation, other);
    }

    public boolean changes() {
      return !left.isEmpty() || !failed.isEmpty() || !agents.isEmpty() || formation != null;
    }

    /** Those that have left or failed. */
    public List<String> gone() {
      return Stream.concat(left.stream(), failed.stream()).toList();
    }
  }
}
