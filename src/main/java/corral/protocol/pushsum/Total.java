package corral.protocol.pushsum;

import corral.plugin.Layout;
import corral.plugin.Vector;

/**
 * A running total of mass. Totals grow without bound while their differences must stay exact, so
 * each number is the sum of two doubles, the second holding what rounding took from the first.
 */
final class Total {
  final Mass high;
  private final Vector low;
  private final Vector all;

  /** Declares a total, which without {@code exact} is only its leading mass. */
  Total(Layout layout, int dimension, boolean exact, boolean wide) {
    high = Mass.of(layout, dimension, wide);
    low = layout.vector(exact ? dimension + 1 : 0);
    all = layout.from(high.y);
  }

  void clear() {
    all.fill(0);
  }

  void set(Total other) {
    all.set(other.all);
  }

  /** What rounding takes from a sum of two numbers, exactly, by Knuth's method. */
  static double lost(double one, double other) {
    double sum = one + other;
    double taken = sum - one;
    return (one - (sum - taken)) + (other - taken);
  }

  /** Adds a share of a mass, and renormalises each pair. */
  void add(double share, Mass mass) {
    for (int at = 0; at < low.length(); at++) {
      double term = share * mass.both.get(at);
      double before = high.both.get(at);
      double sum = before + term;
      double rest = lost(before, term) + low.get(at);
      high.both.set(at, sum + rest);
      low.set(at, rest - (high.both.get(at) - sum));
    }
  }

  /** Adds to a mass a share of what this total has grown by since another. */
  void addGrowth(double share, Total before, Mass into) {
    for (int at = 0; at < low.length(); at++) {
      double growth =
          (high.both.get(at) - before.high.both.get(at)) + (low.get(at) - before.low.get(at));
      into.both.add(at, share * growth);
    }
  }
}
