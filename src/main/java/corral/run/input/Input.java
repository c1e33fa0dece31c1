package corral.run.input;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import corral.scenario.Agent;
import corral.scenario.IdTable;
import corral.scenario.Scenario;
import corral.scenario.Schedule;
import corral.scenario.Settings;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A decoded input record. A {@code token} is the producer's name for a run, or empty. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
public sealed interface Input {
  Origin origin();

  /** The scenario's id; empty only for an {@link Unusable} record. */
  String id();

  /** A scenario in one record. */
  @JsonTypeName("Whole")
  record Whole(
      @JsonProperty("origin") Origin origin,
      @JsonProperty("token") String token,
      @JsonProperty("scenario") Scenario scenario)
      implements Input {
    @Override
    public String id() {
      return scenario.id();
    }
  }

  /** The settings of a scenario whose agents come one by one. */
  @JsonTypeName("Header")
  record Header(
      @JsonProperty("origin") Origin origin,
      @JsonProperty("id") String id,
      @JsonProperty("token") String token,
      @JsonProperty("agentCount") int agentCount,
      @JsonProperty("settings") Settings settings)
      implements Input {}

  /** One of those agents, or an update to a live run, such as a robot's position. */
  @JsonTypeName("Member")
  record Member(
      @JsonProperty("origin") Origin origin,
      @JsonProperty("id") String id,
      @JsonProperty("token") String token,
      @JsonProperty("node") Node node)
      implements Input {}

  /** Stops every body of an id's live runs, or with {@code held} false lets them go on. */
  @JsonTypeName("Hold")
  record Hold(
      @JsonProperty("origin") Origin origin,
      @JsonProperty("id") String id,
      @JsonProperty("token") String token,
      @JsonProperty("held") boolean held)
      implements Input {}

  /** A robot has been taken off the floor. */
  @JsonTypeName("Remove")
  record Remove(
      @JsonProperty("origin") Origin origin,
      @JsonProperty("id") String id,
      @JsonProperty("token") String token,
      @JsonProperty("robot") String robot)
      implements Input {}

  /** A tombstone. */
  @JsonTypeName("Cancel")
  record Cancel(@JsonProperty("origin") Origin origin, @JsonProperty("id") String id)
      implements Input {}

  /**
   * A record that could not be decoded.
   *
   * @param wasScenario it was meant to start a run, which gets a result if its id is known
   */
  @JsonTypeName("Unusable")
  record Unusable(
      @JsonProperty("origin") Origin origin,
      @JsonProperty("id") String id,
      @JsonProperty("token") String token,
      @JsonProperty("reason") String reason,
      @JsonProperty("wasScenario") boolean wasScenario)
      implements Input {}

  /**
   * An agent and its edges.
   *
   * @param weights by entry of {@code sendsTo}, NaN where there is none; or empty
   * @param losses likewise
   * @param leave it is leaving a live scenario
   * @param up the schedules of those in {@code sendsTo} that have one, by their place in it
   * @param hears agents that send to it
   * @param fail it has failed in a live scenario
   * @param time when a robot measured its state, in seconds by its own clock; null if it did not
   *     say
   * @param instruction if it has one, it says nothing else
   */
  record Node(
      @JsonProperty("agent") Agent agent,
      @JsonProperty("sendsTo") List<String> sendsTo,
      @JsonProperty("weights") double[] weights,
      @JsonProperty("losses") double[] losses,
      @JsonProperty("leave") boolean leave,
      @JsonProperty("up") @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<Integer, Schedule> up,
      @JsonProperty("hears") @JsonInclude(JsonInclude.Include.NON_EMPTY) List<String> hears,
      @JsonProperty("fail") @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean fail,
      @JsonProperty("time") @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double time,
      @JsonProperty("instruction") @JsonInclude(JsonInclude.Include.NON_NULL)
          @Nullable Instruction instruction) {
    public Node {
      up = requireNonNullElse(up, Map.of());
      hears = requireNonNullElse(hears, List.of());
    }

    public Node(
        Agent agent, List<String> sendsTo, double[] weights, double[] losses, boolean leave) {
      this(agent, sendsTo, weights, losses, leave, Map.of(), List.of(), false);
    }

    public Node(
        Agent agent,
        List<String> sendsTo,
        double[] weights,
        double[] losses,
        boolean leave,
        Map<Integer, Schedule> up,
        List<String> hears,
        boolean fail) {
      this(agent, sendsTo, weights, losses, leave, up, hears, fail, null, null);
    }

    /** An instruction for an agent, or with an empty id for all. */
    public static Node of(String agent, Instruction instruction) {
      double[] none = {};
      return new Node(
          new Agent(agent),
          List.of(),
          none,
          none,
          false,
          Map.of(),
          List.of(),
          false,
          null,
          instruction);
    }

    /**
     * Whether it says only where an agent is, as a robot's report or a leader's move does. Without
     * a time, a heading is that of a body that joins.
     */
    public boolean onlyPosition() {
      return (agent.state().length > 0 || time != null)
          && agent.moves().isEmpty()
          && agent.parameters().isEmpty()
          && agent.role() == null
          && agent.lifetime() == null
          && (agent.body() == null || (time != null && agent.body().onlyHeading()))
          && sendsTo.isEmpty()
          && hears.isEmpty()
          && !leave
          && !fail;
    }

    /** Whether only a live run could use it, since no agent of a scenario can be given so. */
    public boolean onlyUpdates() {
      return leave || fail || agent.state().length == 0 || (time != null && onlyPosition());
    }

    /** Whether both records have a time, and this one's is the earlier. */
    public boolean olderThan(Node other) {
      return time != null && other.time != null && time < other.time;
    }

    /** The same record, with its ids held by a table. */
    public Node numbered(IdTable ids) {
      return new Node(
          agent.withId(ids.id(ids.number(agent.id()))),
          ids.numbered(sendsTo),
          weights,
          losses,
          leave,
          up,
          hears.isEmpty() ? hears : ids.numbered(hears),
          fail,
          time,
          instruction);
    }
  }
}
