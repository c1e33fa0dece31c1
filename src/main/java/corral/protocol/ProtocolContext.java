package corral.protocol;

import corral.rounds.links.Shares;
import corral.scenario.Network;
import corral.scenario.Settings;
import corral.weights.EqualWeights;
import corral.weights.WeightMatrix;
import org.jspecify.annotations.Nullable;

/**
 * What a protocol's program has to cope with. Updates can change that during a live run.
 *
 * @param weights null if the protocol uses none, or they have yet to be found
 * @param unreliable whether any link loses or delays messages, or followers sleep
 * @param leaderRoom above every leader's rank
 */
public record ProtocolContext(
    Network network,
    Settings settings,
    @Nullable WeightMatrix weights,
    Shares shares,
    boolean unreliable,
    int leaderRoom) {

  /** That in which a scenario begins. */
  public static ProtocolContext of(
      Protocol protocol, Network network, Settings settings, @Nullable WeightMatrix weights) {
    return new ProtocolContext(
        network,
        settings,
        weights,
        firstShares(protocol, network, settings),
        network.unreliable(settings.links()),
        network.leaders());
  }

  /** How followers split their mass when a scenario begins. */
  public static Shares firstShares(Protocol protocol, Network network, Settings settings) {
    if (!protocol.usesWeights()) {
      return Shares.NONE;
    }
    boolean equal = settings.weights().method().equals(new EqualWeights().name());
    return network.byPosition()
        ? Shares.EQUAL
        : network.changes() == null ? Shares.FIXED : equal ? Shares.EQUAL : Shares.GIVEN;
  }

  /**
   * Whether the run takes the link layer. If not, its links are fixed, and never late. A protocol
   * without weights takes it under loss too, since it passes over the agents that have no news.
   */
  public boolean linked() {
    return (unreliable && shares == Shares.NONE)
        || settings.links().maxDelay() > 0
        || settings.links().wakefulness() < 1
        || settings.live()
        || network.changes() != null
        || settings.bodies() != null;
  }
}
