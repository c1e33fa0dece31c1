package corral.protocol;

import corral.plugin.Plugin;
import corral.plugin.ProtocolPlugin;
import corral.registry.Registered;
import corral.registry.Registry;
import corral.scenario.BadInputException;
import corral.scenario.Network;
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

  /** Refuses live leaders. */
  static void requireFinite(Settings settings) {
    if (settings.live()) {
      throw new BadInputException(
          "protocol.method "
              + settings.protocol().method()
              + " cannot follow live leaders; use push-sum");
    }
  }

  /** Refuses live leaders and unreliable links. */
  static void requireReliableAndFinite(Network network, Settings settings) {
    if (network.unreliable(settings.links())) {
      throw new BadInputException(
          "protocol.method "
              + settings.protocol().method()
              + " is not safe on links that lose or delay messages: a lost message is never made good, so the limit would be wrong; use push-sum");
    }
    requireFinite(settings);
  }
}
