package corral.files.network.text;

import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.Spelling;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** The trimmed cells of a table's row, and the line on which it starts. */
public record Row(int line, List<String> cells) {
  /** The header of a table that has none. */
  public static final Row NONE = new Row(0, List.of());

  /** A cell, which is empty if the row has no such column. */
  public String cell(int column) {
    return column >= 0 && column < cells.size() ? cells.get(column) : "";
  }

  /** How many columns there are up to the last cell that holds something. */
  public int width() {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  /** The cells from {@code first} up to the {@link #width}. */
  public List<String> from(int first) {
    return cells.subList(Math.min(first, width()), width());
  }

  /** The column whose {@link Cells#name} comes first among {@code names}, or −1. */
  public int column(List<String> names) {
    List<String> own = cells.stream().map(Cells::name).toList();
    for (String name : names) {
      int column = own.indexOf(name);
      if (column >= 0) {
        return column;
      }
    }
    return -1;
  }

  /** The column that an option names, by its header or by its number from 1. */
  public int find(String name) {
    if (Collections.frequency(cells, name) == 1 && !Cells.isNumber(name)) {
      return cells.indexOf(name);
    }
    int column = column(List.of(Cells.name(name)));
    if (column >= 0) {
      requireUnique(column);
      return column;
    }
    if (name.matches("[1-9]\\d{0,5}")) {
      return Integer.parseInt(name) - 1;
    }
    throw new BadInputException(
        "there is no column %s; %s"
            .formatted(
                Ids.quote(name),
                width() == 0
                    ? "without a header, give its number, counting from 1"
                    : Spelling.suggest(name, from(0))));
  }

  /** Its first cells, for a message. */
  public String shown() {
    return Ids.list(from(0));
  }

  /** This row with some cells emptied. */
  public Row without(List<Integer> columns) {
    return new Row(
        line,
        IntStream.range(0, cells.size())
            .mapToObj(at -> columns.contains(at) ? "" : cell(at))
            .toList());
  }

  /** Refuses a header in which a column that is needed is named twice. */
  public void requireUnique(int column) {
    String name = Cells.name(cell(column));
    if (!name.isEmpty() && cells.stream().map(Cells::name).filter(name::equals).count() > 1) {
      throw Lines.bad(line, "two columns are called " + Ids.quote(cell(column)) + "; rename one");
    }
  }
}
