package corral.run.change;

import static java.util.Objects.requireNonNullElse;

import corral.protocol.NonConvergenceCause;
import corral.protocol.ProtocolContext;
import corral.protocol.ProtocolSetup;
import corral.protocol.Requirement;
import corral.rounds.links.Event;
import corral.rounds.links.ShardUpdate;
import corral.run.plan.BodyPlan;
import corral.run.plan.ValidatedScenario;
import corral.scenario.Changes;
import corral.scenario.Digraph;
import corral.scenario.FormationSettings;
import corral.scenario.Ids;
import corral.scenario.Lifetime;
import corral.scenario.LinkSettings;
import corral.scenario.Network;
import corral.scenario.Schedule;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A scenario's network and all its scripted changes, as events that are known early. */
public final class Script implements ChangingGraph {
  private final ValidatedScenario scenario;
  private final ProtocolContext protocolContext;
  private final Network network;
  private final LinkSettings links;
  private final Changes changes;
  private final ProtocolSetup protocolSetup;

  /** The edges that carry messages. */
  private final Digraph in;

  private final Digraph out;
  private final Timeline timeline;

  public Script(
      ValidatedScenario scenario, ProtocolContext protocolContext, ProtocolSetup protocolSetup) {
    this.scenario = scenario;
    this.protocolContext = protocolContext;
    this.protocolSetup = protocolSetup;
    network = scenario.network();
    links = scenario.settings().links();
    changes = network.script();
    in = protocolSetup.graph();
    out = in.reversed();
    timeline = new Timeline(this, scenario);
    BodyPlan bodies = scenario.bodies();
    IntFunction<double[]> allInitialValues = scenario.allInitialValues(protocolSetup);
    for (int agent = 0; agent < network.size(); agent++) {
      Lifetime lifetime = changes.lifetime(agent);
      // A leader speaks in the round before it is there. A follower only has links by then.
      long firstTurn = isLeader(agent) || lifetime.joins() == 1 ? comes(agent) : lifetime.joins();
      timeline.join(comes(agent), agent, firstTurn, allInitialValues.apply(agent));
      if (bodies != null) {
        timeline.enter(firstTurn, agent, bodies.row(network, agent));
      }
      for (int edge = in.start()[agent]; edge < in.start()[agent + 1]; edge++) {
        link(in.from()[edge], agent, protocolSetup.weight(edge));
      }
      if (!lifetime.stays()) {
        timeline.depart(agent, lifetime.ends(), lifetime.fails());
      }
    }
    if (bodies != null) {
      new ScriptedNetwork(network, links).idleLeaders().forEach(timeline::idleLeaders);
      formation().stages().stream()
          .skip(1)
          .forEach(stage -> timeline.broadcast(Event.of(stage.round(), stage.keys())));
    }
  }

  private FormationSettings formation() {
    return requireNonNullElse(scenario.settings().formation(), FormationSettings.NONE);
  }

  private long comes(int agent) {
    return changes.lifetime(agent).joins() - 1L;
  }

  private void link(int sender, int receiver, double weight) {
    long opens = Math.max(comes(sender), comes(receiver));
    Lifetime from = changes.lifetime(sender);
    if (opens > sendsUntil(receiver)
        || (!from.stays() && opens > timeline.receiversNotice(from.ends(), from.fails()))) {
      return;
    }
    int edge = network.graph().edge(sender, receiver);
    timeline.link(
        opens, sender, receiver, weight, network.loss(edge, links), changes.schedules().get(edge));
  }

  private long sendsUntil(int receiver) {
    Lifetime lifetime = changes.lifetime(receiver);
    return lifetime.stays()
        ? Long.MAX_VALUE
        : timeline.sendersStop(lifetime.ends(), lifetime.fails());
  }

  private Schedule schedule(int sender, int receiver) {
    return changes.schedule(network.graph().edge(sender, receiver));
  }

  private int lastUp(int sender, int receiver) {
    return schedule(sender, receiver).lastRound(links.cycle());
  }

  private boolean feedsForGood(int leader) {
    return Arrays.stream(receivers(leader))
        .anyMatch(
            follower ->
                changes.lifetime(follower).stays() && lastUp(leader, follower) == Schedule.FOREVER);
  }

  /** Each shard's orders. */
  public List<ShardUpdate> orders() {
    return timeline.orders(protocolContext);
  }

  /** For each shard, the others that an edge joins it to. */
  public IntFunction<int[]> partners() {
    List<BitSet> partners = Stream.generate(BitSet::new).limit(scenario.shards()).toList();
    int[] receivers = in.receivers();
    for (int edge = 0; edge < receivers.length; edge++) {
      partners.get(shard(receivers[edge])).set(shard(in.from()[edge]));
      partners.get(shard(in.from()[edge])).set(shard(receivers[edge]));
    }
    return own -> partners.get(own).stream().filter(other -> other != own).toArray();
  }

  /** What the script says of the run's end. */
  public RunForecast forecast() {
    long lastEvent =
        Math.max(
            Math.max(network.lastMoveRound(), formation().lastRound()),
            Math.max(changes.lastAgentEvent(), timeline.lastNews()));
    if (network.changes() == null || network.byPosition()) {
      return new RunForecast(lastEvent, protocolSetup.nonConvergence(), null);
    }
    boolean strongly = scenario.protocol().needs().containsKey(Requirement.STRONG_CONNECTION);
    Split split = Split.of(network, links, in, strongly);
    // What is already on its way within a group may still be enough for flood.
    long patience = (strongly ? 2 : network.followers()) * (long) Math.max(1, links.cycle());
    NonConvergenceCause nonConvergence =
        split == null
            ? lostGifts(lastEvent)
            : new NonConvergenceCause(
                String.format(
                    Locale.ROOT,
                    "the network has split for good by round %,d: %s",
                    split.round(),
                    split.text()),
                Math.max(split.round(), lastEvent) + patience);
    return new RunForecast(lastEvent, nonConvergence, deaf(lastEvent));
  }

  /** Nothing makes good what a leader's last link has lost. */
  private @Nullable NonConvergenceCause lostGifts(long lastEvent) {
    List<String> cutOff =
        leaders()
            .filter(
                leader ->
                    protocolContext.unreliable()
                        && counts(leader, lastEvent)
                        && !feedsForGood(leader))
            .mapToObj(network.ids()::get)
            .toList();
    if (cutOff.isEmpty()) {
      return null;
    }
    long lastSwitch =
        changes.schedules().values().stream()
            .flatMapToInt(up -> Arrays.stream(up.bounds()))
            .filter(round -> round != Schedule.FOREVER)
            .max()
            .orElse(0);
    return new NonConvergenceCause(
        "every edge from "
            + Ids.list(cutOff)
            + " goes down for good, so what it lost last is never made good; keep one of them up",
        Math.max(lastEvent, lastSwitch) + 100L * network.followers() * (1 + links.maxDelay()));
  }

  private @Nullable String deaf(long lastEvent) {
    int[] former = formerLeaders(lastEvent);
    if (former.length == 0) {
      return null;
    }
    BitSet followers = new BitSet();
    IntStream.range(0, network.followers())
        .filter(agent -> isPresent(agent, lastEvent))
        .forEach(followers::set);
    int[] senders = out.receivers();
    return Split.describeDeaf(
        Split.deaf(
            out.keeping(edge -> lastUp(senders[edge], out.from()[edge]) >= lastEvent),
            followers,
            timeline.informedOf(former),
            network.ids()),
        Ids.list(
            Arrays.stream(former)
                .mapToObj(rank -> network.ids().get(network.followers() + rank))
                .toList()));
  }

  private IntStream leaders() {
    return IntStream.range(network.followers(), network.size());
  }

  private boolean counts(int leader, long round) {
    return ScriptedNetwork.counts(network, out, leader, round);
  }

  @Override
  public int shard(int agent) {
    return scenario.shardOf()[agent];
  }

  @Override
  public boolean isLeader(int agent) {
    return agent >= network.followers();
  }

  @Override
  public int[] senders(int agent) {
    return in.senders(agent);
  }

  @Override
  public int[] receivers(int agent) {
    return out.senders(agent);
  }

  @Override
  public boolean isPresent(int follower, long round) {
    return changes.lifetime(follower).covers(round);
  }

  @Override
  public boolean handsOver(int follower, long round) {
    return Arrays.stream(receivers(follower))
        .anyMatch(
            receiver ->
                round > comes(receiver)
                    && round <= sendsUntil(receiver)
                    && schedule(follower, receiver).covers(round, links.cycle()));
  }

  @Override
  public boolean givesAgain(int leader) {
    return protocolContext.unreliable() && (network.byPosition() || feedsForGood(leader));
  }

  @Override
  public int[] formerLeaders(long round) {
    return leaders()
        .filter(leader -> !counts(leader, round) && changes.lifetime(leader).joins() <= round)
        .map(leader -> leader - network.followers())
        .toArray();
  }
}
