package corral.run.plan;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.plugin.WeightsPlugin;
import corral.protocol.Protocol;
import corral.protocol.ProtocolContext;
import corral.protocol.ProtocolSetup;
import corral.protocol.Protocols;
import corral.registry.Registered;
import corral.registry.Registry;
import corral.rounds.LeaderPath;
import corral.rounds.Partition;
import corral.rounds.StateLayout;
import corral.rounds.Wiring;
import corral.rounds.Wirings;
import corral.scenario.BadInputException;
import corral.scenario.Digraph;
import corral.scenario.Ids;
import corral.scenario.Limits;
import corral.scenario.Network;
import corral.scenario.Scenario;
import corral.scenario.Settings;
import corral.weights.WeightMethod;
import corral.weights.WeightMethods;
import corral.weights.choice.WeightChoice;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A scenario that has passed every check.
 *
 * @param settings with {@code auto} resolved
 * @param shardOf each agent's shard
 * @param idBytes the most bytes that an agent's id takes in a record
 * @param memoryBytes an estimate of what the run needs
 * @param automatic whether {@code auto} chose the weight method
 */
public record ValidatedScenario(
    @JsonProperty("network") Network network,
    @JsonProperty("settings") Settings settings,
    @JsonProperty("shards") int shards,
    @JsonProperty("shardOf") int[] shardOf,
    @JsonProperty("idBytes") int idBytes,
    @JsonProperty("memoryBytes") long memoryBytes,
    @JsonProperty("automatic") boolean automatic) {
  /** Below this many agents a shard, waiting for mail costs more than a second worker saves. */
  private static final int AGENTS_PER_SHARD = 125_000;

  /** So it does when more than this share of the edges joins two shards. */
  private static final double MOST_CUT = 0.02;

  /** Checks a scenario, or throws {@link BadInputException}. */
  public static ValidatedScenario of(Scenario scenario, int workers, long memoryLimit) {
    return of(scenario, workers, memoryLimit, false);
  }

  /** The same for an engine that may take checkpoints, which need memory too. */
  public static ValidatedScenario of(
      Scenario scenario, int workers, long memoryLimit, boolean checkpoints) {
    Network network = Network.of(scenario);
    Settings settings = scenario.settings();
    Protocol protocol = Protocols.named(settings.protocol().method());
    checkScript(network, settings);
    Protocols.check(network, settings);
    checkPluginKeys(network, settings);
    BodyPlan bodies = BodyPlan.of(network, settings);
    long linksByPosition = bodies == null ? 0 : bodies.check(network);
    long memory =
        baseBytes(network.size(), network.dimension(), network.graph().edgeCount())
            + Protocols.workingBytes(
                ProtocolContext.of(protocol, network, settings, null), linksByPosition, checkpoints)
            + (bodies == null
                ? 0
                : network.size() * BodyPlan.bytes(requireNonNullElse(settings.shards(), 1)));
    if (protocol.usesWeights()) {
      settings = settings.with(WeightChoice.choose(network, settings, protocol.takesTinyMass()));
      memory +=
          WeightMethods.named(settings.weights().method())
              .workingBytes(network, settings.weights());
    } else if (!settings.weights().method().equals(Registry.AUTO)) {
      WeightMethods.named(settings.weights().method());
    }
    if (memory > memoryLimit) {
      throw new BadInputException(
          "the scenario needs about "
              + (memory >> 20)
              + " MB, and a worker has "
              + (memoryLimit >> 20)
              + " MB for scenarios; give Java a larger heap, or make the scenario smaller");
    }
    int bySize = Math.min(workers, shardsBySize(network.size()));
    int shards = Math.min(requireNonNullElse(settings.shards(), bySize), network.followers());
    int[] shardOf = Partition.of(network, shards);
    if (settings.shards() == null
        && shards > 1
        && Partition.crossing(network.graph(), shardOf) > MOST_CUT * network.graph().edgeCount()) {
      shards = 1;
      shardOf = Partition.of(network, 1);
    }
    int idBytes =
        network.ids().stream().mapToInt(ValidatedScenario::escapedBytes).max().orElseThrow();
    return new ValidatedScenario(
        network,
        settings,
        shards,
        shardOf,
        idBytes,
        memory,
        scenario.settings().weights().method().equals(Registry.AUTO));
  }

  /** States, keys, message buffers and recent reports, and as much again for a checkpoint. */
  public static long baseBytes(int agents, int dimension, int edges) {
    return agents * (400 + 160L * dimension) + 60L * edges;
  }

  /** The part of the estimate that is left for each shard's links, messages and programs. */
  public long shardBytes() {
    return (memoryBytes
            - network.size() * agentBytes()
            - baseBytes(0, 0, network.graph().edgeCount()))
        / shards;
  }

  /** What one agent takes apart from those. */
  public long agentBytes() {
    return baseBytes(1, network.dimension(), 0)
        + (settings.bodies() == null
            ? 0
            : BodyPlan.bytes(requireNonNullElse(settings.shards(), 1)));
  }

  public static int shardsBySize(int agents) {
    return Math.max(1, Math.min(Limits.SHARDS, agents / AGENTS_PER_SHARD));
  }

  private static void checkScript(Network network, Settings settings) {
    if (settings.live() && network.lastMoveRound() > 0) {
      throw new BadInputException(
          "a live scenario's leaders are moved by their records, so they cannot have scripted moves too: the two would put one leader in two places; remove live or the moves");
    }
    if (settings.live() && !network.script().lifetimes().isEmpty()) {
      throw new BadInputException(
          "a live scenario's agents come and go by their records, so they cannot have joins, leaves or fails too: the two could disagree on who is there; remove live or those");
    }
    int lastChange = settings.formation() == null ? 0 : settings.formation().lastRound();
    if (lastChange > 0 && (settings.live() || lastChange > settings.protocol().maxRounds())) {
      throw new BadInputException(
          settings.live()
              ? "a live scenario's formation is changed by its records, so it cannot have formation.changes too; remove live or those"
              : "the formation changes at round %d, after protocol.maxRounds of %d; raise that limit"
                  .formatted(lastChange, settings.protocol().maxRounds()));
    }
    int last = Math.max(network.lastMoveRound(), network.script().lastAgentEvent());
    if (last > settings.protocol().maxRounds()) {
      throw new BadInputException(
          (last == network.lastMoveRound() ? "a leader moves" : "an agent joins, leaves or fails")
              + " at round "
              + last
              + ", after protocol.maxRounds of "
              + settings.protocol().maxRounds()
              + "; raise that limit");
    }
  }

  private static void checkPluginKeys(Network network, Settings settings) {
    Registry registry = Registry.installed();
    registry.checkKeys(
        "protocol.options",
        settings.protocol().options().keySet(),
        Protocols::isProtocol,
        Registered::settings);
    registry.checkKeys(
        "weights.options",
        settings.weights().options().keySet(),
        WeightsPlugin.class::isInstance,
        Registered::settings);
    Set<String> seen = new HashSet<>();
    network
        .parameters()
        .forEach(
            (agent, values) -> {
              if (seen.addAll(values.keySet())) {
                registry.checkKeys(
                    "agent " + Ids.quote(network.ids().get(agent)) + ": parameters",
                    values.keySet(),
                    plugin -> true,
                    Registered::parameters);
              }
            });
  }

  /**
   * The most bytes that an id takes in a record. The worst case is JSON, where a character may take
   * a six-byte escape.
   */
  public static int escapedBytes(String id) {
    int bytes = 0;
    for (int at = 0; at < id.length(); at++) {
      char letter = id.charAt(at);
      bytes += letter < ' ' || letter > '~' || letter == '"' || letter == '\\' ? 6 : 1;
    }
    return bytes;
  }

  public Protocol protocol() {
    return Protocols.named(settings.protocol().method());
  }

  /**
   * Whether weights are found before the protocol begins. Links by position always share equally.
   */
  public boolean findsWeights() {
    return protocol().usesWeights() && !network.byPosition();
  }

  /** Null if followers have no bodies. It takes a pass over the agents. */
  public @Nullable BodyPlan bodies() {
    return BodyPlan.of(network, settings);
  }

  public WeightMethod weightMethod() {
    return WeightMethods.named(settings.weights().method());
  }

  /** What the protocol said of itself when it was loaded. */
  public Registered method() {
    return Protocols.registered(settings.protocol().method());
  }

  /** What each of the scenario's agents is told about itself, for the protocol. */
  public IntFunction<double[]> allInitialValues(ProtocolSetup protocolSetup) {
    Registered method = method();
    return agent ->
        StateLayout.initialValues(
            agent - network.followers(),
            protocolSetup.selfWeight(agent),
            method.encodeParameters(network.ids().get(agent), network.parametersOf(agent)),
            agent < network.followers() ? network.state(agent) : LeaderPath.encode(network, agent));
  }

  /**
   * Each shard's part of a graph of fixed, reliable links.
   *
   * @param namesReceivers whether the program may ask where its links lead
   */
  public Stream<Wiring> wirings(Digraph graph, double[] weights, boolean namesReceivers) {
    return Wirings.of(graph, network.followers(), weights, shardOf, shards, namesReceivers)
        .stream();
  }

  /** The agents and edges together, by which work on other threads is sorted into lanes. */
  public int size() {
    return network.size() + network.graph().edgeCount();
  }
}
