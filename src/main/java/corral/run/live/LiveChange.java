package corral.run.live;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import corral.protocol.ProtocolSetup;
import corral.rounds.LeaderPath;
import corral.rounds.StateLayout;
import corral.rounds.links.Event;
import corral.run.change.ChangingGraph;
import corral.run.change.Timeline;
import corral.run.mail.ControlTick;
import corral.run.mail.LiveAgent;
import corral.run.mail.Mail;
import corral.run.plan.BodyPlan;
import corral.run.plan.ValidatedScenario;
import corral.scenario.Digraph;
import corral.scenario.Network;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** One change to a live network, which takes effect in one round. */
final class LiveChange implements ChangingGraph {
  private final ValidatedScenario scenario;
  private final LiveGraph graph;
  private final AgentNumbering numbering;
  private final long round;
  private final Timeline timeline;
  private final Map<Integer, Gone> gone = new TreeMap<>();
  private @Nullable Map<String, Integer> ranks;
  private final @Nullable BodyPlan bodies;
  private boolean relinks;
  private boolean cuts;

  /** An agent that goes, with the neighbours that it had. */
  private record Gone(boolean leader, boolean fails, int[] senders, int[] receivers) {}

  LiveChange(
      ValidatedScenario scenario,
      @Nullable BodyPlan bodies,
      LiveGraph graph,
      AgentNumbering numbering,
      long round) {
    this.bodies = bodies;
    this.scenario = scenario;
    this.graph = graph;
    this.numbering = numbering;
    this.round = round;
    timeline = new Timeline(this, scenario);
  }

  long round() {
    return round;
  }

  Timeline timeline() {
    return timeline;
  }

  /** Brings in the whole network as it is. */
  void open(ProtocolSetup protocolSetup) {
    IntFunction<double[]> allInitialValues = scenario.allInitialValues(protocolSetup);
    graph
        .unchanged()
        .forEach(number -> timeline.join(round, number, round, allInitialValues.apply(number)));
    if (bodies != null) {
      graph
          .unchanged()
          .forEach(number -> timeline.enter(round, number, bodies.row(scenario.network(), number)));
    }
    linkUnchanged(protocolSetup.graph(), (sender, receiver) -> true, protocolSetup::weight);
    graph.others().forEach(this::join);
    graph.others().forEach(agent -> relink(agent, Map.of()));
  }

  /** Links the edges of the unchanged followers that some weights had left out. */
  void linkBeyond(ProtocolSetup protocolSetup) {
    linkUnchanged(
        scenario.network().graph(),
        (sender, receiver) -> protocolSetup.graph().edge(sender, receiver) < 0,
        edge -> 0);
  }

  private void linkUnchanged(
      Digraph edges, BiPredicate<Integer, Integer> chosen, IntToDoubleFunction weights) {
    Network network = scenario.network();
    int[] receivers = edges.receivers();
    for (int edge = 0; edge < receivers.length; edge++) {
      int sender = edges.from()[edge];
      if (graph.isUnchanged(sender) && chosen.test(sender, receivers[edge])) {
        double loss =
            network.loss(
                network.graph().edge(sender, receivers[edge]), scenario.settings().links());
        timeline.link(
            round,
            sender,
            receivers[edge],
            weights.applyAsDouble(edge),
            loss,
            graph.schedule(sender, receivers[edge]));
      }
    }
  }

  /** Passes on what a round has from outside. */
  void pass(ControlTick controlTick) {
    timeline.broadcast(Event.of(round, Event.Kind.CLOCK, -1, (double) controlTick.tick()));
    controlTick.poses().forEach(this::report);
    controlTick
        .doubted()
        .forEach(robot -> timeline.broadcast(Event.of(round, Event.Kind.DOUBT, robot)));
    controlTick
        .moved()
        .forEach(robot -> timeline.broadcast(Event.of(round, Event.Kind.RESTORE, robot)));
    controlTick
        .headings()
        .forEach((robot, to) -> timeline.broadcast(Event.of(round, Event.Kind.HEADING, robot, to)));
    double[] claims =
        controlTick.claims().stream()
            .flatMapToDouble(place -> Arrays.stream(Arrays.copyOf(place, 3)))
            .toArray();
    timeline.broadcast(Event.of(round, Event.Kind.CLAIMS, -1, claims));
    if (controlTick.restores()) {
      timeline.broadcast(Event.of(round, Event.Kind.RESTORE, -1));
    }
    timeline.broadcast(Event.of(round, Event.Kind.HOLD, -1, controlTick.brakes() ? 1 : 0));
  }

  /** A leader that is driven by hand is wherever its robot says. */
  private void report(int robot, double[] pose) {
    timeline.broadcast(Event.of(round, Event.Kind.POSE, robot, pose));
    if (!gone.containsKey(robot)
        && isLeader(robot)
        && !graph.body(requireNonNull(graph.get(numbering.id(robot)))).steered()) {
      timeline.move(round, robot, pose);
    }
  }

  /** Applies an update batch to the graph. */
  void apply(Mail.UpdateBatch batch) {
    List<LiveAgent> going = batch.gone().stream().map(id -> requireNonNull(graph.get(id))).toList();
    for (LiveAgent agent : going) {
      gone.put(
          numbering.number(agent.id()),
          new Gone(
              agent.leader(),
              batch.failed().contains(agent.id()),
              numbers(graph.senders(agent.id())),
              numbers(agent.sendsTo().keySet())));
    }
    for (LiveAgent agent : going) {
      graph.remove(agent.id());
      numbering.remove(agent);
    }
    Map<String, LiveAgent> before = new HashMap<>();
    for (LiveAgent agent : batch.agents()) {
      if (before.computeIfAbsent(agent.id(), graph::get) == null) {
        numbering.add(agent);
      }
      graph.set(agent.id(), agent);
    }
    batch.agents().forEach(agent -> put(agent, before.get(agent.id())));
    if (batch.formation() != null) {
      timeline.broadcast(Event.of(round, batch.formation()));
    }
    // A follower that leaves needs a turn in which to hand over.
    gone.forEach(
        (number, each) ->
            timeline.depart(
                number, each.leader() || each.fails() ? round : round + 1, each.fails()));
    relinks |= !gone.isEmpty();
    cuts |= !gone.isEmpty();
  }

  private int[] numbers(Set<String> ids) {
    return ids.stream().mapToInt(numbering::number).toArray();
  }

  private void put(LiveAgent agent, @Nullable LiveAgent before) {
    if (before == null) {
      join(agent);
    } else if (agent.leader() && !Arrays.equals(agent.state(), before.state())) {
      timeline.move(round, numbering.number(agent.id()), agent.state());
    } else if (!Arrays.equals(graph.body(agent).offset(), graph.body(before).offset())) {
      double[] offset = requireNonNullElse(graph.body(agent).offset(), new double[0]);
      timeline.broadcast(Event.of(round, Event.Kind.OFFSET, numbering.number(agent.id()), offset));
    }
    Map<String, Double> had = before == null ? Map.of() : before.sendsTo();
    if (!had.equals(agent.sendsTo())) {
      relink(agent, had);
    }
  }

  private void join(LiveAgent agent) {
    if (agent.leader() && ranks == null) {
      ranks = numbering.ranks();
    }
    int number = numbering.number(agent.id());
    int rank = agent.leader() ? requireNonNull(requireNonNull(ranks).get(agent.id())) : -1;
    Map<String, Object> parameters =
        agent.profile() != null
            ? agent.profile().parameters()
            : scenario.network().parametersOf(number);
    timeline.join(
        round,
        number,
        round,
        StateLayout.initialValues(
            rank,
            0,
            scenario.method().encodeParameters(agent.id(), parameters),
            agent.leader() ? LeaderPath.encode(agent.state(), List.of()) : agent.state()));
    if (bodies != null) {
      timeline.enter(
          round, number, bodies.row(graph.body(agent), rank, agent.born() > 0, agent.state()));
    }
    relinks = true;
    cuts = true;
  }

  /** An edge whose loss changes is cut and linked again. */
  private void relink(LiveAgent agent, Map<String, Double> had) {
    int sender = numbering.number(agent.id());
    List<Integer> bereft = new ArrayList<>();
    had.forEach(
        (receiver, loss) -> {
          if (!loss.equals(agent.sendsTo().get(receiver))) {
            bereft.add(numbering.number(receiver));
            timeline.cut(round, sender, numbering.number(receiver));
          }
        });
    agent
        .sendsTo()
        .forEach(
            (receiver, loss) -> {
              if (!loss.equals(had.get(receiver))) {
                int number = numbering.number(receiver);
                timeline.link(round, sender, number, 0, loss, graph.schedule(sender, number));
              }
            });
    if (agent.leader() && !graph.counts(agent)) {
      timeline.tell(bereft, round, numbering.formerLeaders());
    }
    relinks = true;
    cuts |= !bereft.isEmpty();
  }

  /** Whether any agent or link came or went. */
  boolean relinks() {
    return relinks;
  }

  /** Whether the change may have split the network. */
  boolean cuts() {
    return cuts;
  }

  @Override
  public int shard(int agent) {
    return numbering.shard(agent);
  }

  @Override
  public boolean isLeader(int agent) {
    Gone each = gone.get(agent);
    return each != null
        ? each.leader()
        : !graph.isUnchanged(agent) && graph.hasLeader(numbering.id(agent));
  }

  @Override
  public int[] senders(int agent) {
    return requireNonNull(gone.get(agent)).senders();
  }

  @Override
  public int[] receivers(int agent) {
    return requireNonNull(gone.get(agent)).receivers();
  }

  @Override
  public boolean isPresent(int follower, long when) {
    return !gone.containsKey(follower);
  }

  @Override
  public boolean handsOver(int follower, long when) {
    return Arrays.stream(receivers(follower)).anyMatch(receiver -> isPresent(receiver, when));
  }

  /** Any link may yet begin to lose. */
  @Override
  public boolean givesAgain(int leader) {
    return scenario.network().byPosition()
        || requireNonNull(graph.get(numbering.id(leader))).sendsTo().keySet().stream()
            .anyMatch(follower -> graph.lasts(leader, numbering.number(follower)));
  }

  @Override
  public int[] formerLeaders(long when) {
    return numbering.formerLeaders();
  }

  @Override
  public List<Integer> bystanders() {
    return graph.followers().limit(1).map(numbering::number).toList();
  }
}
