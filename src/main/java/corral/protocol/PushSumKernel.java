package corral.protocol;

import corral.rounds.AgentStore;
import corral.rounds.Kernel;

/**
 * {@link PushSumAgent}'s followers' step in up to three dimensions, where a step is so little
 * arithmetic that going through named fields would double its time.
 */
record PushSumKernel(int dimension) implements Kernel {
  static final int MAX_DIMENSION = 3;

  // Where the agent's fields are: its role and self-weight, x, z, and the kept y and z.
  private static final int SELF_WEIGHT = 1;
  private static final int X = 2;

  @Override
  public void step(Round round, int[] members, int from, int to) {
    int[] start = round.wiring().start();
    int[] slots = round.wiring().slots();
    double[] weights = round.wiring().weights();
    double[] heard = round.heard();
    AgentStore store = round.store();
    int size = dimension + 1;
    for (int at = from; at < to; at++) {
      int member = members[at];
      double[] state = store.get(member);
      double first = 0;
      double second = 0;
      double third = 0;
      double z = 0;
      // With != the compiler does not split the loop in three, which costs more than a few links
      // do.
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
      z += state[X + size + dimension];
      take(round, state, own, 0, first, z);
      if (dimension > 1) {
        take(round, state, own, 1, second, z);
      }
      if (dimension > 2) {
        take(round, state, own, 2, third, z);
      }
      state[X + dimension] = z;
      state[X + size + dimension] = state[SELF_WEIGHT] * z;
      round.said()[own + dimension] = z;
      round.reports()[own + dimension] = z;
      store.put(member, state);
    }
  }

  /**
   * One coordinate: adds the kept y to what was heard, takes the ratio, keeps a share and sends.
   */
  private void take(Round round, double[] state, int own, int axis, double heard, double z) {
    int kept = X + dimension + 1 + axis;
    double y = heard + state[kept];
    double x = z > Mass.LEAST_Z ? y / z : state[X + axis];
    state[X + axis] = x;
    state[kept] = state[SELF_WEIGHT] * y;
    round.said()[own + axis] = y;
    round.reports()[own + axis] = x;
  }
}
