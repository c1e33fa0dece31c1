package corral.protocol;

import static java.util.Objects.requireNonNull;

import corral.plugin.Inbox;
import corral.plugin.Outbox;
import corral.plugin.Scalar;
import corral.plugin.Vector;
import corral.rounds.AgentProgram;
import corral.rounds.ProgramSpec;
import corral.scenario.Network;
import corral.scenario.Settings;
import corral.weights.WeightMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The paper's Algorithm 1 as printed: s ← A s, w ← A w, x = s / w, until no x moves by more than
 * the tolerance in a round.
 *
 * <p>Leaders add mass every round, so the start is only diluted and the error falls as 1/k. The
 * rule therefore fires far from the target; the result's {@code maxError} says how far.
 */
public final class PaperPushSum implements Protocol {
  @Override
  public String name() {
    return "push-sum-paper";
  }

  @Override
  public void check(Network network, Settings settings) {
    Protocols.requireReliableAndFinite(network, settings);
  }

  @Override
  public Course plan(Network network, Settings settings, @Nullable WeightMatrix weights) {
    double[] self = requireNonNull(weights).self();
    return Course.weighted(
        ProgramSpec.of(name(), null, new Told(network.dimension())),
        agent -> ProtocolAgent.briefing(network, agent, self),
        network,
        WeightedEdges.of(network, weights));
  }

  @Override
  public AgentProgram program(ProgramSpec spec) {
    return new Program(spec.constants(Told.class).dimension());
  }

  @Override
  public boolean settled(Standing standing, double tolerance) {
    return standing.highestSignal() <= tolerance;
  }

  /** The steps shrink as 1/k². */
  @Override
  public Double roundsNeeded(long rounds, Standing standing, double tolerance) {
    return rounds * Math.sqrt(standing.highestSignal() / tolerance);
  }

  private record Told(int dimension) {}

  /** The paper's (s, w) is a {@link Mass}, and is the message. */
  private static final class Program extends ProtocolAgent {
    /** How far x moved in the last round: the signal. */
    private final Scalar change = state.scalar();

    private final Vector report = state.from(x);
    private final Mass own;
    private final Mass message;

    Program(int dimension) {
      super(dimension);
      own = new Mass(state, dimension);
      message = new Mass(dimension);
    }

    @Override
    void lead(long round, LeaderPath path, Outbox outbox) {
      path.locate(round + 1, message.y);
      message.z.set(1);
      outbox.send(message.both);
    }

    @Override
    void join(double[] extra, Inbox inbox, Outbox outbox) {
      own.y.set(x);
      own.z.set(1);
      outbox.send(own.both);
    }

    @Override
    void follow(long round, Inbox inbox, Outbox outbox) {
      inbox.weightedSum(message.both);
      own.both.setScaled(selfWeight.get(), own.both);
      own.both.addScaled(1, message.both);
      change.set(0);
      for (int axis = 0; axis < x.length(); axis++) {
        double ratio = own.y.get(axis) / own.z.get();
        change.set(Math.max(change.get(), Math.abs(ratio - x.get(axis))));
        x.set(axis, ratio);
      }
      outbox.send(own.both);
    }

    @Override
    public int messageSize() {
      return own.both.length();
    }

    @Override
    public Vector report() {
      return report;
    }
  }
}
