package corral.bodies.inspect;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.bodies.Body;
import corral.bodies.Kind;
import corral.bodies.Rules;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Tells a swarm that is stuck from one that is slow. A swarm makes progress while one of two sums
 * keeps reaching a lower mark: of the distances to the true slots, or to where bodies believe those
 * are. Begin again with {@link #START} whenever the task changes, as when a leader moves, a
 * follower comes or goes, or bodies are held.
 *
 * @param idleRounds since the last progress
 * @param errorMark the sum of true distances at the last progress in it
 * @param remainingMark the same for believed distances, raised by however much aims have moved away
 * @param remaining the sum of believed distances in the latest round
 * @param maxError the largest distance from a follower to its true slot in the latest round
 * @param followers how many bodies there are, with the steered leaders
 * @param waiting how many of them wait to enter, lack a slot, or are leaders short of their goals
 * @param leastRemaining the mark of believed distances, but never raised
 * @param staleRounds since that or the mark of true distances last fell
 */
public record FormationProgress(
    @JsonProperty("idleRounds") long idleRounds,
    @JsonProperty("errorMark") double errorMark,
    @JsonProperty("remainingMark") double remainingMark,
    @JsonProperty("remaining") double remaining,
    @JsonProperty("maxError") double maxError,
    @JsonProperty("followers") int followers,
    @JsonProperty("waiting") int waiting,
    @JsonProperty("leastRemaining") double leastRemaining,
    @JsonProperty("staleRounds") long staleRounds) {
  public static final FormationProgress START =
      new FormationProgress(0, Double.MAX_VALUE, 0, 0, Double.MAX_VALUE, 0, 0, Double.MAX_VALUE, 0);

  /** Aims that keep moving may be bodies that go in circles, so they count only for so long. */
  private static final int PATIENCES = 4;

  /** The progress after one more round, with the true mean of the leaders as the target. */
  public FormationProgress after(Rules rules, double[] rows, double[] target) {
    double errors = 0;
    double worst = 0;
    double believed = 0;
    double moved = 0;
    int count = 0;
    int outside = 0;
    for (int number = 0; number < Body.count(rows); number++) {
      Kind kind = Body.kind(rows, number);
      if (kind.isSteered()) {
        double error = Body.error(rows, number, target);
        errors += error;
        worst = error > worst && kind.follows() ? error : worst;
        believed += Math.max(0, Body.way(rows, number));
        for (int axis = 0; axis < target.length; axis++) {
          moved += Math.abs(Body.step(rows, number, axis));
        }
        count++;
        boolean unplaced =
            kind.follows() ? Body.lacksRoom(rows, number) : error > rules.tolerance();
        outside += kind.waits() || unplaced ? 1 : 0;
      }
    }
    double mark = remainingMark + Math.max(0, believed - remaining - moved);
    boolean nearer = errors < errorMark - Math.min(errors / 1000, rules.maxStep());
    boolean onItsWay = believed < mark - rules.maxStep();
    boolean best = believed < leastRemaining - rules.maxStep();
    return new FormationProgress(
        nearer || best || (onItsWay && staleRounds < PATIENCES * patience(rules))
            ? 0
            : idleRounds + 1,
        nearer ? errors : errorMark,
        onItsWay ? believed : mark,
        believed,
        worst,
        count,
        outside,
        best ? believed : leastRemaining,
        nearer || best ? 0 : staleRounds + 1);
  }

  /** Whether every follower has entered, and is within the tolerance of its true slot. */
  public boolean complete(Rules rules) {
    return waiting == 0 && maxError <= rules.tolerance();
  }

  /** Whether the formation is not complete, and has come no nearer for too long. */
  public boolean stuck(Rules rules) {
    return !complete(rules) && idleRounds >= patience(rules);
  }

  /** The rounds without progress that make a swarm stuck: many times what a detour takes. */
  public long patience(Rules rules) {
    double passing = (rules.separation() + 2 * rules.margin()) / rules.maxStep();
    double braking = rules.maxStep() / rules.maxStepChange();
    double detour = (40 + 4 * Math.sqrt(followers)) * passing;
    return (long) (200 + detour + 20 * braking + 10 * Math.PI / rules.maxTurn());
  }

  /**
   * The followers that know where their slots are but are not there. Those that are held up, or
   * wait to enter, come first.
   */
  public static List<Integer> jammed(Rules rules, double[] rows, double[] target) {
    return IntStream.range(0, Body.count(rows))
        .filter(body -> isOut(rules, rows, body, target) && !isMisled(rules, rows, body, target))
        .boxed()
        .sorted(
            Comparator.comparing(
                (Integer body) -> !Body.kind(rows, body).waits() && !Body.isHeldUp(rows, body)))
        .toList();
  }

  /** The followers that are not on their slots because they have no estimate, or a wrong one. */
  public static List<Integer> misled(Rules rules, double[] rows, double[] target) {
    return IntStream.range(0, Body.count(rows))
        .filter(body -> isOut(rules, rows, body, target) && isMisled(rules, rows, body, target))
        .boxed()
        .toList();
  }

  private static boolean isOut(Rules rules, double[] rows, int body, double[] target) {
    Kind kind = Body.kind(rows, body);
    return kind.waits()
        || (kind.hasEntered() && Body.error(rows, body, target) > rules.tolerance());
  }

  private static boolean isMisled(Rules rules, double[] rows, int body, double[] target) {
    double believed = Body.remaining(rows, body);
    return Body.kind(rows, body).hasEntered()
        && (believed < 0
            || Math.abs(believed - Body.error(rows, body, target)) > rules.tolerance() / 2);
  }
}
