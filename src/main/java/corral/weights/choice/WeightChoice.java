package corral.weights.choice;

import corral.registry.Registry;
import corral.scenario.BadInputException;
import corral.scenario.Network;
import corral.scenario.Reach;
import corral.scenario.Settings;
import corral.scenario.WeightSettings;
import corral.weights.EqualWeights;
import corral.weights.WeightMethod;
import corral.weights.WeightMethods;
import corral.weights.admm.Admm;
import corral.weights.central.CentralWeights;
import corral.weights.funnel.FunnelWeights;
import org.jspecify.annotations.Nullable;

/** What {@code auto} means, and which methods suit which scenarios. */
public final class WeightChoice {
  private static final int AUTO_ADMM_FOLLOWERS = 25;
  private static final int AUTO_CENTRAL_FOLLOWERS = 300;
  private static final WeightMethod ADMM = new Admm();
  private static final WeightMethod CENTRAL = new CentralWeights();
  private static final WeightMethod FUNNEL = new FunnelWeights();
  private static final WeightMethod EQUAL = new EqualWeights();

  private WeightChoice() {}

  /**
   * The name of the settings' method, or of the one that {@code auto} stands for here.
   *
   * @param tinyMass whether the protocol is as accurate with a tiny mass as with a large one
   */
  public static String resolve(Network network, Settings settings, boolean tinyMass) {
    if (!settings.weights().method().equals(Registry.AUTO)) {
      return settings.weights().method();
    }
    if (unsteadiness(network, settings) != null) {
      return EQUAL.name();
    }
    if (network.followers() <= AUTO_ADMM_FOLLOWERS) {
      return ADMM.name();
    }
    if (whyNotDraining(network, settings, tinyMass) == null) {
      return FUNNEL.name();
    }
    boolean small =
        network.followers() <= AUTO_CENTRAL_FOLLOWERS
            && WeightMethods.fits(CENTRAL, network, settings.weights());
    return (small ? CENTRAL : EQUAL).name();
  }

  /**
   * Resolves {@code auto}, and refuses a method that does not fit the network, its links or the
   * protocol.
   */
  public static WeightSettings choose(Network network, Settings settings, boolean tinyMass) {
    WeightSettings asked = settings.weights();
    WeightSettings chosen = asked.withMethod(resolve(network, settings, tinyMass));
    if (asked.method().equals(Registry.AUTO) && !asked.signed()) {
      chosen = chosen.withNonnegative(true);
    }
    WeightMethod method = WeightMethods.named(chosen.method());
    String name = "weights.method " + chosen.method();
    String whyNot = method.drains() ? whyNotDraining(network, settings, tinyMass) : null;
    if (whyNot != null) {
      throw new BadInputException(name + " leaves most followers almost no mass, so it " + whyNot);
    }
    if (!(method instanceof EqualWeights) && network.byPosition()) {
      throw new BadInputException(
          name
              + " weighs edges that are known in advance, and links by position are not; use equal");
    }
    if (!(method instanceof EqualWeights)
        && network.changes() != null
        && Reach.gapAmongFollowers(network) != null) {
      throw new BadInputException(
          name + " needs the followers, with all their edges, to be strongly connected; use equal");
    }
    method.check(network, chosen);
    String unsteady = unsteadiness(network, settings);
    if (unsteady != null && !method.suitsUnreliableLinks(network, chosen)) {
      throw new BadInputException(
          name
              + " is not safe "
              + unsteady
              + ": "
              + (method instanceof WeightMethod.Distributed
                  ? "its agents need every message to arrive"
                  : "its weights can be negative")
              + "; use equal, or central with weights.nonnegative");
    }
    return unsteady != null ? chosen.withNonnegative(true) : chosen;
  }

  private static @Nullable String unsteadiness(Network network, Settings settings) {
    if (network.unreliable(settings.links())) {
      return "on links that lose or delay messages";
    }
    return network.changes() != null || network.byPosition() ? "on a network that changes" : null;
  }

  /** Why {@code funnel} does not suit a scenario, and what does; null if it suits. */
  public static @Nullable String whyNotDraining(
      Network network, Settings settings, boolean tinyMass) {
    String instead = "; use equal, or protocol.method flood, which needs no weights";
    String unsteady = unsteadiness(network, settings);
    if (!tinyMass) {
      return "does not work with protocol.method "
          + settings.protocol().method()
          + "; use push-sum, or equal weights";
    }
    if (settings.live() || network.leadersMove()) {
      return "cannot follow " + (settings.live() ? "live" : "moving") + " leaders" + instead;
    }
    return unsteady == null ? null : "is not safe " + unsteady + instead;
  }
}
