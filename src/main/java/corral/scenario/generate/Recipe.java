package corral.scenario.generate;

import corral.scenario.BadInputException;
import corral.scenario.Limits;
import corral.scenario.Scenario;
import corral.scenario.Settings;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What to generate. The same recipe always gives the same scenario:
 *
 * <pre>{@code
 * Scenario scenario = Recipe.of("random", 1_000, 5, 42).withDegree(8).scenario();
 * }</pre>
 *
 * <p>Followers F1, F2, … start between 0 and 10 in each coordinate, and leaders L1, L2, … between 2
 * and 8. Each leader feeds one follower, a different one while there are enough. A {@link Swarm} is
 * laid out in its own way.
 *
 * @param degree edges from followers into each follower: exactly so many for {@code random}, and
 *     about so many for {@code radio}; null for 4 and 8. A {@code swarm} takes it as {@code radio}
 *     does
 */
public record Recipe(
    Topology topology,
    int followers,
    int leaders,
    long seed,
    @Nullable Integer degree,
    int dimension,
    Churn churn) {
  public Recipe {
    requirePositive("--followers", followers);
    requirePositive("--leaders", leaders);
    requirePositive("--dimension", dimension);
    long agents = (long) followers + leaders;
    Limits.check(agents, Limits.AGENTS, "agents");
    Limits.check(dimension, Limits.DIMENSION, "coordinates in a state");
    Limits.check(agents * dimension, Limits.COORDINATES, "coordinates in all states together");
    churn.requireRoom(followers);
    if (degree != null) {
      if (topology != Topology.RANDOM && topology != Topology.RADIO && topology != Topology.SWARM) {
        throw new BadInputException(
            "--degree is for random and radio networks, and swarms; leave it out for "
                + topology.label());
      }
      requirePositive("--degree", degree);
      if (degree >= followers) {
        throw new BadInputException(
            "--degree must be below the number of followers, " + followers + ", but is " + degree);
      }
    }
  }

  /** A recipe for a network that does not change. */
  public Recipe(
      Topology topology,
      int followers,
      int leaders,
      long seed,
      @Nullable Integer degree,
      int dimension) {
    this(topology, followers, leaders, seed, degree, dimension, Churn.NONE);
  }

  /** A recipe in two dimensions, for a kind of network such as "ring". */
  public static Recipe of(String kind, int followers, int leaders, long seed) {
    return new Recipe(Topology.named(kind), followers, leaders, seed, null, 2);
  }

  /** This recipe with another degree. */
  public Recipe withDegree(int other) {
    return new Recipe(topology, followers, leaders, seed, other, dimension, churn);
  }

  /** This recipe with states of another dimension. */
  public Recipe withDimension(int other) {
    return new Recipe(topology, followers, leaders, seed, degree, other, churn);
  }

  /** The scenario, with an id such as "ring-12". */
  public Scenario scenario() {
    return scenario(UnaryOperator.identity());
  }

  /** The scenario under changed settings, to which a swarm fits its places. */
  public Scenario scenario(UnaryOperator<Settings> overrides) {
    if (topology == Topology.SWARM) {
      return new Swarm(this, overrides).scenario();
    }
    Scenario made = new Generator(this).scenario();
    return FreeSpace.scattered(
        made.with(overrides.apply(made.settings())), followers, all -> true, seed);
  }

  private static void requirePositive(String option, int value) {
    if (value < 1) {
      throw new BadInputException(option + " must be at least 1, but is " + value);
    }
  }
}
