package corral.files.network.format;

import corral.files.network.text.Cells;
import corral.files.network.text.Row;
import corral.files.network.text.Table;
import corral.files.network.text.Times;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import java.math.BigDecimal;
import java.util.List;

/** The column of a contact trace that holds the times. */
final class TimeColumn {
  private final Table table;
  private final int column;
  private final boolean split;
  private final Row first;
  private final Times.Kind kind;

  TimeColumn(TableShape shape, String name) {
    table = shape.table();
    column = shape.columns(name).get(0);
    first = table.sample().get(0);
    split = Times.isSplit(first, column);
    Times.Time time = Times.parse(text(first));
    kind = time == null ? Times.Kind.NUMBER : time.kind();
  }

  /** Its column, and the next if that holds the time of day. */
  List<Integer> columns() {
    return split ? List.of(column, column + 1) : List.of(column);
  }

  BigDecimal read(Row row) {
    String text = text(row);
    Times.Time time = Times.parse(text);
    if (time == null) {
      boolean heading = table.header() == null && row.equals(first) && Cells.isWord(text);
      throw new BadInputException(
          "the time in "
              + table.describe(column)
              + " is "
              + (text.isEmpty() ? "empty" : Ids.quote(text))
              + "; give a number, or a date such as 2024-03-31T14:05:00"
              + (heading ? ", or add --header if this line is one" : ""));
    }
    if (time.kind() != kind) {
      throw new BadInputException(
          "the time "
              + Ids.quote(text)
              + " is "
              + time.kind().description()
              + ", but that on line "
              + first.line()
              + " is "
              + kind.description()
              + "; write all times alike");
    }
    if (kind == Times.Kind.NUMBER) {
      table.requireClearMark(text);
    }
    return time.value();
  }

  private String text(Row row) {
    return split ? row.cell(column) + " " + row.cell(column + 1) : row.cell(column);
  }
}
