package corral.run.monitor;

import corral.protocol.NonConvergenceCause;
import corral.protocol.ProtocolContext;
import corral.protocol.ProtocolSetup;
import corral.protocol.Protocols;
import corral.rounds.ProgramSpec;
import corral.rounds.Stepper;
import corral.rounds.Superstep;
import corral.rounds.links.SavedLinkLayer;
import corral.rounds.links.ShardSetup;
import corral.rounds.links.ShardUpdate;
import corral.run.change.RunForecast;
import corral.run.change.Script;
import corral.run.live.LiveNetwork;
import corral.run.plan.ValidatedScenario;
import corral.run.plan.WeightsOutcome;
import corral.scenario.Bodies;
import corral.scenario.LinkSettings;
import corral.scenario.Network;
import corral.weights.WeightMatrix;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How a run's protocol begins. Making one may take long.
 *
 * @param positions from which each shard begins
 * @param limits where each follower should end, if not at the leaders' mean; else empty
 */
record ProtocolPlan(List<Stepper.Position> positions, double[] limits, RunForecast forecast) {
  /** A spectral radius this near 1 is 1, but for rounding. */
  private static final double MARGINAL = 1 - 1e-12;

  /** Only a live run has a network of its own, or begins after round 0. */
  static ProtocolPlan of(
      ValidatedScenario scenario,
      @Nullable WeightsOutcome weights,
      @Nullable LiveNetwork live,
      long round) {
    Network network = scenario.network();
    WeightMatrix matrix = weights == null ? null : weights.weighting().matrix();
    ProtocolContext protocolContext =
        ProtocolContext.of(scenario.protocol(), network, scenario.settings(), matrix);
    ProtocolSetup protocolSetup = scenario.protocol().plan(protocolContext);
    RunForecast forecast =
        new RunForecast(network.lastMoveRound(), protocolSetup.nonConvergence(), null);
    List<Stepper.Position> positions;
    IntFunction<int[]> everyOther =
        own -> IntStream.range(0, scenario.shards()).filter(other -> other != own).toArray();
    if (live != null) {

      positions =
          linked(scenario, live.open(round, protocolContext, protocolSetup), everyOther, round);
    } else if (protocolContext.linked()) {
      Script script = new Script(scenario, protocolContext, protocolSetup);
      positions =
          linked(
              scenario,
              script.orders(),
              scenario.settings().bodies() != null ? everyOther : script.partners(),
              0);
      forecast = script.forecast();
    } else {
      positions = fixed(scenario, protocolContext, protocolSetup);
    }
    Double radius = weights == null ? null : weights.spectralRadius();
    if (matrix != null && radius != null && radius >= MARGINAL && matrix.signed()) {
      forecast =
          forecast.with(
              new NonConvergenceCause(
                  String.format(
                      Locale.ROOT,
                      "the weights are unstable: some are negative, and their spectral radius is %.4g, where it must be below 1; use weights.method equal or central",
                      radius),
                  forecast.lastEvent() + network.followers()));
    }
    return new ProtocolPlan(positions, protocolSetup.limits(), forecast);
  }

  private static List<Stepper.Position> fixed(
      ValidatedScenario scenario, ProtocolContext protocolContext, ProtocolSetup protocolSetup) {
    Network network = scenario.network();
    LinkSettings links = scenario.settings().links();
    ProgramSpec program = Protocols.spec(protocolContext);
    IntFunction<double[]> allInitialValues = scenario.allInitialValues(protocolSetup);
    return scenario
        .wirings(protocolSetup.graph(), protocolSetup.weights(), scenario.method().fromUser())
        .map(
            wiring ->
                protocolContext.unreliable()
                    ? wiring.losing(
                        links.seed(),
                        (from, to) -> network.loss(network.graph().edge(from, to), links))
                    : wiring)
        .<Stepper.Position>map(wiring -> Superstep.Saved.first(program, wiring, allInitialValues))
        .toList();
  }

  private static List<Stepper.Position> linked(
      ValidatedScenario scenario,
      List<ShardUpdate> orders,
      IntFunction<int[]> partners,
      long round) {
    Bodies bodies = Bodies.of(scenario.settings(), scenario.network());
    return IntStream.range(0, orders.size())
        .<Stepper.Position>mapToObj(
            shard ->
                SavedLinkLayer.first(
                    new ShardSetup(
                        scenario.settings().links(),
                        shard,
                        partners.apply(shard),
                        round,
                        bodies,
                        scenario.network().byPosition()),
                    orders.get(shard)))
        .toList();
  }
}
