package corral.weights.admm;

import static java.util.Objects.requireNonNullElse;

import corral.plugin.Layout;
import corral.rounds.AgentProgram;
import corral.rounds.ProgramSpec;
import corral.scenario.Digraph;
import corral.scenario.Network;
import corral.scenario.WeightSettings;
import corral.weights.Referee;
import corral.weights.SizeLimit;
import corral.weights.WeightMethod;
import java.util.stream.IntStream;

/**
 * {@code admm}: the paper's consensus ADMM for problem (B), with exact averaging along two trees,
 * Anderson acceleration, and a stop when the norm is proved to be within {@code weights.gap} of the
 * least possible. An iteration takes O(N⁴) time in all and 2(N − 1) messages.
 */
public final class Admm implements WeightMethod.Distributed {
  /**
   * N·ρ. Every follower's objective carries a factor 1/N and the optimal norm is at most 1, so one
   * value suits all networks.
   */
  private static final double SCALED_PENALTY = 0.35;

  @Override
  public String name() {
    return "admm";
  }

  @Override
  public void check(Network network, WeightSettings settings) {
    SizeLimit.check(name(), network, TreeAgent.MAX_FOLLOWERS);
  }

  /** Each follower has two N×N matrices a slot, Z, and one in each of two rounds' messages. */
  @Override
  public long workingBytes(Network network, WeightSettings settings) {
    long size = network.followers();
    return (2 * Anderson.SLOTS + 3) * (size + 1) * size * size * Double.BYTES;
  }

  @Override
  public ProgramSpec spec(Network network, WeightSettings settings) {
    Digraph graph = network.followerGraph();
    int root = Tree.bestRoot(graph);
    return ProgramSpec.of(
        name(),
        null,
        new TreeAgent.Told(
            graph.size(),
            requireNonNullElse(settings.rho(), SCALED_PENALTY / graph.size()),
            settings.nonnegative(),
            TreeAgent.rounds(Tree.into(root, graph), Tree.outOf(root, graph))));
  }

  @Override
  public double[][] allInitialValues(Network network, WeightSettings settings) {
    Digraph graph = network.followerGraph();
    int root = Tree.bestRoot(graph);
    Tree up = Tree.into(root, graph);
    Tree down = Tree.outOf(root, graph);
    return IntStream.range(0, graph.size())
        .mapToObj(
            follower -> new TreePlace(new Layout(), graph.size()).initialValues(follower, up, down))
        .toArray(double[][]::new);
  }

  @Override
  public AgentProgram program(ProgramSpec spec) {
    return new TreeAgent(spec.constants(TreeAgent.Told.class));
  }

  @Override
  public Referee referee(Network network, WeightSettings settings) {
    return new GapReferee(
        network.followerGraph(),
        settings.nonnegative(),
        requireNonNullElse(settings.gap(), 1e-3),
        requireNonNullElse(settings.maxIterations(), 2_000));
  }
}
