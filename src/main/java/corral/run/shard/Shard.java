package corral.run.shard;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeName;
import corral.protocol.Protocols;
import corral.rounds.AgentProgram;
import corral.rounds.AgentStore;
import corral.rounds.Rewiring;
import corral.rounds.Seating;
import corral.rounds.Superstep;
import corral.rounds.Wiring;
import corral.rounds.WiringPatch;
import corral.run.actor.Failures;
import corral.run.actor.OutgoingQueue;
import corral.run.actor.SavedActor;
import corral.run.actor.SteppedActor;
import corral.run.mail.Address;
import corral.run.mail.Mail;
import corral.run.mail.Mail.Bundle;
import corral.run.mail.Mail.Proceed;
import corral.run.mail.Mail.Rows;
import corral.run.mail.Mail.Start;
import corral.run.mail.ReportTable;
import corral.scenario.BadInputException;
import corral.weights.WeightMethod;
import corral.weights.WeightMethods;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Runs the rounds of some of a run's agents.
 *
 * <p>A round begins when the monitor has allowed it and the bundles of the round before are in. The
 * monitor allows several rounds at once, so it is not on a round's path. The shard therefore runs
 * past the last round, and keeps each round's reports until the monitor has judged it.
 */
public final class Shard implements SteppedActor {
  /** About this many numbers are sent in one unit of work. */
  private static final int BATCH_NUMBERS = 4_096;

  private static final Duration FIRST_PING = Duration.ofSeconds(2);

  private final Address address;
  private final OutgoingQueue outgoing;
  private final List<Mail> early = new ArrayList<>();
  private final NavigableMap<Long, Proceed> grants = new TreeMap<>();
  private final Map<Long, Map<Integer, Bundle>> bundles = new HashMap<>();
  private final ReportHistory history = new ReportHistory();
  private final NavigableSet<Long> asked = new TreeSet<>();
  private @Nullable Stored stored;
  private @Nullable Running running;
  private boolean closing;
  private int cleared;
  private Duration nextPing = FIRST_PING;

  /** A shard in a checkpoint, but for its agents' states. */
  @JsonTypeName("SavedShard")
  public record SavedShard(
      @JsonProperty("address") Address address,
      @JsonProperty("start") @Nullable Start start,
      @JsonProperty("position") Superstep.@Nullable Position position,
      @JsonProperty("mail") List<Mail> mail,
      @JsonProperty("history") Map<Long, double[]> history,
      @JsonProperty("closing") boolean closing)
      implements SavedActor {}

  private record Running(
      Start start, AgentProgram program, Superstep superstep, int[] followers, int batch) {}

  /**
   * The agents' states, which are cleared at the end even if their program cannot be made.
   *
   * @param seats how many seats {@code bySeat} has
   */
  private record Stored(Start start, AgentStore bySeat, int seats) {
    AgentStore byMember() {
      Seating seating = start.wiring().seating();
      return seating == null ? bySeat : seating.byMember(bySeat);
    }
  }

  public Shard(Address address, OutgoingQueue outgoing) {
    this.address = address;
    this.outgoing = outgoing;
  }

  /** A shard whose plug-in has gone since it was saved fails, and its run alone with it. */
  public Shard(SavedShard saved, OutgoingQueue outgoing) {
    this(saved.address(), outgoing);
    closing = saved.closing();
    if (saved.start() != null) {
      try {
        open(saved.start(), saved.position());
      } catch (BadInputException e) {
        fail(e);
      }
    }
    saved.history().forEach((round, values) -> history.put(round, values, true));
    saved.mail().forEach(this::receive);
  }

  @Override
  public Address address() {
    return address;
  }

  @Override
  public void receive(Mail mail) {
    nextPing = FIRST_PING;
    closing |= mail instanceof Mail.Close;
    if (closing || !(mail instanceof Mail.Phased phased)) {
      return;
    }
    int order = running == null ? 1 : phased.phase().compareTo(running.start().phase());
    if (order > 0 && mail instanceof Start start) {
      begin(start);
    } else if (order > 0) {
      early.add(mail);
    } else if (order == 0) {
      keep(mail, requireNonNull(running).superstep());
    }
  }

  private void begin(Start start) {
    grants.clear();
    bundles.clear();

    open(start, null);
    List<Mail> waiting = List.copyOf(early);
    early.clear();
    waiting.forEach(this::receive);
  }

  private void open(Start start, Superstep.@Nullable Position position) {
    stored = store(start, null);
    if (!closing) {
      AgentProgram program = program(start);
      Superstep.Position at =
          position != null ? position : Superstep.Position.first(start.wiring(), program);
      run(start, program, new Superstep(program, start.wiring(), stored.byMember(), at));
    }
  }

  /** Opens the agents' states, or goes on with an open store that has seats enough. */
  private Stored store(Start start, @Nullable Stored open) {
    Wiring wiring = start.wiring();
    int[] keys = wiring.seating() == null ? wiring.agents() : wiring.seating().keys();
    int seats = wiring.seating() == null ? wiring.members() : keys.length;
    return open != null && open.seats() >= seats
        ? new Stored(start, open.bySeat(), open.seats())
        : new Stored(start, outgoing.host().agents(address, keys, seats), seats);
  }

  private static AgentProgram program(Start start) {
    return start.phase() == Mail.Phase.WEIGHTS
        ? ((WeightMethod.Distributed) WeightMethods.named(start.method())).program(start.program())
        : Protocols.named(start.method()).program(start.program());
  }

  private void run(Start start, AgentProgram program, Superstep superstep) {
    // One step of a weight method can be a matrix decomposition.
    int batch = start.phase() == Mail.Phase.WEIGHTS ? 1 : 1 + BATCH_NUMBERS / program.messageSize();
    running =
        new Running(
            start,
            program,
            superstep,
            Arrays.copyOf(start.wiring().agents(), start.wiring().followers()),
            batch);
  }

  private void rewire(Rewiring change) {
    Running before = requireNonNull(running);
    WiringPatch patch = new WiringPatch(before.start().wiring(), change, address.member());
    Start start = before.start().rewired(change.program(), patch.wiring());
    AgentProgram program = program(start);
    stored = store(start, stored);
    run(start, program, before.superstep().rewired(change, patch, program, stored.byMember()));
  }

  private void keep(Mail mail, Superstep superstep) {
    if (mail instanceof Bundle bundle
        && bundle.round() >= superstep.round() - (superstep.underWay() ? 0 : 1)) {
      bundles
          .computeIfAbsent(bundle.round(), round -> new HashMap<>())
          .putIfAbsent(bundle.shard(), bundle);
    } else if (mail instanceof Proceed proceed && proceed.through() >= superstep.round()) {
      grants.putIfAbsent(proceed.through(), proceed);
      history.forget(proceed.judged(), superstep::reuse);
    } else if (mail instanceof Mail.Collect collect) {
      asked.add(collect.round());
    }
  }

  @Override
  public boolean work() {
    if (closing && stored != null && !gone()) {
      int end = Math.min(stored.start().wiring().members(), cleared + BATCH_NUMBERS);
      AgentStore states = stored.byMember();
      while (cleared < end) {
        states.remove(cleared++);
      }
      return true;
    }
    if (closing || running == null) {
      return false;
    }
    Superstep superstep = running.superstep();
    if (!asked.isEmpty() && asked.first() < superstep.round()) {
      answer(running, requireNonNull(asked.pollFirst()));
      return true;
    }
    if (!superstep.underWay() && !beginRound(running)) {
      return false;
    }
    step(requireNonNull(running));
    return true;
  }

  private void step(Running now) {
    try {
      if (now.superstep().step(now.batch(), now.start()::briefing)) {
        sendBundles(now);
      }
      if (now.superstep().complete()) {
        endRound(now);
      }
    } catch (BadInputException e) {
      fail(e, now.superstep().currentAgent());
    }
  }

  private boolean beginRound(Running now) {
    long round = now.superstep().round();
    Proceed grant = grant(round);
    Map<Integer, Bundle> heard = bundles.getOrDefault(round - 1, Map.of());
    if (grant == null || (round > 0 && heard.size() < now.start().wiring().imports().size())) {
      return false;
    }
    heard.forEach((shard, bundle) -> now.superstep().hear(shard, bundle.messages()));
    bundles.remove(round - 1);
    if (round == grant.after() + 1) {
      grant
          .injections()
          .forEach(injection -> now.superstep().inject(injection.agent(), injection.mass()));
      grant.rewirings().forEach(this::rewire);
    }
    return true;
  }

  private @Nullable Proceed grant(long round) {
    Map.Entry<Long, Proceed> next = grants.ceilingEntry(round);
    return next != null && next.getValue().after() < round ? next.getValue() : null;
  }

  private void sendBundles(Running now) {
    Start start = now.start();
    long round = now.superstep().round();
    start
        .wiring()
        .exports()
        .forEach(
            (shard, slots) ->
                outgoing.send(
                    address,
                    address.shard(shard, start.shards()),
                    new Bundle(
                        start.phase(), round, address.member(), now.superstep().bundle(slots))));
  }

  private void endRound(Running now) {
    Start start = now.start();
    long round = now.superstep().round();
    long changedAt = requireNonNull(grant(round)).changedAt();
    grants.remove(round);
    Superstep.Report report = now.superstep().next();
    if (report != null) {

      Rows present = ReportTable.present(now.followers(), report.values(), now.program());
      Rows rows = ReportTable.sample(present, start.reporting().rowStride(round, changedAt));
      if (start.phase() == Mail.Phase.PROTOCOL) {
        history.put(round, report.values(), rows.values() == report.values());
      }
      double[][] extremes = ReportTable.extremes(present.values(), now.program().report().length());
      outgoing.send(
          address,
          address.monitor(),
          new Mail.Summary(
              start.phase(),
              round,
              address.member(),
              extremes[0],
              extremes[1],
              report.traffic(),
              rows));
    }
  }

  private void answer(Running now, long round) {
    double[] reports = history.share(round);
    if (reports != null) {
      outgoing.send(
          address,
          address.monitor(),
          new Mail.Collected(
              round,
              address.member(),
              ReportTable.present(now.followers(), reports, now.program())));
    }
  }

  @Override
  public void fail(Throwable error) {
    fail(error, null);
  }

  private void fail(Throwable error, @Nullable Integer agent) {
    closing = true;
    outgoing.send(address, address.monitor(), new Mail.Failed(Failures.reason(error), agent));
  }

  /** Mail that comes after the run has ended makes a shard that nobody would otherwise close. */
  @Override
  public boolean idle(Duration quiet) {
    if (quiet.compareTo(nextPing) >= 0) {
      nextPing = quiet.multipliedBy(2);
      outgoing.send(address, address.monitor(), new Mail.Ping());
    }
    return false;
  }

  @Override
  public boolean gone() {
    return closing && (stored == null || cleared == stored.start().wiring().members());
  }

  @Override
  public SavedActor save() {
    List<Mail> mail = new ArrayList<>(early);
    mail.addAll(grants.values());
    bundles.values().forEach(round -> mail.addAll(round.values()));
    asked.forEach(round -> mail.add(new Mail.Collect(round)));
    if (running == null || closing) {
      return new SavedShard(
          address, stored == null ? null : stored.start(), null, mail, Map.of(), closing);
    }
    Start start = running.superstep().round() > 0 ? running.start().briefed() : running.start();
    return new SavedShard(
        address, start, running.superstep().position(), mail, history.shareAll(), false);
  }
}
