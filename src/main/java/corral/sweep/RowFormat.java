package corral.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;

import corral.files.CsvTable;
import corral.run.client.Remarks;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * The lines of {@code runs.csv}: the axes' values, the seed, each {@link ResultColumn}, then the
 * further figures that its runs have, and their warnings.
 */
final class RowFormat {
  static final String WARNINGS = "warnings";

  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");
  private static final Pattern FIGURE = Pattern.compile("|NaN|-?Infinity|" + NUMBER.pattern());

  private final Grid grid;
  private final List<String> further;
  private final List<String> names;
  private final List<String> figures;

  /** A line's cells. {@code run} is -1 if the grid has no such run. */
  record Row(int run, Map<String, String> cells) {
    /** Empty if there is no such column. */
    String get(String column) {
      return cells.getOrDefault(column, "");
    }
  }

  RowFormat(Grid grid, List<String> further) {
    this.grid = grid;
    this.further = further;
    names =
        Stream.of(
                grid.keys(),
                List.of("seed"),
                ResultColumn.ALL.stream().map(ResultColumn::name).toList(),
                further)
            .flatMap(List::stream)
            .toList();
    figures =
        Stream.concat(
                ResultColumn.ALL.stream().filter(ResultColumn::figure).map(ResultColumn::name),
                further.stream().filter(name -> !name.equals(WARNINGS)))
            .toList();
  }

  /** The columns that hold numbers. */
  List<String> figures() {
    return figures;
  }

  /** A format with columns for all of a run's figures; null if this one has them. */
  @Nullable RowFormat widenedFor(ResultColumn.Outcome outcome) {
    Set<String> all = new TreeSet<>(further);
    return all.addAll(furtherCells(outcome).keySet())
        ? new RowFormat(grid, List.copyOf(all))
        : null;
  }

  /** By their names as a header reads back. */
  private static Map<String, @Nullable Object> furtherCells(ResultColumn.Outcome outcome) {
    Map<String, @Nullable Object> cells = new HashMap<>();
    outcome.ending().cells().forEach((name, value) -> cells.put(oneLine(name).strip(), value));
    List<String> warnings = Remarks.warnings(outcome.ending());
    cells.put(WARNINGS, warnings.isEmpty() ? null : String.join(Notes.SEPARATOR, warnings));
    return cells;
  }

  private static String oneLine(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }

  byte[] header() throws IOException {
    return line(names);
  }

  /** The format that a header stands for; null if it is not one of this grid's. */
  static @Nullable RowFormat ofHeader(Grid grid, String line) {
    List<String> cells = cells(StringUtils.stripStart(line, "\uFEFF"));
    List<String> fixed = new RowFormat(grid, List.of()).names;
    return Collections.indexOfSubList(cells, fixed) == 0 && Set.copyOf(cells).size() == cells.size()
        ? new RowFormat(grid, cells.subList(fixed.size(), cells.size()))
        : null;
  }

  /** A row of a narrower format in this one. */
  byte[] line(Row row) throws IOException {
    return line(names.stream().map(row::get).toList());
  }

  byte[] line(int run, ResultColumn.Outcome outcome) throws IOException {
    List<@Nullable Object> cells = new ArrayList<>(grid.values(run));
    cells.add(grid.seed(run));
    ResultColumn.ALL.forEach(column -> cells.add(column.value().apply(outcome)));
    Map<String, @Nullable Object> more = furtherCells(outcome);
    further.forEach(name -> cells.add(more.get(name)));
    return line(cells);
  }

  private static byte[] line(List<? extends @Nullable Object> cells) throws IOException {
    return text(cells).getBytes(UTF_8);
  }

  /** Cells as a line of a table. */
  static String text(List<? extends @Nullable Object> cells) throws IOException {
    StringWriter line = new StringWriter();
    CsvTable table = new CsvTable(line);
    for (Object cell : cells) {
      if (cell == null || cell instanceof Double) {
        table.number((Double) cell);
      } else if (FIGURE.matcher(cell.toString()).matches()) {
        table.unquoted(cell.toString());
      } else {
        table.id(oneLine(cell.toString()));
      }
    }
    table.endRow();
    return line.toString();
  }

  /** Reads a line, or returns null if it is not a row. */
  @Nullable Row row(String line) {
    List<String> cells = cells(line);
    if (cells.size() != names.size()) {
      return null;
    }
    Map<String, String> byName = new HashMap<>();
    for (int at = 0; at < cells.size(); at++) {
      byName.put(names.get(at), cells.get(at));
    }
    int axes = grid.axes().size();
    Row row = new Row(grid.find(cells.subList(0, axes), cells.get(axes)), byName);
    return figures.stream().allMatch(column -> FIGURE.matcher(row.get(column)).matches())
        ? row
        : null;
  }

  /** The cells without the apostrophe that marks text; none if the line is not CSV. */
  private static List<String> cells(String line) {
    try (CSVParser parser = CSVParser.parse(line, CSVFormat.RFC4180)) {
      return parser.stream()
          .limit(1)
          .flatMap(CSVRecord::stream)
          .map(String::strip)
          .map(cell -> cell.startsWith("'") ? cell.substring(1) : cell)
          .toList();
    } catch (IOException | UncheckedIOException e) {
      return List.of();
    }
  }
}
