package corral.weights.admm;

import corral.linalg.Dense;
import corral.plugin.Inbox;
import corral.plugin.Layout;
import corral.plugin.Outbox;
import corral.plugin.Vector;
import corral.rounds.AgentProgram;
import corral.rounds.WorkAhead;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;

/**
 * One follower of {@code admm}: the paper's primal step, with the average taken exactly.
 *
 * <p>ADMM is run in its one-variable form. Follower i holds Tᵢ = Z + Cᵢ/ρ, whose average is Z. It
 * takes the primal step at V = 2Z − Tᵢ and adds the residual (A1)ᵢ − Z, over-relaxed, to Tᵢ. On the
 * entries that it alone knows to be zero its penalty, and so its say in the average, is larger.
 *
 * <p>An iteration begins with that step. Sums then travel up one tree to the root, which sends the
 * new Z and its {@link Anderson} decision down another.
 */
final class TreeAgent implements AgentProgram {
  /** Time grows with the fourth power of the followers, and memory with the third. */
  static final int MAX_FOLLOWERS = 100;

  private static final double RELAXATION = 1.8;

  /** From so many followers on, primal steps cost enough to be begun early and extrapolated. */
  private static final int LARGE = 26;

  /**
   * What all followers are told: N, ρ, whether weights must be nonnegative, and an iteration's
   * rounds.
   */
  record Told(int size, double penalty, boolean nonnegative, int rounds) {}

  /** A primal step from Tᵢ: row i of V, and then (A1)ᵢ, λ and the norm. */
  private record Primal(
      double[] iterate,
      double[] wanted,
      double[] solution,
      double[] multipliers,
      double objective) {}

  /** The message that goes up: sums over a subtree. */
  private static final class Sums {
    final Vector iterates;

    /** The newest residual's inner products with those of the slots up to its own. */
    final Vector products;

    /** For each row, the columns that must be zero. */
    final FollowerSet[] zeros;

    final Vector all;

    Sums(int size) {
      Layout layout = new Layout();
      iterates = layout.vector(size * size);
      products = layout.vector(Anderson.SLOTS);
      zeros = new FollowerSet[size];
      Arrays.setAll(zeros, row -> new FollowerSet(layout, size));
      all = layout.all();
    }
  }

  private final int size;
  private final double penalty;
  private final double zeroEmphasis;
  private final boolean nonnegative;
  private final int rounds;
  private final Layout state = new Layout();
  private final TreePlace place;

  /** Its extra is the multipliers of the follower's own row. */
  private final Reports.Fields report;

  /** Those of the last primal step, from which the next begins. */
  private final Vector multipliers;

  /** Z. */
  private final Vector average;

  private final Anderson.Decision decision;

  /** The message that goes down: Z and the decision. */
  private final Vector news;

  /** Tᵢ and (A1)ᵢ − Z, by slot. */
  private final Vector[] iterates;

  private final Vector[] residuals;
  private final int sizeBelowRoot;

  /** Only the root has these: each slot's average, and the accelerator. */
  private final Vector[] averages;

  private final Anderson accelerator;
  private final WorkAhead<Primal> ahead = new WorkAhead<>();

  /** Scratch space, for as many threads as have been at work together. */
  private final Queue<PrimalStep> spareSteps = new ConcurrentLinkedQueue<>();

  private final Sums sums;
  private final Sums heard;
  private final double[] matrix;
  private final double[] copy;

  TreeAgent(Told told) {
    size = told.size();
    penalty = told.penalty();
    nonnegative = told.nonnegative();
    rounds = told.rounds();
    zeroEmphasis = 10.0 * size;
    place = new TreePlace(state, size);
    report = new Reports.Fields(state, size);
    multipliers = state.vector(size);
    average = state.vector(size * size);
    decision = new Anderson.Decision(state);
    news = state.from(average);
    iterates = slots();
    residuals = slots();
    sizeBelowRoot = state.size();
    averages = slots();
    accelerator = new Anderson(state);
    sums = new Sums(size);
    heard = new Sums(size);
    matrix = new double[size * size];
    copy = new double[size * size];
  }

  private Vector[] slots() {
    Vector[] slots = new Vector[Anderson.SLOTS];
    Arrays.setAll(slots, slot -> state.vector(size * size));
    return slots;
  }

  /** The rounds that an iteration takes on these trees. */
  static int rounds(Tree up, Tree down) {
    return Math.max(1, up.height() + down.height());
  }

  /** Starts from Z = Tᵢ = J, as if the root had chosen slot 0. */
  @Override
  public double[] start(double[] initialValues, Inbox inbox, Outbox outbox) {
    load(initialValues);
    double[] values = Arrays.copyOf(initialValues, place.isRoot() ? state.size() : sizeBelowRoot);
    load(values);
    average.fill(1.0 / size);
    iterates[0].fill(1.0 / size);
    decision.shares.set(0, 1);
    decision.squaredResidual.set(1);
    return values;
  }

  @Override
  public void step(long round, Inbox inbox, Outbox outbox) {
    int phase = (int) ((round - 1) % rounds);
    if (place.hearsIn(phase) && round > 1) {
      hear(inbox);
      spread(outbox);
      beginPrimal(inbox);
    }
    if (phase == 0) {
      Primal begun = ahead.finish(inbox.self());
      updatePrimal(inbox, begun != null ? begun : primal(inbox).get());
    }
    if (place.gathersIn(phase)) {
      gather(inbox);
      if (place.isRoot()) {
        decide();
        spread(outbox);
        beginPrimal(inbox);
      } else {
        outbox.send(sums.all, 1);
      }
    }
  }

  /** Once a follower has Z, nothing that its next primal step depends on can change. */
  private void beginPrimal(Inbox inbox) {
    if (size >= LARGE) {
      ahead.begin(inbox.self(), primal(inbox));
    }
  }

  /** The primal step, on copies of all that it needs. */
  private Supplier<Primal> primal(Inbox inbox) {
    int self = inbox.self();
    boolean[] allowed = PrimalStep.allowedColumns(size, inbox);
    double[] iterate = mix(iterates);
    double[] solution = average.toArray();
    double[] found = multipliers.toArray();
    // The step need only be accurate beside the distance that is still to go.
    double distance = Math.sqrt(decision.squaredResidual.get()) / size;
    double tolerance = Math.max(1e-11, Math.min(1e-4, 0.01 * distance));
    return () -> {
      Dense.scale(solution, 2);
      Dense.add(solution, -1, iterate, 0, solution.length);
      double[] wanted = Arrays.copyOfRange(solution, self * size, (self + 1) * size);
      PrimalStep step = spareSteps.poll();
      step = step != null ? step : new PrimalStep(size, nonnegative, size >= LARGE);
      double objective = step.solve(self, allowed, penalty, tolerance, solution, found);
      spareSteps.add(step);
      return new Primal(iterate, wanted, solution, found, objective);
    };
  }

  private void updatePrimal(Inbox inbox, Primal primal) {
    boolean[] allowed = PrimalStep.allowedColumns(size, inbox);
    report.objective.set(primal.objective());
    report.row.copyFrom(primal.solution(), inbox.self() * size);
    multipliers.copyFrom(primal.multipliers(), 0);
    for (int column = 0; column < size; column++) {
      // A larger penalty on an entry that is fixed at zero leaves the step as it is, and moves λ.
      double moved =
          allowed[column] ? 0 : zeroEmphasis * (primal.wanted()[column] - report.row.get(column));
      report.extra.set(column, multipliers.get(column) + moved);
    }
    double[] residual = primal.solution();
    Dense.add(residual, -1, copied(average), 0, residual.length);
    Dense.add(primal.iterate(), RELAXATION, residual, 0, residual.length);
    residuals[decision.slot()].copyFrom(residual, 0);
    iterates[decision.slot()].copyFrom(primal.iterate(), 0);
    report.residual.set(Math.sqrt(Dense.dot(residual, residual)) / size);
  }

  /** Sets {@link #sums} to this follower's terms and those of its subtree. */
  private void gather(Inbox inbox) {
    int slot = decision.slot();
    sums.all.fill(0);
    sums.iterates.set(iterates[slot]);
    residuals[slot].copyTo(matrix, 0);
    boolean[] allowed = PrimalStep.allowedColumns(size, inbox);
    for (int column = 0; column < size; column++) {
      if (!allowed[column]) {
        int entry = inbox.self() * size + column;
        sums.iterates.set(entry, sums.iterates.get(entry) * (1 + zeroEmphasis));
        matrix[entry] *= 1 + zeroEmphasis;
        sums.zeros[inbox.self()].add(column);
      }
    }
    for (int earlier = 0; earlier <= slot; earlier++) {
      sums.products.set(earlier, Dense.dot(matrix, copied(residuals[earlier])));
    }
    for (int link = 0; link < inbox.size(); link++) {
      if (place.gathersFrom(inbox.sender(link))) {
        inbox.read(link, heard.all);
        sums.all.addScaled(1, heard.all);
      }
    }
  }

  private void decide() {
    Vector newest = averages[decision.slot()];
    for (int entry = 0; entry < newest.length(); entry++) {
      boolean zero = sums.zeros[entry / size].contains(entry % size);
      newest.set(entry, sums.iterates.get(entry) / (zero ? size + zeroEmphasis : size));
    }
    decision.all.set(accelerator.decide(sums.products).all);
    average.copyFrom(mix(averages), 0);
  }

  private void hear(Inbox inbox) {
    for (int link = 0; link < inbox.size(); link++) {
      if (place.hearsFrom(inbox.sender(link))) {
        inbox.read(link, news);
      }
    }
  }

  private void spread(Outbox outbox) {
    if (place.listeners() > 0) {
      outbox.send(news, place.listeners());
    }
  }

  /** Combines slots as the root last decided. */
  private double[] mix(Vector[] slots) {
    double[] mixture = new double[size * size];
    for (int slot = 0; slot < Anderson.SLOTS; slot++) {
      if (decision.shares.get(slot) != 0) {
        Dense.add(mixture, decision.shares.get(slot), copied(slots[slot]), 0, mixture.length);
      }
    }
    return mixture;
  }

  /** A matrix in scratch space. Loops over arrays of their own are vectorised. */
  private double[] copied(Vector field) {
    field.copyTo(copy, 0);
    return copy;
  }

  @Override
  public void load(double[] values) {
    state.bind(values, 0);
  }

  @Override
  public int messageSize() {
    return Math.max(sums.all.length(), news.length());
  }

  @Override
  public Vector report() {
    return report.all;
  }

  @Override
  public int roundsPerReport() {
    return rounds;
  }
}
