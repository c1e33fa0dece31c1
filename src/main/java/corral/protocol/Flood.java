package corral.protocol;

import corral.plugin.AgentView;
import corral.plugin.ProtocolPlugin;
import corral.rounds.ProgramSpec;
import corral.scenario.BadInputException;
import corral.scenario.Limits;
import corral.scenario.Network;
import corral.scenario.Settings;
import java.util.Locale;
import java.util.Map;

/**
 * {@code flood}: every follower passes on the newest state that it has heard of each leader. It is
 * exact as soon as news from every leader has reached every follower, needs no weights, and
 * survives any loss, delay or change. The price is a message that grows with the leaders, and tells
 * everyone their states.
 */
public final class Flood implements Protocol {
  /** The most leaders times followers. */
  private static final long MAX_ENTRIES = 10_000_000;

  @Override
  public String name() {
    return "flood";
  }

  /** Whether a network is small enough. */
  public static boolean takes(Network network) {
    return takes(network.followers(), network.leaders());
  }

  /** Whether so many agents are few enough. */
  public static boolean takes(int followers, int leaders) {
    return (long) leaders * followers <= MAX_ENTRIES;
  }

  @Override
  public Map<Requirement, String> needs() {
    return Map.of(
        Requirement.REACH_FROM_LEADERS,
        "a follower knows only what it hears; add edges so that it does");
  }

  @Override
  public void checkSize(int followers, int leaders, int dimension) {
    if (!takes(followers, leaders)) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "protocol.method %s takes up to %,d leaders × followers, and this network has %,d × %,d; use push-sum, whose messages do not grow",
              name(),
              MAX_ENTRIES,
              leaders,
              followers));
    }
    Limits.check(
        2 * ((long) followers + leaders) * leaders * (dimension + 1L),
        Limits.MESSAGE_NUMBERS,
        "numbers in a round's messages");
  }

  @Override
  public boolean usesWeights() {
    return false;
  }

  @Override
  public boolean tellsEachLeader() {
    return true;
  }

  /** The variant in which leaders also tell how they move, for bodies to steer by. */
  private static final String WITH_MOTION = "motion";

  private record Told(int leaderRoom, double lastVersion) {}

  @Override
  public ProgramSpec spec(ProtocolContext protocolContext) {
    Network network = protocolContext.network();
    Settings settings = protocolContext.settings();
    boolean open =
        settings.live() || !network.script().lifetimes().isEmpty() || network.hasSteeredLeader();
    boolean steers =
        settings.bodies() != null
            && (settings.live()
                || network.leadersMove()
                || (settings.formation() != null && settings.formation().needsEachLeader()));
    return ProgramSpec.of(
        name(),
        steers ? WITH_MOTION : null,
        new Told(
            protocolContext.leaderRoom(),
            open ? Double.MAX_VALUE : Math.max(1, network.lastMoveRound())));
  }

  @Override
  public ProtocolPlugin.Program program(ProgramSpec spec, AgentView agent) {
    Told told = spec.constants(Told.class);
    return new FloodProgram(
        agent, told.leaderRoom(), told.lastVersion(), WITH_MOTION.equals(spec.variant()));
  }

  @Override
  public boolean settled(RoundStatistics statistics, double tolerance) {
    return statistics.lowest()[0] == statistics.leaders()
        && statistics.highest()[0] == statistics.leaders()
        && statistics.error() <= tolerance;
  }

  @Override
  public boolean recallsFormerLeader(RoundStatistics statistics) {
    return statistics.highest()[0] > statistics.leaders();
  }
}
