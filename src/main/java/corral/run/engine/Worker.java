package corral.run.engine;

import static java.util.Objects.requireNonNull;

import corral.run.actor.Actor;
import corral.run.actor.Capacity;
import corral.run.actor.Host;
import corral.run.actor.OutgoingQueue;
import corral.run.actor.RunControl;
import corral.run.actor.SavedActor;
import corral.run.actor.SteppedActor;
import corral.run.actor.WorkerMetrics;
import corral.run.input.Input;
import corral.run.input.Origin;
import corral.run.intake.Intake;
import corral.run.intake.OpenRun;
import corral.run.mail.Address;
import corral.run.mail.Envelope;
import corral.run.mail.Mail;
import corral.run.monitor.Admission;
import corral.run.monitor.Monitor;
import corral.run.output.RunIdentity;
import corral.run.output.Status;
import corral.run.shard.Shard;
import corral.scenario.Scenario;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs the intakes, monitors and shards of some places, on one thread. Both engines are a loop
 * round this class: they feed it input and mail, call {@link #work}, and store what it saves.
 *
 * <p>Runs take turns of equal length, whatever their size.
 */
public final class Worker {
  private static final long TURN_NANOS = 250_000;

  private final Host host;
  private final Capacity capacity;
  private final OutgoingQueue outgoing;
  private final Admission admission;
  private final OldMail oldMail;
  private final Map<Address, Resident> residents = new HashMap<>();

  /** The actors that may have work, by run, in order of the runs' turns. */
  private final Map<Long, Deque<Resident>> turns = new LinkedHashMap<>();

  /** An actor, and what the worker notes about it. */
  private static final class Resident {
    final Actor actor;
    boolean changed = true;
    boolean heard = true;
    boolean queued;
    long heardNanos;

    /** For a monitor, the record that started its run. */
    @Nullable Origin origin;

    Resident(Actor actor) {
      this.actor = actor;
    }
  }

  public Worker(Host host, Capacity capacity) {
    this.host = host;
    this.capacity = capacity;
    outgoing = new OutgoingQueue(host);
    admission = new Admission(capacity, outgoing.metrics());
    oldMail = new OldMail(capacity.memoryBytes());
  }

  public WorkerMetrics metrics() {
    return outgoing.metrics();
  }

  /** Brings back a saved actor, and gives it a turn. */
  public void restore(SavedActor saved) {
    Actor actor;
    Origin origin = null;
    if (saved instanceof Monitor.SavedMonitor savedMonitor) {
      origin = savedMonitor.identity().origin();
      Monitor monitor = new Monitor(savedMonitor, outgoing, admission, this::resume);
      if (monitor.started()) {
        admission.force(monitor);
      }
      actor = monitor;
    } else if (saved instanceof Shard.SavedShard shard) {
      actor = new Shard(shard, outgoing);
    } else {
      actor = new Intake((Intake.SavedIntake) saved, outgoing, new Starter(), capacity.expiry());
    }
    Resident resident = new Resident(actor);
    resident.origin = origin;
    residents.put(saved.address(), resident);
    wake(actor);
  }

  /** Saves every actor that has changed since it was last saved. */
  public void save(Consumer<SavedActor> store) {
    for (Resident resident : residents.values()) {
      if (resident.changed) {
        store.accept(resident.actor.save());
        resident.changed = false;
      }
    }
  }

  /** Every run that has been read here, and has no result yet. */
  public List<OpenRun> unfinished() {
    return actors(Intake.class).flatMap(intake -> intake.unfinished().stream()).toList();
  }

  private <T> Stream<T> actors(Class<T> type) {
    return residents.values().stream()
        .map(resident -> resident.actor)
        .filter(type::isInstance)
        .map(type::cast);
  }

  /** Takes an input record whose id has its {@link Address#home} here. */
  public void accept(Input input) {
    if (input instanceof Input.Unusable bad) {
      outgoing.publish(bad.origin().rejected(bad.id().isEmpty() ? null : bad.id(), bad.reason()));
      if (bad.wasScenario() && !bad.id().isEmpty()) {
        outgoing.publish(
            Status.REJECTED.result(bad.id(), bad.origin().runName(bad.token()), 0, bad.reason()));
      }
    } else {
      Address address = Address.intake(input.id());
      if (!residents.containsKey(address)) {
        restore(Intake.SavedIntake.empty(address));
      }
      Intake intake = (Intake) resident(address).actor;
      intake.accept(input);
      settle(intake);
    }
    outgoing.flush(this::route);
  }

  /** Takes mail from the feedback topic. */
  public void deliver(Envelope envelope) {
    route(envelope);
    outgoing.flush(this::route);
  }

  /**
   * Takes mail that was written before this worker started. There may be any amount of it, for runs
   * that are long gone, so what shards keep of it is bounded.
   */
  public void deliverOld(Envelope envelope, int bytes) {
    if (!oldMail.refuses(envelope.to())) {
      deliver(envelope);
      if (oldMail.dueAfter(bytes)) {
        oldMail.trim(actors(Shard.class), this::catchUp);
      }
    }
  }

  /** Steps a shard's run until it waits for mail. */
  private void catchUp(Shard shard) {
    if (residents.containsKey(shard.address())) {
      wake(shard);
      long execution = shard.address().execution();
      Deque<Resident> actors = requireNonNull(turns.get(execution));
      while (!actors.isEmpty()) {
        step(actors);
      }
      turns.remove(execution);
    }
  }

  private void route(Envelope envelope) {
    Address to = envelope.to();
    Resident resident = residents.get(to);
    if (resident == null) {
      if (to.member() == Address.MONITOR) {
        if (!envelope.from().equals(to)) {
          outgoing.send(to, envelope.from(), new Mail.Close());
        }
        return;
      }
      resident = new Resident(new Shard(to, outgoing));
      residents.put(to, resident);
    }
    if (!(envelope.mail() instanceof Mail.Ping)) {
      SteppedActor stepped = (SteppedActor) resident.actor;
      guarded(
          stepped,
          () -> {
            stepped.receive(envelope.mail());
            return true;
          });
      wake(resident);
    }
  }

  /** Whether {@link #work} may have anything to do. */
  public boolean busy() {
    return !turns.isEmpty();
  }

  /** Works for about the given time, or until nothing is left; for 0, does one small step. */
  public void work(long nanos) {
    outgoing.flush(this::route);
    long now = System.nanoTime();
    long end = now + nanos;
    while (busy()) {
      Map.Entry<Long, Deque<Resident>> first = turns.entrySet().iterator().next();
      Deque<Resident> actors = first.getValue();
      long turnEnd = now + Math.min(TURN_NANOS, end - now);
      do {
        step(actors);
        now = System.nanoTime();
      } while (!actors.isEmpty() && now - turnEnd < 0);
      turns.remove(first.getKey());
      if (!actors.isEmpty()) {
        turns.put(first.getKey(), first.getValue());
      }
      if (now - end >= 0) {
        return;
      }
    }
  }

  private void step(Deque<Resident> actors) {
    Resident resident = actors.removeFirst();
    resident.queued = false;
    SteppedActor stepped = (SteppedActor) resident.actor;
    boolean worked = guarded(stepped, stepped::work);
    resident.changed = true;
    if (stepped.gone()) {
      remove(stepped);
    } else if (worked) {
      wake(resident);
    }
    outgoing.flush(this::route);
  }

  /** One scenario's error ends that scenario alone. */
  private static boolean guarded(SteppedActor stepped, BooleanSupplier step) {
    try {
      return step.getAsBoolean();
    } catch (Host.Failure e) {
      throw e;
    } catch (RuntimeException e) {
      stepped.fail(e);
      return true;
    }
  }

  /** Lets actors notice that time has passed. Call it about once a second. */
  public void tick() {
    long now = host.nowNanos();
    for (Resident resident : List.copyOf(residents.values())) {
      if (resident.heard) {
        resident.heard = false;
        resident.heardNanos = now;
      }
      if (resident.actor.idle(Duration.ofNanos(now - resident.heardNanos))) {
        settle(resident.actor);
      }
    }
    outgoing.flush(this::route);
  }

  private Resident resident(Address address) {
    return requireNonNull(residents.get(address));
  }

  /** Work has come back from another thread. What it sent must be out before any checkpoint. */
  private void resume(Actor actor) {
    wake(actor);
    outgoing.flush(this::route);
  }

  private void wake(Actor actor) {
    wake(resident(actor.address()));
  }

  /** Notes that an actor has changed, and gives it a turn. */
  private void wake(Resident resident) {
    resident.changed = true;
    resident.heard = true;
    Actor actor = resident.actor;
    if (!(actor instanceof SteppedActor)) {
      return;
    }
    if (!resident.queued) {
      resident.queued = true;
      Deque<Resident> actors =
          turns.computeIfAbsent(actor.address().execution(), key -> new ArrayDeque<>());
      // The monitor goes first, so that shards do not run ahead in vain.
      if (actor instanceof Monitor) {
        actors.addFirst(resident);
      } else {
        actors.addLast(resident);
      }
    }
  }

  private void remove(Actor actor) {
    Address address = actor.address();
    residents.remove(address);
    host.forget(address);
    if (actor instanceof Monitor monitor) {
      admission.release(monitor).forEach(this::wake);
      Intake intake = (Intake) resident(Address.intake(address.scenario())).actor;
      intake.ended(address.execution());
      settle(intake);
    }
  }

  private void settle(Actor actor) {
    if (actor.gone()) {
      remove(actor);
    } else {
      wake(actor);
    }
  }

  private final class Starter implements Intake.Runs {
    @Override
    public long start(String run, Origin origin, Scenario scenario, List<Input.Node> nodes) {
      Address address = Address.monitor(scenario.id(), host.newExecution());
      restore(
          Monitor.SavedMonitor.first(
              new RunIdentity(address, run, origin, capacity.workers()), scenario, nodes));
      return address.execution();
    }

    @Override
    public RunControl at(Address address) {
      Resident resident = resident(address);
      wake(resident);
      return (Monitor) resident.actor;
    }

    @Override
    public Origin origin(Address address) {
      return requireNonNull(resident(address).origin);
    }
  }
}
