package corral.protocol;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.scenario.Network;
import org.jspecify.annotations.Nullable;

/**
 * What can be told of a run before it starts.
 *
 * @param lastEvent the run does not end before this round, in which a leader moves or an agent
 *     comes or goes
 * @param obstacle why it probably cannot converge; null if nothing is known against it
 * @param givenUpAt the round from which that ends the run, once the error has stopped falling; 0 to
 *     end it at once
 */
public record Outlook(
    @JsonProperty("lastEvent") long lastEvent,
    @JsonProperty("obstacle") @Nullable String obstacle,
    @JsonProperty("givenUpAt") long givenUpAt) {
  /** That of a fixed network. */
  public static Outlook of(Network network) {
    return new Outlook(network.lastMoveRound(), null, 0);
  }

  /** This outlook with an obstacle. */
  public Outlook blocked(String why, long round) {
    return new Outlook(lastEvent, why, round);
  }
}
