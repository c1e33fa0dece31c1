package corral.files.network.text;

import corral.scenario.BadInputException;
import corral.scenario.Ids;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A column of times, all written alike. */
public final class TimeColumn {
  private static final BigDecimal DAY = BigDecimal.valueOf(86_400);

  private final Table table;
  private final int column;
  private final boolean split;
  private final boolean days;
  private final boolean monthFirst;
  private final Row firstRow;
  private final Times.Time first;

  /** What the first time is if its day and its month are swapped; null if no such reading fits. */
  private final Times.@Nullable Time swapped;

  /** Numbers that are {@code days}, as a spreadsheet's dates are, become seconds. */
  public TimeColumn(Table table, int column, boolean days) {
    this.table = table;
    this.column = column;
    this.days = days;
    firstRow =
        table.sample().stream()
            .filter(row -> !Cells.isMissing(row.cell(column)))
            .findFirst()
            .orElse(table.sample().get(0));
    split = Times.isSplit(firstRow, column);
    monthFirst = !fits(false) && fits(true);
    first =
        Objects.requireNonNullElse(
            Times.parse(text(firstRow), monthFirst),
            new Times.Time(BigDecimal.ZERO, Times.Kind.NUMBER));
    swapped =
        first.kind() != Times.Kind.NUMBER
                && !monthFirst
                && fits(true)
                && text(firstRow).matches("\\d\\d?[-/ ]\\d.*")
            ? Times.parse(text(firstRow), true)
            : null;
  }

  public Times.Kind kind() {
    return first.kind();
  }

  public int column() {
    return column;
  }

  /** Its column, and the next if that holds the time of day. */
  public List<Integer> columns() {
    return split ? List.of(column, column + 1) : List.of(column);
  }

  /** A row's time: a number as it stands, or a date in seconds. */
  public BigDecimal read(Row row) {
    String text = text(row);
    Times.Time time = Times.parse(text, monthFirst);
    if (time == null) {
      throw new BadInputException(
          "the time in %s is %s; give a number, or a date such as 2024-03-31T14:05:00"
              .formatted(table.describe(column), text.isEmpty() ? "empty" : Ids.quote(text)));
    }
    if (time.kind() != kind()) {
      throw new BadInputException(
          "the time %s is %s, but that on line %s is %s; write all times alike"
              .formatted(
                  Ids.quote(text),
                  time.kind().description(),
                  firstRow.line(),
                  kind().description()));
    }
    if (swapped != null) {
      Times.Time other = Times.parse(text, true);
      if (other == null
          || other.value().subtract(swapped.value()).compareTo(time.value().subtract(first.value()))
              != 0) {
        throw new BadInputException(
            "%s could have its day or its month first; write dates as in 2024-03-31"
                .formatted(Ids.quote(text(firstRow))));
      }
    }
    if (kind() != Times.Kind.NUMBER) {
      return time.value();
    }
    table.requireClearMark(text);
    // Up to seven decimals of a day stand for whole seconds, and more for milliseconds.
    return days
        ? time.value()
            .multiply(DAY)
            .setScale(time.value().scale() > 7 ? 3 : 0, RoundingMode.HALF_EVEN)
        : time.value();
  }

  private boolean fits(boolean monthsFirst) {
    return table.sample().stream()
        .map(this::text)
        .filter(Times::isDate)
        .allMatch(text -> Times.parse(text, monthsFirst) != null);
  }

  private String text(Row row) {
    return split ? row.cell(column) + " " + row.cell(column + 1) : row.cell(column);
  }
}
