package corral.bodies;

import corral.bodies.inspect.FormationProgress;
import corral.bodies.inspect.Inspection;
import corral.bodies.inspect.Inspector;
import corral.scenario.FormationSettings.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.LongFunction;

/**
 * Prints the table of arrivals in docs/bodies.md. The arguments are the first seed, the seeds for
 * each setting, and optionally a pattern that the names of the rows to print contain.
 */
public final class ArrivalTable {
  private static final int LIMIT = 6000;
  private static final double R = 0.5;
  private static final double[] ACCELERATIONS = {2, Rules.UNLIMITED};
  private static final List<Shape> ALL = List.of(Shape.values());
  private static final List<Shape> FILLED = List.of(Shape.DISC, Shape.GRID);

  /** A row of the table: its name, and a swarm from a seed for each of its settings. */
  record Line(String name, List<LongFunction<Swarm>> settings) {}

  /** How a swarm fared. The ratio is of its rounds to the travel floor; idle is of the patience. */
  record Outcome(
      boolean arrived, double ratio, boolean calledStuck, double idle, Inspection findings) {}

  /** Makes a swarm of one setting. */
  private interface Maker {
    Swarm make(double acceleration, Shape shape, double spacing, long seed);
  }

  private ArrivalTable() {}

  public static void main(String[] arguments) {
    long firstSeed = Long.parseLong(arguments[0]);
    int seeds = Integer.parseInt(arguments[1]);
    System.out.println(
        "| formation | arrived | median | worst | least separation | patience used | wrong verdicts |");
    for (Line line : lines()) {
      if (arguments.length < 3 || line.name().matches(".*(" + arguments[2] + ").*")) {
        List<Outcome> outcomes = new ArrayList<>();
        long seed = firstSeed;
        for (LongFunction<Swarm> setting : line.settings()) {
          for (int repeat = 0; repeat < seeds; repeat++) {
            outcomes.add(run(setting.apply(seed++)));
          }
        }
        print(line.name(), outcomes);
      }
    }
  }

  static List<Line> lines() {
    Maker points = (a, shape, gap, seed) -> scattered(Swarm.points(2, a, shape, gap), 100, seed);
    Maker unicycles = (a, shape, gap, seed) -> scattered(Swarm.unicycles(a, shape, gap), 100, seed);
    Maker space = (a, shape, gap, seed) -> scattered(Swarm.points(3, a, shape, gap), 100, seed);
    Maker sky = (a, shape, gap, seed) -> inCubeOf20(Swarm.points(3, a, shape, gap), seed);
    Maker large = (a, shape, gap, seed) -> scattered(Swarm.points(2, a, shape, gap), 2000, seed);
    Maker shuffled = (a, shape, gap, seed) -> shuffled(Swarm.points(2, a, shape, gap), seed);
    Maker rolling = (a, shape, gap, seed) -> shuffled(Swarm.unicycles(a, shape, gap), seed);
    List<Line> lines = new ArrayList<>();
    lines.add(line("four shapes of 100", points, ALL, 1.5, 2));
    lines.add(line("four shapes of 100 unicycles", unicycles, ALL, 1.5, 2));
    List<Shape> round = List.of(Shape.DISC, Shape.RING);
    lines.add(line("disc and ring of 100, from a cube of side 20", sky, round, 2));
    lines.add(line("disc and ring of 100, from a cube of side 7.4", space, round, 2));
    lines.add(line("disc of 2,000", large, List.of(Shape.DISC), 2));
    lines.add(line("four shapes of 100", points, ALL, 1.1));
    lines.add(line("four shapes of 100 unicycles", unicycles, ALL, 1.1));
    lines.add(line("disc of 2,000", large, List.of(Shape.DISC), 1.1));
    for (int count : new int[] {2, 20, 100}) {
      Maker swap = (a, shape, gap, seed) -> swapping(Swarm.points(2, a, shape, gap), count, seed);
      lines.add(line(count + " on a circle swap sides", swap, List.of(Shape.RING), 3));
    }
    lines.add(line("own offsets, shuffled, disc of 60", shuffled, List.of(Shape.DISC), 3));
    for (double spacing : new double[] {2, 1.5, 1.2}) {
      lines.add(line("own offsets, shuffled, disc and grid of 60", shuffled, FILLED, spacing));
    }
    lines.add(line("own offsets, shuffled, disc and grid of 60 unicycles", rolling, FILLED, 2));
    return lines;
  }

  static Outcome run(Swarm swarm) {
    Rules rules = swarm.rules;
    double[] target = new double[rules.dimension()];
    double[] start = swarm.rows.clone();
    Inspector inspector = new Inspector(rules);
    Inspection findings = inspector.observe(0, start);
    FormationProgress progress = FormationProgress.START;
    boolean calledStuck = false;
    double idle = 0;
    int round = 0;
    while (round < LIMIT && !swarm.arrived(target)) {
      swarm.step(target);
      findings = inspector.observe(++round, swarm.rows);
      progress = progress.after(rules, swarm.rows, target);
      calledStuck |= progress.stuck(rules);
      idle = Math.max(idle, (double) progress.idleRounds() / progress.patience(rules));
    }
    double longest = 0;
    for (int body = 0; body < swarm.count(); body++) {
      double square = 0;
      for (int axis = 0; axis < target.length; axis++) {
        double way = Body.offset(swarm.rows, body, axis) - Body.position(start, body, axis);
        square += way * way;
      }
      longest = Math.max(longest, Math.sqrt(square));
    }
    double floor = longest / rules.maxStep() + rules.maxStep() / rules.maxStepChange();
    return new Outcome(swarm.arrived(target), round / floor, calledStuck, idle, findings);
  }

  /** Drives a leader through a disc of 60 at rest, along a line that the seed chooses. */
  static Inspection driveLeaderThrough(Rules rules, double leaderStep, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Swarm swarm = Swarm.scattered(rules, 60, 1, random);
    double[] target = new double[2];
    swarm.gather(target, LIMIT);
    double slope = random.nextDouble(-0.3, 0.3);
    double height = random.nextDouble(-1, 1);
    Inspector inspector = new Inspector(rules);
    Inspection findings = Inspection.NONE;
    Swarm.leader(swarm.rows, 60, new double[] {-8, height - 8 * slope});
    for (int round = 1; round * leaderStep < 16; round++) {
      swarm.step(target);
      double x = round * leaderStep / StrictMath.hypot(1, slope) - 8;
      double[] before = swarm.position(60);
      Leader.move(swarm.rows, 60, new double[] {x, height + slope * x}, false);
      new LeaderClaim(rules).predict(swarm.rows, 60, before, round);
      findings = inspector.observe(round, swarm.rows);
    }
    return findings;
  }

  private static Line line(String name, Maker maker, List<Shape> shapes, double... spacings) {
    List<LongFunction<Swarm>> settings = new ArrayList<>();
    for (double acceleration : ACCELERATIONS) {
      for (Shape shape : shapes) {
        for (double spacing : spacings) {
          settings.add(seed -> maker.make(acceleration, shape, spacing * R, seed));
        }
      }
    }
    return new Line(name + ", at " + Arrays.toString(spacings) + " R", settings);
  }

  private static Swarm scattered(Rules rules, int count, long seed) {
    return Swarm.scattered(rules, count, 0, new SplittableRandom(seed));
  }

  private static Swarm inCubeOf20(Rules rules, long seed) {
    Swarm swarm = new Swarm(rules, 100);
    swarm.scatter(100, new double[3], 20, new SplittableRandom(seed));
    Formation.deal(rules, swarm.rows);
    return swarm;
  }

  private static Swarm shuffled(Rules rules, long seed) {
    Swarm swarm = scattered(rules, 60, seed);
    List<double[]> slots =
        Arrays.asList(Shapes.slots(rules.formation().shape(), 60, rules.formation().spacing()));
    Collections.shuffle(slots, new Random(seed));
    for (int body = 0; body < 60; body++) {
      Body.setOwnOffset(swarm.rows, body, slots.get(body));
    }
    return swarm;
  }

  /** The seed turns the circle, which is at least 6 across. */
  private static Swarm swapping(Rules rules, int count, long seed) {
    Swarm swarm = new Swarm(rules, count);
    double radius =
        Math.max(3, rules.formation().spacing() / (2 * StrictMath.sin(Math.PI / count)));
    for (int body = 0; body < count; body++) {
      double angle = (double) seed + 2 * Math.PI * body / count;
      double x = radius * StrictMath.cos(angle);
      double y = radius * StrictMath.sin(angle);
      Body.start(swarm.rows, body, new double[] {x, y}, 0);
      Body.setOwnOffset(swarm.rows, body, new double[] {-x, -y});
    }
    return swarm;
  }

  private static void print(String name, List<Outcome> outcomes) {
    List<Outcome> arrived = outcomes.stream().filter(Outcome::arrived).toList();
    double[] ratios = arrived.stream().mapToDouble(Outcome::ratio).sorted().toArray();
    double least = Double.POSITIVE_INFINITY;
    for (Outcome outcome : outcomes) {
      var pair = outcome.findings().leastSeparation();
      least = pair == null ? least : Math.min(least, pair.distance());
    }
    System.out.printf(
        Locale.ROOT,
        "| %s | %d of %d | %.2f | %.3f | %.4f | %.2f | %d |%n",
        name,
        arrived.size(),
        outcomes.size(),
        ratios.length == 0 ? Double.NaN : ratios[ratios.length / 2],
        ratios.length == 0 ? Double.NaN : ratios[ratios.length - 1],
        least,
        arrived.stream().mapToDouble(Outcome::idle).max().orElse(0),
        outcomes.stream().filter(outcome -> outcome.arrived() == outcome.calledStuck()).count());
  }
}
