package corral.registry;

import corral.plugin.Graph;
import corral.plugin.Setting;
import corral.scenario.Digraph;
import corral.scenario.Network;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A network and a scenario's options, as one plug-in sees them. */
final class PluginGraph implements Graph {
  private final Registered method;
  private final Network network;
  private final double[] settings;
  private @Nullable Digraph reversed;

  PluginGraph(Registered method, Network network, double[] settings) {
    this.method = method;
    this.network = network;
    this.settings = settings;
  }

  @Override
  public int followers() {
    return network.followers();
  }

  @Override
  public int leaders() {
    return network.leaders();
  }

  @Override
  public int dimension() {
    return network.dimension();
  }

  @Override
  public String id(int agent) {
    return network.ids().get(agent);
  }

  @Override
  public int[] senders(int agent) {
    return network.graph().senders(agent);
  }

  @Override
  public int[] receivers(int agent) {
    if (reversed == null) {
      reversed = network.graph().reversed();
    }
    return reversed.senders(agent);
  }

  @Override
  public <T> T get(Setting<T> setting) {
    return setting.decode(settings[declared(setting, method.settings(), "settings()")]);
  }

  @Override
  public <T> T get(Setting<T> parameter, int agent) {
    declared(parameter, method.parameters(), "parameters()");
    Objects.checkIndex(agent, network.size());
    return parameter.decode(parameter.encode(network.parametersOf(agent).get(parameter.name())));
  }

  private static int declared(Setting<?> setting, List<Setting<?>> list, String listName) {
    int at = Registered.indexOf(setting, list);
    if (at < 0) {
      throw new IllegalStateException(setting.name() + " is not in its " + listName);
    }
    return at;
  }
}
