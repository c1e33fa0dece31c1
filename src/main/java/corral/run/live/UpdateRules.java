package corral.run.live;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import corral.protocol.Protocols;
import corral.protocol.Requirement;
import corral.run.input.Input;
import corral.run.input.Instruction;
import corral.run.mail.LiveAgent;
import corral.run.plan.BodyPlan;
import corral.run.plan.ValidatedScenario;
import corral.scenario.Agent;
import corral.scenario.AgentBody;
import corral.scenario.AgentCheck;
import corral.scenario.BadInputException;
import corral.scenario.Bodies;
import corral.scenario.BodyCheck;
import corral.scenario.FormationSettings;
import corral.scenario.Ids;
import corral.scenario.Limits;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What an agent record does to a live network. One that makes no sense changes nothing. */
final class UpdateRules {
  private static final String POSE_ALONE =
      "is a robot, whose pose must come in a record with only id, state and time, and perhaps with the time a heading";

  private final ValidatedScenario scenario;
  private final LiveGraph graph;

  UpdateRules(ValidatedScenario scenario, LiveGraph graph) {
    this.scenario = scenario;
    this.graph = graph;
  }

  /**
   * Applies a record, or throws {@link BadInputException}.
   *
   * @param number tells the record from others, and is positive
   * @return the agents that it may have changed; null for a follower's record that says nothing new
   */
  @Nullable Set<String> apply(Input.Node node, long number) {
    Agent agent = node.agent();
    LiveAgent known = graph.get(agent.id());
    if (node.instruction() != null) {
      return instruct(node, node.instruction(), known);
    }
    if (node.leave() || node.fail()) {
      return remove(node, known);
    }
    if (!agent.moves().isEmpty() || agent.lifetime() != null || !node.up().isEmpty()) {
      throw refusal(
          node,
          "has moves, joins, leaves, fails or up, which are for a scripted scenario; a live one takes each change as it comes");
    }
    if (agent.state().length > 0 || known == null) {
      AgentCheck.check(agent, scenario.network().dimension());
    }
    boolean leader = known != null ? known.leader() : joinsAsLeader(node);
    if (agent.role() != null && !agent.role().equals(leader ? "leader" : "follower")) {
      throw refusal(
          node,
          "is a "
              + (leader ? "leader" : "follower")
              + ", and cannot take the role "
              + Ids.quote(agent.role())
              + "; let it leave first");
    }
    if (leader) {
      return moveLeader(node, known, number);
    }
    return known == null ? join(node, number) : rewire(node, known);
  }

  private Set<String> instruct(
      Input.Node node, Instruction instruction, @Nullable LiveAgent known) {
    bodies();
    if (known == null) {
      throw refusal(node, "is not in this scenario");
    }
    double[] goal = instruction.goal();
    if (goal != null) {
      if (!graph.body(known).steered()) {
        throw refusal(node, "takes no goal, since it is not a steered leader");
      }
      AgentCheck.check(new Agent(known.id(), goal), scenario.network().dimension());
      graph.set(known.id(), known.with(goal, known.sendsTo()));
    } else {
      double[] offset = requireNonNull(instruction.offset());
      AgentBody body =
          AgentBody.NONE.withOffset(offset.length == 0 && !known.leader() ? null : offset);
      BodyCheck.check(
          new Agent(known.id(), known.state()).withBody(body), known.leader(), bodies());
      graph.set(known.id(), graph.withOffset(known, body.offset()));
    }
    return Set.of(known.id());
  }

  /** Throws {@link BadInputException} if the run cannot take up a formation. */
  void check(FormationSettings formation) {
    BodyCheck.check(formation, bodies());
    Protocols.check(scenario.protocol(), formation);
  }

  private Bodies bodies() {
    Bodies bodies = Bodies.of(scenario.settings(), scenario.network());
    if (bodies == null) {
      throw new BadInputException(
          "a goal, an offset or a formation is for bodies, and this run has none");
    }
    return bodies;
  }

  /** Checks the body of an agent that joins, and says whether it has links by position. */
  private boolean checkBody(Input.Node node, boolean leader) {
    Agent agent = node.agent();
    BodyCheck.check(agent, leader, Bodies.of(scenario.settings(), scenario.network()));
    BodyPlan plan = scenario.bodies();
    if (plan != null && (!leader || (agent.body() != null && agent.body().steered()))) {
      plan.checkStart(agent);
    }
    if (agent.body() != null && agent.body().range() != null && !scenario.network().byPosition()) {
      throw refusal(
          node,
          "has a range, but this run began with no links by position; submit it again with links.range");
    }
    return scenario.network().byPosition();
  }

  /** With no role, one that hears nobody leads, unless it has what only a follower's body can. */
  private static boolean joinsAsLeader(Input.Node node) {
    String role = node.agent().role();
    AgentBody body = requireNonNullElse(node.agent().body(), AgentBody.NONE);
    return role != null
        ? !role.equals("follower")
        : body.steered() || (node.hears().isEmpty() && !body.real() && body.offset() == null);
  }

  private Set<String> remove(Input.Node node, @Nullable LiveAgent known) {
    if (node.leave() && node.fail()) {
      throw refusal(node, "has both leave and fail set; keep one");
    }
    if (known == null) {
      if (node.fail()) {
        throw refusal(node, "is not in this scenario, so it cannot fail");
      }
      return Set.of(); // A repeat of its leaving.
    }
    if ((known.leader() ? graph.leaders().size() : graph.followerCount()) == 1) {
      throw refusal(
          node,
          "is the last "
              + (known.leader() ? "leader" : "follower")
              + " and cannot leave; let another join first, or cancel the scenario");
    }

    Set<String> touched = graph.remove(known.id());
    touched.add(known.id());
    return touched;
  }

  private Set<String> moveLeader(Input.Node node, @Nullable LiveAgent known, long number) {
    if (!node.hears().isEmpty()) {
      throw refusal(node, "is a leader, so it hears nobody; remove hears");
    }
    if (known != null
        && graph.body(known).real()
        && node.agent().state().length > 0
        && !Arrays.equals(node.agent().state(), known.state())) {
      throw refusal(node, POSE_ALONE);
    }
    Map<String, Double> edges = edges(node, known);
    if (known == null) {
      boolean byPosition = checkBody(node, true);
      if (edges.isEmpty() && !(byPosition && node.agent().role() != null)) {
        throw refusal(
            node,
            scenario.settings().bodies() == null
                ? "is not a leader of this scenario; to join, it needs sendsTo"
                : "is no leader or robot of this scenario; to join, it needs "
                    + (byPosition ? "a role" : "sendsTo or hears"));
      }
      requireRoom(node, 0, 1);
    }
    double[] state =
        known != null && node.agent().state().length == 0 ? known.state() : node.agent().state();
    graph.set(
        node.agent().id(),
        known == null
            ? new LiveAgent(
                node.agent().id(),
                true,
                node.agent().body() == null ? 0 : number,
                state,
                edges,
                node.agent())
            : known.with(state, edges.isEmpty() ? known.sendsTo() : edges));
    return Set.of(node.agent().id());
  }

  private Set<String> join(Input.Node node, long number) {
    String id = node.agent().id();
    Map<String, Double> edges = edges(node, null);
    Set<String> senders = new TreeSet<>(node.hears());
    senders.remove(id);
    List<String> unknown = senders.stream().filter(sender -> graph.get(sender) == null).toList();
    if (!unknown.isEmpty()) {
      throw refusal(node, "hears " + Ids.list(unknown) + ", which the scenario does not have");
    }
    if (!checkBody(node, false) && senders.isEmpty()) {
      throw refusal(node, "joins as a follower, but no edge enters it; name its senders in hears");
    }
    requireRoom(node, 1, 0);
    graph.set(id, new LiveAgent(id, false, number, node.agent().state(), edges, node.agent()));
    senders.forEach(
        sender ->
            graph.set(
                sender,
                requireNonNull(graph.get(sender))
                    .withEdge(id, scenario.settings().links().loss())));
    senders.add(id);
    return senders;
  }

  private @Nullable Set<String> rewire(Input.Node node, LiveAgent known) {
    double[] state = node.agent().state();
    if (state.length > 0 && !Arrays.equals(state, known.state())) {
      throw refusal(
          node,
          graph.body(known).real()
              ? POSE_ALONE
              : "is a follower, so the protocol moves it; only a leader can be given a new state");
    }
    if (!graph.senders(known.id()).containsAll(node.hears())) {
      throw refusal(
          node,
          "is already a follower, and hears is only for one that joins; change its senders' sendsTo instead");
    }
    LiveAgent next = known.with(known.state(), edges(node, known));
    if (next.matches(known) || (state.length > 0 && node.sendsTo().isEmpty())) {
      return null;
    }
    graph.set(known.id(), next);
    return Set.of(known.id());
  }

  /** The record's out-edges. One that it gives no loss keeps the loss that it had. */
  private Map<String, Double> edges(Input.Node node, @Nullable LiveAgent known) {
    Map<String, Double> edges = new TreeMap<>(Ids.ORDER);
    for (int at = 0; at < node.sendsTo().size(); at++) {
      String receiver = node.sendsTo().get(at);
      double usual = scenario.settings().links().loss();
      double loss = node.losses().length == 0 ? Double.NaN : node.losses()[at];
      if (loss < 0 || loss >= 1) {
        throw refusal(node, "has a loss of " + loss + "; it must be at least 0 and below 1");
      }
      if (loss > 0 && scenario.protocol().needs().containsKey(Requirement.RELIABLE_LINKS)) {
        throw refusal(
            node,
            "has a lossy edge, but " + Requirement.RELIABLE_LINKS.refusal(scenario.protocol(), ""));
      }
      edges.put(
          receiver,
          !Double.isNaN(loss)
              ? loss
              : known == null ? usual : known.sendsTo().getOrDefault(receiver, usual));
    }
    edges.remove(node.agent().id());
    List<String> unknown = edges.keySet().stream().filter(id -> !graph.hasFollower(id)).toList();
    if (!unknown.isEmpty()) {
      throw refusal(
          node,
          "sends to " + Ids.list(unknown) + ", which the scenario does not have as followers");
    }
    return edges;
  }

  /** Checks an agent that joins. */
  private void requireRoom(Input.Node node, int followers, int leaders) {
    scenario.method().encodeParameters(node.agent().id(), node.agent().parameters());
    Limits.check(
        (long) graph.followerCount() + graph.leaders().size() + 1, Limits.AGENTS, "agents");
    scenario
        .protocol()
        .checkSize(
            graph.followerCount() + followers,
            graph.leaders().size() + leaders,
            scenario.network().dimension());
  }

  private static BadInputException refusal(Input.Node node, String problem) {
    return new BadInputException(Ids.quote(node.agent().id()) + " " + problem);
  }
}
