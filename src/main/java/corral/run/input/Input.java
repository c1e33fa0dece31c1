package corral.run.input;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import corral.scenario.Agent;
import corral.scenario.Scenario;
import corral.scenario.Settings;
import java.util.List;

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

  /** One of those agents, or a live leader's update. */
  @JsonTypeName("Member")
  record Member(
      @JsonProperty("origin") Origin origin,
      @JsonProperty("id") String id,
      @JsonProperty("token") String token,
      @JsonProperty("node") Node node)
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
   * An agent and its outgoing edges.
   *
   * @param weights by entry of {@code sendsTo}, NaN where there is none; or empty
   * @param losses likewise
   * @param leave a live leader is leaving
   */
  record Node(
      @JsonProperty("agent") Agent agent,
      @JsonProperty("sendsTo") List<String> sendsTo,
      @JsonProperty("weights") double[] weights,
      @JsonProperty("losses") double[] losses,
      @JsonProperty("leave") boolean leave) {}
}
