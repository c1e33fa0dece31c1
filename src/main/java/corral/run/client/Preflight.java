package corral.run.client;

import corral.run.plan.ValidatedScenario;
import corral.scenario.Network;
import corral.scenario.Scenario;
import java.util.Objects;

/** Lets a client refuse a bad scenario before it starts or sends anything. */
public final class Preflight {
  private Preflight() {}

  /**
   * Makes the checks that an engine will make, but for memory. Throws {@link BadInputException}.
   */
  public static Network check(Scenario scenario) {
    return ValidatedScenario.of(scenario, 1, Long.MAX_VALUE).network();
  }

  /** How many workers a scenario can keep busy. */
  public static int usefulWorkers(Scenario scenario) {
    return Objects.requireNonNullElse(
        scenario.settings().shards(), ValidatedScenario.shardsBySize(scenario.agents().size()));
  }
}
