package corral.protocol;

import corral.linalg.Spectra;
import corral.plugin.Inbox;
import corral.plugin.Layout;
import corral.plugin.Outbox;
import corral.plugin.Vector;
import corral.rounds.AgentProgram;
import corral.rounds.ProgramSpec;
import corral.scenario.BadInputException;
import corral.scenario.Digraph;
import corral.scenario.Network;
import corral.scenario.Settings;
import corral.weights.WeightMatrix;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Classical containment, the paper's Proposition 1: x ← x − α(L1 x + L2 x_L), with unit weights.
 *
 * <p>Followers end inside the leaders' hull, at −L1⁻¹L2 x_L, but not together. The error is
 * measured against that limit, which takes a dense O(N³) solve.
 */
public final class Classic implements Protocol {
  private static final int MAX_FOLLOWERS = 1_000;

  @Override
  public String name() {
    return "classic";
  }

  @Override
  public void check(Network network, Settings settings) {
    Protocols.requireReliableAndFinite(network, settings);
    if (network.lastMoveRound() > 0) {
      throw new BadInputException(
          "protocol.method " + name() + " needs leaders that stay where they are; use push-sum");
    }
    if (network.followers() > MAX_FOLLOWERS) {
      throw new BadInputException(
          "protocol.method "
              + name()
              + " takes up to "
              + MAX_FOLLOWERS
              + " followers, and this network has "
              + network.followers()
              + "; use push-sum");
    }
  }

  @Override
  public boolean usesWeights() {
    return false;
  }

  @Override
  public boolean seeksMean() {
    return false;
  }

  @Override
  public Course plan(Network network, Settings settings, @Nullable WeightMatrix weights) {
    Digraph graph = network.graph();
    int followers = network.followers();
    // L1's diagonal counts edges from leaders too, or it is singular.
    DMatrixRMaj laplacian = new DMatrixRMaj(followers, followers);
    DMatrixRMaj pull = new DMatrixRMaj(followers, network.dimension());
    int[] receivers = graph.receivers();
    for (int edge = 0; edge < receivers.length; edge++) {
      int sender = graph.from()[edge];
      laplacian.add(receivers[edge], receivers[edge], 1);
      if (sender < followers) {
        laplacian.set(receivers[edge], sender, -1);
      } else {
        double[] leader = network.state(sender);
        for (int axis = 0; axis < leader.length; axis++) {
          pull.add(receivers[edge], axis, leader[axis]);
        }
      }
    }
    double stepSize = stepSize(laplacian, settings.protocol().stepSize());
    DMatrixRMaj limits = pull.createLike();
    if (!CommonOps_DDRM.solve(laplacian, pull, limits)) {
      throw new ArithmeticException("L1 is singular");
    }
    double[] self =
        IntStream.range(0, followers)
            .mapToDouble(agent -> 1 - stepSize * graph.inDegree(agent))
            .toArray();
    double[] edges = new double[graph.edgeCount()];
    Arrays.fill(edges, stepSize);
    return Course.fixed(
        ProgramSpec.of(name(), null, new Told(network.dimension())),
        agent -> ProtocolAgent.briefing(network, agent, self),
        network,
        edges,
        limits.data);
  }

  /** By Gershgorin's theorem any α up to 1 / the largest in-degree is safe; above that, check. */
  private static double stepSize(DMatrixRMaj laplacian, @Nullable Double asked) {
    double largestDegree = CommonOps_DDRM.elementMax(laplacian);
    if (asked == null) {
      return 1 / (largestDegree + 1);
    }
    if (asked > 1 / largestDegree) {
      double bound =
          Spectra.eigenvalues(laplacian).stream()
              .mapToDouble(value -> 2 * value.real / value.getMagnitude2())
              .min()
              .orElseThrow();
      if (asked >= bound) {
        throw new BadInputException(
            String.format(
                Locale.ROOT,
                "protocol.stepSize %s would diverge: on this network it must be below %.5g; lower it, or leave it out for a safe one",
                asked,
                bound));
      }
    }
    return asked;
  }

  @Override
  public AgentProgram program(ProgramSpec spec) {
    return new Program(spec.constants(Told.class).dimension());
  }

  @Override
  public boolean settled(Standing standing, double tolerance) {
    return standing.error() <= tolerance;
  }

  private record Told(int dimension) {}

  /** An agent's message is its x. The step size is in the weights. */
  private static final class Program extends ProtocolAgent {
    /** The report, which has no signal, and so is not part of the state. */
    private final Layout report = new Layout();

    private final Vector reported;
    private final Vector heard;

    Program(int dimension) {
      super(dimension);
      reported = report.vector(dimension);
      report.scalar();
      heard = new Layout().vector(dimension);
    }

    @Override
    void lead(long round, LeaderPath path, Outbox outbox) {
      path.locate(0, heard);
      outbox.send(heard);
    }

    @Override
    void join(double[] extra, Inbox inbox, Outbox outbox) {
      reported.set(x);
      outbox.send(x);
    }

    @Override
    void follow(long round, Inbox inbox, Outbox outbox) {
      inbox.weightedSum(heard);
      x.setScaled(selfWeight.get(), x);
      x.addScaled(1, heard);
      reported.set(x);
      outbox.send(x);
    }

    @Override
    public int messageSize() {
      return x.length();
    }

    @Override
    public Vector report() {
      return report.all();
    }
  }
}
