package corral.weights.admm;

import corral.plugin.Layout;
import corral.plugin.Scalar;
import corral.plugin.Vector;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;

/**
 * The root's decision in restarted, safeguarded Anderson acceleration (type II): which mixture of
 * the last few iterates every follower should go on from.
 *
 * <p>Followers keep their iterates and residuals in {@link #SLOTS} numbered slots. The root needs
 * only the residuals' inner products, and picks the mixture whose residual is least. A mixture that
 * turns out worse than the iterate before it is abandoned for that iterate's plain ADMM step, so
 * the residual of the accepted iterates never grows.
 */
final class Anderson {
  static final int SLOTS = 16;
  private static final double RIDGE = 1e-6;

  /** What the root tells every follower. */
  static final class Decision {
    /** Each slot's share in the mixture. */
    final Vector shares;

    private final Scalar nextSlot;

    /** That of the last accepted iterate. */
    final Scalar squaredResidual;

    final Vector all;

    Decision(Layout layout) {
      shares = layout.vector(SLOTS);
      nextSlot = layout.scalar();
      squaredResidual = layout.scalar();
      all = layout.from(shares);
    }

    /** The slot for the next iterate. */
    int slot() {
      return (int) nextSlot.get();
    }
  }

  private final Decision last;

  /** 1 if the last decision was a mixture. */
  private final Scalar mixed;

  /** The residuals' inner products: the lower triangle, by rows. */
  private final Vector products;

  /** Declares the accelerator's memory, which starts as zeros, as the next fields of a layout. */
  Anderson(Layout layout) {
    last = new Decision(layout);
    mixed = layout.scalar();
    products = layout.vector(SLOTS * SLOTS);
  }

  /** The next decision, from the newest residual's inner products with those up to its own slot. */
  Decision decide(Vector newest) {
    int slot = last.slot();
    last.shares.fill(0);
    if (mixed.get() != 0 && !(newest.get(slot) <= last.squaredResidual.get())) {
      last.shares.set(Math.floorMod(slot - 1, SLOTS), 1);
      last.nextSlot.set(0);
      mixed.set(0);
      return last;
    }
    products.slice(slot * SLOTS, slot + 1).set(newest.slice(0, slot + 1));
    last.squaredResidual.set(newest.get(slot));
    last.nextSlot.set((slot + 1) % SLOTS);
    mixed.set(slot > 0 && mix(slot + 1) ? 1 : 0);
    if (mixed.get() == 0) {
      last.shares.set(slot, 1);
    }
    return last;
  }

  /** Writes the shares, summing to 1, that minimise the mixed residual; false if it cannot. */
  private boolean mix(int count) {
    DMatrixRMaj system = new DMatrixRMaj(count, count);
    for (int row = 0; row < count; row++) {
      for (int column = 0; column <= row; column++) {
        system.set(row, column, products.get(row * SLOTS + column));
        system.set(column, row, products.get(row * SLOTS + column));
      }
      system.add(row, row, RIDGE * last.squaredResidual.get());
    }
    var cholesky = LinearSolverFactory_DDRM.chol(count);
    if (!cholesky.setA(system)) {
      return false;
    }
    DMatrixRMaj ones = new DMatrixRMaj(count, 1);
    ones.fill(1);
    DMatrixRMaj shares = new DMatrixRMaj(count, 1);
    cholesky.solve(ones, shares);
    CommonOps_DDRM.divide(shares, CommonOps_DDRM.elementSum(shares));
    if (!Arrays.stream(shares.data).allMatch(Double::isFinite)) {
      return false;
    }
    last.shares.slice(0, count).copyFrom(shares.data, 0);
    return true;
  }
}
