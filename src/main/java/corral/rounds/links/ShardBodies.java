package corral.rounds.links;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.bodies.Body;
import corral.bodies.BodySimulation;
import corral.bodies.Formation;
import corral.bodies.LeaderNews;
import corral.bodies.Rules;
import corral.plugin.Vector;
import corral.rounds.AgentStore;
import corral.rounds.DoubleReader;
import corral.rounds.DoubleWriter;
import corral.rounds.LeaderPath;
import corral.rounds.ProgramHost;
import corral.rounds.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Ties one shard's agents to the {@link BodySimulation}. Each agent keeps its own body in its
 * state, and all are shown to every shard at the end of a round. Events that concern bodies reach
 * every shard, so all hold the same picture.
 */
public final class ShardBodies implements BodyHook {

  private final BodySimulation simulation;
  private final Nodes nodes;
  private final @Nullable Radio radio;
  private final boolean linkless;
  private final DirtyCells dirtyCells;
  private final double[] start;
  private final double[] estimate;
  private final Vector estimateField;
  private final LeaderNews news;

  /** That of the rows in the agents' states when this began; less after an upgrade. */
  private final int storedWidth;

  private int[] shardOf;

  /** An event may have changed any row since the last round began. */
  private boolean upset = true;

  /** No event and no solid leader disturbs this round. */
  private boolean quiet;

  /** This shard's rows of the next round; one that is not moved keeps its row. */
  private double[] next = {};

  /** The same, once a round is closed. */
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
      boolean linkless,
      Saved saved) {
    this.nodes = nodes;
    this.linkless = linkless;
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
            ? new Radio(rules, frame.links(), inFlight, number -> shardOf[number])
            : null;
    start = new double[rules.dimension()];
    estimate = new double[rules.dimension()];
    estimateField = Vector.of(estimate);
  }

  @Override
  public Saved save() {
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
  public List<Node> openRound(List<Node> present, long round) {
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
    if (next.length != present.size() * Body.WIDTH) {
      next = new double[present.size() * Body.WIDTH];
    }
    return TurnOrder.across(present, nodes.numbers(), rows);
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
    next = nodes.gather(host, host.body()).values();
  }

  @Override
  public boolean isCalm(Node node) {
    return quiet && !dirtyCells.anyNear(simulation.rows(), node.number);
  }

  @Override
  public void relink(Node node) {
    if (radio != null) {
      radio.update(node, linkless);
      if (node.spread != null && (node.leader || !isCalm(node))) {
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
          simulation.lead(node.number, host.leaderRank(), path, round, next, node.bodyRow));
    }
  }

  @Override
  public boolean afterTurn(Node node, ProgramHost host, long round) {
    boolean rests = false;
    if (!node.leader) {
      estimateField.set(host.position());
      boolean informed =
          Body.isInformed(simulation.rows(), node.number)
              || host.signals()
              || !Arrays.equals(estimate, start);
      rests =
          simulation.follow(
              node.number,
              informed ? estimate : null,
              host.tellLeaders(round, news) ? news : null,
              next,
              node.bodyRow);
    }
    host.body().copyFrom(next, node.bodyRow * Body.WIDTH);
    return rests;
  }

  @Override
  public void closeRound() {
    closed = new Rows(nodes.numbers(), next.clone());
  }

  /** Another shard needs only the bodies that this round has changed. */
  @Override
  public double[] news() {
    Rows changed =
        closed.keeping(
            IntStream.range(0, closed.agents().length).filter(row -> isNews(closed, row)));
    return new DoubleWriter().addInts(changed.agents()).addArray(changed.values()).toArray();
  }

  @Override
  public void hear(DoubleReader bundle) {
    int[] agents = bundle.nextInts();
    see(new Rows(agents, Body.widened(bundle.nextArray(), agents.length)));
  }

  @Override
  public Rows endRound() {
    dirtyCells.clear();
    see(closed);
    return closed;
  }

  /** Takes in some bodies as they are at the end of a round. */
  private void see(Rows bodies) {
    double[] rows = simulation.rows();
    for (int row = 0; row < bodies.agents().length; row++) {
      if (isNews(bodies, row)) {
        int number = bodies.agents()[row];
        dirtyCells.add(rows, number);
        System.arraycopy(bodies.values(), row * Body.WIDTH, rows, number * Body.WIDTH, Body.WIDTH);
        dirtyCells.add(rows, number);
      }
    }
  }

  private boolean isNews(Rows bodies, int row) {
    int from = row * Body.WIDTH;
    int to = bodies.agents()[row] * Body.WIDTH;
    return !Arrays.equals(
        bodies.values(), from, from + Body.WIDTH, simulation.rows(), to, to + Body.WIDTH);
  }
}
