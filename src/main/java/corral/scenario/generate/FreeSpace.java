package corral.scenario.generate;

import static java.util.Objects.requireNonNull;

import corral.scenario.Agent;
import corral.scenario.BadInputException;
import corral.scenario.Bodies;
import corral.scenario.Scenario;
import corral.scenario.World;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/**
 * Draws agents' places in one connected part of a world's free space, as seen from above. That is
 * the part with most of the agents whose places are given, and otherwise the largest.
 */
public final class FreeSpace {
  /** Places, and the doors between them, have so many times the room that a body needs. */
  private static final double SLACK = 1.2;

  private static final int MOST_TRIES = 100_000;
  private static final int MOST_LEADER_DRAWS = 200;

  private final Bodies bodies;
  private final Geometry part;
  private final IndexedPointInAreaLocator locator;
  private final Box box;

  /** Between two starts. It is less than usual only for a tight formation. */
  private final double gap;

  private FreeSpace(Bodies bodies, Geometry part) {
    this.bodies = bodies;
    this.part = part;
    double unit = bodies.setPointSeparation();
    gap = Math.min(Swarm.GAP * unit, Math.max(1.1 * unit, 0.75 * bodies.spacing()));
    locator = new IndexedPointInAreaLocator(part);
    Envelope around = part.getEnvelopeInternal();
    box =
        new Box(
            new double[] {around.getMinX(), around.getMinY()},
            new double[] {around.getMaxX(), around.getMaxY()});
  }

  /** The part for some agents that have their places; null if the world has no edge all round. */
  static @Nullable FreeSpace of(Bodies bodies, List<Agent> placed) {
    World world = bodies.world();
    Geometry inside =
        world
            .enclosures()
            .<Geometry>map(outline -> World.polygon(outline, List.of()))
            .reduce((one, other) -> OverlayNGRobust.overlay(one, other, OverlayNG.INTERSECTION))
            .orElse(null);
    if (inside == null) {
      return null;
    }
    Geometry blocked =
        OverlayNGRobust.union(
            world.obstacles().stream().map(FreeSpace::shape).toList(), inside.getFactory());
    Geometry parts =
        (blocked.isEmpty()
                ? inside
                : OverlayNGRobust.overlay(inside, blocked, OverlayNG.DIFFERENCE))
            .buffer(-SLACK * (bodies.clearance() + bodies.margin()));
    if (parts.isEmpty()) {
      throw full("no room for a body");
    }
    return IntStream.range(0, parts.getNumGeometries())
        .mapToObj(at -> new FreeSpace(bodies, parts.getGeometryN(at)))
        .max(
            Comparator.<FreeSpace>comparingLong(
                    space -> placed.stream().map(Agent::state).filter(space::holds).count())
                .thenComparingDouble(FreeSpace::area))
        .orElseThrow();
  }

  private static Geometry shape(World.Obstacle obstacle) {
    List<Double> centre = obstacle.circle();
    return centre == null
        ? World.polygon(requireNonNull(obstacle.polygon()), obstacle.holes())
        : new GeometryFactory()
            .createPoint(new Coordinate(centre.get(0), centre.get(1)))
            .buffer(1.01 * requireNonNull(obstacle.radius()));
  }

  /**
   * A scenario whose followers are first, with new places for the agents whose states were drawn,
   * by their numbers. Without a world they stay as they are.
   */
  public static Scenario scattered(
      Scenario scenario, int followers, IntPredicate drawn, long seed) {
    Bodies bodies = Bodies.of(scenario.settings(), false);
    List<Agent> agents = scenario.agents();
    FreeSpace space =
        bodies == null
                || agents.get(0).state().length < 2
                || IntStream.range(0, agents.size()).noneMatch(drawn)
            ? null
            : of(bodies, given(agents, drawn));
    return space == null
        ? scenario
        : new Scenario(
            scenario.id(),
            space.scatter(agents, followers, drawn, new SplittableRandom(seed)),
            scenario.edges(),
            scenario.settings());
  }

  private static List<Agent> given(List<Agent> agents, IntPredicate drawn) {
    return IntStream.range(0, agents.size()).filter(drawn.negate()).mapToObj(agents::get).toList();
  }

  double area() {
    return part.getArea();
  }

  /** That of the triangular lattice which has so many slots in this part. */
  double widestSpacing(int followers) {
    return Math.sqrt(area() / followers / (Math.sqrt(3) / 2));
  }

  /** The same part, for bodies that differ only in their formation. */
  FreeSpace with(Bodies other) {
    return new FreeSpace(other, part);
  }

  private boolean holds(double[] point) {
    return locator.locate(new Coordinate(point[0], point[1])) == Location.INTERIOR;
  }

  List<Agent> scatter(
      List<Agent> agents, int followers, IntPredicate drawn, SplittableRandom random) {
    if (bodies.spacing() > widestSpacing(followers)) {
      throw full(
          String.format(
              Locale.ROOT,
              "room for a formation of about %,d followers at a spacing of %s, and not for %,d",
              (long) Math.pow(widestSpacing(1) / bodies.spacing(), 2),
              bodies.spacing(),
              followers));
    }
    List<Agent> placed = new ArrayList<>(agents);
    Places places = placeLeaders(placed, followers, drawn, random);
    for (int at = 0; at < followers; at++) {
      if (drawn.test(at) && !place(placed, at, box, places, random)) {
        throw full(String.format(Locale.ROOT, "room to start only about %,d followers", at));
      }
    }
    return placed;
  }

  /**
   * Draws the leaders until their mean is in this part too, ever closer round one place. Returns
   * the places that are taken then.
   */
  private Places placeLeaders(
      List<Agent> agents, int followers, IntPredicate drawn, SplittableRandom random) {
    int[] leaders = IntStream.range(followers, agents.size()).filter(drawn).toArray();
    for (int draw = 0; draw < MOST_LEADER_DRAWS; draw++) {
      Places places = new Places(agents.size(), box);
      given(agents, drawn).forEach(agent -> places.add(flat(agent.state())));
      double[] centre = draw == 0 ? null : draw(box, places, random);
      Box near = centre == null ? box : box.scaled(StrictMath.pow(0.98, draw)).centredOn(centre);
      if (!IntStream.of(leaders).allMatch(at -> place(agents, at, near, places, random))) {
        break;
      }
      if (leaders.length < agents.size() - followers || holds(mean(agents, followers))) {
        return places;
      }
    }
    throw full(
        String.format(Locale.ROOT, "no room for %,d leaders round a free mean", leaders.length));
  }

  private static double[] mean(List<Agent> agents, int first) {
    double[] mean = new double[2];
    for (Agent agent : agents.subList(first, agents.size())) {
      mean[0] += agent.state()[0] / (agents.size() - first);
      mean[1] += agent.state()[1] / (agents.size() - first);
    }
    return mean;
  }

  private static double[] flat(double[] state) {
    return new double[] {state[0], state[1]};
  }

  private boolean place(
      List<Agent> agents, int at, Box within, Places places, SplittableRandom random) {
    double[] point = draw(within, places, random);
    if (point == null) {
      return false;
    }
    places.add(point);
    Agent agent = agents.get(at);
    World.Bounds bounds = bodies.world().bounds();
    double[] state = agent.state().clone();
    System.arraycopy(point, 0, state, 0, point.length);
    if (state.length == 3 && bounds != null && bounds.min().size() == 3) {
      state[2] = random.nextDouble(bounds.min().get(2), bounds.max().get(2));
    }
    agents.set(
        at,
        new Agent(
            agent.id(),
            state,
            agent.role(),
            agent.moves(),
            agent.parameters(),
            agent.lifetime(),
            agent.body()));
    return true;
  }

  private double @Nullable [] draw(Box within, Places places, SplittableRandom random) {
    for (int tries = 0; tries < MOST_TRIES; tries++) {
      double[] point = within.draw(random);
      if (holds(point) && !places.anyWithin(point, gap, other -> true)) {
        return point;
      }
    }
    return null;
  }

  private static BadInputException full(String what) {
    return new BadInputException(
        "the free space of the map has "
            + what
            + "; take fewer agents, a smaller bodies.separation, or a larger map");
  }
}
