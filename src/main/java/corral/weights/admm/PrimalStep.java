package corral.weights.admm;

import corral.linalg.Cholesky;
import corral.linalg.Dense;
import corral.plugin.Inbox;
import java.util.Arrays;
import java.util.stream.IntStream;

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

  /** A step is extrapolated if its squared length is at most so many tolerances. Found by trial. */
  private static final double SHORT_STEP = 10;

  /** The eigenvectors of a step that may be extrapolated need only this share of its tolerance. */
  private static final double EIGEN_SHARE = 0.01;

  private final int size;
  private final boolean nonnegative;

  /** Whether a short last Newton step is taken to first order, and not evaluated. */
  private final boolean extrapolates;

  /** The length of Peᵢ. */
  private final double reach;

  private final ClippedSpectrum spectrum;
  private final double[][] centred;
  private final double[][] gram;
  private final double[] movedRow;
  private final double[] ownRow;
  private final double[] gradient;
  private final double[][] otherRowsGram;
  private final double[][] curvature;
  private double accuracy;
  private boolean extrapolated;

  PrimalStep(int size, boolean nonnegative, boolean extrapolates) {
    this.extrapolates = extrapolates;
    this.size = size;
    this.nonnegative = nonnegative;
    reach = Math.sqrt(1 - 1.0 / size);
    spectrum = new ClippedSpectrum(size);
    centred = new double[size][size];
    gram = new double[size][size];
    otherRowsGram = new double[size][size];
    curvature = new double[size][size];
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
    accuracy = extrapolates ? EIGEN_SHARE * tolerance : 0;
    prepare(self, matrix);
    if (!climb(self, allowed, 1 / (size * penalty), tolerance, multipliers)) {
      Arrays.fill(matrix, Double.NaN);
      return Double.NaN;
    }
    double mean = mean(multipliers);
    for (int row = 0; row < size; row++) {
      double share = (row == self ? 1 : 0) - 1.0 / size;
      for (int column = 0; column < size; column++) {
        centred[row][column] -= share * (multipliers[column] - mean);
      }
    }
    if (extrapolated) {
      spectrum.clipNear(centred, movedRow, ownDirection(self), gram);
    }
    for (int row = 0; row < size; row++) {
      if (!extrapolated) {
        spectrum.clipRow(centred[row], gram[row]);
      }
      shift(gram[row], 1.0 / size);
      System.arraycopy(gram[row], 0, matrix, row * size, size);
    }
    return spectrum.level();
  }

  /** Computes PVP, and the part of its Gram matrix that λ leaves alone. */
  private void prepare(int self, double[] matrix) {
    double[] columnMeans = new double[size];
    for (int row = 0; row < size; row++) {
      double[] own = centred[row];
      System.arraycopy(matrix, row * size, own, 0, size);
      shift(own, -mean(own));
      Dense.add(columnMeans, 1.0 / size, own, 0, size);
    }
    for (double[] row : centred) {
      Dense.add(row, -1, columnMeans, 0, size);
    }
    Dense.setSymmetricProduct(otherRowsGram, centred, centred);
    addOuterProduct(-1, ownDirection(self), otherRowsGram);
  }

  /** The row uᵀW of {@link #centred}, for the unit vector u along Peᵢ. */
  private double[] ownDirection(int self) {
    double[] row = centred[self].clone();
    Dense.scale(row, 1 / reach);
    return row;
  }

  /** Maximises the dual, and leaves {@link #spectrum} at the maximiser. */
  private boolean climb(
      int self, boolean[] allowed, double removed, double tolerance, double[] multipliers) {
    double value = evaluate(self, removed, multipliers);
    double violation = violation(allowed, multipliers);
    double damping = 0.1 / Math.max(1, removed);
    boolean moved = true;
    extrapolated = false;
    for (int count = 1; count < MAX_EVALUATIONS && violation > tolerance; count++) {
      if (moved) {
        differentiate();
        System.arraycopy(ownRow, 0, gradient, 0, size);
      }
      double[] trial = newtonStep(allowed, multipliers, damping * violation);
      if (extrapolates && moved && arrives(allowed, multipliers, trial, tolerance)) {
        System.arraycopy(trial, 0, multipliers, 0, size);
        extrapolated = true;
        return true;
      }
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

  /**
   * Whether a step meets the tolerance to first order, and is so short that the second order does
   * too. Sets {@link #ownRow} to the first order's.
   */
  private boolean arrives(
      boolean[] allowed, double[] multipliers, double[] trial, double tolerance) {
    double[] step = Dense.moved(trial, -1, multipliers);
    Arrays.setAll(ownRow, column -> gradient[column] - Dense.dot(curvature[column], step));
    return spectrum.level() > 0
        && Dense.dot(step, step) <= SHORT_STEP * tolerance
        && violation(allowed, trial) <= tolerance;
  }

  /** The dual's value but for a constant, or NaN. Sets {@link #ownRow} to row i of X(λ). */
  private double evaluate(int self, double removed, double[] multipliers) {
    double mean = mean(multipliers);
    for (int column = 0; column < size; column++) {
      movedRow[column] = centred[self][column] / reach - reach * (multipliers[column] - mean);
    }
    for (int row = 0; row < size; row++) {
      System.arraycopy(otherRowsGram[row], 0, gram[row], 0, size);
    }
    addOuterProduct(1, movedRow, gram);
    if (!spectrum.decompose(gram, removed, accuracy)) {
      Arrays.fill(ownRow, Double.NaN);
      return Double.NaN;
    }
    spectrum.clipRow(movedRow, ownRow);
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
    double[][] system = new double[free.length][];
    double[] slope = new double[free.length];
    for (int row = 0; row < free.length; row++) {
      double[] bends = curvature[free[row]];
      system[row] = new double[row + 1];
      for (int column = 0; column <= row; column++) {
        system[row][column] = bends[free[column]];
      }
      system[row][row] += damping + 1e-12;
      slope[row] = gradient[free[row]] + Dense.dot(bends, dropped);
    }
    // The gradient is 1-Lipschitz, so it is itself a safe step if rounding spoils the system.
    Cholesky factor = Cholesky.ofDefinite(system);
    double[] step = factor == null ? slope : factor.solve(slope);
    for (int row = 0; row < free.length; row++) {
      trial[free[row]] += step[row];
    }
    return trial;
  }

  /** Sets {@link #curvature} to the dual's negated Hessian at the λ last evaluated. */
  private void differentiate() {
    if (spectrum.level() == 0) {
      Arrays.stream(curvature).forEach(row -> Arrays.fill(row, 0));
      return;
    }
    spectrum.rowDerivative(movedRow, curvature);
    // λ acts through Pλ, so the direction 1, an eigenvector of the derivative, drops out.
    double mean = 0;
    for (double[] row : curvature) {
      mean += mean(row) / size;
    }
    for (double[] row : curvature) {
      shift(row, -mean);
      Dense.scale(row, reach * reach);
    }
  }

  private void addOuterProduct(double factor, double[] vector, double[][] sum) {
    for (int row = 0; row < size; row++) {
      Dense.add(sum[row], factor * vector[row], vector, 0, size);
    }
  }

  private static void shift(double[] values, double term) {
    for (int at = 0; at < values.length; at++) {
      values[at] += term;
    }
  }

  private double mean(double[] values) {
    return Dense.sum(values) / size;
  }
}
