package corral.run.mail;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import corral.rounds.Messages;
import corral.rounds.ProgramSpec;
import corral.rounds.Rewiring;
import corral.rounds.Traffic;
import corral.rounds.Wiring;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the shards and the monitor of a run tell each other.
 *
 * <p>Mail may come twice, out of order, or early: after a restore, the feedback topic still holds
 * what was written since the checkpoint. That is safe because every message is a pure function of
 * the scenario and of earlier messages. The one decision that depends on timing is the {@link
 * Stride}.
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
   * Monitor to shard: begin a phase.
   *
   * @param method with {@code variant} and {@code constants}, the {@link ProgramSpec}
   * @param briefings the members' briefings, one after another
   * @param briefingStart where each begins, and where the last ends
   */
  @JsonTypeName("Start")
  record Start(
      @JsonProperty("phase") Phase phase,
      @JsonProperty("method") String method,
      @JsonProperty("variant") @Nullable String variant,
      @JsonProperty("constants") double[] constants,
      @JsonProperty("shards") int shards,
      @JsonProperty("wiring") Wiring wiring,
      @JsonProperty("briefings") double[] briefings,
      @JsonProperty("briefingStart") int[] briefingStart,
      @JsonProperty("reporting") ReportSchedule reporting)
      implements Phased {
    public ProgramSpec program() {
      return new ProgramSpec(method, variant, constants);
    }

    public double[] briefing(int member) {
      return Arrays.copyOfRange(briefings, briefingStart[member], briefingStart[member + 1]);
    }

    /** The start of a shard that has been rewired. */
    public Start rewired(ProgramSpec program, Wiring patched) {
      return new Start(
          phase,
          program.method(),
          program.variant(),
          program.constants(),
          shards,
          patched,
          new double[0],
          new int[0],
          reporting);
    }

    /** What is left to keep once every member has been briefed. */
    public Start briefed() {
      return rewired(program(), wiring);
    }
  }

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
   * @param injections applied in the first of those rounds
   * @param rewirings applied in order, before that round
   */
  @JsonTypeName("Proceed")
  record Proceed(
      @JsonProperty("phase") Phase phase,
      @JsonProperty("after") long after,
      @JsonProperty("through") long through,
      @JsonProperty("judged") long judged,
      @JsonProperty("changedAt") long changedAt,
      @JsonProperty("injections") List<Injection> injections,
      @JsonProperty("rewirings") List<Rewiring> rewirings)
      implements Phased {
    public Proceed {
      rewirings = requireNonNullElse(rewirings, List.of());
    }
  }

  /** A live leader's message to a follower. */
  record Injection(@JsonProperty("agent") int agent, @JsonProperty("mass") double[] mass) {}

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
   */
  @JsonTypeName("Summary")
  record Summary(
      @JsonProperty("phase") Phase phase,
      @JsonProperty("round") long round,
      @JsonProperty("shard") int shard,
      @JsonProperty("lowest") double[] lowest,
      @JsonProperty("highest") double[] highest,
      @JsonProperty("traffic") Traffic traffic,
      @JsonProperty("rows") Rows rows)
      implements Phased {}

  /** Some followers' reports, one after another. */
  record Rows(@JsonProperty("agents") int[] agents, @JsonProperty("values") double[] values) {
    static final Rows NONE = new Rows(new int[0], new double[0]);
  }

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
      implements Mail {}

  /**
   * Monitor to itself, always through the feedback topic: a live run's next rounds, and the changes
   * that open them. The first stride in the topic for a round is the one that counts, so a restored
   * monitor repeats the decision that it made before.
   *
   * @param updates how many updates the changes account for
   * @param changed the leaders that join or move, as release 0.1.0 wrote them
   * @param agents those that join, move or change their edges
   */
  @JsonTypeName("Stride")
  record Stride(
      @JsonProperty("after") long after,
      @JsonProperty("updates") long updates,
      @JsonProperty("changed") List<Leader> changed,
      @JsonProperty("left") List<String> left,
      @JsonProperty("failed") List<String> failed,
      @JsonProperty("agents") List<LiveAgent> agents)
      implements Mail {
    public Stride {
      failed = requireNonNullElse(failed, List.of());
      agents = requireNonNullElse(agents, List.of());
    }

    public boolean changes() {
      return !changed.isEmpty() || !left.isEmpty() || !failed.isEmpty() || !agents.isEmpty();
    }
  }

  /** A live leader and the followers that it feeds, as release 0.1.0 stored it. */
  record Leader(
      @JsonProperty("id") String id,
      @JsonProperty("state") double[] state,
      @JsonProperty("feeds") int[] feeds) {}
}
