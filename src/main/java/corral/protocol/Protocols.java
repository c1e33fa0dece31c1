package corral.protocol;

import corral.plugin.Plugin;
import corral.plugin.ProtocolPlugin;
import corral.registry.Registered;
import corral.registry.Registry;
import corral.rounds.Constants;
import corral.rounds.Losses;
import corral.rounds.ProgramHost;
import corral.rounds.ProgramSpec;
import corral.rounds.links.Footprint;
import corral.scenario.BadInputException;
import corral.scenario.FormationSettings;
import corral.scenario.Limits;
import corral.scenario.Network;
import corral.scenario.ProtocolSettings;
import corral.scenario.Settings;
import java.util.List;

/** The protocols by name, and what the engine does with any of them. */
public final class Protocols {
  private Protocols() {}

  /** Whether a plug-in is a protocol, Corral's own or a user's. */
  public static boolean isProtocol(Plugin plugin) {
    return plugin instanceof Protocol || plugin instanceof ProtocolPlugin;
  }

  /** Every protocol's name. */
  public static List<String> names() {
    return Registry.installed().all(Protocols::isProtocol).stream().map(Registered::name).toList();
  }

  /** The protocol of that name. */
  public static Protocol named(String name) {
    return of(registered(name));
  }

  /** What the protocol of that name said of itself when it was loaded. */
  public static Registered registered(String name) {
    return Registry.installed().named("protocol.method", name, Protocols::isProtocol);
  }

  private static Protocol of(Registered method) {
    return method.plugin() instanceof Protocol own ? own : new UserProtocol(method);
  }

  /** Throws {@link BadInputException} at once if a scenario does not suit its protocol. */
  public static void check(Network network, Settings settings) {
    Registered method = registered(settings.protocol().method());
    Protocol protocol = of(method);
    protocol.checkSize(network.followers(), network.leaders(), network.dimension());
    if (settings.bodies() != null && !protocol.seeksMean()) {
      throw new BadInputException(
          "protocol.method "
              + protocol.name()
              + " leads each follower to a point of its own, but a formation needs one centre; use flood or push-sum, or remove bodies");
    }
    if (settings.formation() != null) {
      check(protocol, settings.formation());
    }
    Requirement.check(protocol, network, settings);
    method.check("protocol", network, settings.protocol().options());
    protocol.check(network, settings);
  }

  /**
   * Throws {@link BadInputException} if a protocol does not tell followers what a formation needs.
   */
  public static void check(Protocol protocol, FormationSettings formation) {
    if (formation.needsEachLeader() && !protocol.tellsEachLeader()) {
      throw new BadInputException(
          "a follower needs every leader's state for the shape hull, or for a formation that turns, but protocol.method "
              + protocol.name()
              + " tells it only their mean; use flood");
    }
  }

  /** All that a shard needs to make the agents' program. */
  public static ProgramSpec spec(ProtocolContext protocolContext) {
    Protocol protocol = named(protocolContext.settings().protocol().method());
    return protocol.spec(protocolContext).with(setup(protocolContext));
  }

  static ProgramHost.Setup setup(ProtocolContext protocolContext) {
    Network network = protocolContext.network();
    ProtocolSettings settings = protocolContext.settings().protocol();
    return new ProgramHost.Setup(
        network.followers(),
        network.leaders(),
        network.dimension(),
        protocolContext.settings().bodies() != null,
        protocolContext.settings().links().seed(),
        registered(settings.method()).encodeSettings("protocol.options", settings.options()));
  }

  /** The agents' program. */
  public static ProgramHost host(ProgramSpec spec) {
    Registered method = registered(spec.method());
    Protocol protocol = of(method);
    return new ProgramHost(
        method,
        Constants.unpack(spec.setup(), ProgramHost.Setup.class),
        protocol.figures(),
        protocol.halts(),
        agent -> protocol.program(spec, agent));
  }

  /** Roughly the memory that a protocol needs beyond plain push-sum's, or a refusal. */
  public static long workingBytes(
      ProtocolContext protocolContext, long linksByPosition, boolean checkpoints) {
    Network network = protocolContext.network();
    ProgramHost host = host(spec(protocolContext));
    ProgramHost.Sizes sizes = host.sizes();
    Limits.check(
        2L * network.size() * sizes.message(),
        Limits.MESSAGE_NUMBERS,
        "numbers in a round's messages");
    long edges = network.graph().edgeCount() + linksByPosition;
    if (!protocolContext.linked()) {
      long linkBytes =
          Footprint.linkStateBytes(host) + (protocolContext.unreliable() ? Losses.LINK_BYTES : 0);
      return 2 * (network.size() * Footprint.stateBytes(host) + edges * linkBytes);
    }
    // A program that remembers its links out probably has a message for each.
    long messagesKept =
        protocolContext.unreliable() && sizes.linkOut() > 0 ? edges : network.size();
    long inFlight =
        messagesKept * Footprint.sentMessageBytes(sizes.message())
            + edges * Footprint.DELIVERY_BYTES / 2;
    long bounds =
        network.script().schedules().values().stream().mapToLong(up -> up.bounds().length).sum();
    long links =
        edges * (Footprint.LINK_BYTES + Footprint.linkStateBytes(host))
            - (host.merges()
                ? linksByPosition * (Footprint.LINK_BYTES - Footprint.DELIVERY_BYTES)
                : 0)
            + 3L * Double.BYTES * bounds
            + inFlight * protocolContext.settings().links().maxDelay();
    return Footprint.heapBytes(network.size() * Footprint.agentBytes(host), links, checkpoints);
  }
}
