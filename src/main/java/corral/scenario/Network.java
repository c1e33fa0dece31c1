package corral.scenario;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A scenario's agents and edges, checked and numbered. Who must reach whom is for the protocol to
 * say.
 *
 * <p>Followers come first, then leaders, each in {@link Ids#ORDER}. Sums run in that order, so a
 * result does not depend on the order in which agents or edges were written or arrived.
 *
 * @param followers how many followers there are, N
 * @param graph the edges of all agents
 * @param states the starting states, {@code dimension} numbers an agent
 * @param moves each leader's moves
 * @param givenWeights by edge of {@code graph}, NaN where none was given; empty if none has one
 * @param givenSelfWeights the same for self-loops, by agent
 * @param losses the same for the edges' own chances of loss
 * @param parameters the values for a plug-in, of the agents that have any
 * @param changes null if edges are always up, and agents always there
 * @param bodies what agents say of their own bodies, for those that say anything
 * @param byPosition there are links by position, beside those of {@code graph}
 */
public record Network(
    @JsonProperty("ids") List<String> ids,
    @JsonProperty("followers") int followers,
    @JsonProperty("dimension") int dimension,
    @JsonProperty("graph") Digraph graph,
    @JsonProperty("states") double[] states,
    @JsonProperty("moves") List<List<Move>> moves,
    @JsonProperty("givenWeights") double[] givenWeights,
    @JsonProperty("givenSelfWeights") double[] givenSelfWeights,
    @JsonProperty("losses") double[] losses,
    @JsonProperty("parameters") Map<Integer, Map<String, Object>> parameters,
    @JsonProperty("changes") @Nullable Changes changes,
    @JsonProperty("bodies") @JsonInclude(JsonInclude.Include.NON_EMPTY)
        Map<Integer, AgentBody> bodies,
    @JsonProperty("byPosition") @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean byPosition) {
  public Network {
    parameters = requireNonNullElse(parameters, Map.of());
    bodies = requireNonNullElse(bodies, Map.of());
  }

  /** Checks and numbers a scenario's network, or throws {@link BadInputException}. */
  public static Network of(Scenario scenario) {
    return NetworkCheck.check(scenario);
  }

  public int size() {
    return ids.size();
  }

  public int leaders() {
    return ids.size() - followers;
  }

  /** The edges among followers. Built anew on each call. */
  public Digraph followerGraph() {
    return graph.firstNodes(followers);
  }

  /** A copy of an agent's starting state. */
  public double[] state(int agent) {
    return Arrays.copyOfRange(states, agent * dimension, (agent + 1) * dimension);
  }

  /** An agent's own values for a plug-in. */
  public Map<String, Object> parametersOf(int agent) {
    return parameters.getOrDefault(agent, Map.of());
  }

  /** What an agent says of its own body. */
  public AgentBody bodyOf(int agent) {
    return bodies.getOrDefault(agent, AgentBody.NONE);
  }

  /** The chance that a message on an edge of {@link #graph} is lost. */
  public double loss(int edge, LinkSettings links) {
    return losses.length == 0 || Double.isNaN(losses[edge]) ? links.loss() : losses[edge];
  }

  /** Whether any link loses or delays messages, or followers sleep. */
  public boolean unreliable(LinkSettings links) {
    return links.maxDelay() > 0
        || links.wakefulness() < 1
        || (byPosition && links.loss() > 0)
        || IntStream.range(0, graph.edgeCount()).anyMatch(edge -> loss(edge, links) > 0);
  }

  /** The script of changes, which may be empty. */
  public Changes script() {
    return requireNonNullElse(changes, Changes.NONE);
  }

  /** Whether a leader has a body that the safety rule moves. */
  public boolean hasSteeredLeader() {
    return bodies.values().stream().anyMatch(AgentBody::steered);
  }

  /** Whether any leader may move before a live run's first update. */
  public boolean leadersMove() {
    return lastMoveRound() > 0 || hasSteeredLeader();
  }

  /** The round of the last scripted move, or 0. */
  public int lastMoveRound() {
    return moves.stream().flatMap(List::stream).mapToInt(Move::round).max().orElse(0);
  }
}
