package corral.run.monitor;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeName;
import corral.run.change.NetworkView;
import corral.run.change.RunForecast;
import corral.run.change.ScriptedNetwork;
import corral.run.mail.Mail;
import corral.run.output.PendingOutput;
import corral.run.output.RoundMetrics;
import org.jspecify.annotations.Nullable;

/** The followers run the protocol to its end. Shards are kept some rounds ahead of the judge. */
@JsonTypeName("Scripted")
final class ScriptedStage implements RunStage {
  @JsonProperty("judge")
  private final Judge judge;

  @JsonProperty("outlook")
  private final RunForecast forecast;

  /** The last round that shards may run. */
  @JsonProperty("granted")
  private long granted;

  private @Nullable NetworkView networkView;

  @JsonCreator
  ScriptedStage(
      @JsonProperty("judge") Judge judge,
      @JsonProperty("outlook") RunForecast forecast,
      @JsonProperty("granted") long granted) {
    this.judge = judge;
    this.forecast = forecast;
    this.granted = granted;
  }

  static ScriptedStage begin(StageContext run, Judge judge, RunForecast forecast) {
    ScriptedStage stage = new ScriptedStage(judge, forecast, -1);
    stage.grant(run);
    return stage;
  }

  @Override
  public @Nullable RunStage advance(StageContext run) {
    if (networkView == null) {
      networkView =
          new ScriptedNetwork(run.scenario().network(), run.scenario().settings().links());
    }
    if (judge.verdict() != null) {
      PendingOutput.OfResult result = judge.conclude(run, networkView, true);
      return result == null ? null : run.end(result);
    }
    if (!judge.nextBehind(run, networkView, forecast, granted)) {
      return null;
    }
    if (judge.verdict() == null) {
      grant(run);
    }
    return this;
  }

  private void grant(StageContext run) {
    int lead = ShardChannel.lead(run.scenario());
    long limit = run.scenario().settings().protocol().maxRounds();
    long judged = judge.round();
    if (granted < limit && granted - judged <= lead / 2) {
      granted = Math.min(limit, judged + lead);
      run.shards()
          .tellEach(shard -> new Mail.Proceed(Mail.Phase.PROTOCOL, -1, granted, judged, 0, null));
    }
  }

  @Override
  public @Nullable RoundMetrics last() {
    return judge.last();
  }

  @Override
  public boolean awaitsMail() {
    return true;
  }

  @Override
  public RunStage copy() {
    return new ScriptedStage(judge.copy(), forecast, granted);
  }
}
