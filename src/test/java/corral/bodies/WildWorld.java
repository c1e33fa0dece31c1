package corral.bodies;

import corral.scenario.FormationSettings;
import corral.scenario.World;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A seeded world of concave, thin and touching obstacles, with followers whose estimates are wild,
 * and steered leaders whose goals are.
 */
final class WildWorld {
  final Rules rules;
  final double[] centre;
  final WorldRuler ruler;
  final BodySimulation simulation;

  private final SplittableRandom random;
  private final double side;
  private final double[][] aims;
  private final int followers;
  private long round;

  private record Goal(double[] goal) implements BodySimulation.Route {
    @Override
    public double[] place(long when) {
      return goal;
    }

    @Override
    public boolean glidesInto(long when) {
      return false;
    }

    @Override
    public long lastRound() {
      return 0;
    }
  }

  WildWorld(long seed) {
    random = new SplittableRandom(seed);
    Rules open = Ordeal.randomRules(random);
    double unit = open.separation();
    centre = new double[open.dimension()];
    Arrays.fill(centre, random.nextInt(4) == 0 ? 1e7 * unit : 0);
    side = 12 * open.widestKeep();
    FormationSettings.Shape[] shapes = FormationSettings.Shape.values();
    rules =
        new Rules(
            open.dimension(),
            open.roundSeconds(),
            open.maxSpeed(),
            open.maxAcceleration(),
            open.unicycle(),
            open.maxTurnRate(),
            unit,
            open.margin(),
            open.tolerance(),
            true,
            new FormationSettings(
                shapes[random.nextInt(shapes.length)], null, random.nextBoolean(), List.of()),
            unit * random.nextDouble(0.2, 0.8),
            open.dimension() == 3 && random.nextBoolean() ? 3 * unit : unit,
            world());
    ruler = new WorldRuler(rules.world(), centre);
    simulation =
        new BodySimulation(
            rules,
            new BodySimulation.State(new double[0], false, false, new double[0], 0, null, null));
    followers = random.nextInt(2, 10);
    aims = new double[followers + random.nextInt(1, 5)][];
    for (int body = 0; body < aims.length; body++) {
      enter(body);
    }
  }

  private World world() {
    List<World.Obstacle> obstacles = new ArrayList<>();
    for (int left = random.nextInt(2, 7); left > 0; left--) {
      double[] at = Swarm.around(centre, side, random);
      double size = side * random.nextDouble(0.05, 0.2);
      Double bottom = centre.length == 3 && random.nextInt(3) == 0 ? Double.valueOf(at[2]) : null;
      Double top =
          centre.length == 3 && random.nextBoolean()
              ? Double.valueOf(at[2] + size * Math.pow(10, random.nextDouble(-3, 0.5)))
              : null;
      switch (random.nextInt(5)) {
        case 0 ->
            obstacles.add(
                new World.Obstacle(
                    null,
                    List.of(),
                    List.of(at[0], at[1]),
                    size * random.nextDouble(0.01, 1),
                    bottom,
                    top));
        case 1 ->
            obstacles.add(
                new World.Obstacle(star(at, size / 10, size), List.of(), null, null, bottom, top));
        case 2 ->
            obstacles.add(
                new World.Obstacle(
                    star(at, size, 1.3 * size),
                    List.of(star(at, size / 3, size / 2)),
                    null,
                    null,
                    bottom,
                    top));
        case 3 -> {
          double[] end = Swarm.around(at, side, random);
          obstacles.add(
              new World.Obstacle(
                  List.of(
                      List.of(at[0], at[1]),
                      List.of(end[0], end[1]),
                      List.of(end[0], end[1] + size / 1e4)),
                  List.of(),
                  null,
                  null,
                  bottom,
                  top));
        }
        default -> {
          obstacles.add(
              new World.Obstacle(
                  box(at[0], at[1], at[0] + size, at[1] + size),
                  List.of(),
                  null,
                  null,
                  bottom,
                  top));
          obstacles.add(
              World.Obstacle.of(
                  box(at[0] - size, at[1] - random.nextInt(2) * size, at[0], at[1] + size / 1e3),
                  List.of()));
        }
      }
    }
    World.Bounds bounds =
        new World.Bounds(
            Arrays.stream(centre).mapToObj(at -> at - 0.6 * side).toList(),
            Arrays.stream(centre).mapToObj(at -> at + 0.6 * side).toList());
    return new World(
        random.nextBoolean() ? bounds : null,
        random.nextInt(3) == 0 ? star(centre, side / 2, side) : null,
        obstacles);
  }

  private List<List<Double>> star(double[] at, double least, double most) {
    List<List<Double>> corners = new ArrayList<>();
    int count = random.nextInt(5, 12);
    double turn = (random.nextBoolean() ? 2 : -2) * Math.PI / count;
    for (int corner = 0; corner < count; corner++) {
      double radius = random.nextDouble(least, most);
      corners.add(
          List.of(
              at[0] + radius * Math.cos(corner * turn), at[1] + radius * Math.sin(corner * turn)));
    }
    return corners;
  }

  private static List<List<Double>> box(double west, double south, double east, double north) {
    return List.of(
        List.of(west, south), List.of(east, south), List.of(east, north), List.of(west, north));
  }

  /** Each waits until its place is clear of the others. */
  private void enter(int body) {
    double[] place;
    do {
      place = Swarm.around(centre, side, random);
    } while (ruler.distance(place, place) < rules.clearance() + rules.margin());
    double[] row = new double[Body.WIDTH];
    Body.join(row, 0, place, random.nextDouble(-3, 3));
    if (body >= followers) {
      Leader.steer(row, 0);
      Leader.setRank(row, 0, body - followers);
    }
    if (random.nextInt(3) == 0) {
      Body.setTopSpeed(row, 0, rules.maxSpeed() * random.nextDouble(0.2, 1));
    }
    if (rules.margin() > 0 && random.nextBoolean()) {
      Body.setReal(row, 0);
      Body.report(row, 0, place);
    }
    simulation.enter(body, row);
    aims[body] = place;
  }

  int count() {
    return aims.length;
  }

  double[] position(int body) {
    return Body.position(simulation.rows(), body, rules);
  }

  void step() {
    if (random.nextInt(30) == 0) {
      double[] common = Swarm.around(centre, side, random);
      boolean agree = random.nextBoolean();
      Arrays.setAll(aims, body -> agree ? common.clone() : Swarm.around(centre, 3 * side, random));
      aims[random.nextInt(followers)][0] = Ordeal.ABSURD[random.nextInt(Ordeal.ABSURD.length)];
    }
    simulation.hold(random.nextInt(50) == 0);
    double[] rows = simulation.rows();
    for (int body = 0; body < count(); body++) {
      if (Body.isReal(rows, body) && random.nextInt(3) == 0) {
        simulation.report(body, Swarm.around(position(body), rules.margin(), random));
      }
    }
    simulation.openRound(round);
    double[] next = rows.clone();
    for (int body = 0; body < count(); body++) {
      if (body < followers) {
        simulation
            .newPlanner()
            .follow(body, Belief.of(aims[body]), simulation.isHeld(), next, body);
      } else {
        simulation.lead(body, body - followers, new Goal(aims[body]), round, next, body);
      }
    }
    System.arraycopy(next, 0, rows, 0, rows.length);
    round++;
  }
}
