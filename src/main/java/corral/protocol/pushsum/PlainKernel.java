package corral.protocol.pushsum;

import corral.plugin.AgentView;
import corral.rounds.Kernel;

/**
 * {@link PlainPushSum}'s followers' step when leaders stay still, in up to three dimensions, where
 * a step is so little arithmetic that going through named fields would double its time.
 */
abstract class PlainKernel implements Kernel {
  static final int MAX_DIMENSION = 3;

  // Where the agent's fields are: its rank and self-weight, x, z, and the kept y and z.
  static final int SELF_WEIGHT = 1;
  static final int X = 2;

  private final int[] start;
  private final int[] slots;
  private final double[] weights;
  private final double[] heard;
  private final double[] said;
  private final double[] reports;

  private PlainKernel(Round round) {
    start = round.wiring().start();
    slots = round.wiring().slots();
    weights = round.wiring().weights();
    heard = round.heard();
    said = round.said();
    reports = round.reports();
  }

  /** Whether a kernel can step a program's agents. */
  static boolean serves(AgentView agent, boolean wide, double[] centre) {
    return !wide && centre.length == 0 && agent.dimension() <= MAX_DIMENSION;
  }

  /**
   * Each dimension has a class, so that the compiler sees a constant and drops most bounds checks.
   */
  static Kernel.Factory factory(int dimension) {
    return round ->
        switch (dimension) {
          case 1 ->
              new PlainKernel(round) {
                @Override
                int dimension() {
                  return 1;
                }
              };
          case 2 ->
              new PlainKernel(round) {
                @Override
                int dimension() {
                  return 2;
                }
              };
          default ->
              new PlainKernel(round) {
                @Override
                int dimension() {
                  return MAX_DIMENSION;
                }
              };
        };
  }

  abstract int dimension();

  @Override
  public int offset(int member) {
    return member * (X + 2 * (dimension() + 1));
  }

  @Override
  public void step(int member, double[] states, int at) {
    int dimension = dimension();
    int size = dimension + 1;
    double first = 0;
    double second = 0;
    double third = 0;
    double z = 0;
    // With != the compiler does not split the loop in three, which costs more than a few links do.
    for (int link = start[member], end = start[member + 1]; link != end; link++) {
      int message = slots[link] * size;
      double weight = weights[link];
      z += weight * heard[message + dimension];
      first += weight * heard[message];
      second += weight * heard[message + 1];
      if (dimension == MAX_DIMENSION) {
        third += weight * heard[message + 2];
      }
    }
    int own = member * size;
    int x = at + X;
    z += states[x + size + dimension];
    double share = states[at + SELF_WEIGHT];
    states[x + dimension] = z;
    states[x + size + dimension] = share * z;
    said[own + dimension] = z;
    reports[own + dimension] = z;
    take(states, x, x + size, own, first, z, share);
    if (dimension > 1) {
      take(states, x + 1, x + size + 1, own + 1, second, z, share);
    }
    if (dimension > 2) {
      take(states, x + 2, x + size + 2, own + 2, third, z, share);
    }
  }

  /** One coordinate: adds the kept y to the sum heard, takes the ratio, keeps a share and sends. */
  private void take(double[] states, int x, int kept, int own, double sum, double z, double share) {
    double y = sum + states[kept];
    double ratio = z > Mass.LEAST_Z ? y / z : states[x];
    states[x] = ratio;
    states[kept] = share * y;
    said[own] = y;
    reports[own] = ratio;
  }
}
