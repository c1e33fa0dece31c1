package corral.files.network.format;

import corral.files.network.graph.GraphBuilder;
import corral.files.network.text.Cells;
import corral.files.network.text.Delimiter;
import corral.files.network.text.Lines;
import corral.files.network.text.Lines.Line;
import corral.files.network.text.Row;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.Limits;
import java.io.Reader;
import java.util.List;
import java.util.Locale;

/** Reads the Matrix Market exchange format, sparse or dense, with any symmetry. */
final class MatrixMarketReader {
  private final GraphBuilder graph;
  private final boolean sparse;
  private final boolean pattern;
  private final boolean mirrored;
  private final boolean skew;
  private boolean sizeInComment;
  private int size = -1;
  private long promised;
  private long entries;
  private int zeros;
  private int row;
  private int column;

  private MatrixMarketReader(List<String> banner, GraphBuilder graph) {
    this.graph = graph;
    sparse = banner.contains("coordinate");
    pattern = banner.contains("pattern");
    skew = banner.contains("skew-symmetric");
    mirrored = skew || banner.contains("symmetric") || banner.contains("hermitian");
    row = skew ? 1 : 0;
    if (!sparse && !banner.contains("array")) {
      throw new BadInputException(
          "it must start with a line such as %%MatrixMarket matrix coordinate real general");
    }
  }

  static void read(Reader text, GraphBuilder graph) {
    Lines lines = new Lines(text);
    MatrixMarketReader reader = null;
    for (Line line = lines.next(); line != null; line = lines.next()) {
      String trimmed = Cells.trim(line.text()).toLowerCase(Locale.ROOT);
      if (reader != null && trimmed.startsWith("%")) {
        reader.sizeInComment |= trimmed.matches("%++\\s*+(\\d++)\\s++\\1(\\s++\\d++)?");
        continue;
      }
      if (trimmed.isEmpty()) {
        continue;
      }
      Row words = new Row(line.number(), Delimiter.SPACES.split(trimmed));
      if (reader == null) {
        reader = new MatrixMarketReader(words.cells(), graph);
      } else {
        reader.take(words);
      }
    }
    if (reader != null) {
      reader.finish();
    }
  }

  private void take(Row words) {
    Lines.at(words.line(), size < 0 ? () -> start(words) : () -> entry(words));
  }

  private void start(Row words) {
    boolean square = words.cell(0).equals(words.cell(1)) && !words.cell(0).equals("1");
    if (words.width() < (sparse ? 3 : 2)
        || Cells.isFraction(words.cell(2))
        || (sizeInComment && !square)) {
      throw new BadInputException(
          "the size line is missing; "
              + (sizeInComment
                  ? "take the % off the one above"
                  : "above the entries, give the numbers of rows, columns"
                      + (sparse ? " and entries" : "")));
    }
    size = Cells.requireWhole(words.cell(0), "the number of rows", 1, Limits.AGENTS);
    if (Cells.number(words.cell(1)) != size) {
      throw new BadInputException(
          "the matrix has %s rows and %s columns; a network needs a square one, unless this is an entry and the size line is missing"
              .formatted(size, Ids.quote(words.cell(1))));
    }
    long dense = mirrored ? size * (size + (skew ? -1L : 1L)) / 2 : (long) size * size;
    promised =
        sparse
            ? Cells.requireWhole(words.cell(2), "the number of entries", 0, Limits.EDGES)
            : dense;
    graph.nodes().addNumbered(size);
  }

  private void entry(Row words) {
    if (++entries > promised) {
      throw new BadInputException(
          "there are more than the " + promised + " entries that the size line gives; correct it");
    }
    if (sparse) {
      row = Cells.requireWhole(words.cell(0), "the row", 1, size) - 1;
      column = Cells.requireWhole(words.cell(1), "the column", 1, size) - 1;
    }
    int first = sparse ? 2 : 0;
    double value = pattern ? 1 : Cells.requireNumber(words.cell(first), "the value");
    boolean imaginary = Math.abs(Cells.number(words.cell(first + 1))) > 0;
    if (imaginary) {
      graph
          .log()
          .once(
              "imaginary", "made no use of the entries' imaginary parts, except to find the edges");
    }
    if (value == 0 && !imaginary) {
      zeros += sparse ? 1 : 0;
    } else {
      graph.edge(row, column, mirrored && !skew, GraphBuilder.Values.of(value));
      if (skew) {
        graph.edge(column, row, false, GraphBuilder.Values.of(-value));
      }
    }
    // A dense matrix runs down its columns, each from the diagonal if only one triangle is stored.
    if (!sparse && ++row == size) {
      column++;
      row = mirrored ? column + (skew ? 1 : 0) : 0;
    }
  }

  private void finish() {
    if (entries < promised) {
      throw new BadInputException(
          "it ends after %s of the %s entries that its size line gives, as if cut short"
              .formatted(entries, promised));
    }
    if (!mirrored) {
      graph.noteMatrix();
    }
    graph.log().count("left out", zeros, "stored zero", "");
  }
}
