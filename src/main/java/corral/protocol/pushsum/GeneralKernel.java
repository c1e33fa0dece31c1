package corral.protocol.pushsum;

import static corral.protocol.pushsum.PlainKernel.SELF_WEIGHT;
import static corral.protocol.pushsum.PlainKernel.X;

import corral.rounds.Kernel;
import corral.rounds.Losses;

/**
 * A follower's step on fixed links, with {@link Ratio}'s box for leaders that move, or {@link
 * GeneralPushSum}'s totals for links that lose messages, or both.
 *
 * <p>A state has x and z; with a box, the ratio and the box; with totals, the epoch and the usual
 * z; the mass held; and with totals, the total given and the total taken from each link.
 */
final class GeneralKernel implements Kernel {
  private static final double NONE = Double.POSITIVE_INFINITY;

  private final long round;
  private final Losses losses;
  private final int[] start;
  private final int[] slots;
  private final double[] weights;
  private final double[] heard;
  private final double[] said;
  private final double[] reports;
  private final int dimension;
  private final boolean totals;
  private final boolean boxed;

  // How many numbers a mass has, a message, and a report. A total is two masses.
  private final int size;
  private final int messageSize;
  private final int reportSize;

  // Where the box begins in a message and in a state, and where the mass held does.
  private final int sentBox;
  private final int box;
  private final int held;

  GeneralKernel(Round of, int dimension, boolean totals, boolean boxed) {
    round = of.number();
    losses = of.losses();
    start = of.wiring().start();
    slots = of.wiring().slots();
    weights = of.wiring().weights();
    heard = of.heard();
    said = of.said();
    reports = of.reports();
    this.dimension = dimension;
    this.totals = totals;
    this.boxed = boxed;
    int boxSize = boxed ? 2 * dimension + 1 : 0;
    size = dimension + 1;
    sentBox = totals ? 2 * size : size;
    messageSize = sentBox + boxSize;
    reportSize = boxed ? size + dimension : size;
    box = X + reportSize;
    held = box + boxSize + (totals ? 2 : 0);
  }

  @Override
  public int offset(int member) {
    return totals ? member * (held + 3 * size) + start[member] * 2 * size : member * (held + size);
  }

  @Override
  public void step(int member, double[] states, int at) {
    absorb(member, states, at);
    double z = states[at + held + dimension];
    boolean trusted = z > Mass.LEAST_Z;
    if (totals) {
      double usualZ = states[at + held - 1];
      trusted &= z > GeneralPushSum.FLOOR * usualZ;
      states[at + held - 1] = usualZ + GeneralPushSum.MEMORY * (Math.abs(z) - usualZ);
    }
    int message = member * messageSize;
    int report = member * reportSize;
    for (int axis = 0; axis != dimension; axis++) {
      if (trusted) {
        move(states, at + X + axis, states[at + held + axis] / z);
      }
      reports[report + axis] = states[at + X + axis];
      if (boxed) {
        reports[report + size + axis] = states[at + X + size + axis];
      }
      send(states, at + held + axis, message + axis, states[at + SELF_WEIGHT]);
    }
    states[at + X + dimension] = z;
    reports[report + dimension] = z;
    send(states, at + held + dimension, message + dimension, states[at + SELF_WEIGHT]);
  }

  /** Adds what arrives to the mass held, and to the box, which it passes on. */
  private void absorb(int member, double[] states, int at) {
    // An axis past the last stands for the last once more, so that all fit in registers.
    int second = Math.min(1, dimension - 1);
    int third = dimension - 1;
    boolean deep = dimension == PlainKernel.MAX_DIMENSION;
    int mass = at + held;
    double x = totals ? states[mass] : 0;
    double y = totals ? states[mass + 1] : 0;
    double height = totals ? states[mass + third] : 0;
    double z = totals ? states[mass + dimension] : 0;
    double west = NONE;
    double south = NONE;
    double floor = NONE;
    double east = -NONE;
    double north = -NONE;
    double ceiling = -NONE;
    int allTaken = mass + 3 * size - start[member] * 2 * size;
    for (int first = start[member], end = start[member + 1]; first < end; first += Long.SIZE) {
      for (long links = losses.arrivals(first, end, round); links != 0; links &= links - 1) {
        int link = first + Long.numberOfTrailingZeros(links);
        int message = slots[link] * messageSize;
        int taken = allTaken + link * 2 * size;
        double weight = weights[link];
        z += weight * take(states, taken + dimension, message + dimension);
        x += weight * take(states, taken, message);
        y += dimension > 1 ? weight * take(states, taken + 1, message + 1) : 0;
        height += deep ? weight * take(states, taken + 2, message + 2) : 0;
        int low = message + sentBox;
        if (boxed && heard[low + 2 * dimension] != 0) {
          west = Math.min(west, heard[low]);
          south = Math.min(south, heard[low + second]);
          floor = deep ? Math.min(floor, heard[low + third]) : floor;
          east = Math.max(east, heard[low + dimension]);
          north = Math.max(north, heard[low + dimension + second]);
          ceiling = deep ? Math.max(ceiling, heard[low + dimension + third]) : ceiling;
        }
      }
    }
    states[mass + dimension] = totals ? z : z + states[mass + dimension];
    for (int axis = 0; axis != dimension; axis++) {
      double sum = axis == 0 ? x : axis == 1 ? y : height;
      states[mass + axis] = totals ? sum : sum + states[mass + axis];
      if (boxed) {
        widen(
            member,
            states,
            at,
            axis,
            axis == 0 ? west : axis == 1 ? south : floor,
            axis == 0 ? east : axis == 1 ? north : ceiling);
      }
    }
    if (boxed) {
      int filled = at + box + 2 * dimension;
      states[filled] = west <= east ? 1 : states[filled];
      said[(member + 1) * messageSize - 1] = states[filled];
    }
  }

  /** One number of a message; of a total, what it has grown by since it was last taken. */
  private double take(double[] states, int taken, int message) {
    double high = heard[message];
    if (!totals) {
      return high;
    }
    double low = heard[message + size];
    double growth = (high - states[taken]) + (low - states[taken + size]);
    states[taken] = high;
    states[taken + size] = low;
    return growth;
  }

  /**
   * As {@link Ratio#hear} and {@link Ratio#tell} on one axis, given the range of the boxes heard.
   */
  private void widen(int member, double[] states, int at, int axis, double least, double most) {
    int low = at + box + axis;
    if (states[at + box + 2 * dimension] != 0) {
      states[low] = Math.min(states[low], least);
      states[low + dimension] = Math.max(states[low + dimension], most);
    } else {
      states[low - dimension] = states[at + X + axis];
      states[low] = least <= most ? least : states[low];
      states[low + dimension] = least <= most ? most : states[low + dimension];
    }
    said[member * messageSize + sentBox + axis] = states[low];
    said[member * messageSize + sentBox + dimension + axis] = states[low + dimension];
  }

  /** As {@link Ratio#take} on one axis. */
  private void move(double[] states, int x, double quotient) {
    if (boxed) {
      int ratio = x + size;
      states[ratio] = Ratio.within(-Ratio.HUGE, quotient, Ratio.HUGE);
      states[x] =
          Ratio.within(states[ratio + dimension], states[ratio], states[ratio + 2 * dimension]);
    } else {
      states[x] = quotient;
    }
  }

  /**
   * Sends one number of the mass held, or adds it to the total and sends that. It keeps a share.
   */
  private void send(double[] states, int mass, int message, double share) {
    double term = states[mass];
    states[mass] = share * term;
    if (!totals) {
      said[message] = term;
      return;
    }
    double before = states[mass + size];
    double sum = before + term;
    double rest = Total.lost(before, term) + states[mass + 2 * size];
    states[mass + size] = sum + rest;
    states[mass + 2 * size] = rest - (states[mass + size] - sum);
    said[message] = states[mass + size];
    said[message + size] = states[mass + 2 * size];
  }
}
