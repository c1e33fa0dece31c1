package corral.files.network.table;

import corral.files.network.graph.NodeIndex;
import corral.files.network.options.ReadOptions;
import corral.files.network.text.Cells;
import corral.files.network.text.Column;
import corral.files.network.text.Delimiter;
import corral.files.network.text.Names;
import corral.files.network.text.Row;
import corral.files.network.text.Table;
import corral.files.network.text.Times;
import corral.scenario.BadInputException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Refuses an edge list that fits a second reading. With nothing to name its ends, they are the
 * first two columns only if no others could hold nodes, and the first row is an edge only if it
 * could be no header.
 */
final class RivalReadings {
  private static final int WIDEST_WITHOUT_NAMES = 4;

  /** Seconds since 1970 have been above this since 1973. */
  private static final double EPOCH = 1e8;

  private final Table table;
  private final Row names;
  private final int from;
  private final boolean firstRowOpen;

  /** The ids in each column from the senders' on, if another pair could be the ends. */
  private final List<Set<String>> ids = new ArrayList<>();

  /** Which nodes of the first row, which are the first to be numbered, later rows name too. */
  private final BitSet recurring = new BitSet();

  private long rows;

  /** Checks the first rows. */
  RivalReadings(Table table, int from, Declaration declared, ReadOptions options) {
    this.table = table;
    this.from = from;
    names = table.header().names();
    boolean open = options.header() == null && !declared.isEdgeList();
    firstRowOpen = open && names.width() == 0 && declared.sides().isEmpty();
    if (options.fromColumn() != null || options.timeColumn() != null || declared.isEdgeList()) {
      return;
    }
    String name = names.cell(from);
    Column senders = table.column(from);
    if (!Names.namesEnds(names)) {
      if (options.format() == null) {
        requireEdges();
      }
    } else if (open
        && senders.any(id -> !id.equals(name) && Names.stem(id).equals(Names.stem(name)))) {
      throw headerOrEdge(names);
    } else if (Cells.name(name).equals("start") && names.width() > 3 && senders.holdsValues()) {
      throw table.unclear(
          "%s could hold nodes or times; name the ends with --from-column and --to-column, or %s"
              .formatted(table.describe(from), traceAdvice(from)));
    }
  }

  void see(Row row, int sender, int receiver) {
    for (int at = 0; at < ids.size(); at++) {
      ids.get(at).add(Cells.id(row.cell(from + at)));
    }
    if (rows++ > 0) {
      recurring.set(Math.min(2, sender));
      recurring.set(Math.min(2, receiver));
    }
  }

  /** Checks what takes all rows to tell. */
  void finish(NodeIndex nodes) {
    int rival = ids.isEmpty() ? -1 : otherEnds(ids);
    if (rival >= 0) {
      throw endsCouldBe(rival);
    }
    Row first = table.sample().get(0);
    Column cells = new Column(first.from(0));
    boolean loop = first.cell(0).equals(first.cell(1));
    int strangers = (recurring.get(0) ? 0 : 1) + (loop || recurring.get(1) ? 0 : 1);
    boolean words = cells.all(Cells::isWord) && strangers == 2;
    boolean pandas =
        table.delimiter() == Delimiter.COMMA && cells.countsFrom(0) && !recurring.get(0);
    boolean sizeLine =
        rows > 3
            && (first.width() == 2 || (loop && first.width() == 3))
            && first.cell(first.width() - 1).equals(Long.toString(rows - 1))
            && (Cells.number(first.cell(0)) == nodes.size() - strangers || strangers == 2)
            && (strangers > 0 || !table.column(0).distinct());
    if (firstRowOpen && rows > 2 && (words || pandas || sizeLine)) {
      throw headerOrEdge(first);
    }
  }

  static String traceAdvice(int column) {
    return "read a contact trace with --time-column " + (column + 1) + " --round-length T";
  }

  static boolean isEpoch(String cell) {
    return Cells.number(cell) >= EPOCH;
  }

  private void requireEdges() {
    Column first = table.column(from);
    Column second = table.column(from + 1);
    Column third = table.column(from + 2);
    if (ContactColumns.isFromOne(table) || Times.isSplit(table.sample().get(0), from)) {
      throw endsCouldBe(from + 2);
    }
    if (Names.namesAxes(names)
        || second.any(Cells::isFraction)
        || (first.any(Cells::isFraction) && !third.holdsIds())) {
      throw table.unclear(
          "it could hold positions; link them with --radius, or take its first two columns for ids with --format edges");
    }
    boolean stamps = first.all(RivalReadings::isEpoch) && !second.any(RivalReadings::isEpoch);
    if (third.holdsIds()
        && (stamps
            || Names.isTime(names.cell(from))
            || first.all(Times::isDate)
            || first.any(Cells::isFraction))) {
      throw endsCouldBe(from + 1);
    }
    List<Set<String>> sampled =
        IntStream.range(from, from + WIDEST_WITHOUT_NAMES)
            .mapToObj(at -> table.column(at).ids())
            .toList();
    boolean weighted =
        third.any(cell -> cell.startsWith("{")) || names.column(Names.VALUE) == from + 2;
    int rival = weighted ? -1 : otherEnds(sampled);
    Row ends = new Row(0, List.of(names.cell(from), names.cell(from + 1)));
    boolean misnamed =
        ends.column(Names.VALUE) >= 0
            || ends.column(Names.TO) == 0
            || ends.column(Names.FROM) == 1
            || Names.isTime(ends.cell(1));
    if (misnamed || (table.header().unnamed() && !weighted && hasFurtherNodes(sampled))) {
      throw rival >= 0
          ? endsCouldBe(rival)
          : table.unclear(
              "it is not a square matrix, and nothing says which columns hold nodes; name the ends with --from-column C --to-column C, "
                  + "read a contact trace with --time-column C --round-length T, or say what it is with --format edges, adjlist or sif. Put quotes round ids that hold spaces");
    }
    if (rival >= 0) {
      sampled.forEach(column -> ids.add(new HashSet<>()));
    }
  }

  /** Whether unnamed columns after the second could hold more nodes, or the rest of an id. */
  private boolean hasFurtherNodes(List<Set<String>> columns) {
    Column third = table.column(from + 2);
    boolean words = third.any(Cells::isWord) && !third.holdsValues();
    boolean nodes =
        third.any(
            id -> !id.isEmpty() && (columns.get(0).contains(id) || columns.get(1).contains(id)));
    return table.width() - from > WIDEST_WITHOUT_NAMES
        || (words && table.delimiter() == Delimiter.SPACES)
        || (nodes && (words || third.any(String::isEmpty)));
  }

  /**
   * The first of two later columns that are more like an edge's ends than the first two, or −1.
   * Such columns have more ids in common, and no row has the same in both.
   */
  private int otherEnds(List<Set<String>> columns) {
    double usual = overlap(columns.get(0), columns.get(1));
    // Row numbers and the nodes of an adjacency list each come once.
    boolean listed = columns.get(0).size() >= Math.max(rows, Math.max(3, table.sample().size()));
    for (int at = 1; at < columns.size() - 1; at++) {
      Column one = table.column(from + at);
      Column other = table.column(from + at + 1);
      double rival = overlap(columns.get(at), columns.get(at + 1));
      if (one.holdsIds()
          && other.holdsIds()
          && !one.meets(other)
          && (rival > 2 * usual || (listed && rival > 0.75))) {
        return from + at;
      }
    }
    return -1;
  }

  private BadInputException endsCouldBe(int column) {
    return table.unclear(
        "%s could hold times or row numbers; %s, ignore it with --from-column %s --to-column %s, or take it for nodes with --format edges or adjlist"
            .formatted(table.describe(from), traceAdvice(from), column + 1, column + 2));
  }

  private BadInputException headerOrEdge(Row row) {
    return table.unclear(
        "line "
            + row.line()
            + " could be a header or an edge; say which with --header or --no-header");
  }

  private static double overlap(Set<String> one, Set<String> other) {
    double both = one.stream().filter(other::contains).count();
    return both / (one.size() + other.size() - both);
  }
}
