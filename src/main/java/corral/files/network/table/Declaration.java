package corral.files.network.table;

import static corral.files.network.text.ImportLog.counted;

import corral.files.network.graph.NodeIndex;
import corral.files.network.options.ReadOptions;
import corral.files.network.text.Cells;
import corral.files.network.text.ImportLog;
import corral.files.network.text.Lines.Line;
import corral.files.network.text.Row;
import corral.files.network.text.Table;
import corral.scenario.BadInputException;
import corral.scenario.Limits;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What an edge list says of itself above its rows, as KONECT, SNAP and Graphs.jl write it.
 *
 * @param isEdgeList whether it says that it is one
 * @param bipartite whether the two columns count their nodes apart
 * @param dynamic whether the third column adds an edge with +1 and removes it with −1
 * @param edges how many it declares
 * @param sides how many nodes it declares, on each side if it is bipartite; empty if it does not
 *     say
 */
record Declaration(
    boolean isEdgeList,
    boolean undirected,
    boolean bipartite,
    boolean dynamic,
    long edges,
    List<Long> sides) {
  static final Declaration NONE = new Declaration(false, false, false, false, 0, List.of());

  private static final Pattern KONECT =
      Pattern.compile(
          "(?im)^\\h*+%\\h*+(sym|asym|bip)(?![\\w-])(.*+)(?:\\n\\h*+%\\h*+(\\d{1,12})\\h++(\\d{1,12})\\h++(\\d{1,12}))?");
  private static final Pattern SNAP_UNDIRECTED =
      Pattern.compile("(?im)^\\h*+#\\h*+undirected graph");
  private static final Pattern SNAP =
      Pattern.compile("(?im)^\\h*+#\\h*+nodes:\\h*+(\\d{1,12}),?\\h++edges:\\h*+(\\d{1,12})");
  private static final Pattern JULIA =
      Pattern.compile("(\\d{1,12}),(\\d{1,12}),([ud]),[^,]*(,\\d+,.*graph)?");

  /** Finds the declaration, and takes a row that makes one out of the table. */
  static Declaration of(Table table, ReadOptions options) {
    String comments = table.comments().stream().map(Line::text).collect(Collectors.joining("\n"));
    Matcher konect = KONECT.matcher(comments);
    if (konect.find()) {
      boolean bipartite = konect.group(1).equalsIgnoreCase("bip");
      if (bipartite) {
        table
            .log()
            .say(
                "the network is bipartite, so named the first column's nodes A1, A2, … and the second's B1, B2, …");
      }
      List<Long> size =
          konect.group(3) == null ? List.of(0L) : numbers(konect, 3, bipartite ? 5 : 4);
      return new Declaration(
          bipartite || table.width() <= 4,
          !konect.group(1).equalsIgnoreCase("asym"),
          bipartite,
          konect.group(2).contains("dynamic"),
          size.get(0),
          size.subList(1, size.size()));
    }
    List<Row> rows = table.sample();
    Matcher julia = JULIA.matcher(String.join(",", rows.get(0).from(0)));
    if (options.header() == null && julia.matches() && rows.size() > 1 && rows.get(1).width() < 4) {
      table
          .log()
          .say("took line " + table.take(1).get(0).line() + " for the header of a Graphs.jl file");
      return sized(true, julia.group(3).equals("u"), julia);
    }
    boolean undirected = SNAP_UNDIRECTED.matcher(comments).find();
    Matcher snap = SNAP.matcher(comments);
    return snap.find()
        ? sized(false, undirected, snap)
        : new Declaration(false, undirected, false, false, 0, List.of());
  }

  /** What a node is called, given its id in the first or the second column. */
  String name(int side, String id) {
    return !bipartite ? id : (side == 0 ? "A" : "B") + Cells.id(id);
  }

  /** Refuses the start of a second graph. */
  void check(Row row) {
    if (isEdgeList
        && row.width() > 3
        && Cells.isWord(row.cell(2))
        && JULIA.matcher(String.join(",", row.from(0))).matches()) {
      throw new BadInputException("a second graph starts here; keep one graph a file");
    }
  }

  /** Adds the nodes that are declared but on no edge, and tells of counts that do not agree. */
  void settle(long rows, NodeIndex nodes, ImportLog log) {
    long declared = sides.stream().mapToLong(Long::longValue).sum();
    // Some files list an undirected edge from both its ends.
    boolean whole = rows == edges || (undirected && rows == 2 * edges);
    int listed = nodes.size();
    if (whole && listed < declared) {
      Limits.check(declared, Limits.AGENTS, "nodes");
      int first = nodes.find(name(0, "0")) >= 0 ? 0 : 1;
      List<String> names = new ArrayList<>();
      for (int side = 0; side < sides.size(); side++) {
        for (long id = first; id < first + sides.get(side); id++) {
          names.add(name(side, Long.toString(id)));
        }
      }
      if (names.stream().filter(name -> nodes.find(name) >= 0).count() == listed) {
        names.forEach(nodes::number);
        log.count("added", declared - listed, "node", "that the file declares and no edge names");
      }
    }
    if (!sides.isEmpty() && (!whole || nodes.size() != declared)) {
      log.say(
          "warning: the file declares %s and %s, but there are %s in %s%s"
              .formatted(
                  counted(declared, "node"),
                  counted(edges, "edge"),
                  counted(nodes.size(), "node"),
                  counted(rows, "row"),
                  rows < edges ? ", as if it were cut short" : ""));
    }
  }

  private static Declaration sized(boolean isEdgeList, boolean undirected, Matcher nodesAndEdges) {
    List<Long> size = numbers(nodesAndEdges, 1, 2);
    return new Declaration(isEdgeList, undirected, false, false, size.get(1), size.subList(0, 1));
  }

  private static List<Long> numbers(Matcher match, int first, int last) {
    return IntStream.rangeClosed(first, last)
        .mapToObj(at -> Long.valueOf(match.group(at)))
        .toList();
  }
}
