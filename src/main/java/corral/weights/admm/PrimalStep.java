package corral.weights.admm;

import corral.plugin.Inbox;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;

/**
 * Follower i's primal update: the X that minimises ‖X − J‖₂/N + (ρ/2)‖X − V‖², has unit row and
 * column sums, and is zero in row i off i's in-neighbours (and, if asked, nowhere negative there).
 *
 * <p>With a multiplier λ on row i, X(λ) = J + prox(P(V − eᵢλᵀ)P). The dual is smooth and concave,
 * and its gradient is row i of X(λ). A damped Newton method climbs it, at O(N³) a step; from the
 * last iteration's λ it takes two or three. Fields are scratch space only.
 */
final class PrimalStep {
  private static final int MAX_EVALUATIONS = 60;

  private final int size;
  private final boolean nonnegative;

  /** The length of Peᵢ. */
  private final double reach;

  private final ClippedSpectrum spectrum;
  private final DMatrixRMaj centred;
  private final DMatrixRMaj otherRowsGram;
  private final DMatrixRMaj gram;
  private final DMatrixRMaj curvature;
  private final double[] movedRow;
  private final double[] ownRow;
  private final double[] gradient;

  PrimalStep(int size, boolean nonnegative) {
    this.size = size;
    this.nonnegative = nonnegative;
    reach = Math.sqrt(1 - 1.0 / size);
    spectrum = new ClippedSpectrum(size);
    centred = new DMatrixRMaj(size, size);
    otherRowsGram = new DMatrixRMaj(size, size);
    gram = new DMatrixRMaj(size, size);
    curvature = new DMatrixRMaj(size, size);
    movedRow = new double[size];
    ownRow = new double[size];
    gradient = new double[size];
  }

  /** Where a follower's row may be other than zero: at itself and its in-neighbours. */
  static boolean[] allowedColumns(int size, Inbox inbox) {
    boolean[] allowed = new boolean[size];
    allowed[inbox.self()] = true;
    for (int link = 0; link < inbox.size(); link++) {
      allowed[inbox.sender(link)] = true;
    }
    return allowed;
  }

  /**
   * Solves the step, until row i breaks its constraints by no more than {@code tolerance}.
   *
   * @param matrix V by rows, replaced by X
   * @param multipliers a guess at λ, replaced by λ
   * @return ‖X − J‖₂; on overflow, this and X are NaN
   */
  double solve(
      int self,
      boolean[] allowed,
      double penalty,
      double tolerance,
      double[] matrix,
      double[] multipliers) {
    if (size == 1) {
      matrix[0] = 1;
      return 0;
    }
    prepare(self, matrix);
    if (!climb(self, allowed, 1 / (size * penalty), tolerance, multipliers)) {
      Arrays.fill(matrix, Double.NaN);
      return Double.NaN;
    }
    double mean = mean(multipliers);
    for (int row = 0; row < size; row++) {
      double share = (row == self ? 1 : 0) - 1.0 / size;
      for (int column = 0; column < size; column++) {
        centred.data[row * size + column] -= share * (multipliers[column] - mean);
      }
      spectrum.clipRow(centred.data, row * size, matrix);
    }
    for (int entry = 0; entry < matrix.length; entry++) {
      matrix[entry] += 1.0 / size;
    }
    return spectrum.level();
  }

  /** Computes PVP, and the part of its Gram matrix that λ leaves alone. */
  private void prepare(int self, double[] matrix) {
    double[] rowMeans = new double[size];
    double[] columnMeans = new double[size];
    for (int row = 0; row < size; row++) {
      for (int column = 0; column < size; column++) {
        double share = matrix[row * size + column] / size;
        rowMeans[row] += share;
        columnMeans[column] += share;
      }
    }
    double mean = mean(rowMeans);
    for (int row = 0; row < size; row++) {
      for (int column = 0; column < size; column++) {
        int entry = row * size + column;
        centred.data[entry] = matrix[entry] - rowMeans[row] - columnMeans[column] + mean;
      }
    }
    CommonOps_DDRM.multInner(centred, otherRowsGram);
    Arrays.setAll(movedRow, column -> centred.get(self, column) / reach);
    addOuterProduct(-1, movedRow, otherRowsGram);
  }

  /** Maximises the dual, and leaves {@link #spectrum} at the maximiser. */
  private boolean climb(
      int self, boolean[] allowed, double removed, double tolerance, double[] multipliers) {
    double value = evaluate(self, removed, multipliers);
    double violation = violation(allowed, multipliers);
    double damping = 0.1 / Math.max(1, removed);
    boolean moved = true;
    for (int count = 1; count < MAX_EVALUATIONS && violation > tolerance; count++) {
      if (moved) {
        differentiate();
        System.arraycopy(ownRow, 0, gradient, 0, size);
      }
      double[] trial = newtonStep(allowed, multipliers, damping * violation);
      double trialValue = evaluate(self, removed, trial);
      double trialViolation = violation(allowed, trial);
      // Near the top the gain is lost in rounding, and the gradient has to decide.
      double noise = 1e-12 * (1 + Math.abs(value));
      moved =
          trialValue > value + noise || (trialValue > value - noise && trialViolation < violation);
      if (moved) {
        System.arraycopy(trial, 0, multipliers, 0, size);
        value = trialValue;
        violation = trialViolation;
      }
      damping *= moved ? 0.25 : 8;
    }
    return !Double.isNaN(moved ? value : evaluate(self, removed, multipliers));
  }

  /** The dual's value but for a constant, or NaN. Sets {@link #ownRow} to row i of X(λ). */
  private double evaluate(int self, double removed, double[] multipliers) {
    double mean = mean(multipliers);
    for (int column = 0; column < size; column++) {
      movedRow[column] = centred.get(self, column) / reach - reach * (multipliers[column] - mean);
    }
    gram.setTo(otherRowsGram);
    addOuterProduct(1, movedRow, gram);
    if (!spectrum.decompose(gram, removed)) {
      Arrays.fill(ownRow, Double.NaN);
      return Double.NaN;
    }
    spectrum.clipRow(movedRow, 0, ownRow);
    for (int column = 0; column < size; column++) {
      ownRow[column] = ownRow[column] * reach + 1.0 / size;
    }
    return mean - spectrum.squaredSize() / 2;
  }

  /** The largest entry of the projected gradient. */
  private double violation(boolean[] allowed, double[] multipliers) {
    double largest = 0;
    for (int column = 0; column < size; column++) {
      if (!allowed[column]) {
        largest = Math.max(largest, Math.abs(ownRow[column]));
      } else if (nonnegative) {
        largest = Math.max(largest, Math.abs(Math.min(ownRow[column], -multipliers[column])));
      }
    }
    return largest;
  }

  /** The next λ. On an allowed column it may not be positive: one that would be is held at 0. */
  private double[] newtonStep(boolean[] allowed, double[] multipliers, double damping) {
    int[] free =
        IntStream.range(0, size)
            .filter(
                at -> !allowed[at] || (nonnegative && Math.min(multipliers[at], gradient[at]) < 0))
            .toArray();
    while (true) {
      double[] trial = newtonStepOn(free, multipliers, damping);
      int[] inside = Arrays.stream(free).filter(at -> !(allowed[at] && trial[at] > 0)).toArray();
      if (inside.length == free.length) {
        return trial;
      }
      free = inside;
    }
  }

  /** The top of the dual's damped quadratic model, among λ that are 0 off the free columns. */
  private double[] newtonStepOn(int[] free, double[] multipliers, double damping) {
    double[] trial = new double[size];
    if (free.length == 0) {
      return trial;
    }
    double[] dropped = multipliers.clone();
    for (int column : free) {
      trial[column] = multipliers[column];
      dropped[column] = 0;
    }
    DMatrixRMaj system = new DMatrixRMaj(free.length, free.length);
    DMatrixRMaj slope = new DMatrixRMaj(free.length, 1);
    for (int row = 0; row < free.length; row++) {
      for (int column = 0; column < free.length; column++) {
        system.unsafe_set(row, column, curvature.unsafe_get(free[row], free[column]));
      }
      system.add(row, row, damping + 1e-12);
      slope.data[row] = gradient[free[row]];
      for (int column = 0; column < size; column++) {
        slope.data[row] += curvature.unsafe_get(free[row], column) * dropped[column];
      }
    }
    // The gradient is 1-Lipschitz, so it is itself a safe step if rounding spoils the system.
    DMatrixRMaj step = slope.copy();
    var cholesky = LinearSolverFactory_DDRM.chol(free.length);
    if (cholesky.setA(system)) {
      cholesky.solve(slope, step);
    }
    for (int row = 0; row < free.length; row++) {
      trial[free[row]] += step.data[row];
    }
    return trial;
  }

  /** Sets {@link #curvature} to the dual's negated Hessian at the λ last evaluated. */
  private void differentiate() {
    if (spectrum.level() == 0) {
      curvature.zero();
      return;
    }
    spectrum.rowDerivative(movedRow, curvature);
    // λ acts through Pλ, so the direction 1, an eigenvector of the derivative, drops out.
    CommonOps_DDRM.add(curvature, -CommonOps_DDRM.elementSum(curvature) / (size * size));
    CommonOps_DDRM.scale(reach * reach, curvature);
  }

  private void addOuterProduct(double factor, double[] vector, DMatrixRMaj sum) {
    for (int row = 0; row < size; row++) {
      for (int column = 0; column < size; column++) {
        sum.data[row * size + column] += factor * (vector[row] * vector[column]);
      }
    }
  }

  private double mean(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum / size;
  }
}
