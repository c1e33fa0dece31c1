package corral.files.network.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads times: numbers, times of day, and dates in their usual spellings. */
public final class Times {
  /** How a time is written. Times of different kinds cannot be compared. */
  public enum Kind {
    NUMBER("a number"),
    CLOCK("a time of day"),
    LOCAL("a date without a time zone"),
    ZONED("a date with a time zone");

    private final String description;

    Kind(String description) {
      this.description = description;
    }

    public String description() {
      return description;
    }
  }

  /** A number as it stands, or a date or a time of day in seconds. */
  record Time(BigDecimal value, Kind kind) {}

  private static final String CLOCK =
      "(?<clock>\\d\\d?:\\d\\d(:\\d\\d([.,]\\d{1,9})?)?( [AP]M)?) ?(?<zone>Z|UTC|[+-]\\d\\d(:?\\d\\d)?)?";
  private static final String DAY =
      "(?<day>\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?|(\\d\\d?|\\p{Alpha}{3,9})[-/. ](\\d\\d?|\\p{Alpha}{3,9}),?[-/. ]\\d{4})";
  private static final Pattern TIME_OF_DAY = Pattern.compile(CLOCK);
  private static final Pattern DATE = Pattern.compile(DAY + "(,?[T ]" + CLOCK + ")?");
  private static final String YEAR_OR_NAMED =
      "[uuuu M d][d MMMM uuuu][d MMM uuuu][MMMM d uuuu][MMM d uuuu]";
  private static final DateTimeFormatter DAY_FIRST = format(YEAR_OR_NAMED + "[d M uuuu]");
  private static final DateTimeFormatter MONTH_FIRST = format(YEAR_OR_NAMED + "[M d uuuu]");
  private static final DateTimeFormatter TWELVE_HOURS = format("h:mm[:ss] a");

  private Times() {}

  public static boolean isDate(String cell) {
    return DATE.matcher(cell).matches();
  }

  public static boolean isTime(String cell) {
    return Cells.isNumber(cell) || isDate(cell) || TIME_OF_DAY.matcher(cell).matches();
  }

  /** Whether a row's time takes two cells, since a space or a delimiter follows its day. */
  public static boolean isSplit(Row row, int column) {
    return TIME_OF_DAY.matcher(row.cell(column + 1)).matches()
        && isDate(row.cell(column) + " " + row.cell(column + 1));
  }

  /** The time in a cell, or null. {@code monthFirst} is for dates such as 01/02/2024. */
  static @Nullable Time parse(String cell, boolean monthFirst) {
    BigDecimal number = Cells.decimal(cell);
    if (number != null) {
      return new Time(withoutNoise(number), Kind.NUMBER);
    }
    boolean dateless = TIME_OF_DAY.matcher(cell).matches();
    Matcher date = DATE.matcher(dateless ? "1970-01-01 " + cell : cell);
    if (!date.matches()) {
      return null;
    }
    String day = date.group("day");
    String clock = Objects.requireNonNullElse(date.group("clock"), "00:00").replace(',', '.');
    String zone = date.group("zone");
    try {
      // With points, the day always comes first.
      Instant instant =
          LocalDate.parse(
                  day.replaceAll("\\W++", " "),
                  monthFirst && !day.contains(".") ? MONTH_FIRST : DAY_FIRST)
              .atTime(
                  clock.endsWith("M")
                      ? LocalTime.parse(clock, TWELVE_HOURS)
                      : LocalTime.parse(clock.charAt(1) == ':' ? "0" + clock : clock))
              .toInstant(zone == null || zone.equals("UTC") ? ZoneOffset.UTC : ZoneOffset.of(zone));
      return new Time(
          BigDecimal.valueOf(instant.getEpochSecond())
              .add(BigDecimal.valueOf(instant.getNano(), 9)),
          dateless ? Kind.CLOCK : zone == null ? Kind.LOCAL : Kind.ZONED);
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static DateTimeFormatter format(String pattern) {
    return new DateTimeFormatterBuilder()
        .parseCaseInsensitive()
        .appendPattern(pattern)
        .toFormatter(Locale.ENGLISH)
        .withResolverStyle(ResolverStyle.STRICT);
  }

  /** A fraction that a program wrote from a double, such as 0.7999999999999999, as it was meant. */
  private static BigDecimal withoutNoise(BigDecimal number) {
    if (number.scale() <= 0 || number.precision() <= 15) {
      return number;
    }
    BigDecimal meant = number.round(new MathContext(15));
    double noise = meant.subtract(number).abs().doubleValue();
    return noise <= 2 * Math.ulp(number.doubleValue()) ? meant : number;
  }
}
