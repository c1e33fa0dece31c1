package corral.files.network.text;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The cells of one column in some rows. */
public record Column(List<String> cells) {
  public static Column of(List<Row> rows, int column) {
    return new Column(rows.stream().map(row -> row.cell(column)).toList());
  }

  public boolean any(Predicate<String> test) {
    return cells.stream().anyMatch(test);
  }

  /** Whether there are cells, and all pass. */
  public boolean all(Predicate<String> test) {
    return !cells.isEmpty() && cells.stream().allMatch(test);
  }

  /** Whether it holds values or times and no words; some may be missing. */
  public boolean holdsValues() {
    return !all(Cells::isMissing) && all(cell -> !Cells.isWord(cell) || Times.isTime(cell));
  }

  /** Whether every cell could be an id, being neither empty, negative nor a fraction. */
  public boolean holdsIds() {
    return all(cell -> !cell.isEmpty() && !Cells.isFraction(cell) && !(Cells.number(cell) < 0));
  }

  public boolean distinct() {
    return ids().size() == cells.size();
  }

  /** Whether it goes up by one from 0 or 1, as row numbers do. */
  public boolean counts() {
    return countsFrom(0) || countsFrom(1);
  }

  public boolean countsFrom(double start) {
    return !cells.isEmpty()
        && IntStream.range(0, cells.size())
            .allMatch(at -> Cells.number(cells.get(at)) == start + at);
  }

  /** Whether some row has the same id in both columns. */
  public boolean meets(Column other) {
    return IntStream.range(0, cells.size())
        .anyMatch(at -> Cells.id(cells.get(at)).equals(Cells.id(other.cells.get(at))));
  }

  public Set<String> ids() {
    return cells.stream().map(Cells::id).collect(Collectors.toCollection(HashSet::new));
  }
}
