package corral.files.network.graph;

import corral.files.network.text.Cells;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * How to read an edge list as a contact trace.
 *
 * @param roundLength in the unit of the times, or in seconds if they are dates
 * @param repeat starts the trace again after its last round
 */
public record TraceOptions(String timeColumn, BigDecimal roundLength, boolean repeat) {
  /** What the command's options ask for; null if that is no trace. */
  public static @Nullable TraceOptions of(
      @Nullable String timeColumn, @Nullable String roundLength, boolean repeat) {
    if (timeColumn == null && roundLength == null) {
      if (repeat) {
        throw new BadInputException(
            "--repeat is for a contact trace; give --time-column and --round-length too");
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
    return new TraceOptions(timeColumn, length, repeat);
  }
}
