package corral.run.client;

import corral.run.plan.BodyPlan;
import corral.run.plan.ValidatedScenario;
import corral.scenario.Network;
import corral.scenario.Scenario;
import corral.scenario.Settings;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Lets a client refuse a bad scenario before it starts or sends anything. */
public final class Preflight {
  private Preflight() {}

  /**
   * Makes the checks that an engine will make, but for memory. Throws {@link BadInputException}.
   */
  public static Network check(Scenario scenario) {
    return ValidatedScenario.of(scenario, 1, Long.MAX_VALUE).network();
  }

  /** What a valid scenario's author should know before it runs; null if nothing. */
  public static @Nullable String warning(Network network, Settings settings) {
    BodyPlan bodies = BodyPlan.of(network, settings);
    return bodies == null ? null : bodies.warning(network);
  }

  public static int usefulWorkers(Scenario scenario) {
    int agents = scenario.agents().size();
    int dimension = agents == 0 ? 0 : scenario.agents().get(0).state().length;
    // Workers share the heap equally, and the one that supervises the run must have room for all of
    // it.
    long room =
        Runtime.getRuntime().maxMemory()
            / (1 + 2 * ValidatedScenario.baseBytes(agents, dimension, scenario.edges().size()));
    return Objects.requireNonNullElse(
        scenario.settings().shards(),
        (int) Math.max(1, Math.min(room, ValidatedScenario.shardsBySize(agents))));
  }
}
