package corral.run.monitor;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.run.output.Measure;
import corral.run.output.RoundMetrics;
import corral.run.plan.ValidatedScenario;
import corral.scenario.Bodies;
import corral.scenario.Lifetime;
import corral.scenario.Move;
import corral.scenario.Network;
import corral.scenario.Schedule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What the true errors of a run's rounds add up to, whatever its protocol's own stopping rule.
 *
 * @param reachedAt the round since which the error has been within the tolerance; -1 if it is not
 * @param messages those sent up to that round
 * @param moving the rounds in which a leader has moved
 * @param peak the greatest error in those
 * @param squares the sum of their errors' squares, in units of {@code peak}, so it cannot overflow
 */
record Score(
    @JsonProperty("reachedAt") long reachedAt,
    @JsonProperty("messages") long messages,
    @JsonProperty("moving") long moving,
    @JsonProperty("peak") double peak,
    @JsonProperty("squares") double squares) {
  private static final Score START = new Score(-1, 0, 0, 0, 0);

  /** What a scenario's rounds are scored by. */
  record Rules(double tolerance, Schedule movement) {
    static Rules of(ValidatedScenario scenario) {
      Bodies bodies = Bodies.of(scenario.settings(), scenario.network());
      return new Rules(
          bodies != null ? bodies.tolerance() : scenario.settings().protocol().tolerance(),
          movement(scenario.network()));
    }

    /** The rounds in which a leader is elsewhere than in the round before, and there in both. */
    private static Schedule movement(Network network) {
      List<int[]> spans = new ArrayList<>();
      for (int leader = network.followers(); leader < network.size(); leader++) {
        Lifetime life = network.script().lifetime(leader);
        Move before = new Move(0, network.state(leader), false);
        for (Move move : network.moves().get(leader - network.followers())) {
          int first = move.glide() ? before.round() + 1 : move.round();
          first = life.covers(0) ? first : Math.max(first, life.joins() + 1);
          int last = life.stays() ? move.round() : Math.min(move.round(), life.ends() - 1);
          if (first <= last && !Arrays.equals(before.state(), move.state())) {
            spans.add(new int[] {first, last});
          }
          before = move;
        }
      }
      return Schedule.of(spans);
    }
  }

  /**
   * The score after one more round. A run whose first rounds were not scored has none.
   *
   * @param error measured from the leaders' mean, even if the protocol has another aim
   * @param pointless whether the round has no follower or no leader, and so no error to speak of
   */
  static @Nullable Score after(
      @Nullable Score before, RoundMetrics round, double error, boolean pointless, Rules rules) {
    Score score = round.round() == 0 ? START : before;
    if (score == null) {
      return null;
    }
    boolean within = !pointless && error <= rules.tolerance();
    if (within != (score.reachedAt >= 0)) {
      score =
          new Score(
              within ? round.round() : -1,
              round.messages(),
              score.moving,
              score.peak,
              score.squares);
    }
    return !pointless && rules.movement().covers(round.round(), 0) ? score.tracking(error) : score;
  }

  private Score tracking(double error) {
    double most = Math.max(peak, error);
    double sum = most == 0 ? 0 : squares * square(peak / most) + square(error / most);
    return new Score(reachedAt, messages, moving + 1, most, sum);
  }

  private static double square(double number) {
    return number * number;
  }

  /**
   * By name. Those of the tolerance are NaN if it is not met, and the others absent if none moved.
   */
  Map<String, Double> measures() {
    Map<String, Double> measures = new TreeMap<>();
    boolean reached = reachedAt >= 0;
    measures.put(Measure.ROUNDS_TO_TOLERANCE.label(), reached ? (double) reachedAt : Double.NaN);
    measures.put(Measure.MESSAGES_TO_TOLERANCE.label(), reached ? (double) messages : Double.NaN);
    if (moving > 0) {
      measures.put(Measure.RMS_ERROR.label(), peak * Math.sqrt(squares / (double) moving));
      measures.put(Measure.PEAK_ERROR.label(), peak);
    }
    return measures;
  }
}
