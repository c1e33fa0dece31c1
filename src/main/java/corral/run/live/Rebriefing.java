package corral.run.live;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.protocol.LeaderPath;
import corral.protocol.change.Itinerary;
import corral.rounds.ProgramSpec;
import corral.rounds.Rewiring;
import corral.run.mail.LiveAgent;
import corral.run.mail.Mail;
import corral.run.plan.ValidatedScenario;
import corral.scenario.Schedule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One change to a live network, as new briefings for the agents whose own links it touches. It
 * takes effect in one round: those agents take in what was sent over their old links, and send over
 * the new.
 */
final class Rebriefing {
  private final ValidatedScenario scenario;
  private final LiveGraph graph;
  private final Register register;
  private final long round;
  private final Map<String, Notes> touched = new TreeMap<>();
  private final List<Rewiring.Row> leavers = new ArrayList<>();
  private final List<Integer> removed = new ArrayList<>();
  private final List<Departure> departures = new ArrayList<>();
  private boolean relinks;
  private boolean cuts;
  private long lastEvent;

  /** A follower that hands over in the next round, and must be taken out after that. */
  record Departure(
      @JsonProperty("id") String id,
      @JsonProperty("number") int number,
      @JsonProperty("receivers") List<String> receivers) {}

  /** What a touched agent's briefing has beyond its present links. */
  private static final class Notes {
    final List<Integer> leavingSenders = new ArrayList<>();
    final List<Itinerary.Link> deadLinks = new ArrayList<>();
    final List<Itinerary.Account> closing = new ArrayList<>();
    final List<Itinerary.Alarm> alarms = new ArrayList<>();
  }

  private record Gone(
      LiveAgent agent, int number, boolean failed, List<String> senders, List<String> receivers) {}

  Rebriefing(ValidatedScenario scenario, LiveGraph graph, Register register, long round) {
    this.scenario = scenario;
    this.graph = graph;
    this.register = register;
    this.round = round;
    lastEvent = round;
  }

  /** Briefs every agent anew. */
  void touchAll() {
    Stream.concat(graph.followers(), graph.leaders().stream().map(LiveAgent::id))
        .forEach(this::touch);
    relinks = true;
  }

  /** Takes out an agent that is silent, and rebriefs those that heard it. */
  void takeOut(int number, List<String> receivers) {
    removed.add(number);
    receivers.forEach(this::touch);
    relinks = true;
  }

  /** Applies a stride to the graph. */
  void apply(Mail.Stride stride) {
    Set<String> going = new TreeSet<>(stride.left());
    going.addAll(stride.failed());
    List<Gone> gone = new ArrayList<>();
    for (String id : going) {
      LiveAgent agent = requireNonNull(graph.get(id));
      gone.add(
          new Gone(
              agent,
              register.number(id),
              stride.failed().contains(id),
              without(graph.senders(id), going),
              without(agent.sendsTo().keySet(), going)));
    }
    for (Gone each : gone) {
      graph.remove(each.agent().id());
      register.remove(each.agent().id(), each.agent().leader());
      touched.remove(each.agent().id());
    }
    stride.agents().forEach(this::put);
    List<String> bereft = gone.stream().flatMap(this::neighbours).distinct().toList();
    gone.forEach(each -> announce(each, bereft));
  }

  private static List<String> without(Set<String> ids, Set<String> going) {
    return ids.stream().filter(id -> !going.contains(id)).toList();
  }

  private void put(LiveAgent agent) {
    LiveAgent before = graph.get(agent.id());
    Set<String> had = before == null ? Set.of() : before.sendsTo().keySet();
    graph.set(agent.id(), agent);
    touch(agent.id());
    if (before == null) {
      register.add(agent);
    }
    if (before == null || !before.sendsTo().equals(agent.sendsTo())) {
      Stream.concat(had.stream(), agent.sendsTo().keySet().stream())
          .filter(
              receiver ->
                  before == null
                      || !Objects.equals(
                          before.sendsTo().get(receiver), agent.sendsTo().get(receiver)))
          .forEach(this::touch);
      relinks = true;
      cuts |= before == null || !agent.sendsTo().keySet().containsAll(had);
    }
  }

  private Stream<String> neighbours(Gone gone) {
    return Stream.concat(gone.senders().stream(), gone.receivers().stream())
        .filter(graph::hasFollower)
        .distinct();
  }

  /**
   * As a scripted {@link Timeline} does. {@code bereft} notice for one whose neighbours have all
   * gone too.
   */
  private void announce(Gone gone, List<String> bereft) {
    boolean leader = gone.agent().leader();
    boolean lostMass = !leader && (gone.failed() || gone.receivers().isEmpty());
    long noticed = round + (gone.failed() || lostMass ? scenario.settings().links().notice() : 0);
    lastEvent = Math.max(lastEvent, Math.max(noticed, round + 1));
    relinks = true;
    cuts = true;
    gone.senders().forEach(this::touch);
    if (leader || lostMass) {
      takeOut(gone.number(), gone.receivers());
    } else {
      handOver(gone);
    }
    if (gone.failed()) {
      for (String id : leader ? gone.receivers() : gone.senders()) {
        if (leader || !graph.hasFollower(id)) {
          touch(id).closing.add(new Itinerary.Account(gone.number(), -1, noticed, new double[0]));
        } else {
          touch(id).deadLinks.add(new Itinerary.Link(Schedule.ALWAYS, 1, noticed, 1));
        }
      }
    }
    List<String> witnesses = neighbours(gone).toList();
    if (witnesses.isEmpty()) {
      witnesses = bereft.isEmpty() ? graph.followers().limit(1).toList() : bereft;
    }
    List<Itinerary.Alarm> news =
        IntStream.concat(
                lostMass ? IntStream.of(Itinerary.Alarm.FAILURE) : IntStream.empty(),
                register.idleSlots())
            .mapToObj(slot -> new Itinerary.Alarm(noticed, slot))
            .toList();
    witnesses.forEach(witness -> touch(witness).alarms.addAll(news));
  }

  private void handOver(Gone gone) {
    List<Itinerary.Link> out =
        Collections.nCopies(
            gone.receivers().size(), new Itinerary.Link(Schedule.ALWAYS, 1, Itinerary.NEVER, 1));
    Itinerary itinerary =
        new Itinerary(
            -1,
            new Itinerary.Stay(1, round + 1, false),
            path(gone.agent()),
            0,
            List.of(),
            out,
            List.of(),
            List.of());
    leavers.add(row(gone.number(), itinerary, new int[0], gone.receivers()));
    gone.receivers().forEach(receiver -> touch(receiver).leavingSenders.add(gone.number()));
    departures.add(new Departure(gone.agent().id(), gone.number(), gone.receivers()));
  }

  private Notes touch(String id) {
    return touched.computeIfAbsent(id, key -> new Notes());
  }

  /**
   * The change, by shard.
   *
   * @param given whether accounts open with what the leaders have given on a fixed network
   */
  List<Rewiring> rewirings(ProgramSpec program, boolean given) {
    List<Rewiring.Row> rows = new ArrayList<>(leavers);
    touched.forEach((id, notes) -> rows.add(row(requireNonNull(graph.get(id)), notes, given)));
    return IntStream.range(0, scenario.shards())
        .mapToObj(
            shard ->
                new Rewiring(
                    program,
                    rows.stream().filter(row -> register.shard(row.agent()) == shard).toList(),
                    removed.stream().filter(number -> register.shard(number) == shard).toList(),
                    relinks))
        .toList();
  }

  private Rewiring.Row row(LiveAgent agent, Notes notes, boolean given) {
    SortedMap<Integer, @Nullable LiveAgent> senders = new TreeMap<>();
    graph
        .senders(agent.id())
        .forEach(sender -> senders.put(register.number(sender), graph.get(sender)));
    notes.leavingSenders.forEach(number -> senders.put(number, null));
    List<Itinerary.Link> in = new ArrayList<>();
    List<Itinerary.Link> out = new ArrayList<>();
    List<Itinerary.Account> accounts = new ArrayList<>(notes.closing);
    senders.forEach(
        (number, sender) -> {
          if (sender != null && sender.leader()) {
            accounts.add(
                new Itinerary.Account(
                    number, in.size(), Itinerary.NEVER, given ? share(sender) : new double[0]));
          }
          double loss = sender == null ? 0 : requireNonNull(sender.sendsTo().get(agent.id()));
          in.add(new Itinerary.Link(Schedule.ALWAYS, round + 1, Itinerary.NEVER, loss));
        });
    for (String receiver : agent.sendsTo().keySet()) {
      if (agent.leader()) {
        accounts.add(
            new Itinerary.Account(
                register.number(receiver),
                out.size(),
                Itinerary.NEVER,
                given ? share(agent) : new double[0]));
      }
      out.add(new Itinerary.Link(Schedule.ALWAYS, 1, Itinerary.NEVER, 1));
    }
    out.addAll(notes.deadLinks);
    Itinerary itinerary =
        new Itinerary(
            agent.leader() ? register.slot(agent.id()) : -1,
            Itinerary.Stay.ALWAYS,
            path(agent),
            0,
            in,
            out,
            accounts,
            notes.alarms);
    return row(
        register.number(agent.id()),
        itinerary,
        senders.keySet().stream().mapToInt(number -> number).toArray(),
        agent.sendsTo().keySet());
  }

  private Rewiring.Row row(
      int number, Itinerary itinerary, int[] senders, Collection<String> receivers) {
    return new Rewiring.Row(
        number,
        itinerary.slot() >= 0,
        senders,
        Arrays.stream(senders).map(register::shard).toArray(),
        receivers.stream()
            .mapToInt(register::number)
            .map(register::shard)
            .sorted()
            .distinct()
            .toArray(),
        itinerary.briefing(scenario.network().dimension()));
  }

  /** What each of a leader's followers has of its mass (position, 1). */
  private static double[] share(LiveAgent leader) {
    double[] share = Arrays.copyOf(leader.state(), leader.state().length + 1);
    share[leader.state().length] = 1;
    Arrays.setAll(share, at -> share[at] / leader.sendsTo().size());
    return share;
  }

  private static double[] path(LiveAgent agent) {
    return LeaderPath.encode(agent.state(), List.of());
  }

  boolean isEmpty() {
    return touched.isEmpty() && removed.isEmpty();
  }

  /** Whether the change may have split the network. */
  boolean cuts() {
    return cuts;
  }

  boolean relinks() {
    return relinks;
  }

  /** The last round in which something of this change is still to be noticed or handed over. */
  long lastEvent() {
    return lastEvent;
  }

  List<Departure> departures() {
    return departures;
  }
}
