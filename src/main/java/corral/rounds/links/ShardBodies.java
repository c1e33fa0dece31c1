package corral.rounds.links;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.bodies.Belief;
import corral.bodies.Body;
import corral.bodies.BodySimulation;
import corral.bodies.Formation;
import corral.bodies.LeaderNews;
import corral.bodies.Rules;
import corral.rounds.AgentStore;
import corral.rounds.DoubleReader;
import corral.rounds.DoubleWriter;
import corral.rounds.LeaderPath;
import corral.rounds.ProgramHost;
import corral.rounds.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Ties one shard's agents to the {@link BodySimulation}. All bodies are shown to every shard at the
 * end of a round, and each is written to its agent's state for a checkpoint. Events that concern
 * bodies reach every shard, so all hold the same picture.
 */
public final class ShardBodies implements BodyHook {

  /** In a swarm of more bodies than these, enough turns are taken together to keep threads busy. */
  private static final int MANY = 2_000;

  private final BodySimulation simulation;
  private final Nodes nodes;
  private final @Nullable Radio radio;
  private final Movers movers;
  private final DirtyCells dirtyCells;
  private final double[] start;

  private final LeaderNews news;

  /** That of the rows in the agents' states when this began; less after an upgrade. */
  private final int storedWidth;

  private int[] shardOf;

  /** An event may have changed any row since the last round began. */
  private boolean upset = true;

  /** No event and no solid leader disturbs this round. */
  private boolean quiet;

  /** Whether a round is under way. */
  private boolean open;

  /** This shard's rows of the next round, once a round is closed. */
  private Rows closed = Rows.NONE;

  /** The bodies in a checkpoint. */
  public record Saved(
      @JsonProperty("rows") double[] rows,
      @JsonProperty("shardOf") int[] shardOf,
      @JsonProperty("held") boolean held,
      @JsonProperty("reseats") boolean redeals,
      @JsonProperty("claims") double @Nullable [] claims,
      @JsonProperty("clock") long clock,
      @JsonProperty("formation") Formation.@Nullable State formation,
      @JsonProperty("heights") double @Nullable [] heights) {

    static final Saved EMPTY =
        new Saved(new double[0], new int[0], false, false, null, 0, null, null);
  }

  ShardBodies(
      Rules rules,
      ShardSetup frame,
      Nodes nodes,
      InFlightMessages inFlight,
      @Nullable LastSentCache lastSent,
      Saved saved) {
    this.nodes = nodes;

    double[] claims = Objects.requireNonNullElse(saved.claims(), new double[0]);
    simulation =
        new BodySimulation(
            rules,
            new BodySimulation.State(
                Body.widened(saved.rows(), saved.shardOf().length),
                saved.held(),
                saved.redeals(),
                claims,
                saved.clock(),
                saved.formation(),
                saved.heights()));
    storedWidth =
        saved.rows().length == 0 ? Body.WIDTH : saved.rows().length / saved.shardOf().length;
    news = new LeaderNews(rules);
    shardOf = saved.shardOf().clone();
    dirtyCells = new DirtyCells(rules.dimension());
    radio =
        frame.byPosition()
            ? new Radio(rules, frame, nodes, inFlight, lastSent, number -> shardOf[number])
            : null;
    movers = new Movers(simulation, nodes, radio);
    start = new double[rules.dimension()];
  }

  @Override
  public Saved save(ProgramHost host, AgentStore store) {
    nodes
        .all()
        .forEach(
            node -> store.update(node.localIndex, (same, state) -> withBody(node, host, state)));
    BodySimulation.State state = simulation.state();
    return new Saved(
        state.rows(),
        shardOf.clone(),
        state.held(),
        state.redeals(),
        state.claims(),
        state.clock(),
        state.formation(),
        state.heights());
  }

  /** A body that has been moved in the round under way has its next row. */
  private double[] withBody(Node node, ProgramHost host, double[] state) {
    host.load(state);
    if (open && movers.hasMoved(node)) {
      host.body().copyFrom(movers.next, node.bodyRow * Body.WIDTH);
    } else if (node.number < Body.count(simulation.rows())) {
      host.body().copyFrom(simulation.rows(), node.number * Body.WIDTH);
    }
    return state;
  }

  @Override
  public @Nullable Radio radio() {
    return radio;
  }

  @Override
  public boolean apply(Event event, long round) {
    int agent = event.agent();
    switch (event.kind()) {
      case ENTER -> enter(agent, event.peer(), event.data());
      case EXIT -> exit(agent, round);
      case FAILURE_NEAR -> witnesses(agent).forEach(node -> node.noticedFailure = true);
      case FORMER_LEADERS_NEAR ->
          witnesses(agent).forEach(node -> node.learnFormerLeaders(event.data()));
      case POSE -> simulation.report(agent, event.data());
      case RESTORE ->
          (agent < 0 ? simulation.bodies() : IntStream.of(agent)).forEach(simulation::restore);
      case IDLE_LEADERS -> simulation.setIdleLeaders(event.data());
      case FORMATION -> simulation.setFormation(event.formation());
      case OFFSET -> simulation.setOffset(agent, event.data());
      case DOUBT -> simulation.doubt(agent);
      case HEADING -> Body.setHeading(simulation.rows(), agent, event.data()[0]);
      case CLAIMS -> simulation.claim(event.data());
      case CLOCK -> simulation.setClock((long) event.data()[0]);
      case HOLD -> simulation.hold(event.data()[0] != 0);
      default -> {
        return false;
      }
    }
    upset = true;
    return true;
  }

  private void enter(int agent, int shard, double[] row) {
    simulation.enter(agent, Body.widened(row, 1));
    if (agent >= shardOf.length) {
      shardOf = Arrays.copyOf(shardOf, Body.count(simulation.rows()));
    }
    shardOf[agent] = shard;
  }

  private void exit(int agent, long round) {
    simulation.exit(agent);
    Node node = nodes.get(agent);
    if (radio != null && node != null) {
      radio.closeAll(node, round);
    }
  }

  /** This shard's followers that were in range of one that has gone, or nearest to it. */
  private Stream<Node> witnesses(int gone) {
    double[] rows = simulation.rows();
    double nearest =
        simulation
            .followers()
            .mapToDouble(other -> Body.distance(rows, gone, other))
            .min()
            .orElse(0);
    double reach = Math.max(nearest, Body.range(rows, gone));
    return simulation
        .followers()
        .filter(
            other -> Body.distance(rows, gone, other) <= Math.max(reach, Body.range(rows, other)))
        .mapToObj(nodes::get)
        .filter(Objects::nonNull);
  }

  @Override
  public IntUnaryOperator openRound(long round) {
    open = true;
    movers.openRound(upset);
    quiet = simulation.openRound(round) && !upset;
    double[] rows = simulation.rows();
    if (radio != null) {
      radio.take(rows, round);
    }
    if (upset) {
      double range =
          simulation.followers().mapToDouble(number -> Body.range(rows, number)).max().orElse(0);
      dirtyCells.resize(Body.count(rows), Math.max(range, simulation.neighbourhood()));
      upset = false;
    }
    return TurnOrder.across(nodes.numbers(), rows);
  }

  @Override
  public void restored(ProgramHost host, AgentStore store) {
    if (storedWidth < Body.WIDTH) {
      nodes
          .all()
          .forEach(
              node ->
                  store.update(
                      node.localIndex, (same, state) -> host.withWholeBody(state, storedWidth)));
    }
  }

  @Override
  public void resumeRound(ProgramHost host) {
    movers.resume(nodes.gather(host, host.body()).values());
  }

  @Override
  public int batchSize(int asked) {
    return nodes.numbers().length > MANY ? 8 * asked : asked;
  }

  @Override
  public void coast(int[] idle, int count) {
    movers.coast(idle, count, this::isCalm);
  }

  /** Whether all that a body at rest can sense or reach is as it was a round ago. */
  private boolean isCalm(int number) {
    return quiet && !dirtyCells.anyNear(simulation.rows(), number);
  }

  @Override
  public void relink(Node node) {
    if (radio != null) {
      radio.update(node);
      if (node.spread != null && (node.leader || !isCalm(node.number))) {
        node.spread = null; // Others may have come in range.
      }
    }
  }

  /** The first turn that changes a follower's x gives it an estimate. */
  @Override
  public void beforeTurn(Node node, ProgramHost host, long round) {
    host.position().copyTo(start, 0);
    if (node.leader) {
      LeaderPath path = host.path(node.in.placed(), node.out.placed());
      host.announce(
          simulation.lead(node.number, host.leaderRank(), path, round, movers.next, node.bodyRow));
    }
  }

  @Override
  public void afterTurn(Node node, ProgramHost host, long round) {
    if (!node.leader) {
      double[] estimate = host.position().toArray();
      boolean informed =
          Body.isInformed(simulation.rows(), node.number)
              || host.signals()
              || !Arrays.equals(estimate, start);
      movers.believe(
          node,
          informed && host.tellLeaders(round, news)
              ? news.belief(estimate)
              : Belief.of(informed ? estimate : null));
    }
  }

  @Override
  public void move(List<Node> batch) {
    movers.move(batch);
  }

  @Override
  public void closeRound() {
    closed = new Rows(nodes.numbers(), movers.next.clone());
  }

  /** Another shard needs only the bodies that this round has changed. */
  @Override
  public double[] news() {
    Rows changed = closed.keeping(movers.written().filter(row -> isNews(closed, row)));
    return new DoubleWriter().addInts(changed.agents()).addArray(changed.values()).toArray();
  }

  @Override
  public void hear(DoubleReader bundle) {
    int[] agents = bundle.nextInts();
    Rows heard = new Rows(agents, Body.widened(bundle.nextArray(), agents.length));
    IntStream.range(0, agents.length).forEach(row -> see(heard, row));
  }

  @Override
  public Rows endRound() {
    dirtyCells.clear();
    movers.written().forEach(row -> see(closed, row));
    open = false;
    return closed;
  }

  /** Takes in one of some bodies as it is at the end of a round. */
  private void see(Rows bodies, int row) {
    if (isNews(bodies, row)) {
      double[] rows = simulation.rows();
      int number = bodies.agents()[row];
      dirtyCells.add(rows, number);
      System.arraycopy(bodies.values(), row * Body.WIDTH, rows, number * Body.WIDTH, Body.WIDTH);
      dirtyCells.add(rows, number);
    }
  }

  private boolean isNews(Rows bodies, int row) {
    int from = row * Body.WIDTH;
    int to = bodies.agents()[row] * Body.WIDTH;
    return !Arrays.equals(
        bodies.values(), from, from + Body.WIDTH, simulation.rows(), to, to + Body.WIDTH);
  }
}
