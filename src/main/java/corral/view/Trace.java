package corral.view;

import static java.util.Objects.requireNonNull;

import corral.avro.AgentResidual;
import corral.avro.Convergence;
import corral.avro.Residuals;
import corral.report.Sample;
import corral.scenario.Ids;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The latest rounds and iterations of a run. */
final class Trace {
  static final int MAX_READINGS = 600;
  static final int MAX_STEPS = 400;
  static final int MAX_FOLLOWERS = 400;
  static final int MAX_BODIES = 2_000;
  private static final int MAX_RESIDUALS = 25;
  static final int MAX_FRAMES = 200;
  private static final long MAX_FRAME_BYTES = 2 << 20;

  private final Deque<Reading> readings = new ArrayDeque<>();
  private final Deque<Frame> frames = new ArrayDeque<>();
  private final Deque<Step> steps = new ArrayDeque<>();

  /** How many followers the parts of the newest round had, before they were sampled. */
  private int followers;

  private long frameBytes;
  private int dimension;

  /** A round's figures. */
  record Reading(long sequence, long round, double error, double spread, boolean settled) {}

  /**
   * A round's followers, with their first coordinates.
   *
   * @param followers how many there are, or -1 if the round held only a sample
   * @param bytes about what the frame takes in memory
   */
  record Frame(
      long sequence,
      long round,
      double[] target,
      int followers,
      List<String> ids,
      double[] states,
      long bytes) {}

  /** An iteration of the weight method. */
  record Step(
      long sequence,
      int iteration,
      double largest,
      @Nullable Double lowerBound,
      @Nullable Double upperBound,
      double[] residuals) {}

  boolean empty() {
    return readings.isEmpty() && steps.isEmpty();
  }

  @Nullable Reading last() {
    return readings.peekLast();
  }

  /** Whether the error has been about the same from a round on. Robots' rounds never stop. */
  boolean stallsSince(long round) {
    DoubleSummaryStatistics errors =
        readings.stream()
            .filter(reading -> reading.round() >= round)
            .mapToDouble(Reading::error)
            .summaryStatistics();
    return errors.getCount() > 0
        && errors.getMin() >= 0.9 * errors.getMax()
        && readings.stream().noneMatch(reading -> reading.round() >= round && reading.settled());
  }

  /** The followers on show in the newest round that has any. */
  List<String> followers() {
    return frames.stream()
        .map(Frame::ids)
        .filter(ids -> !ids.isEmpty())
        .reduce(List.of(), (older, newer) -> newer);
  }

  int dimension() {
    return dimension;
  }

  long bytes() {
    return frameBytes + 64L * readings.size() + 300L * steps.size();
  }

  /** Cuts a part down to its share of {@code most} followers, before the parts are joined. */
  void thin(Convergence part, int most) {
    Map<String, List<Double>> all = part.getFollowers();
    followers = (part.getPart() == 0 ? 0 : followers) + all.size();
    part.setFollowers(sample(part, most).stream().collect(Collectors.toMap(id -> id, all::get)));
  }

  void add(Convergence round) {
    dimension = round.getTarget().size();
    keep(
        readings,
        new Reading(
            round.getSequence(),
            round.getRound(),
            round.getError(),
            round.getSpread(),
            round.getSettled()),
        MAX_READINGS);
    addFrame(round);
  }

  /** Of too many followers, those of the frame before if enough are left, so that paths go on. */
  private List<String> sample(Convergence part, int most) {
    Set<String> all = part.getFollowers().keySet();
    int share = Math.max(2, most / Math.max(1, part.getParts()));
    List<String> before =
        frames.isEmpty()
            ? List.of()
            : frames.getLast().ids().stream().filter(all::contains).toList();
    if (all.size() > share && before.size() > share / 2) {
      return before;
    }
    return Sample.evenly(all.stream().sorted(Ids.ORDER).toList(), share);
  }

  private void addFrame(Convergence round) {
    List<String> ids = round.getFollowers().keySet().stream().sorted(Ids.ORDER).toList();
    double[] states =
        ids.stream()
            .map(id -> Sample.coordinates(requireNonNull(round.getFollowers().get(id))))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    long bytes = 200 + 8L * states.length;
    if (!frames.isEmpty() && frames.getLast().ids().equals(ids)) {
      ids = frames.getLast().ids();
    } else {
      bytes += ids.stream().mapToLong(id -> 48L + id.length()).sum();
    }
    frames.add(
        new Frame(
            round.getSequence(),
            round.getRound(),
            Sample.coordinates(round.getTarget()),
            round.getSampled() ? -1 : followers,
            ids,
            states,
            bytes));
    frameBytes += bytes;
    while (frames.size() > MAX_FRAMES || frameBytes > MAX_FRAME_BYTES) {
      frameBytes -= frames.removeFirst().bytes();
    }
  }

  void add(Residuals iteration) {
    double[] residuals =
        Sample.evenly(iteration.getAgents(), MAX_RESIDUALS).stream()
            .mapToDouble(AgentResidual::getResidual)
            .toArray();
    keep(
        steps,
        new Step(
            iteration.getSequence(),
            iteration.getIteration(),
            iteration.getMaxResidual(),
            iteration.getLowerBound(),
            iteration.getUpperBound(),
            residuals),
        MAX_STEPS);
  }

  private static <T> void keep(Deque<T> latest, T item, int most) {
    latest.add(item);
    if (latest.size() > most) {
      latest.removeFirst();
    }
  }

  List<Frame> framesAfter(long sequence) {
    return frames.stream().filter(frame -> frame.sequence() > sequence).toList();
  }

  List<Reading> readingsAfter(long sequence) {
    return readings.stream().filter(reading -> reading.sequence() > sequence).toList();
  }

  List<Step> stepsAfter(long sequence) {
    return steps.stream().filter(step -> step.sequence() > sequence).toList();
  }
}
