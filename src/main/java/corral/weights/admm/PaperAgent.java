package corral.weights.admm;

import corral.linalg.Dense;
import corral.plugin.Inbox;
import corral.plugin.Layout;
import corral.plugin.Outbox;
import corral.plugin.Scalar;
import corral.plugin.Vector;
import corral.rounds.AgentProgram;
import corral.weights.NodeWeights;
import java.util.Arrays;

/**
 * One follower of the paper's Algorithm 2. An iteration is a round for the primal update and H
 * rounds of averaging, the last of which makes the dual update.
 */
final class PaperAgent implements AgentProgram {
  private static final double PRIMAL_TOLERANCE = 1e-9;

  /** What all followers are told: N, ρ and H. */
  record Told(int size, double penalty, int innerRounds) {}

  /** A message: vᵢ, and Mᵢ, which between iterations is Zᵢ. */
  private static final class Message {
    final Scalar nodeWeight;
    final Vector mix;
    final Vector all;

    Message(Layout layout, int entries) {
      nodeWeight = layout.scalar();
      mix = layout.vector(entries);
      all = layout.all();
    }
  }

  private final int size;
  private final double penalty;
  private final int innerRounds;
  private final Layout state = new Layout();
  private final Message own;

  /** (A1)ᵢ, by rows. */
  private final Vector copy;

  /** Cᵢ. */
  private final Vector dual;

  /** Those of the last primal step, from which the next begins. */
  private final Vector multipliers;

  /** Rᵢ. */
  private final Scalar residual;

  /** ‖(A1)ᵢ − J‖. */
  private final Scalar objective;

  private final Scalar self;
  private final Message heard;
  private final Reports.Fields report;
  private final PrimalStep primalStep;

  // Loops over whole arrays are the ones that the JIT vectorises; the copies cost less than that.
  private final double[] matrix;
  private final double[] sum;
  private final double[] heardValues;

  PaperAgent(Told told) {
    size = told.size();
    penalty = told.penalty();
    innerRounds = told.innerRounds();
    int entries = size * size;
    own = new Message(state, entries);
    copy = state.vector(entries);
    dual = state.vector(entries);
    multipliers = state.vector(size);
    residual = state.scalar();
    objective = state.scalar();
    self = state.scalar();
    Layout message = new Layout();
    heard = new Message(message, entries);
    heardValues = new double[message.size()];
    message.bind(heardValues, 0);
    report = new Reports.Fields(new Layout(), size);
    primalStep = new PrimalStep(size, false, false);
    matrix = new double[entries];
    sum = new double[message.size()];
  }

  @Override
  public double[] start(double[] initialValues, Inbox inbox, Outbox outbox) {
    double[] values = Arrays.copyOf(initialValues, state.size());
    load(values);
    self.set(inbox.self());
    writeReport();
    return values;
  }

  @Override
  public void step(long round, Inbox inbox, Outbox outbox) {
    long innerRound = (round - 1) % roundsPerReport();
    if (innerRound == 0) {
      updatePrimal(inbox);
    } else {
      if (innerRound == 1) {
        measureDisagreement(inbox);
      }
      average(inbox, outbox.outDegree());
    }
    if (innerRound < innerRounds) {
      outbox.send(own.all);
    } else {
      updateDual();
      writeReport();
    }
  }

  private void updatePrimal(Inbox inbox) {
    Arrays.setAll(matrix, entry -> own.mix.get(entry) - dual.get(entry) / penalty);
    boolean[] allowed = PrimalStep.allowedColumns(size, inbox);
    double[] found = multipliers.toArray();
    objective.set(
        primalStep.solve(inbox.self(), allowed, penalty, PRIMAL_TOLERANCE, matrix, found));
    multipliers.copyFrom(found, 0);
    copy.copyFrom(matrix, 0);
    own.mix.set(copy);
    residual.set(0);
    for (int column = 0; column < size; column++) {
      if (!allowed[column]) {
        residual.set(Math.max(residual.get(), Math.abs(copy.get(inbox.self() * size + column))));
      }
    }
  }

  /** The paper's r¹: in the first inner round, a neighbour's Mⱼ is still its (A1)ⱼ. */
  private void measureDisagreement(Inbox inbox) {
    for (int link = 0; link < inbox.size(); link++) {
      inbox.read(link, heard.all);
      double squares = 0;
      for (int entry = 0; entry < copy.length(); entry++) {
        double difference = copy.get(entry) - heard.mix.get(entry);
        squares += difference * difference;
      }
      residual.set(Math.max(residual.get(), Math.sqrt(squares) / size));
    }
  }

  /** Sums whole messages, and then puts the new vᵢ in place of what that made of it. */
  private void average(Inbox inbox, int outDegree) {
    double nodeWeight = own.nodeWeight.get();
    own.all.copyTo(sum, 0);
    Dense.scale(sum, 1 - outDegree * nodeWeight);
    double received = 0;
    for (int link = 0; link < inbox.size(); link++) {
      inbox.read(link, heard.all);
      Dense.add(sum, heard.nodeWeight.get(), heardValues, 0, sum.length);
      received += heard.nodeWeight.get();
    }
    own.all.copyFrom(sum, 0);
    own.nodeWeight.set(NodeWeights.next(nodeWeight, received, outDegree));
  }

  private void updateDual() {
    for (int entry = 0; entry < dual.length(); entry++) {
      dual.add(entry, penalty * (copy.get(entry) - own.mix.get(entry)));
    }
  }

  /** Reports the follower's own row, and its own column as the extra. */
  private void writeReport() {
    int follower = (int) self.get();
    report.residual.set(residual.get());
    report.objective.set(objective.get());
    for (int other = 0; other < size; other++) {
      report.row.set(other, copy.get(follower * size + other));
      report.extra.set(other, copy.get(other * size + follower));
    }
  }

  @Override
  public void load(double[] values) {
    state.bind(values, 0);
  }

  @Override
  public int messageSize() {
    return own.all.length();
  }

  @Override
  public Vector report() {
    return report.all;
  }

  @Override
  public int roundsPerReport() {
    return 1 + innerRounds;
  }
}
