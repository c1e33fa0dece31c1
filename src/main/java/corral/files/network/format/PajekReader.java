package corral.files.network.format;

import static corral.files.network.text.ImportLog.counted;

import corral.files.network.graph.GraphBuilder;
import corral.files.network.graph.Relations;
import corral.files.network.text.Cells;
import corral.files.network.text.Delimiter;
import corral.files.network.text.Lines;
import corral.files.network.text.Lines.Line;
import corral.files.network.text.Row;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.Limits;
import corral.scenario.Spelling;
import java.io.Reader;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the first network of a Pajek file: its vertices, and its arcs and edges in any form. */
final class PajekReader {
  private static final Set<String> SECTIONS =
      Set.of("*vertices", "*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix");
  private static final Set<String> LATER_PARTS =
      Set.of("*network", "*partition", "*vector", "*permutation", "*cluster", "*hierarchy");

  /** A line may start with the number of its relation, as in "2: 1 3". */
  private static final Pattern OWN_RELATION = Pattern.compile("(\\d++)\\s*+:\\s*+");

  private static final Pattern SECTION_RELATION = Pattern.compile("\\*\\w++ ?: ?(\\d++) ?(.*+)");

  /** The times at which a vertex or a line is there, as in [1-5,9]. */
  private static final Pattern TIMES = Pattern.compile("\\[[\\d,*-]++.*+");

  private final GraphBuilder graph;
  private final Relations relations;
  private final Map<String, String> relationNames = new HashMap<>();
  private String relation = "";

  /** How many vertices are on the first side of a two-mode network; 0 for any other. */
  private int firstSide;

  private String section = "";
  private int matrixRows;

  private PajekReader(GraphBuilder graph, @Nullable String chosen) {
    relations = new Relations(chosen);
    this.graph = graph;
  }

  static void read(Reader text, GraphBuilder graph, @Nullable String relation) {
    PajekReader reader = new PajekReader(graph, relation);
    Lines lines = new Lines(text);
    for (Line line = lines.next(); line != null; line = lines.next()) {
      String trimmed = Cells.trim(line.text());
      if (trimmed.isEmpty() || trimmed.startsWith("%") || trimmed.startsWith("#")) {
        continue;
      }
      Matcher own = OWN_RELATION.matcher(trimmed);
      String number = own.lookingAt() ? own.group(1) : null;
      List<String> words =
          Delimiter.SPACES.split(number == null ? trimmed : trimmed.substring(own.end()));
      if (words.isEmpty()) {
        throw Lines.bad(line.number(), "a quote is not closed; close it");
      }
      Row row = new Row(line.number(), words);
      if (graph.nodes().size() > 0 && LATER_PARTS.contains(row.cell(0).toLowerCase(Locale.ROOT))) {
        graph
            .log()
            .say("read the first network only, and left out everything from line " + row.line());
        break;
      }
      Lines.at(row.line(), () -> reader.take(row, number));
    }
    reader.endSection();
    reader.relations.finish(graph.log());
  }

  private void take(Row row, @Nullable String ownRelation) {
    if (row.cell(0).startsWith("*")) {
      startSection(row);
      return;
    }
    String number = Objects.requireNonNullElse(ownRelation, relation);
    String name = relationNames.getOrDefault(number, number);
    if (row.from(2).stream().anyMatch(TIMES.asMatchPredicate())) {
      graph
          .log()
          .once(
              "times",
              "made no use of the times in square brackets, as on line "
                  + row.line()
                  + ", so every edge is always up");
    }
    switch (section) {
      case "*vertices" -> vertex(row);
      case "*arcs", "*edges" -> {
        double value = Cells.isNumber(row.cell(2)) ? Cells.number(row.cell(2)) : 1;
        edge(node(row.cell(0)), node(row.cell(1)), value, name);
      }
      case "*arcslist", "*edgeslist" ->
          row.from(1).forEach(to -> edge(node(row.cell(0)), node(to), 1, name));
      case "*matrix" -> matrixRow(row, name);
      default -> graph.log().say("skipped line " + row.line() + ", above *Vertices");
    }
  }

  private void startSection(Row row) {
    String name = row.cell(0).toLowerCase(Locale.ROOT).replaceFirst(":.*", "");
    if (name.equals("*network")) {
      return;
    }
    if (!SECTIONS.contains(name)) {
      throw new BadInputException(
          "there is no section %s; %s"
              .formatted(Ids.quote(row.cell(0)), Spelling.suggest(name, SECTIONS)));
    }
    if (name.equals("*vertices") != section.isEmpty()) {
      throw new BadInputException("*Vertices must come once, before the other sections");
    }
    endSection();
    section = name;
    Matcher named = SECTION_RELATION.matcher(String.join(" ", row.from(0)));
    relation = named.matches() ? named.group(1) : "";
    if (!relation.isEmpty() && !named.group(2).isEmpty()) {
      relationNames.put(relation, named.group(2));
    }
    if (name.equals("*vertices")) {
      graph
          .nodes()
          .addNumbered(Cells.requireWhole(row.cell(1), "the number of vertices", 1, Limits.AGENTS));
      if (Cells.isNumber(row.cell(2))) {
        firstSide =
            Cells.requireWhole(row.cell(2), "the size of the first mode", 0, graph.nodes().size())
                % graph.nodes().size();
      }
    } else if (name.equals("*matrix") && firstSide == 0) {
      graph.noteMatrix();
    }
  }

  private void endSection() {
    if (section.equals("*matrix") && matrixRows < matrixHeight()) {
      throw new BadInputException(
          "*Matrix has " + counted(matrixRows, "row") + "; give it one for each vertex");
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

  /**
   * A two-mode matrix has a row for each vertex of one side, and a column for each of the other.
   */
  private void matrixRow(Row row, String relationName) {
    // Some programs write all of the square.
    if (matrixRows == 0 && row.width() == graph.nodes().size()) {
      firstSide = 0;
    }
    int width = graph.nodes().size() - firstSide;
    if (row.width() != width || matrixRows == matrixHeight()) {
      throw new BadInputException(
          "*Matrix needs " + matrixHeight() + " rows of " + width + " numbers, a row a line");
    }
    for (int column = 0; column < width; column++) {
      double value = Cells.requireNumber(row.cell(column), "an entry");
      if (value != 0) {
        edge(matrixRows, firstSide + column, value, relationName);
      }
    }
    matrixRows++;
  }

  private int matrixHeight() {
    return firstSide > 0 ? firstSide : graph.nodes().size();
  }

  private void edge(int from, int to, double value, String relationName) {
    boolean twoWay = section.startsWith("*edges") || (section.equals("*matrix") && firstSide > 0);
    if (relations.takes(relationName)) {
      graph.edge(from, to, twoWay, GraphBuilder.Values.of(value));
    }
  }

  private int node(String number) {
    return Cells.requireWhole(number, "a vertex's number", 1, graph.nodes().size()) - 1;
  }
}
