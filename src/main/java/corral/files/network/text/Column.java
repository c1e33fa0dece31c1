package corral.files.network.text;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The cells of one column in some rows, and what they suggest about its job. */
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

  /** Whether it holds values and no words; some may be missing. */
  public boolean holdsValues() {
    return any(Cells::isValue) && !any(Cells::isWord);
  }

  /** Whether every cell could be an id, being neither empty nor a fraction. */
  public boolean holdsIds() {
    return all(cell -> !cell.isEmpty() && !Cells.isFraction(cell));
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

  /**
   * The share of two columns' ids that both hold: 1 for the ends of a strongly connected network.
   */
  public double overlap(Column other) {
    Set<String> either = ids();
    either.addAll(other.ids());
    return (ids().size() + other.ids().size() - either.size()) / (double) either.size();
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
