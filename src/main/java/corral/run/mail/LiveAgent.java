package corral.run.mail;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.scenario.Agent;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * An agent of a live run, as its records have left it.
 *
 * @param born tells a follower, or a leader with a body, from an earlier one of the same id: the
 *     number of the update by which it joined, or 0
 * @param state a leader's position, or a follower's start
 * @param sendsTo its receivers, each with that edge's chance of loss
 * @param profile the record by which it joined; null if it is as the scenario has it
 */
public record LiveAgent(
    @JsonProperty("id") String id,
    @JsonProperty("leader") boolean leader,
    @JsonProperty("born") long born,
    @JsonProperty("state") double[] state,
    @JsonProperty("sendsTo") Map<String, Double> sendsTo,
    @JsonProperty("profile") @Nullable Agent profile) {
  public LiveAgent {
    sendsTo = Collections.unmodifiableMap(new TreeMap<>(sendsTo));
  }

  /** Whether the other is this agent, perhaps moved or with other edges. */
  public boolean isSameAs(@Nullable LiveAgent other) {
    return other != null && other.leader == leader && other.born == born;
  }

  /** Whether the other is this agent, unchanged. */
  public boolean matches(@Nullable LiveAgent other) {
    return other != null
        && isSameAs(other)
        && Arrays.equals(other.state, state)
        && other.sendsTo.equals(sendsTo)
        && (other.profile == null) == (profile == null)
        && Arrays.equals(other.ownOffset(), ownOffset());
  }

  private double @Nullable [] ownOffset() {
    return profile == null || profile.body() == null ? null : profile.body().offset();
  }

  /** This agent as another record describes it. */
  public LiveAgent with(Agent other) {
    return new LiveAgent(id, leader, born, state, sendsTo, other);
  }

  /** This agent with an edge added, or for a null loss removed. */
  public LiveAgent withEdge(String receiver, @Nullable Double loss) {
    Map<String, Double> edges = new HashMap<>(sendsTo);
    edges.compute(receiver, (key, old) -> loss);
    return with(state, edges);
  }

  /** This agent in another state, or with other edges. */
  public LiveAgent with(double[] otherState, Map<String, Double> edges) {
    return new LiveAgent(id, leader, born, otherState, edges, profile);
  }

  /** Whether any of its edges loses messages. */
  public boolean loses() {
    return sendsTo.values().stream().anyMatch(loss -> loss > 0);
  }
}
