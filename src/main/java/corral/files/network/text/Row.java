package corral.files.network.text;

import corral.scenario.Ids;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The trimmed cells of a table's row, and the line on which it starts. */
public record Row(int line, List<String> cells) {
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

  /** This row one column to the right. */
  public Row shifted() {
    return new Row(line, Stream.concat(Stream.of(""), cells.stream()).toList());
  }

  /** This row with its first cells emptied. */
  public Row blankBefore(int column) {
    return new Row(
        line,
        IntStream.range(0, cells.size()).mapToObj(at -> at < column ? "" : cell(at)).toList());
  }

  /** Refuses a header in which a column that is needed is named twice. */
  public void requireUnique(int column) {
    String name = Cells.name(cell(column));
    if (!name.isEmpty() && cells.stream().map(Cells::name).filter(name::equals).count() > 1) {
      throw Lines.bad(line, "two columns are called " + Ids.quote(cell(column)) + "; rename one");
    }
  }
}
