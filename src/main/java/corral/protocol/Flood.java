package corral.protocol;

import corral.rounds.AgentProgram;
import corral.rounds.ProgramSpec;
import corral.scenario.BadInputException;
import corral.scenario.Limits;
import corral.scenario.LinkSettings;
import corral.scenario.Network;
import corral.scenario.Reach;
import corral.scenario.Settings;
import corral.weights.WeightMatrix;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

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
  public void check(Network network, Settings settings) {
    checkSize(network.followers(), network.leaders(), network.dimension());
    String gap = network.script().lifetimes().isEmpty() ? Reach.gapFromLeaders(network) : null;
    if (gap != null) {
      throw new BadInputException(
          "protocol.method "
              + name()
              + " needs every leader to reach every follower, but "
              + gap
              + "; add edges so that it does");
    }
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

  /** Each agent's tables and two rounds' messages, and its view of its links. */
  @Override
  public long workingBytes(Network network, Settings settings) {
    long table = (long) Double.BYTES * network.leaders() * (network.dimension() + 1L);
    return network.size() * (3L + settings.links().maxDelay()) * table
        + Protocols.viewBytes(network);
  }

  @Override
  public Course plan(Network network, Settings settings, @Nullable WeightMatrix weights) {
    return Course.changing(
        liveProgram(network, settings, network.leaders()),
        network,
        settings,
        network.graph(),
        new double[0],
        false);
  }

  @Override
  public @Nullable String whyFollowersStay(Network network, Settings settings) {
    return null;
  }

  @Override
  public ProgramSpec liveProgram(Network network, Settings settings, int leaderSlots) {
    LinkSettings links = settings.links();
    return ProgramSpec.of(
        name(),
        null,
        new FloodAgent.Told(network.dimension(), leaderSlots, links.maxDelay(), links.seed()));
  }

  @Override
  public AgentProgram program(ProgramSpec spec) {
    return new FloodAgent(spec.constants(FloodAgent.Told.class));
  }

  @Override
  public boolean settled(Standing standing, double tolerance) {
    return standing.lowestSignal() == standing.leaders()
        && standing.highestSignal() == standing.leaders()
        && standing.error() <= tolerance;
  }
}
