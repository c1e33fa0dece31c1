package corral.run.monitor;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import corral.rounds.Rows;
import corral.run.change.NetworkView;
import corral.run.change.RunForecast;
import corral.run.mail.Mail;
import corral.run.output.BodiesReport;
import corral.run.output.Leaders;
import corral.run.output.Status;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What differs between kinds of run: how a round is measured, when the run ends, what is shown. */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({@JsonSubTypes.Type(EstimateJudge.class), @JsonSubTypes.Type(BodyJudge.class)})
sealed interface RoundJudge permits EstimateJudge, BodyJudge {

  /**
   * A round that is being judged.
   *
   * @param spoke whether any agent sent a message in it
   * @param changedAt the last round before a live run last changed
   */
  record Round(
      StageContext run,
      NetworkView networkView,
      RunForecast forecast,
      StopRule rule,
      long number,
      boolean spoke,
      long changedAt) {}

  /** Some followers' states, and what else is known of their bodies if they have any. */
  record Listed(FollowerStates states, @Nullable BodiesReport bodies) {}

  /** Whether measuring a round is so much work that another thread should begin it. */
  default boolean worksAhead() {
    return false;
  }

  /** Begins to measure the round after the last. */
  default void workAhead(long round, List<Mail.Summary> summaries) {}

  /** The round's measure, given that of the followers' estimates. */
  ErrorMeter.Measure measure(
      Round round, List<Mail.Summary> summaries, ErrorMeter.Measure estimates);

  /**
   * The verdict that holds after the round; null if the run goes on.
   *
   * @param restsAs the verdict on which a live run rests, if it does
   */
  @Nullable Verdict judge(Round round, ErrorMeter.Measure measure, @Nullable Status restsAs);

  /** Whether a round is published, given whether the run's schedule has it and the run rests. */
  boolean shows(Round round, boolean scheduled, boolean rests);

  /**
   * The followers that a round lists.
   *
   * @param stride of every so many numbers; 0 for none
   */
  Listed list(
      StageContext run,
      NetworkView networkView,
      long round,
      List<Rows> reports,
      int stride,
      int most);

  /** The leaders in the last round. */
  default Leaders leaders(NetworkView networkView, long round) {
    return networkView.leaders(round);
  }

  /** Every body's row in the last round; empty if followers have none. */
  double[] rows();

  /** A copy that later rounds leave alone. */
  RoundJudge copy();
}
