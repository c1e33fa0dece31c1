package corral.weights;

import corral.plugin.Plugin;
import corral.plugin.WeightsPlugin;
import corral.registry.Registered;
import corral.registry.Registry;
import corral.scenario.BadInputException;
import corral.scenario.Network;
import corral.scenario.Settings;
import corral.scenario.WeightSettings;
import java.util.List;

/** The weight methods by name. */
public final class WeightMethods {
  private static final int AUTO_ADMM_FOLLOWERS = 25;
  private static final int AUTO_CENTRAL_FOLLOWERS = 300;

  private WeightMethods() {}

  private static boolean isWeightMethod(Plugin plugin) {
    return plugin instanceof WeightMethod || plugin instanceof WeightsPlugin;
  }

  /** Every method's name; {@code auto} is not one. */
  public static List<String> names() {
    return Registry.installed().all(WeightMethods::isWeightMethod).stream()
        .map(Registered::name)
        .toList();
  }

  /** The method of that name. */
  public static WeightMethod named(String name) {
    Registered method =
        Registry.installed()
            .named("weights.method", name, WeightMethods::isWeightMethod, Registry.AUTO);
    return method.plugin() instanceof WeightMethod own ? own : new UserWeights(method);
  }

  /** The name of the settings' method, or of the one that {@code auto} stands for here. */
  public static String resolve(Network network, Settings settings) {
    if (!settings.weights().method().equals(Registry.AUTO)) {
      return settings.weights().method();
    }
    return network.unreliable(settings.links()) ? "equal" : automatic(network, settings.weights());
  }

  /** Resolves {@code auto}, and refuses a method that does not fit the network or its links. */
  public static WeightSettings choose(Network network, Settings settings) {
    boolean unreliable = network.unreliable(settings.links());
    WeightSettings chosen = settings.weights().withMethod(resolve(network, settings));
    WeightMethod method = named(chosen.method());
    method.check(network, chosen);
    if (unreliable && !method.suitsUnreliableLinks(network, chosen)) {
      throw new BadInputException(
          "weights.method "
              + chosen.method()
              + " is not safe on links that lose or delay messages: "
              + (method instanceof WeightMethod.Distributed
                  ? "its agents need every message to arrive"
                  : "its weights can be negative")
              + "; use equal, or central with weights.nonnegative");
    }
    return unreliable ? chosen.withNonnegative(true) : chosen;
  }

  /** What {@code auto} means on reliable links: the first choice that takes the network. */
  static String automatic(Network network, WeightSettings settings) {
    if (network.followers() <= AUTO_ADMM_FOLLOWERS && fits("admm", network, settings)) {
      return "admm";
    }
    if (network.followers() <= AUTO_CENTRAL_FOLLOWERS && fits("central", network, settings)) {
      return "central";
    }
    return "equal";
  }

  private static boolean fits(String name, Network network, WeightSettings settings) {
    try {
      named(name).check(network, settings);
      return true;
    } catch (BadInputException refusal) {
      return false;
    }
  }
}
