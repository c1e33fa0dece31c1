package corral.weights;

import corral.scenario.BadInputException;
import corral.scenario.Network;
import corral.scenario.WeightSettings;
import java.util.Locale;

/** The refusal of a network that has too many followers for a method. */
public final class SizeLimit {
  private SizeLimit() {}

  /** Throws past the limit, naming a method that fits. */
  public static void check(String method, Network network, int maxFollowers) {
    if (network.followers() > maxFollowers) {
      WeightMethod central = WeightMethods.named("central");
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "weights.method %s takes at most %,d followers, and this network has %,d; use %s",
              method,
              maxFollowers,
              network.followers(),
              WeightMethods.fits(central, network, WeightSettings.of(central.name()))
                  ? central.name()
                  : "funnel for leaders at rest, or use equal"));
    }
  }
}
