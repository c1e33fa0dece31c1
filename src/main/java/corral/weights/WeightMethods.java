package corral.weights;

import corral.plugin.Plugin;
import corral.plugin.WeightsPlugin;
import corral.registry.Registered;
import corral.registry.Registry;
import corral.scenario.BadInputException;
import corral.scenario.Network;
import corral.scenario.WeightSettings;
import java.util.List;

/** The weight methods by name. */
public final class WeightMethods {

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

  /** Whether a method takes a network. */
  public static boolean fits(WeightMethod method, Network network, WeightSettings settings) {
    try {
      method.check(network, settings);
      return true;
    } catch (BadInputException refusal) {
      return false;
    }
  }
}
