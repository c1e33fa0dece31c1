package corral.files.network.table;

import static corral.files.network.text.ImportLog.counted;

import corral.files.network.graph.GraphBuilder;
import corral.files.network.graph.NodeIndex;
import corral.files.network.options.ReadOptions;
import corral.files.network.text.Cells;
import corral.files.network.text.Column;
import corral.files.network.text.Header;
import corral.files.network.text.Lines;
import corral.files.network.text.Names;
import corral.files.network.text.Row;
import corral.files.network.text.Table;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a square table of entries, with or without names along its top and its side. */
final class MatrixReader {
  /** Up to this size a matrix without names can be taken for an edge list. */
  private static final int SMALL = 4;

  /** What programs write for no edge where 0 could be a length. */
  private static final Pattern PLACEHOLDER =
      Pattern.compile("-\\d++\\.0|9{2,}+\\.0|1\\.0E\\d++|9\\.9++E\\d++|2\\.147483647E9");

  private final Table table;
  private final ReadOptions options;
  private final GraphBuilder graph;
  private final Row header;
  private final List<Row> body;

  /** The column of the rows' names, or −1. */
  private final int label;

  private final int[] columns;
  private final int size;
  private final List<String> top;
  private final BitSet seen = new BitSet();
  private long edges;
  private long blanks;
  private @Nullable String placeholder;

  MatrixReader(Table table, ReadOptions options, GraphBuilder graph) {
    this.table = table;
    this.options = options;
    this.graph = graph;
    List<Row> rows = table.sample();
    Row start = rows.get(0);
    // A row more than there are columns, which counts, numbers them.
    boolean numbered =
        !table.header().exists()
            && options.header() == null
            && start.width() >= SMALL
            && (table.complete() ? rows.size() == start.width() + 1 : rows.size() <= start.width())
            && new Column(start.from(0)).counts();
    header = numbered ? start : table.header().names();
    body = List.copyOf(rows.subList(numbered ? 1 : 0, rows.size()));
    int rowWidth =
        Math.min(start.cells().size(), body.size() + (Cells.isWord(start.cell(0)) ? 1 : 0));
    int width = header.width() > 0 ? header.width() : Math.max(start.width(), rowWidth);
    label = label(Math.max(width, start.width()) - 1);
    int first = label < width - 1 ? label + 1 : 0;
    // Beside named rows, a column of words holds remarks.
    boolean named = namesRows(side());
    columns =
        IntStream.range(first, width)
            .filter(at -> at != label && !(named && Column.of(body, at).all(Cells::isWord)))
            .toArray();
    size = columns.length;
    // R puts an X before a name that is a number.
    List<String> names =
        header.width() == 0
            ? List.of()
            : IntStream.of(columns).mapToObj(at -> Cells.id(header.cell(at))).toList();
    List<String> bare = names.stream().map(one -> one.replaceFirst("^X(?=\\d)", "")).toList();
    top = bare.containsAll(side().ids()) ? bare : names;
  }

  private int label(int last) {
    String name = Cells.id(body.get(0).cell(0));
    boolean corner = Cells.isWord(header.cell(0)) || body.size() == header.width() - 1;
    if (Cells.isWord(name) || (corner && new Column(header.from(1)).ids().contains(name))) {
      return Math.max(0, table.header().labels() - 1);
    }
    return table.header().labels() == 0 && namesRows(Column.of(body, last))
        ? last
        : table.header().labels() - 1;
  }

  /** Whether a column has words that the header has too. */
  private boolean namesRows(Column column) {
    Set<String> names =
        header.cells().stream().map(MatrixReader::letters).collect(Collectors.toSet());
    return column.ids().stream()
            .filter(id -> Cells.isWord(id) && names.contains(letters(id)))
            .count()
        > 1;
  }

  /** Whether the table is a matrix. Refuses one that could as well be an edge list. */
  boolean isMatrix() {
    Column entries =
        new Column(
            body.stream().flatMap(row -> IntStream.of(columns).mapToObj(row::cell)).toList());
    boolean square = table.complete() ? body.size() == size : body.size() < size;
    boolean named =
        !Names.areSerial(top)
            && (namesRows(side()) || side().ids().stream().filter(top::contains).count() > 1);
    // One bad cell should be refused as such, and not make an edge list of a matrix.
    long words = entries.cells().stream().filter(Cells::isWord).count();
    if (size < 2 || words > (size < SMALL ? 0 : 1) || (!named && Names.namesAxes(header))) {
      return false;
    }
    if (named || !square) {
      return named;
    }
    Column from = Column.of(body, columns[0]);
    Column to = Column.of(body, columns[1]);
    boolean ids = Stream.of(from, to).allMatch(end -> end.all(Cells::isNumber) && end.holdsIds());
    boolean hollow =
        IntStream.range(0, body.size()).allMatch(at -> isNoEdge(body.get(at).cell(columns[at])));
    if (size == 2) {
      return (!ids && (hollow || entries.all(MatrixReader::isShare))) || (label >= 0 && hollow);
    }
    if (size > SMALL
        || !ids
        || entries.all(MatrixReader::isShare)
        || (hollow && (size == SMALL || from.meets(to)))) {
      return true;
    }
    throw table.unclear(
        "%s rows of %s numbers could be a matrix or an edge list; say which with --format matrix or --format edges"
            .formatted(size, size));
  }

  void read() {
    if (header.width() == 0
        && options.header() == null
        && size >= SMALL
        && Column.of(body, 0).counts()
        && new Column(body.get(0).from(0)).counts()) {
      throw table.unclear(
          "the first row and column could number the others; say which with --header or --no-header");
    }
    if (header.width() > 0 && !table.header().exists()) {
      table.setHeader(new Header(table.take(1).get(0), List.of(), 0, false));
    }
    ToIntFunction<String> senders = nameNodes();
    graph.noteMatrix();
    table.noteUnused(
        header.width(),
        IntStream.concat(IntStream.of(label), IntStream.of(columns))
            .boxed()
            .collect(Collectors.toSet()));
    table.forEach(row -> add(row, senders));
    graph.log().count("took", blanks, "cell", "with Inf or no value for no edge");
    if (seen.cardinality() < size) {
      throw notSquare(counted(seen.cardinality(), "row"));
    }
    if (edges == size * (size - 1L) && placeholder != null && options.noEdge() == null) {
      throw table.unclear(
          "no entry off the diagonal is 0 or blank, so %s could mean no edge; say so with --no-edge %s, or link every pair with --no-edge 0"
              .formatted(placeholder, placeholder));
    }
  }

  /** Names the nodes, and gives the way from a row's name to its node. */
  private ToIntFunction<String> nameNodes() {
    NodeIndex nodes = graph.nodes();
    if (top.isEmpty() && label < 0) {
      nodes.addNumbered(size);
      graph.log().say("numbered the nodes from 1");
      return name -> seen.cardinality();
    }
    Column side = side();
    boolean serial = Names.areSerial(top);
    boolean offset = serial && side.counts() && !side.countsFrom(Cells.number(top.get(0)));
    boolean matched = label >= 0 && !offset && top.containsAll(side.ids());
    // R turns the spaces and marks of a column's name into points.
    boolean respelled =
        body.size() <= top.size()
            && IntStream.range(0, body.size())
                .allMatch(at -> letters(top.get(at)).equals(letters(side.cells().get(at))));
    if (label >= 0
        && !matched
        && (top.isEmpty()
            || respelled
            || (serial && !(side.countsFrom(0) && top.get(0).equals("1"))))) {
      graph
          .log()
          .say(
              "named the nodes as the rows are named, and took the columns to be in the same order");
      return nodes::declare;
    }
    Lines.at(header.line(), () -> top.forEach(nodes::declare));
    return label < 0 || (!matched && side.counts()) ? name -> seen.cardinality() : nodes::require;
  }

  private void add(Row row, ToIntFunction<String> senders) {
    if (seen.cardinality() == size) {
      throw notSquare("more rows");
    }
    int last = Math.max(label, size == 0 ? 0 : columns[size - 1]);
    if (row.width() > Math.max(last + 1, header.width()) || row.cells().size() <= last) {
      throw notSquare("this row has " + counted(row.width(), "cell"));
    }
    int sender = senders.applyAsInt(row.cell(label));
    if (seen.get(sender)) {
      throw new BadInputException(
          "the row " + Ids.quote(row.cell(label)) + " comes twice; keep one");
    }
    seen.set(sender);
    for (int receiver = 0; receiver < size; receiver++) {
      String cell = row.cell(columns[receiver]);
      if (isNoEdge(cell)) {
        blanks += Cells.isZero(cell) ? 0 : 1;
        continue;
      }
      double entry = Cells.isTrue(cell) ? 1 : table.number(row, columns[receiver]);
      if (options.noEdge() == null || entry != options.noEdge()) {
        graph.edge(sender, receiver, false, GraphBuilder.Values.of(entry));
        edges += sender == receiver ? 0 : 1;
        if (sender != receiver
            && (entry <= -1 || entry >= 99)
            && PLACEHOLDER.matcher(String.valueOf(entry)).matches()) {
          placeholder = BigDecimal.valueOf(entry).stripTrailingZeros().toString();
        }
      }
    }
  }

  private Column side() {
    return Column.of(body, label);
  }

  private BadInputException notSquare(String found) {
    return new BadInputException(
        "the matrix has %s but %s; give it a row and a column for each node"
            .formatted(counted(size, "column"), found));
  }

  private static boolean isNoEdge(String cell) {
    return cell.equals("0")
        || Cells.isZero(cell)
        || Cells.isMissing(cell)
        || Cells.isInfinite(cell);
  }

  private static boolean isShare(String cell) {
    return Cells.number(cell) >= 0 && Cells.number(cell) <= 1;
  }

  private static String letters(String name) {
    return name.replaceAll("^X(?!\\p{L})|[^\\p{L}\\p{N}]", "").toLowerCase(Locale.ROOT);
  }
}
