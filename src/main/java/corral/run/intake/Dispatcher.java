package corral.run.intake;

import corral.avro.Notice;
import corral.avro.OrderPosition;
import corral.run.actor.Failures;
import corral.run.actor.OutgoingQueue;
import corral.run.actor.RunControl;
import corral.run.input.Input;
import corral.run.input.Order;
import corral.run.input.Origin;
import corral.run.robots.Floor;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gives an id's poses and holds to its {@link Floor}, and every other order to the live run that it
 * was meant for: the one whose scenario was the newest when the order was written.
 */
final class Dispatcher {

  /** An order for no run is refused after this time, in case its scenario is just behind it. */
  private static final Duration GRACE = Duration.ofSeconds(2);

  /** An order is kept so long for a scenario that was written before it, but has not been read. */
  static final Duration KEPT = Duration.ofMinutes(1);

  /** A robot that keeps reporting is refused for the same reason no more often than this. */
  private static final Duration REMINDER = Duration.ofSeconds(10);

  private final String id;
  private final Floor floor;
  private final OutgoingQueue outgoing;
  private final ActiveRuns runs;
  private final OrderLog log;
  private final Map<String, Long> refusedPoses = new HashMap<>();

  Dispatcher(
      String id, Floor floor, List<OrderLog.Saved> log, OutgoingQueue outgoing, ActiveRuns runs) {
    this.id = id;
    this.floor = floor;
    this.log = new OrderLog(log);
    this.outgoing = outgoing;
    this.runs = runs;
  }

  List<OrderLog.Saved> save() {
    return log.save();
  }

  /** Whether a record is the position of a robot on the floor. */
  boolean isPose(Input.Member record) {
    String agent = record.node().agent().id();
    if (!record.node().onlyPosition() || !floor.listensTo(agent)) {
      return false;
    }
    RunControl run = runs.current();
    return run == null || !run.hasLeader(agent) || run.steers(agent);
  }

  void report(Input.Member pose) {
    if (log.removesAfter(pose.node().agent().id(), pose.origin().stamp())) {
      return;
    }
    try {
      floor.report(pose, outgoing.host().nowNanos());
    } catch (BadInputException e) {
      refuse(Order.of(pose), Failures.reason(e));
    }
  }

  /** A hold or a resume is for the floor, whatever run it names. */
  void hold(Input.Hold hold) {
    floor.order(hold.held(), hold.origin().stamp());
    String text = floor.isHeld() ? "bodies brake, and stay until a resume" : "bodies may move";
    answer(
        hold.origin(),
        floor.isHeld() ? "held" : "resumed",
        floor.isHeld() == hold.held()
            ? text
            : "a " + (hold.held() ? "resume" : "hold") + " that was given later stands",
        List.of());
  }

  void order(Order order) {
    floor.hearOf(order.change().agent());
    OrderLog.Entry entry = log.add(order);
    if (log.size() > OrderLog.MOST) {
      log.remove(entry);
      refuse(order, "%,d orders already wait for a live run".formatted(OrderLog.MOST));
    } else {
      dispatch(entry, true);
    }
  }

  /** Keeps a record that has been taken for part of a scenario, in case it was an order. */
  void keep(Order order) {
    log.add(order).answered = true;
  }

  /** Hands over the positions that wait for a run, as agents of a scenario that has no token. */
  List<Input.Member> takeBareAgents() {
    List<OrderLog.Entry> bare =
        log.select(entry -> !entry.answered && !entry.order.change().onlyUpdates());
    bare.forEach(entry -> entry.answered = true);
    return bare.stream()
        .map(entry -> new Input.Member(entry.order.origin(), id, "", entry.order.change()))
        .toList();
  }

  /** A run has begun its rounds, or has ended, so some orders may now be another run's. */
  void redispatch() {
    log.select(entry -> true).forEach(entry -> dispatch(entry, false));
  }

  private void dispatch(OrderLog.Entry entry, boolean justRead) {
    Order order = entry.order;
    if (order.change().onlyPosition() && !justRead) {
      Input.Member record = new Input.Member(order.origin(), id, "", order.change());
      if (isPose(record)) {
        log.remove(entry);
        report(record);
        return;
      }
    }
    ActiveRuns.Live target = targetOf(order);
    if (target == null) {
      RunControl run = runs.current();
      if (order.removes() && !entry.answered && (run == null || !run.steers(order.agent()))) {
        apply(entry, null);
      }
    } else if (target.run().isLive() && !Long.valueOf(target.execution()).equals(entry.givenTo)) {
      entry.givenTo = target.execution();
      List<OrderLog.Entry> later = justRead ? log.overtaking(entry) : List.of();
      if (later.isEmpty() || !order.change().onlyPosition()) {
        apply(entry, target.run());
        later.stream()
            .filter(other -> target.equals(targetOf(other.order)))
            .forEach(other -> applyAgain(other.order, target.run()));
      }
      entry.answered = true;
    }
  }

  private void apply(OrderLog.Entry entry, @Nullable RunControl run) {
    Order order = entry.order;
    try {
      if (order.removes() && !floor.listensTo(order.agent()) && !entry.answered) {
        throw new BadInputException(
            Ids.quote(order.agent())
                + " is no robot of "
                + Ids.quote(id)
                + ", or has been removed already");
      }
      if (order.removes()
          && run != null
          && run.steers(order.agent())
          && floor.reportedSince(order.agent(), order.origin().timestampMillis() - 1_000)) {
        throw new BadInputException(
            Ids.quote(order.agent())
                + " is being steered and still reports, so it has not been removed; check the id, or switch it off or fail it first");
      }
      change(order, run);
    } catch (BadInputException e) {
      refuse(order, Failures.reason(e));
    }
    entry.answered = true;
  }

  /** Puts an order back on top of an earlier one that was read late. It has had its answer. */
  private void applyAgain(Order order, RunControl run) {
    try {
      change(order, run);
    } catch (BadInputException e) {
      return; // The earlier order has not undone it.
    }
  }

  private void change(Order order, @Nullable RunControl run) {
    String agent = order.agent();
    if (run != null && (!order.removes() || run.steers(agent))) {
      boolean steered = run.steers(agent);
      run.update(order);
      if (!steered && run.steers(agent)) {
        floor.join(agent);
      }
    }
    if (order.removes() && floor.listensTo(agent)) {
      floor.remove(agent);
      answer(
          order.origin(),
          "removed",
          Ids.quote(agent) + " is off the floor, and nobody keeps clear of it now",
          List.of(agent));
    }
  }

  private ActiveRuns.@Nullable Live targetOf(Order order) {
    ActiveRuns.Live newest = null;
    for (ActiveRuns.Live target : runs.live()) {
      if (order.token().isEmpty()
          ? order.origin().timestampMillis() >= target.run().origin().timestampMillis()
          : order.token().equals(target.token())) {
        newest = target;
      }
    }
    return newest;
  }

  private void answer(Origin order, String kind, String text, List<String> agents) {
    RunControl run = runs.current();
    outgoing.publish(
        new Notice(
            id,
            run == null ? "" : run.name(),
            run == null ? 0 : run.round(),
            kind,
            text,
            agents,
            List.of(),
            new OrderPosition(order.partition(), order.offset())));
    if (run != null) {
      run.wake();
    }
  }

  private void refuse(Order order, String reason) {
    boolean reminded =
        order.change().onlyPosition()
            && order.change().time() != null
            && refusedPoses.putIfAbsent(reason, outgoing.host().nowNanos()) != null;
    if (!reminded) {
      outgoing.publish(order.origin().rejected(id, reason));
    }
  }

  /** Refuses the orders that no run has come for, and forgets old ones. Says whether it did. */
  boolean expire() {
    long now = outgoing.host().nowNanos();
    refusedPoses.values().removeIf(since -> now - since > REMINDER.toNanos());
    if (!outgoing.host().caughtUp()) {
      return false;
    }
    boolean changed = false;
    for (OrderLog.Entry entry : log.select(entry -> entry.isOlderThan(GRACE, now))) {
      ActiveRuns.Live target = targetOf(entry.order);
      if (target == null && !entry.answered) {
        entry.answered = true;
        changed = true;
        refuse(entry.order, unwanted(entry.order));
      }
      if ((target == null || target.run().isLive()) && entry.isOlderThan(KEPT, now)) {
        log.remove(entry);
        changed = true;
      }
    }
    return changed;
  }

  private String unwanted(Order order) {
    return "the update to "
        + Ids.quote(order.agent())
        + (runs.live().isEmpty()
            ? " is for a live run, and this id has none; submit a scenario with \"live\": true first"
            : " was meant for a run from before this id's live run; send it again if it still holds");
  }

  /** Whether it keeps no order. */
  boolean isEmpty() {
    return log.size() == 0;
  }
}
