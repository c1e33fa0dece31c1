package corral.protocol;

import corral.scenario.BadInputException;
import corral.scenario.Network;
import corral.scenario.Reach;
import corral.scenario.Settings;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a protocol may need of a scenario. This is the one table by which that is checked. */
public enum Requirement {
  RELIABLE_LINKS(
      "is not safe on links that lose or delay messages, or with followers that sleep",
      (network, settings) -> network.unreliable(settings.links()) ? "" : null),

  NO_LIVE_UPDATES("cannot follow live leaders", (network, settings) -> settings.live() ? "" : null),

  FIXED_NETWORK(
      "needs a fixed network, and this one changes",
      (network, settings) -> network.changes() != null || network.byPosition() ? "" : null),

  LEADERS_AT_REST(
      "needs leaders that stay where they are",
      (network, settings) -> network.leadersMove() ? "" : null),

  /** The paper's Assumption 1. */
  STRONG_CONNECTION("", Requirement::gapAmongFollowers),

  REACH_FROM_LEADERS(
      "needs every leader to reach every follower, but ",
      (network, settings) -> comeAndGo(network) ? null : Reach.gapFromLeaders(network));

  private final String complaint;

  @SuppressWarnings("ImmutableEnumChecker") // None of the functions has state.
  private final Test test;

  private interface Test {
    /** What is amiss, which may be empty; null if the need is met. */
    @Nullable String unmet(Network network, Settings settings);
  }

  Requirement(String complaint, Test test) {
    this.complaint = complaint;
    this.test = test;
  }

  /** Refuses a scenario that does not meet a protocol's needs. */
  static void check(Protocol protocol, Network network, Settings settings) {
    Map<Requirement, String> needs = protocol.needs();
    for (Requirement need : values()) {
      String unmet = needs.containsKey(need) ? need.test.unmet(network, settings) : null;
      if (unmet != null) {
        throw new BadInputException(
            need == STRONG_CONNECTION ? unmet : need.refusal(protocol, unmet));
      }
    }
  }

  /** Why a protocol that has this need cannot go on without it. */
  public String refusal(Protocol protocol, String detail) {
    return "protocol.method "
        + protocol.name()
        + " "
        + complaint
        + detail
        + ": "
        + protocol.needs().get(this);
  }

  /** Where agents come and go, only those that stay must be connected, and the run tells if not. */
  private static boolean comeAndGo(Network network) {
    return !network.script().lifetimes().isEmpty();
  }

  private static @Nullable String gapAmongFollowers(Network network, Settings settings) {
    String gap = comeAndGo(network) ? null : Reach.gapAmongFollowers(network);
    if (gap == null) {
      return null;
    }
    return "the followers are not strongly connected: "
        + gap
        + "; add edges so that every follower has a path to every other"
        + (Flood.takes(network) && Reach.gapFromLeaders(network) == null
            ? ", or use protocol.method flood, which needs only that every leader reaches every follower"
            : "");
  }
}
