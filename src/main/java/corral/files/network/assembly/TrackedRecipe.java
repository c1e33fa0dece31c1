package corral.files.network.assembly;

import static java.util.Objects.requireNonNull;

import corral.files.network.text.ImportLog;
import corral.scenario.Agent;
import corral.scenario.AgentBody;
import corral.scenario.Bodies;
import corral.scenario.Edge;
import corral.scenario.FormationSettings;
import corral.scenario.Limits;
import corral.scenario.Move;
import corral.scenario.Scenario;
import corral.scenario.Settings;
import corral.scenario.generate.Box;
import corral.scenario.generate.Recipe;
import corral.scenario.generate.Topology;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A generated network whose leaders follow tracks. */
public final class TrackedRecipe {
  private static final MathContext RANGE_DIGITS = new MathContext(2, RoundingMode.UP);

  private TrackedRecipe() {}

  /**
   * The recipe's scenario with these leaders in place of its own. Followers with bodies are moved
   * to where the leaders start, unless they are among walls.
   */
  public static Scenario scenario(
      Recipe recipe, List<Agent> tracks, UnaryOperator<Settings> overrides, ImportLog log) {
    boolean swarm = recipe.topology() == Topology.SWARM;
    // Leaders that are elsewhere need no room in a swarm.
    Scenario made =
        new Recipe(
                recipe.topology(),
                recipe.followers(),
                swarm ? 1 : tracks.size(),
                recipe.seed(),
                recipe.degree(),
                tracks.get(0).state().length,
                recipe.churn())
            .scenario(overrides);
    List<Agent> followers = made.agents().subList(0, recipe.followers());
    List<Agent> replaced = made.agents().subList(recipe.followers(), made.agents().size());
    Bodies bodies = Bodies.of(made.settings(), false);
    List<Agent> agents =
        new ArrayList<>(
            bodies == null || made.settings().world() != null
                ? followers
                : moved(followers, mean(replaced), mean(tracks)));
    Double range =
        swarm && bodies != null && overrides.apply(Settings.DEFAULTS).links().range() == null
            ? range(agents, tracks, bodies, made.settings())
            : null;
    if (range != null) {
      log.say(
          "gave the leaders a range of "
              + range
              + ", so that the swarm hears them all along their tracks; --set links.range=R gives all agents the same");
    }
    String prefix =
        TrackedLeaders.freePrefix(
            tracks, followers.stream().map(Agent::id).collect(Collectors.toSet())::contains, log);
    tracks.forEach(
        track ->
            agents.add(
                track
                    .withId(prefix + track.id())
                    .withBody(range == null ? null : new AgentBody(null, null, range, false))));
    Map<String, String> names = new HashMap<>();
    IntStream.range(0, replaced.size())
        .forEach(at -> names.put(replaced.get(at).id(), prefix + tracks.get(at).id()));
    Limits.check(agents.size(), Limits.AGENTS, "agents");
    List<Edge> edges =
        made.edges().stream()
            .map(
                edge ->
                    names.containsKey(edge.from())
                        ? new Edge(names.get(edge.from()), edge.to())
                        : edge)
            .toList();
    return new Scenario(made.id(), agents, edges, made.settings());
  }

  private static double[] mean(List<Agent> agents) {
    return IntStream.range(0, agents.get(0).state().length)
        .mapToDouble(
            axis ->
                agents.stream().mapToDouble(agent -> agent.state()[axis]).average().orElseThrow())
        .toArray();
  }

  /** Agents moved as {@code from} must be to reach {@code to}, in decimals that stay short. */
  private static List<Agent> moved(List<Agent> agents, double[] from, double[] to) {
    List<BigDecimal> shift =
        IntStream.range(0, from.length)
            .mapToObj(axis -> new BigDecimal(to[axis] - from[axis], new MathContext(9)))
            .toList();
    return agents.stream()
        .map(
            agent ->
                new Agent(
                        agent.id(),
                        IntStream.range(0, from.length)
                            .mapToDouble(
                                axis ->
                                    BigDecimal.valueOf(agent.state()[axis])
                                        .add(shift.get(axis))
                                        .doubleValue())
                            .toArray())
                    .with(agent.lifetime()))
        .toList();
  }

  /** A range that reaches from any point of a track to the swarm, wherever among them it is. */
  private static double range(
      List<Agent> followers, List<Agent> tracks, Bodies bodies, Settings settings) {
    Box box =
        Box.around(
            tracks.stream()
                .flatMap(
                    track ->
                        Stream.concat(
                            Stream.of(track.state()), track.moves().stream().map(Move::state)))
                .toList());
    double across =
        Math.sqrt(
            IntStream.range(0, box.low().length)
                .mapToDouble(axis -> Math.pow(box.high()[axis] - box.low()[axis], 2))
                .sum());
    double hollow =
        bodies.formation().shape() == FormationSettings.Shape.RING
            ? followers.size() * bodies.spacing() / (2 * Math.PI)
            : 0;
    return BigDecimal.valueOf(across + hollow + requireNonNull(settings.links().range()))
        .round(RANGE_DIGITS)
        .doubleValue();
  }
}
