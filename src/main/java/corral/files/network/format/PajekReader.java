package corral.files.network.format;

import corral.files.network.graph.GraphBuilder;
import corral.files.network.text.Cells;
import corral.files.network.text.Delimiter;
import corral.files.network.text.ImportLog;
import corral.files.network.text.Lines;
import corral.files.network.text.Row;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.Limits;
import corral.scenario.Spelling;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Reads the first network of a Pajek file: its vertices, and its arcs and edges in any form. */
final class PajekReader {
  private static final Set<String> SECTIONS =
      Set.of("*vertices", "*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix");
  private static final Set<String> LATER_PARTS =
      Set.of("*network", "*partition", "*vector", "*permutation", "*cluster", "*hierarchy");

  private final GraphBuilder graph;
  private String section = "";
  private int matrixRows;

  private PajekReader(GraphBuilder graph) {
    this.graph = graph;
  }

  static void read(Reader text, GraphBuilder graph) throws IOException {
    PajekReader reader = new PajekReader(graph);
    Lines lines = new Lines(text);
    for (String line = lines.next(); line != null; line = lines.next()) {
      String trimmed = Cells.trim(line);
      if (trimmed.isEmpty() || trimmed.startsWith("%") || trimmed.startsWith("#")) {
        continue;
      }
      List<String> words = Delimiter.SPACES.split(trimmed);
      if (words == null) {
        throw Lines.bad(lines.number(), "a quote is not closed; close it");
      }
      Row row = new Row(lines.number(), words);
      if (graph.nodes().size() > 0 && LATER_PARTS.contains(row.cell(0).toLowerCase(Locale.ROOT))) {
        graph
            .log()
            .say("read the first network only, and left out everything from line " + row.line());
        break;
      }
      Lines.at(row.line(), () -> reader.take(row));
    }
    reader.endSection();
  }

  private void take(Row row) {
    if (row.cell(0).startsWith("*")) {
      startSection(row);
      return;
    }
    switch (section) {
      case "*vertices" -> vertex(row);
      case "*arcs", "*edges" -> {
        double value = Cells.isNumber(row.cell(2)) ? Cells.number(row.cell(2)) : 1;
        edge(node(row.cell(0)), node(row.cell(1)), value);
      }
      case "*arcslist", "*edgeslist" ->
          row.from(1).forEach(to -> edge(node(row.cell(0)), node(to), 1));
      case "*matrix" -> matrixRow(row);
      default -> graph.log().say("skipped line " + row.line() + ", above *Vertices");
    }
  }

  private void startSection(Row row) {
    String name = row.cell(0).toLowerCase(Locale.ROOT);
    if (name.equals("*network")) {
      return;
    }
    if (!SECTIONS.contains(name)) {
      throw new BadInputException(
          "there is no section "
              + Ids.quote(row.cell(0))
              + "; "
              + Spelling.suggest(name, SECTIONS));
    }
    if (name.equals("*vertices") != section.isEmpty()) {
      throw new BadInputException("*Vertices must come once, before the other sections");
    }
    endSection();
    section = name;
    if (name.equals("*vertices")) {
      graph
          .nodes()
          .addNumbered(Cells.requireWhole(row.cell(1), "the number of vertices", 1, Limits.AGENTS));
    } else if (name.equals("*matrix")) {
      graph.noteMatrix();
    }
  }

  private void endSection() {
    if (section.equals("*matrix") && matrixRows < graph.nodes().size()) {
      throw new BadInputException(
          "*Matrix has " + ImportLog.counted(matrixRows, "row") + "; give it one for each vertex");
    }
    matrixRows = 0;
  }

  /** A third coordinate is left out: most files fill it with a constant or with noise. */
  private void vertex(Row row) {
    int node = graph.nodes().declare(Integer.toString(node(row.cell(0)) + 1));
    graph.nodes().describe(node, Map.of("label", row.cell(1)));
    if (Cells.isNumber(row.cell(2)) && Cells.isNumber(row.cell(3))) {
      graph
          .nodes()
          .place(node, new double[] {Cells.number(row.cell(2)), Cells.number(row.cell(3))});
      if (Cells.isNumber(row.cell(4))) {
        graph.log().once("z", "made no use of the vertices' third coordinate");
      }
    }
  }

  private void matrixRow(Row row) {
    int size = graph.nodes().size();
    if (row.width() != size || matrixRows == size) {
      throw new BadInputException(
          "*Matrix needs " + size + " rows of " + size + " numbers, a row a line");
    }
    for (int to = 0; to < size; to++) {
      double value = Cells.requireNumber(row.cell(to), "an entry");
      if (value != 0) {
        edge(matrixRows, to, value);
      }
    }
    matrixRows++;
  }

  private void edge(int from, int to, double value) {
    graph.edge(from, to, section.startsWith("*edges"), GraphBuilder.Values.of(value));
  }

  private int node(String number) {
    return Cells.requireWhole(number, "a vertex's number", 1, graph.nodes().size()) - 1;
  }
}
