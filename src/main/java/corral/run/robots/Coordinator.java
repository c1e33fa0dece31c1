package corral.run.robots;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.avro.SetPoint;
import corral.bodies.Body;
import corral.bodies.Kind;
import corral.bodies.Rules;
import corral.run.actor.OutgoingQueue;
import corral.run.live.LiveRun;
import corral.run.mail.ControlTick;
import corral.run.output.Notices;
import corral.run.output.RunIdentity;
import corral.run.output.RunStatus;
import corral.run.robots.Conditions.Condition;
import corral.scenario.Ids;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Ties a live run's bodies to the clock and to the {@link Floor}: what is known of robots goes into
 * each round's {@link ControlTick}, and set-points come out of it.
 *
 * <p>After a restore, robots have obeyed set-points that the job has forgotten. So a coordinator
 * sends set-points only for control ticks of its own, never for those that it reads back from
 * before. It makes none until the job has caught up with its input, and its first puts every
 * set-point on its robot. Until then all bodies brake.
 */
public final class Coordinator {

  private static final long HEARTBEAT_NANOS = 1_000_000_000;

  private final RunIdentity identity;
  private final Rules rules;
  private final OutgoingQueue outgoing;
  private final LiveRun run;
  private final Floor floor;
  private final long roundNanos;

  /** Tells this coordinator from those that the run had before a restore. */
  private final long self;

  private final Conditions conditions;
  private final Map<String, SetPoint> sent = new HashMap<>();

  /** The robots that this coordinator has put a set-point on. Only they are sent any. */
  private final Set<String> placed = new HashSet<>();

  private ControlTick controlTick;

  /** When the job had caught up; 0 until then. */
  private long watchingSince;

  private boolean hasSteered;

  /** A coordinator in a checkpoint, with the last control tick that it adopted. */
  public record Saved(
      @JsonProperty("beat") ControlTick controlTick,
      @JsonProperty("amiss") Map<String, String> amiss) {

    public static final Saved FIRST = new Saved(ControlTick.braking(0, false), Map.of());
  }

  public Coordinator(
      RunIdentity identity,
      Rules rules,
      OutgoingQueue outgoing,
      LiveRun run,
      Floor floor,
      Saved saved) {
    this.identity = identity;
    this.rules = rules;
    this.outgoing = outgoing;
    this.run = run;
    this.floor = floor;
    roundNanos = Math.max(1, Math.round(rules.roundSeconds() * 1e9));
    self = outgoing.host().newExecution() | 1;
    conditions = new Conditions(rules, saved.amiss());
    controlTick = saved.controlTick();
  }

  public Saved save() {
    return new Saved(controlTick, conditions.save());
  }

  /** Puts the run's robots on the floor, whose poses are judged by its rules from now on. */
  public void claimFloor() {
    floor.steerBy(rules, run.robots());
  }

  /** The time from which the next round may be taken. Rounds that were missed are not made up. */
  public long dueNanos() {
    return (controlTick.tick() + 1) * roundNanos;
  }

  /** Whether a round is needed even though the bodies have settled. */
  public boolean needsRound() {
    return floor.isHeld() != controlTick.held()
        || !floor.tracks().isEmpty()
        || !controlTick.claims().isEmpty();
  }

  /**
   * The control tick of the round that follows some rows. It may lose to one from before a restore.
   *
   * @param going the agents that leave or fail in that round
   */
  public ControlTick propose(double[] rows, List<String> going) {
    long now = outgoing.host().nowNanos();
    if (watchingSince == 0) {
      if (!outgoing.host().caughtUp()) {
        return ControlTick.braking(now / roundNanos, floor.isHeld());
      }
      watchingSince = now;
      floor.askForProof();
    }
    Map<String, Integer> setPoints = setPoints(rows);
    TickPlanner planner = new TickPlanner(rules, rows);
    floor
        .tracks()
        .forEach(
            (id, track) -> {
              if (setPoints.containsKey(id) && run.steers(id) && !going.contains(id)) {
                planner.addSteered(setPoints.remove(id), track, placed.contains(id));
              } else {
                placed.remove(id);
                planner.addUnsteered(id, track);
              }
            });
    setPoints.values().forEach(planner::stop);
    placed.retainAll(floor.tracks().keySet());
    boolean restores = !steering() && !floor.tracks().isEmpty();
    return planner.toControlTick(now / roundNanos, self, restores, floor.isHeld());
  }

  /** The numbers of the robots' set-points, and of the leaders that are driven by hand. */
  private Map<String, Integer> setPoints(double[] rows) {
    Map<String, Integer> numbers = new LinkedHashMap<>();
    for (int body = 0; body < Body.count(rows); body++) {
      if (Body.isReal(rows, body) && Body.kind(rows, body) != Kind.ABSENT) {
        numbers.put(run.networkView().id(body), body);
      }
    }
    return numbers;
  }

  /** The round goes ahead with this control tick. */
  public void adopt(ControlTick agreed) {
    controlTick = agreed;
  }

  private boolean steering() {
    return controlTick.coordinator() == self;
  }

  /** The control tick of the round under way, or last judged. */
  public ControlTick controlTick() {
    return controlTick;
  }

  /** A robot's condition, by its name in records. */
  public String condition(String robot) {
    return placed.contains(robot) ? conditions.of(robot) : Condition.WAITING.label();
  }

  /** The same for a leader that is driven by hand, and so has no set-point to wait for. */
  public String conditionOfDriven(String leader) {
    return TickPlanner.awaits(floor.tracks().getOrDefault(leader, Track.UNHEARD), true)
        ? Condition.WAITING.label()
        : conditions.of(leader);
  }

  public boolean isSilent(String robot) {
    return floor.tracks().getOrDefault(robot, Track.UNHEARD).silent();
  }

  /** Whether nothing may move until some robot has shown where it is. */
  public boolean waits() {
    return floor.tracks().entrySet().stream()
        .anyMatch(robot -> TickPlanner.awaits(robot.getValue(), run.steers(robot.getKey())));
  }

  /** Whether a robot that the run steers has fallen silent, or has yet to show where it is. */
  public boolean missesRobots() {
    return steered().anyMatch(track -> track.silent() || !track.located());
  }

  /** One that has never reported counts from when the run began to listen. */
  public RunStatus.Robots status() {
    long now = outgoing.host().nowNanos();
    long listening = watchingSince == 0 ? now : watchingSince;
    long oldest =
        steered()
            .mapToLong(track -> track.heardNanos() == 0 ? listening : track.heardNanos())
            .min()
            .orElse(now);
    return new RunStatus.Robots(
        (int) steered().count(),
        (int) steered().filter(Track::silent).count(),
        (now - oldest) / 1e9);
  }

  private Stream<Track> steered() {
    return floor.tracks().entrySet().stream()
        .filter(robot -> run.steers(robot.getKey()))
        .map(Map.Entry::getValue);
  }

  /**
   * Sends the set-points of a round that has been run, and its news of robots. Set-points are never
   * stored, so none is sent again after a restore.
   */
  public void finishRound(double[] rows, Notices notices) {
    if (!steering()) {
      return;
    }
    Map<String, Integer> setPoints = setPoints(rows);
    List<String> moved = new ArrayList<>();
    for (int body : controlTick.moved()) {
      if (!placed.add(run.networkView().id(body))) {
        moved.add(run.networkView().id(body));
      }
    }
    sent.keySet().retainAll(placed);
    setPoints.forEach(
        (id, body) -> {
          if (placed.contains(id) && Body.kind(rows, body).hasEntered()) {
            send(setPoint(rows, body, id));
          }
        });
    if (!hasSteered && controlTick.held()) {
      notices.give("held", "the bodies are held, and stay until a resume", List.of());
    }
    hasSteered = true;
    if (!moved.isEmpty()) {
      notices.give(
          "moved",
          Ids.list(moved) + ": out of reach of the set-point, which has been put on the robot",
          moved);
    }
    review(rows, setPoints, notices);
  }

  private void review(double[] rows, Map<String, Integer> setPoints, Notices notices) {
    double silentBefore = outgoing.host().nowNanos() - conditions.patienceSeconds() * 1e9;
    if (watchingSince < silentBefore) {
      floor.silenceUnheardSince((long) silentBefore);
    }
    floor
        .tracks()
        .forEach(
            (id, track) -> {
              Integer body = setPoints.get(id);
              if (!run.steers(id)) {
                conditions.note(id, ofUnsteered(track));
              } else if (body != null) {
                conditions.note(id, ofSteered(track, rows, body));
              }
            });
    conditions.report(floor.tracks().keySet(), notices);
  }

  private Condition ofSteered(Track track, double[] rows, int body) {
    if (TickPlanner.awaits(track, true)) {
      return Condition.WAITING;
    }
    if (track.silent()) {
      return Condition.SILENT;
    }
    if (track.doubted()) {
      return Condition.DOUBTED;
    }
    return Body.kind(rows, body).isSteered() && TickPlanner.isOffCourse(Body.lag(rows, body), rules)
        ? Condition.OFF_COURSE
        : Condition.OK;
  }

  private static Condition ofUnsteered(Track track) {
    return TickPlanner.awaits(track, false) ? Condition.WAITING : Condition.IN_THE_WAY;
  }

  private SetPoint setPoint(double[] rows, int robot, String id) {
    return new SetPoint(
        identity.address().scenario(),
        identity.run(),
        id,
        controlTick.tick(),
        controlTick.tick() * roundNanos / 1e9,
        DoubleStream.of(Body.position(rows, robot, rules)).boxed().toList(),
        DoubleStream.of(Body.velocity(rows, robot, rules)).boxed().toList(),
        rules.unicycle() ? Double.valueOf(Body.heading(rows, robot)) : null,
        rules.reach(),
        controlTick.held());
  }

  private void send(SetPoint next) {
    SetPoint last = sent.get(next.getAgent());
    if (last == null
        || (next.getRound() - last.getRound()) * roundNanos >= HEARTBEAT_NANOS
        || next.getHeld() != last.getHeld()
        || !next.getPosition().equals(last.getPosition())
        || !next.getVelocity().equals(last.getVelocity())
        || !Objects.equals(next.getHeading(), last.getHeading())) {
      sent.put(next.getAgent(), next);
      outgoing.publish(next);
    }
  }
}
