package corral.run.live;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.protocol.NonConvergenceCause;
import corral.protocol.ProtocolContext;
import corral.protocol.ProtocolSetup;
import corral.protocol.Requirement;
import corral.rounds.links.ShardUpdate;
import corral.rounds.links.Shares;
import corral.run.change.NetworkView;
import corral.run.change.RunForecast;
import corral.run.mail.LiveAgent;
import corral.run.mail.Mail;
import corral.run.output.BodiesReport;
import corral.run.output.Leaders;
import corral.run.output.Notices;
import corral.run.plan.BodyPlan;
import corral.run.plan.ValidatedScenario;
import corral.scenario.FormationSettings;
import corral.scenario.Schedule;
import corral.weights.EqualWeights;
import corral.weights.WeightMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A live run's network as its agents have been told. It changes only by update batches. */
public final class LiveNetwork implements NetworkView {
  private final ValidatedScenario scenario;
  private final LiveGraph graph;
  private final AgentNumbering numbering;
  private final @Nullable BodyPlan bodies;
  private boolean reshaped;
  private boolean lossy;
  private int leaderRoom;
  private long busyUntil;
  private Connectivity connectivity;
  private Leaders leaders;
  private double[] target = {};
  private int counting;
  private FormationSettings formation;

  /**
   * The same in a checkpoint.
   *
   * @param reshaped whether a follower has come, gone or changed its edges, or links have begun to
   *     lose, so that the weights that were found no longer serve
   * @param lossy whether an update has brought an edge that loses messages
   * @param busyUntil the last round in which a change is still to be noticed; no other is made
   *     before
   */
  public record Saved(
      @JsonProperty("graph") LiveGraph.Saved graph,
      @JsonProperty("register") AgentNumbering.Saved numbering,
      @JsonProperty("reshaped") boolean reshaped,
      @JsonProperty("lossy") boolean lossy,
      @JsonProperty("leaderRoom") int leaderRoom,
      @JsonProperty("busyUntil") long busyUntil,
      @JsonProperty("health") Connectivity connectivity,
      @JsonProperty("formation") @Nullable FormationSettings formation) {

    static Saved first(ValidatedScenario scenario) {
      Connectivity connectivity =
          Connectivity.SOUND.changed(scenario.network().changes() != null, List.of());
      return new Saved(
          LiveGraph.first(scenario),
          AgentNumbering.Saved.EMPTY,
          false,
          false,
          0,
          0,
          connectivity,
          null);
    }
  }

  LiveNetwork(ValidatedScenario scenario, LiveGraph graph, Saved saved) {
    this.scenario = scenario;
    this.graph = graph;
    bodies = scenario.bodies();
    numbering = new AgentNumbering(scenario, graph, saved.numbering());
    reshaped = saved.reshaped();
    lossy =
        saved.lossy()
            || scenario.network().unreliable(scenario.settings().links())
            || graph.others().anyMatch(LiveAgent::loses);
    leaderRoom = Math.max(saved.leaderRoom(), numbering.ranksUsed());
    busyUntil = saved.busyUntil();
    connectivity = saved.connectivity();
    formation =
        requireNonNullElse(
            saved.formation(),
            requireNonNullElse(scenario.settings().formation(), FormationSettings.NONE));
    leaders = aim();
  }

  Saved save() {
    return new Saved(
        graph.save(),
        numbering.save(),
        reshaped,
        lossy,
        leaderRoom,
        busyUntil,
        connectivity,
        formation);
  }

  private ProtocolContext protocolContext(@Nullable WeightMatrix weights) {
    Shares shares =
        reshaped && weights != null
            ? Shares.EQUAL
            : ProtocolContext.firstShares(
                scenario.protocol(), scenario.network(), scenario.settings());
    return new ProtocolContext(
        scenario.network(), scenario.settings(), weights, shares, lossy, leaderRoom);
  }

  /** The orders with which each shard begins, in some round. It changes nothing here. */
  public List<ShardUpdate> open(long round, ProtocolContext first, ProtocolSetup protocolSetup) {
    LiveChange all = new LiveChange(scenario, bodies, graph, numbering, round);
    all.open(reshaped ? ProtocolSetup.of(scenario.network(), null) : protocolSetup);
    return all.timeline().orders(protocolContext(first.weights()));
  }

  /**
   * Applies an update batch, and returns each shard's orders; none if it changes nothing and has no
   * control tick.
   */
  List<ShardUpdate> apply(Mail.UpdateBatch batch, @Nullable WeightMatrix weights, Notices notices) {
    LiveChange change = new LiveChange(scenario, bodies, graph, numbering, batch.after() + 1);
    if (batch.changes()) {
      boolean followersChange = touchesFollowers(batch);
      boolean beginsToLose = !lossy && batch.agents().stream().anyMatch(LiveAgent::loses);
      if (!reshaped && (followersChange || beginsToLose)) {
        reshape(change, weights, notices);
      }
      lossy |= beginsToLose;
      change(change, batch, followersChange);
    }
    if (batch.controlTick() != null) {
      change.pass(batch.controlTick());
    }
    if (!change.relinks() && unfinished() && batch.after() >= busyUntil) {
      connectivity = connectivity.checked(graph, numbering, needsStrongConnection(), notices);
    }
    return batch.changes() || batch.controlTick() != null
        ? change.timeline().orders(protocolContext(weights))
        : List.of();
  }

  private boolean touchesFollowers(Mail.UpdateBatch batch) {
    return !batch.agents().stream().allMatch(LiveAgent::leader)
        || batch.gone().stream().anyMatch(graph::hasFollower);
  }

  private void reshape(LiveChange change, @Nullable WeightMatrix weights, Notices notices) {
    reshaped = true;
    if (weights != null && !(scenario.weightMethod() instanceof EqualWeights)) {
      change.linkBeyond(ProtocolSetup.of(scenario.network(), weights));
      notices.give(
          "weights",
          "the network has begun to change, so the run goes on with equal weights",
          List.of());
    }
  }

  private void change(LiveChange change, Mail.UpdateBatch batch, boolean followersChange) {
    numbering.release();
    int[] formerBefore = numbering.formerLeaders();
    change.apply(batch);
    formation = requireNonNullElse(batch.formation(), formation);
    busyUntil = change.timeline().lastEvent();
    if (numbering.ranksUsed() > leaderRoom) {
      leaderRoom = numbering.ranksUsed() + numbering.ranksUsed() / 4;
    }
    if (change.relinks()) {
      int[] former = numbering.formerLeaders();
      boolean fresh =
          Arrays.stream(former).anyMatch(rank -> Arrays.binarySearch(formerBefore, rank) < 0);
      List<String> informed =
          Stream.concat(
                  connectivity.informed().stream()
                      .filter(id -> !fresh && !batch.gone().contains(id)),
                  change.timeline().informedOf(former).stream().map(numbering::id))
              .filter(id -> former.length > 0)
              .distinct()
              .sorted()
              .toList();
      connectivity =
          connectivity.changed(
              change.cuts() && (followersChange || !needsStrongConnection()), informed);
    }
    leaders = aim();
    if (bodies != null && change.relinks()) {
      change
          .timeline()
          .idleLeaders(
              change.round(),
              IntStream.range(0, leaders.ids().size())
                  .filter(at -> !leaders.counts()[at])
                  .map(at -> numbering.number(leaders.ids().get(at)))
                  .toArray());
    }
  }

  private boolean needsStrongConnection() {
    return scenario.protocol().needs().containsKey(Requirement.STRONG_CONNECTION);
  }

  /** While no leader feeds a follower, the target is the mean of them all. */
  private Leaders aim() {
    List<LiveAgent> all = List.copyOf(graph.leaders());
    counting = (int) all.stream().filter(graph::counts).count();
    boolean[] counts = new boolean[all.size()];
    for (int at = 0; at < counts.length; at++) {
      counts[at] = counting == 0 || graph.counts(all.get(at));
    }
    Leaders present =
        new Leaders(
            all.stream().map(LiveAgent::id).toList(),
            all.stream().map(LiveAgent::state).flatMapToDouble(Arrays::stream).toArray(),
            counts,
            scenario.network().byPosition()
                ? all.stream()
                    .mapToDouble(
                        leader -> Leaders.range(graph.body(leader), scenario.settings().links()))
                    .toArray()
                : null);
    target = present.mean();
    return present;
  }

  /** The forecast after the last change, in a round. A fault of the weights holds while they do. */
  public RunForecast forecast(long changedAt, @Nullable NonConvergenceCause ofWeights) {
    String split = connectivity.split();
    return new RunForecast(
            Math.max(changedAt + 1, busyUntil), reshaped ? null : ofWeights, connectivity.deaf())
        .with(split == null ? null : new NonConvergenceCause(split, 1));
  }

  /** Says whether the run should wait for the network to heal, having stopped for some reason. */
  public boolean waits(@Nullable String reason, Notices notices) {
    if (reason != null && reason.equals(connectivity.deaf())) {
      connectivity = connectivity.splitByDeafness(notices);
    }
    return connectivity.split() != null;
  }

  public FormationSettings formation() {
    return formation;
  }

  long busyUntil() {
    return busyUntil;
  }

  /**
   * Whether another update batch is needed even if the followers have settled. Edges say nothing of
   * links by position.
   */
  public boolean unfinished() {
    return connectivity.unchecked() && !scenario.network().byPosition();
  }

  @Override
  public double[] target(long round) {
    return target;
  }

  @Override
  public int counting(long round) {
    return counting;
  }

  @Override
  public Leaders leaders(long round) {
    return leaders;
  }

  @Override
  public @Nullable IntFunction<String> names() {
    return reshaped ? numbering::id : null;
  }

  @Override
  public String id(int agent) {
    return numbering.id(agent);
  }

  @Override
  public Stream<BodiesReport.Link> edges(long round) {
    int period = scenario.settings().links().cycle();
    return Stream.concat(
            graph.followers().map(id -> requireNonNull(graph.get(id))), graph.leaders().stream())
        .mapMulti(
            (sender, up) -> {
              for (String receiver : sender.sendsTo().keySet()) {
                Schedule schedule =
                    graph.schedule(numbering.number(sender.id()), numbering.number(receiver));
                if (schedule == null || schedule.covers(Math.max(1, round), period)) {
                  up.accept(new BodiesReport.Link(sender.id(), receiver));
                }
              }
            });
  }
}
