package corral.protocol;

import corral.plugin.Plugin;
import corral.plugin.ProtocolPlugin;
import corral.registry.Registered;
import corral.registry.Registry;
import corral.scenario.BadInputException;
import corral.scenario.Network;
import corral.scenario.Reach;
import corral.scenario.Settings;
import java.util.List;

/** The protocols by name. */
public final class Protocols {
  private Protocols() {}

  private static boolean isProtocol(Plugin plugin) {
    return plugin instanceof Protocol || plugin instanceof ProtocolPlugin;
  }

  /** Every protocol's name. */
  public static List<String> names() {
    return Registry.installed().all(Protocols::isProtocol).stream().map(Registered::name).toList();
  }

  /** The protocol of that name. */
  public static Protocol named(String name) {
    Registered method = Registry.installed().named("protocol.method", name, Protocols::isProtocol);
    return method.plugin() instanceof Protocol own ? own : new UserProtocol(method);
  }

  /** Refuses live leaders and a network that changes. */
  static void requireFixedAndFinite(Network network, Settings settings) {
    String name = "protocol.method " + settings.protocol().method();
    if (settings.live()) {
      throw new BadInputException(name + " cannot follow live leaders; use push-sum");
    }
    if (network.changes() != null) {
      throw new BadInputException(
          name + " needs a fixed network, and this one changes; use push-sum or flood");
    }
  }

  /** The paper's Assumption 1. */
  static void requireStronglyConnected(Network network) {
    String gap = Reach.gapAmongFollowers(network);
    if (gap != null) {
      throw new BadInputException(
          "the followers are not strongly connected: "
              + gap
              + "; add edges so that every follower has a path to every other"
              + (Flood.takes(network) && Reach.gapFromLeaders(network) == null
                  ? ", or use protocol.method flood, which needs only that every leader reaches every follower"
                  : ""));
    }
  }

  /** Roughly what agents' views of their links take, with as much again for a checkpoint. */
  static long viewBytes(Network network) {
    long spans =
        network.script().schedules().values().stream()
            .mapToLong(schedule -> schedule.bounds().length)
            .sum();
    return 2L
        * Double.BYTES
        * (20L * network.size() + 4L * network.graph().edgeCount() + 6 * spans);
  }

  /** Refuses all that the paper does not allow. */
  static void requireReliableAndFinite(Network network, Settings settings) {
    if (network.unreliable(settings.links())) {
      throw new BadInputException(
          "protocol.method "
              + settings.protocol().method()
              + " is not safe on links that lose or delay messages: a lost message is never made good, so the limit would be wrong; use push-sum");
    }
    requireFixedAndFinite(network, settings);
    requireStronglyConnected(network);
  }
}
