package corral.rounds.links;

import corral.bodies.Rules;
import corral.rounds.AgentProgram;
import corral.rounds.AgentStore;
import corral.rounds.DoubleReader;
import corral.rounds.Messages;
import corral.rounds.ProgramHost;
import corral.rounds.ProgramSpec;
import corral.rounds.Rows;
import corral.rounds.SplitMix;
import corral.rounds.Stepper;
import corral.rounds.Traffic;
import corral.scenario.LinkSettings;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/**
 * The stepper for links that lose, delay or change, and for agents that sleep, come and go.
 *
 * <p>A round applies its events, lands the messages that are due, and gives each agent that is
 * awake its turn. It costs nothing for a link that is down, and next to nothing for a follower that
 * is idle: it hears nothing, and has no news for anyone. Where followers have bodies, a {@link
 * BodyHook} moves them, idle or not.
 */
public final class LinkLayer implements Stepper {
  /** Tells an agent's chance of sleeping from the draws of any link, and from its own. */
  private static final int SLEEP_DRAWS = -2;

  /** The cursor before a round begins, and while its events apply. */
  static final int BEFORE = -2;

  private static final int IN_EVENTS = -1;

  /** So many idle agents are no more work than one that takes its turn. */
  private static final int IDLE_FOR_A_TURN = 32;

  private final ShardSetup frame;
  private final Function<ProgramSpec, AgentProgram> programs;
  private final AgentStore store;
  private final Nodes nodes;
  private final InFlightMessages inFlight;
  private final BodyHook bodies;
  private final LinkInbox inbox;
  private final LinkOutbox outbox;

  private final @Nullable LastSentCache lastSent;
  private final AgentStore.Step visit = this::visit;
  private final Deque<double[]> spares = new ArrayDeque<>();
  private ProgramSpec spec;
  private ProgramHost host;
  private Shares shares;
  private DoubleReader events;
  private long round;
  private int cursor;
  private double[] reports;

  /** The agents of this round, and the place among them of the one that has each turn. */
  private List<Node> present = List.of();

  private IntUnaryOperator turns = IntUnaryOperator.identity();

  /** The agents that take their turns together, and how many of them have. */
  private final List<Node> batch = new ArrayList<>();

  private int visited;
  private int[] idle = {};

  /** The last round's reports, which stand for followers that rest; null if none may. */
  private @Nullable Rows lastReports;

  private Traffic traffic;

  LinkLayer(Function<ProgramSpec, AgentProgram> programs, AgentStore store, SavedLinkLayer saved) {
    this.programs = programs;
    this.store = store;
    frame = saved.frame();
    spec = saved.orders().program();
    host = (ProgramHost) programs.apply(spec);
    shares = saved.orders().shares();
    events = new DoubleReader(saved.orders().events());
    round = saved.round();
    cursor = saved.cursor();
    traffic = saved.traffic();
    nodes = new Nodes(store, saved.localIndices(), new DoubleReader(saved.nodes()));
    nodes.footprint.use(host);
    inFlight = new InFlightMessages(nodes, frame.links(), frame.shard());
    inFlight.hear(new DoubleReader(saved.inFlight()));
    inFlight.openBundles(saved.bundles());
    lastSent = host.merges() ? new LastSentCache() : null;
    bodies =
        frame.bodies() == null
            ? BodyHook.NONE
            : new ShardBodies(
                Rules.of(frame.bodies(), host.dimension()),
                frame,
                nodes,
                inFlight,
                lastSent,
                saved.space());
    outbox = new LinkOutbox(inFlight, bodies.radio(), lastSent);
    inbox = new LinkInbox(frame.links().cycle());
    reports = saved.reports();
    bodies.restored(host, store);

    if (cursor >= 0) {
      openTurns();
      bodies.resumeRound(host);
    }
  }

  @Override
  public Position position() {
    return new SavedLinkLayer(
        frame,
        new ShardUpdate(spec, shares, events.rest()),
        round,
        cursor,
        nodes.localIndices(),
        nodes.save(),
        inFlight.save(),
        bodies.save(host, store),
        inFlight.bundles(),
        reports.clone(),
        traffic);
  }

  /** What this shard holds. */
  public Footprint footprint() {
    return nodes.footprint;
  }

  /** Says what it holds, and what would make that less. */
  public String describeFootprint() {
    return nodes.footprint.describe(frame);
  }

  /** Takes a live run's orders, between two rounds and after the bundles of the first. */
  public void obey(ShardUpdate orders) {
    shares = orders.shares();
    events =
        new DoubleReader(
            new Event.Sorter().addAll(events).addAll(new DoubleReader(orders.events())).toArray());
    boolean restarts = !Objects.equals(spec.variant(), orders.program().variant());
    if (restarts) {
      inFlight.clear();
    } else if (Arrays.equals(spec.constants(), orders.program().constants())) {
      return;
    }
    lastReports = null;
    ProgramHost before = host;
    spec = orders.program();
    host = (ProgramHost) programs.apply(spec);
    nodes.footprint.use(host);
    for (Node node : nodes.all().toList()) {
      store.update(
          node.localIndex,
          (same, old) -> {
            double[] state = node.relink(old, before, host);
            if (restarts) {
              host.layout().forget(state, node.in.size(), node.out.size());
            }
            return state;
          });
    }
  }

  @Override
  public boolean step(int count) {
    if (cursor < 0 && !applyEvents(count)) {
      return false;
    }
    chooseBatch(count);
    for (visited = 0; visited < batch.size(); visited++) {
      store.update(batch.get(visited).localIndex, visit);
      nodes.footprint.check();
    }
    bodies.move(batch);
    traffic = traffic.plus(outbox.takeTraffic());
    if (complete()) {
      bodies.closeRound();
    }
    return complete();
  }

  /** Takes about so many more agents that need their turns, and passes over those that are idle. */
  private void chooseBatch(int count) {
    int[] numbers = nodes.numbers();
    Idlers idlers = nodes.idlers;
    int mostIdle = (int) Math.min(numbers.length, (long) IDLE_FOR_A_TURN * count);
    idle = idle.length < mostIdle ? new int[mostIdle] : idle;
    int idleCount = 0;
    batch.clear();
    for (int most = bodies.batchSize(count);
        batch.size() < most && idleCount < mostIdle && !complete();
        cursor++) {
      int place = turns.applyAsInt(cursor);
      if (lastReports != null && idlers.isIdle(numbers[place], round)) {
        idle[idleCount++] = place;
      } else {
        batch.add(present.get(place));
      }
    }
    bodies.coast(idle, idleCount);
    for (int at = 0; at < idleCount; at++) {
      if (idlers.isIdle(numbers[idle[at]], round)) {
        outbox.repeat(idlers.audience(numbers[idle[at]]));
      } else {
        batch.add(present.get(idle[at]));
      }
    }
  }

  /** Applies up to so many, and opens the round if they were its last. */
  private boolean applyEvents(int count) {
    cursor = IN_EVENTS;
    for (int left = count; events.hasNext() && events.peek() <= round; left--) {
      if (left == 0) {
        return false;
      }
      Event event = Event.read(events);
      if (lastSent != null && event.kind() == Event.Kind.JOIN) {
        lastSent.forget(event.agent());
      }
      if (!bodies.apply(event, round)) {
        nodes.apply(event, round, host);
        nodes.footprint.check();
      }
    }
    if (!events.hasNext()) {
      events = new DoubleReader(AgentStore.NONE);
    }
    inFlight.land(round);
    openTurns();
    cursor = 0;
    return true;
  }

  private void openTurns() {
    present = nodes.present(round);
    turns = bodies.openRound(round);
    if (lastReports != null && lastReports.agents() != nodes.followers()) {
      lastReports = null;
    }
    double[] known = lastReports == null ? reports : lastReports.values();
    int size = nodes.followers().length * host.report().length();
    double[] spare = spares.poll();
    reports = spare != null && spare.length == size ? spare : new double[size];
    System.arraycopy(known, 0, reports, 0, Math.min(size, known.length));
  }

  @Override
  public void reuse(double[] values) {
    spares.push(values);
  }

  private double[] visit(int localIndex, double[] stored) {
    Node node = batch.get(visited);
    bodies.relink(node);
    boolean awake = awake(node);
    double[] state =
        awake && (node.in.changed() || node.out.changed())
            ? node.relink(stored, host, host)
            : stored;
    host.load(state);
    bodies.beforeTurn(node, host, round);
    boolean repeats = awake && takeTurn(node) && node.hasNoNews();
    nodes.idlers.rest(node.number, repeats ? node.listeners.holdUntil() : 0);
    bodies.afterTurn(node, host, round);
    if (!node.leader) {
      host.report().copyTo(reports, node.row * host.report().length());
    }
    return state;
  }

  /** Leaders never sleep, and no follower misses its first turn. */
  private boolean awake(Node node) {
    LinkSettings links = frame.links();
    return links.wakefulness() == 1
        || node.leader
        || round == node.firstTurn
        || SplitMix.fraction(
                SplitMix.draw(SplitMix.key(links.seed(), node.number, SLEEP_DRAWS), round))
            < links.wakefulness();
  }

  /** Says whether the next turn would change nothing, if it brought no news. */
  private boolean takeTurn(Node node) {
    node.findListeners(round, frame.links().cycle());
    inbox.moveTo(node, round, host.messageSize());
    outbox.moveTo(node, round, host.messageSize(), shares);
    if (shares != Shares.FIXED && !node.leader) {
      host.keep(outbox.kept());
    }
    host.step(round, inbox, outbox);
    outbox.dispatch();
    int audience = outbox.listeners();
    nodes.idlers.setAudience(node.number, audience);
    // Links by position age even while they are down, and one who sleeps says nothing.
    boolean repeats =
        !node.leader
            && (audience == 0
                ? !frame.byPosition() || lastSent != null
                : node.spread != null && frame.links().wakefulness() == 1)
            && node.hasNoNews();
    node.endTurn(round, frame.links().maxDelay());
    return repeats;
  }

  @Override
  public boolean complete() {
    return cursor >= 0 && cursor == present.size();
  }

  @Override
  public Report next() {
    Report done =
        new Report(
            new Rows(nodes.followers(), reports),
            host.report().length(),
            nodes.gather(host, host.gathered()),
            bodies.endRound(),
            traffic);
    lastReports = host.restsWhenAlone() ? done.rows() : null;
    reports = AgentStore.NONE;

    traffic = Traffic.NONE;
    inFlight.endRound();
    nodes.footprint.check();
    round++;
    cursor = BEFORE;
    return done;
  }

  @Override
  public int bundlesDue() {
    return round == frame.firstRound() ? 0 : frame.partners().length;
  }

  @Override
  public void hear(int shard, Messages bundle) {
    DoubleReader packed = new DoubleReader(bundle.values());
    bodies.hear(packed);
    inFlight.hear(packed);
  }

  @Override
  public Map<Integer, Messages> bundles() {
    Map<Integer, double[]> written = inFlight.bundles();
    Map<Integer, Messages> bundles = new TreeMap<>();
    double[] news = frame.partners().length == 0 ? AgentStore.NONE : bodies.news();
    for (int partner : frame.partners()) {
      double[] sentMessages = written.getOrDefault(partner, AgentStore.NONE);
      bundles.put(
          partner,
          Messages.packed(news.length == 0 ? sentMessages : ArrayUtils.addAll(news, sentMessages)));
    }
    return bundles;
  }

  @Override
  public int[] keys() {
    return IntStream.range(0, nodes.localIndices()).toArray();
  }

  @Override
  public int messageSize() {
    return host.messageSize();
  }

  @Override
  public long round() {
    return round;
  }

  @Override
  public boolean underWay() {
    return cursor != BEFORE;
  }

  @Override
  public int currentAgent() {
    return inbox.self();
  }
}
