package corral.files.network.options;

import corral.scenario.BadInputException;
import corral.scenario.Ids;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The recorded tracks that leaders follow, and what their files leave unsaid.
 *
 * @param files paths of files or of folders; empty if leaders follow no tracks
 * @param timeUnit s, ms, us, ns or d
 * @param format the name of a recorder's layout; null to tell it from the text
 * @param origin a latitude, a longitude and perhaps an altitude; empty for the first position
 * @param frameRate frames a second, where the times are frames or there are none
 * @param columns columns by name or by number from 1, under the keys time, id, x, y and z
 * @param ids the tracks to keep; empty for all
 * @param scale multiplies every coordinate
 * @param startTogether starts each file's clock at round 0
 * @param joinAndLeave makes a leader take part only while its track lasts
 */
public record TrackOptions(
    List<String> files,
    @Nullable String timeUnit,
    @Nullable String format,
    List<Double> origin,
    @Nullable Double frameRate,
    Map<String, String> columns,
    List<String> ids,
    @Nullable Double scale,
    boolean startTogether,
    boolean joinAndLeave) {
  private static final List<String> UNITS = List.of("s", "ms", "us", "ns", "d");
  private static final List<String> KEYS = List.of("time", "id", "x", "y", "z");

  public TrackOptions {
    if (files.isEmpty()
        && (format != null
            || !origin.isEmpty()
            || frameRate != null
            || !columns.isEmpty()
            || !ids.isEmpty()
            || scale != null
            || startTogether
            || joinAndLeave)) {
      throw new BadInputException(
          "the options for tracks need some; give their file with --leader-tracks");
    }
    if (timeUnit != null && !UNITS.contains(timeUnit)) {
      throw new BadInputException(
          "--time-unit is " + Ids.quote(timeUnit) + "; give s, ms, us, ns or d");
    }
    if (origin.size() == 1 || origin.size() > 3 || !origin.stream().allMatch(Double::isFinite)) {
      throw new BadInputException("--origin takes LAT,LON or LAT,LON,ALT, as in --origin 47.4,8.5");
    }
    if (timeUnit != null && frameRate != null) {
      throw new BadInputException(
          "--time-unit and --frame-rate both give the unit of time; keep one");
    }
    requirePositive("--frame-rate", frameRate);
    requirePositive("--track-scale", scale);
    if (!KEYS.containsAll(columns.keySet())
        || columns.containsKey("x") != columns.containsKey("y")
        || (columns.containsKey("z") && !columns.containsKey("x"))) {
      throw new BadInputException(
          "--track-columns takes the keys time, id, x, y and z, and x and y go together; write it as in time=1,x=2,y=3");
    }
  }

  private static void requirePositive(String option, @Nullable Double value) {
    if (value != null && !(value > 0 && Double.isFinite(value))) {
      throw new BadInputException(option + " must be a positive number, but is " + value);
    }
  }
}
