package corral.files.network.assembly;

import static corral.files.network.text.ImportLog.counted;

import corral.files.network.text.ImportLog;
import corral.scenario.ScenarioJson;
import corral.scenario.Settings;
import java.util.function.UnaryOperator;

/** The settings that a contact trace needs. */
public final class TraceSettings {
  /** A trace that repeats may run so many times before the round limit. */
  private static final int PASSES = 100;

  private TraceSettings() {}

  /**
   * Gives settings the period of a trace of so many rounds, and room to run it.
   *
   * @param overrides what the user sets, which comes last
   */
  public static Settings of(
      Settings settings,
      int rounds,
      boolean repeat,
      UnaryOperator<Settings> overrides,
      ImportLog log) {
    log.say(
        "the trace takes "
            + counted(rounds, "round")
            + (repeat
                ? ", and then repeats"
                : ", and its edges stay down after that; --repeat starts it again"));
    if (rounds == 1) {
      log.say(
          "warning: all contacts fall in one round; check that --round-length is in the unit of the times");
    }
    int limit = Math.max(settings.protocol().maxRounds(), repeat ? PASSES * rounds : rounds);
    Settings changed = ScenarioJson.override(settings, "protocol.maxRounds", String.valueOf(limit));
    int chosen = overrides.apply(changed).protocol().maxRounds();
    if (chosen < rounds) {
      log.say("warning: protocol.maxRounds ends the run before the trace ends");
    } else if (chosen == limit && limit > settings.protocol().maxRounds()) {
      log.count(
          "raised protocol.maxRounds to",
          limit,
          "round",
          repeat ? "for " + PASSES + " passes of the trace" : "for the whole trace");
    }
    return repeat
        ? ScenarioJson.override(changed, "links.period", String.valueOf(rounds))
        : changed;
  }
}
