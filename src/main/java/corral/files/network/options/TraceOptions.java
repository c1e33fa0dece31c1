package corral.files.network.options;

import corral.files.network.text.Cells;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import java.math.BigDecimal;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How to read an edge list as a contact trace.
 *
 * @param endColumn when each contact ends; "none" if no column says, and null to tell from the text
 * @param durationColumn how long each contact lasts
 * @param eventColumn whether a row starts a contact or ends one; null to tell from the text
 * @param roundLength in the unit of the times, or in seconds if they are dates
 * @param timeUnit "d" if the times are a spreadsheet's days; null if the user does not say
 * @param repeat starts the trace again after its last round
 */
public record TraceOptions(
    String timeColumn,
    @Nullable String endColumn,
    @Nullable String durationColumn,
    @Nullable String eventColumn,
    BigDecimal roundLength,
    @Nullable String timeUnit,
    boolean repeat) {
  /** What the command's options ask for; null if that is no trace. */
  public static @Nullable TraceOptions of(
      @Nullable String timeColumn,
      @Nullable String endColumn,
      @Nullable String durationColumn,
      @Nullable String eventColumn,
      @Nullable String roundLength,
      @Nullable String timeUnit,
      boolean repeat) {
    long endings =
        Stream.of(endColumn, durationColumn, eventColumn).filter(Objects::nonNull).count();
    if (endings > 1) {
      throw new BadInputException(
          "--end-column, --duration-column and --event-column each say when contacts end; keep one");
    }
    if (timeColumn == null && roundLength == null) {
      if (repeat || endings > 0) {
        throw new BadInputException(
            (repeat ? "--repeat" : "a column of ends, durations or events")
                + " is for a contact trace; give --time-column and --round-length too");
      }
      return null;
    }
    if (timeColumn == null || roundLength == null) {
      throw new BadInputException("--time-column and --round-length go together; give both");
    }
    // A comma could be a decimal or a thousands mark.
    BigDecimal length = roundLength.contains(",") ? null : Cells.decimal(roundLength);
    if (length == null || length.signum() <= 0) {
      throw new BadInputException(
          "--round-length must be a positive number such as 20 or 0.5, in the unit of the times or in seconds for dates, but is "
              + Ids.quote(roundLength));
    }
    return new TraceOptions(
        timeColumn, endColumn, durationColumn, eventColumn, length, timeUnit, repeat);
  }
}
