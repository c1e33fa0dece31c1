package corral.fleet;

import static corral.kafka.SetPoints.outranks;
import static corral.kafka.SetPoints.place;

import corral.avro.SetPoint;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One simulated robot: a point that heads for its newest set-point, and reports where it is. */
final class Robot {
  private static final double PUSH_SECONDS = 0.5;
  private static final double LEAP_SECONDS = 7200;
  private static final double NEVER = Double.NEGATIVE_INFINITY;

  private record Delayed<T>(double due, T message) {}

  final String id;

  private final Flaws flaws;
  private final double period;
  private final SplittableRandom random;
  private final Queue<Delayed<SetPoint>> incoming = new ArrayDeque<>();
  private final Queue<Delayed<MeasuredPose>> outgoing = new ArrayDeque<>();
  private double[] position;
  private @Nullable SetPoint obeyed;
  private double clock;
  private double nextReport;
  private double nextSilence;
  private boolean steered;

  private double[] pushVelocity = {};
  private double pushedUntil = NEVER;
  private double stalledUntil = NEVER;
  private double offUntil = NEVER;
  private double leaptUntil = NEVER;
  private double clockZero;
  private boolean wild;

  /** When it first told truly where a mishap had left it; infinite until it has. */
  private double reportedMove = NEVER;

  /** Switches a robot on. It reports once in each {@code period}, at a phase of its own. */
  Robot(
      String id, double[] start, Flaws flaws, double period, SplittableRandom random, double now) {
    this.id = id;
    this.flaws = flaws;
    this.period = period;
    this.random = random;
    position = start;
    clock = now;
    nextReport = now + random.nextDouble() * period;
    nextSilence = now + workingTime();
  }

  /** Where it truly is. The array never changes. */
  double[] position() {
    return position;
  }

  /** Whether it has ever had a set-point. */
  boolean steered() {
    return steered;
  }

  boolean failed() {
    return stalledUntil == Double.POSITIVE_INFINITY;
  }

  /** Whether a mishap has moved it, and it had not yet reported that by a time. */
  boolean movedUnseen(double time) {
    return reportedMove >= time;
  }

  /** Whether it has a set-point, and no mishap was still at work on it at a time. */
  boolean recovered(double time) {
    return obeyed != null
        && !wild
        && !movedUnseen(time)
        && time >= Math.max(stalledUntil, Math.max(offUntil, leaptUntil));
  }

  /** Begins a mishap. One that moves the robot does so along the floor, at an angle. */
  void suffer(Mishap.Kind kind, Mishaps size, double angle, double now) {
    double[] shift = new double[position.length];
    shift[0] = size.distance() * Math.cos(angle);
    shift[1] = size.distance() * Math.sin(angle);
    switch (kind) {
      case CARRY -> {
        position = moved(position, shift, 1);
        misplaced();
      }
      case PUSH -> {
        pushVelocity = moved(new double[shift.length], shift, 1 / PUSH_SECONDS);
        pushedUntil = now + PUSH_SECONDS;
        misplaced();
      }
      case STALL -> stalledUntil = Math.max(stalledUntil, now + size.seconds());
      case FAIL -> stalledUntil = Double.POSITIVE_INFINITY;
      case WILD -> wild = true;
      case LATE -> {
        position = moved(position, shift, 1);
        offUntil = now + size.seconds();
      }
      case REBOOT, LEAP -> {
        obeyed = null;
        offUntil = now + size.seconds();
        clockZero = kind == Mishap.Kind.REBOOT ? offUntil : clockZero;
        leaptUntil = kind == Mishap.Kind.LEAP ? offUntil + 1 : NEVER;
      }
    }
  }

  /** Notes that the job believes it to be somewhere else. */
  void misplaced() {
    reportedMove = Double.POSITIVE_INFINITY;
  }

  /** How far it is from the set-point that it obeys; 0 if it has none. */
  double offCourse() {
    return obeyed == null ? 0 : Separation.distance(position, place(obeyed, position.length));
  }

  void hear(SetPoint point, double now) {
    incoming.add(new Delayed<>(now + flaws.delay(), point));
  }

  /** Moves in a straight line up to a time, and hands over the poses whose delay has passed. */
  void advance(double now, Consumer<MeasuredPose> poses) {
    if (now >= nextSilence + flaws.silence()) {
      nextSilence = now + workingTime();
    }
    boolean silent = now >= nextSilence || now < offUntil;
    if (clock < pushedUntil) {
      position = moved(position, pushVelocity, Math.min(now, pushedUntil) - clock);
    } else if (!silent && now >= stalledUntil && obeyed != null) {
      drive(obeyed, now - clock);
    }
    clock = now;
    while (!incoming.isEmpty() && incoming.element().due() <= now) {
      SetPoint point = incoming.remove().message();
      if (!silent && outranks(point, obeyed)) {
        obeyed = point;
        steered = true;
      }
    }
    if (!silent && now >= nextReport) {
      outgoing.add(new Delayed<>(now + flaws.delay(), report(now)));
      nextReport += period * (1 + Math.floor((now - nextReport) / period));
    }
    while (!outgoing.isEmpty() && outgoing.element().due() <= now) {
      poses.accept(outgoing.remove().message());
    }
  }

  /** Nobody has cleared the way to a set-point that is out of reach, so it stays where it is. */
  private void drive(SetPoint point, double seconds) {
    if (point.getReach() == null || offCourse() <= point.getReach()) {
      double[] way = moved(place(point, position.length), position, -1);
      position = moved(position, way, flaws.lag() == 0 ? 1 : -Math.expm1(-seconds / flaws.lag()));
    }
  }

  private MeasuredPose report(double now) {
    double time = now - clockZero + (now < leaptUntil ? LEAP_SECONDS : 0);
    if (wild) {
      wild = false;
      return new MeasuredPose(id, time, new double[position.length]);
    }
    if (now >= pushedUntil) {
      reportedMove = Math.min(reportedMove, now);
    }
    return new MeasuredPose(id, time, measure());
  }

  private static double[] moved(double[] from, double[] way, double share) {
    double[] to = new double[from.length];
    Arrays.setAll(to, axis -> from[axis] + share * way[axis]);
    return to;
  }

  private double workingTime() {
    return flaws.silenceEvery() == 0
        ? Double.POSITIVE_INFINITY
        : flaws.silenceEvery() * random.nextExponential();
  }

  /** A point drawn evenly from the ball of the noise's radius. */
  private double[] measure() {
    double[] error = new double[position.length];
    do {
      Arrays.setAll(error, axis -> random.nextDouble(-1, 1));
    } while (Separation.distance(error, new double[error.length]) > 1);
    return moved(position, error, flaws.noise());
  }
}
