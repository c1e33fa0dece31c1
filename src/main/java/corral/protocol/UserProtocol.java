package corral.protocol;

import corral.plugin.ProtocolPlugin;
import corral.registry.Registered;
import corral.rounds.AgentProgram;
import corral.rounds.ProgramSpec;
import corral.scenario.BadInputException;
import corral.scenario.Digraph;
import corral.scenario.Limits;
import corral.scenario.LinkSettings;
import corral.scenario.Network;
import corral.scenario.Settings;
import corral.weights.WeightMatrix;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A user's {@link ProtocolPlugin}, as the engine sees a protocol. */
final class UserProtocol implements Protocol {
  private final Registered method;
  private final ProtocolPlugin plugin;

  UserProtocol(Registered method) {
    this.method = method;
    plugin = (ProtocolPlugin) method.plugin();
  }

  @Override
  public String name() {
    return method.name();
  }

  @Override
  public void check(Network network, Settings settings) {
    Protocols.requireFixedAndFinite(network, settings);
    if (usesWeights()) {
      Protocols.requireStronglyConnected(network);
    }
    if (network.unreliable(settings.links())
        && !method.call("in toleratesUnreliableLinks", plugin::toleratesUnreliableLinks)) {
      throw new BadInputException(
          "protocol.method "
              + name()
              + " is not safe on links that lose or delay messages, unless its toleratesUnreliableLinks() says so; use push-sum");
    }
    method.check("protocol", network, settings.protocol().options());
  }

  @Override
  public boolean usesWeights() {
    return method.call("in usesWeights", plugin::usesWeights);
  }

  @Override
  public long workingBytes(Network network, Settings settings) {
    UserAgent agent = new UserAgent(method, told(network, settings, null));
    Limits.check(
        2L * network.size() * agent.messageSize(),
        Limits.MESSAGE_NUMBERS,
        "numbers in a round's messages");
    return (long) Double.BYTES * network.size() * (agent.memorySize() + 2L * agent.messageSize())
        + (long) Double.BYTES * network.graph().edgeCount() * agent.linkSize()
        + (network.unreliable(settings.links())
            ? LossyLink.bytes(network, settings.links(), agent.messageSize())
            : 0);
  }

  private UserAgent.Told told(Network network, Settings settings, @Nullable UserAgent trial) {
    LinkSettings links = settings.links();
    return new UserAgent.Told(
        network.followers(),
        network.leaders(),
        network.dimension(),
        network.unreliable(links),
        links.maxDelay(),
        links.seed(),
        trial == null ? 0 : trial.memorySize(),
        trial == null ? 0 : trial.linkSize(),
        trial == null ? 0 : trial.messageSize(),
        method.encodeSettings("protocol.options", settings.protocol().options()));
  }

  @Override
  public Course plan(Network network, Settings settings, @Nullable WeightMatrix weights) {
    UserAgent trial = new UserAgent(method, told(network, settings, null));
    UserAgent.Told told = told(network, settings, trial);
    ProgramSpec program = ProgramSpec.of(name(), null, told);
    WeightedEdges edges = weights == null ? null : WeightedEdges.of(network, weights);
    Digraph used = edges == null ? network.graph() : edges.graph();
    IntFunction<double[]> briefings =
        agent -> {
          boolean leader = agent >= network.followers();
          double[] rest =
              leader
                  ? LeaderPath.encode(network, agent)
                  : told.unreliable()
                      ? LinkFate.losses(network, used, agent, settings.links())
                      : new double[0];
          return trial.briefing(
              network.state(agent),
              leader || weights == null ? 0 : weights.self()[agent],
              method.encodeParameters(network, agent),
              rest);
        };
    return edges == null
        ? Course.fixed(program, briefings, network, new double[0], new double[0])
        : Course.weighted(program, briefings, network, edges);
  }

  @Override
  public AgentProgram program(ProgramSpec spec) {
    UserAgent.Told told = spec.constants(UserAgent.Told.class);
    if (told.settings().length == method.settings().size()) {
      UserAgent agent = new UserAgent(method, told);
      if (agent.memorySize() == told.memorySize()
          && agent.linkSize() == told.linkSize()
          && agent.messageSize() == told.messageSize()) {
        return agent;
      }
    }
    throw new BadInputException(
        "the plug-in "
            + name()
            + " has other fields or settings than when this run began; send the scenario again");
  }

  @Override
  public boolean settled(Standing standing, double tolerance) {
    return method.call(
        "in its stopping rule",
        () -> plugin.settled(standing.spread(), standing.error(), tolerance));
  }
}
