package corral.files.network.text;

import java.util.List;
import java.util.stream.Stream;

/**
 * What stands above a table's rows.
 *
 * @param names has no cells if the table has no header
 * @param titles the rows above the names
 * @param labels how many columns at the left are row labels, as pandas and R write them
 * @param whole whether it must name every column, which a comment need not
 */
public record Header(Row names, List<Row> titles, int labels, boolean whole) {
  public static final Header NONE = new Header(Row.NONE, List.of(), 0, false);

  public boolean exists() {
    return names.width() > 0;
  }

  /** Whether it says nothing of what the columns hold. */
  public boolean unnamed() {
    return !inWords() || Names.areSerial(names.from(labels));
  }

  boolean inWords() {
    return names.from(labels).stream().anyMatch(Cells::isWord);
  }

  /**
   * The columns that options name. Under pandas' 0,1,2, columns 1 and 2 are still the first two.
   */
  public List<Integer> find(String... options) {
    boolean counted = unnamed() && Stream.of(options).allMatch(name -> Cells.number(name) > labels);
    return Stream.of(options).map((counted ? Row.NONE : names)::find).toList();
  }
}
