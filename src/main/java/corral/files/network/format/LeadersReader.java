package corral.files.network.format;

import corral.files.network.graph.Leader;
import corral.files.network.graph.NodeIndex;
import corral.files.network.text.Cells;
import corral.files.network.text.Delimiter;
import corral.files.network.text.ImportLog;
import corral.files.network.text.Lines;
import corral.files.network.text.Row;
import corral.files.network.text.Table;
import corral.scenario.Agent;
import corral.scenario.AgentCheck;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.Limits;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

/** Reads a table with the columns id, one for each coordinate, and sendsTo. */
final class LeadersReader {
  private static final List<String> ID =
      List.of("id", "leader", "leaderid", "name", "agent", "node");
  private static final List<String> SENDS_TO = List.of("sendsto", "sendto", "feeds", "followers");
  private static final Pattern LIST_MARKS = Pattern.compile("[;,|\\n]");

  private final Table table;
  private final NodeIndex nodes;
  private final int id;
  private final int sendsTo;
  private final List<Integer> axes;
  private final boolean openEnded;
  private final Map<String, Leader> leaders = new LinkedHashMap<>();

  private LeadersReader(Table table, Row header, NodeIndex nodes, ImportLog log) {
    this.table = table;
    this.nodes = nodes;
    id = header.column(ID);
    sendsTo = header.column(SENDS_TO);
    openEnded = table.delimiter() == Delimiter.SPACES && sendsTo == header.width() - 1;
    // Known axes go in their own order, so that "lat, lon" agrees with the network's positions.
    List<Integer> columns = new ArrayList<>(PositionsReader.axes(header));
    for (int column = 0; column < header.width(); column++) {
      header.requireUnique(column);
      if (column == id
          || column == sendsTo
          || columns.contains(column)
          || (column == 0 && header.cell(0).isEmpty())) {
        continue;
      }
      if (hasNumbers(column)) {
        columns.add(column);
      } else if (!header.cell(column).isEmpty()) {
        log.say("left out the leaders' " + table.describe(column) + ", which holds no numbers");
      }
    }
    axes = columns;
    if (axes.isEmpty()) {
      throw Lines.bad(
          header.line(), "no column holds a coordinate; add one for each, as in id,x,y,sendsTo");
    }
    log.say("took the leaders' states from " + Ids.list(axes.stream().map(header::cell).toList()));
  }

  static List<Leader> read(Reader text, NodeIndex nodes, ImportLog log) throws IOException {
    Table table =
        new Table(
            text,
            row ->
                row.column(ID) >= 0 && (row.column(SENDS_TO) >= 0 || PositionsReader.isHeader(row)),
            log);
    Row header = table.header();
    if (header == null || table.sample().isEmpty()) {
      throw new BadInputException(
          "a leaders table needs a header such as id,x,y,sendsTo, and below it a row for each leader");
    }
    LeadersReader reader = new LeadersReader(table, header, nodes, log);
    table.forEach(reader::add);
    return List.copyOf(reader.leaders.values());
  }

  private boolean hasNumbers(int column) {
    return table.sample().stream()
        .anyMatch(
            row ->
                row.cell(column)
                    .matches("\\P{L}{0,3}\\d[^\\p{L}]*+(?i:e[+-]?\\d+)?\\s?\\p{L}{0,3}"));
  }

  private void add(Row row) {
    if (!openEnded) {
      table.requireWithinHeader(row);
    }
    String name = Cells.id(row.cell(id));
    double[] state = axes.stream().mapToDouble(axis -> table.number(row, axis)).toArray();
    AgentCheck.check(new Agent(name, state));
    List<Integer> feeds = new ArrayList<>();
    (openEnded ? row.from(sendsTo) : List.of(row.cell(sendsTo)))
        .forEach(cell -> addFollowers(cell, feeds));
    int node = nodes.find(name);
    if (feeds.isEmpty() && node < 0) {
      throw new BadInputException(
          "the leader "
              + Ids.quote(name)
              + " feeds nobody; name its followers in the column sendsTo");
    }
    if (!feeds.isEmpty() && node >= 0 && nodes.name(node).equals(name)) {
      throw new BadInputException(
          "the network already has a node "
              + Ids.quote(name)
              + "; rename the leader, or leave its sendsTo empty to make that node the leader");
    }
    Leader leader =
        feeds.isEmpty()
            ? new Leader(nodes.name(node), node, state, feeds)
            : new Leader(name, -1, state, feeds);
    Leader earlier = leaders.putIfAbsent(leader.id(), leader);
    if (earlier != null) {
      if (!Arrays.equals(earlier.state(), state)) {
        throw new BadInputException(
            "the leader "
                + Ids.quote(name)
                + " has another state above; give each leader its own id");
      }
      earlier.feeds().addAll(feeds);
    }
    Limits.check(leaders.size(), Limits.AGENTS, "leaders");
  }

  /** Takes a cell whole if it names a node, and otherwise splits it, last of all at its spaces. */
  private void addFollowers(String cell, List<Integer> feeds) {
    if (nodes.find(cell) >= 0) {
      feeds.add(nodes.find(cell));
      return;
    }
    for (String part : LIST_MARKS.split(cell.replaceAll("^\\[|]$", ""), -1)) {
      String name = Cells.trim(part).replaceAll("^['\"]|['\"]$", "");
      List<String> words = Objects.requireNonNullElse(Delimiter.SPACES.split(name), List.of(name));
      boolean several =
          nodes.find(name) < 0 && words.stream().anyMatch(word -> nodes.find(word) >= 0);
      for (String follower : several || name.isEmpty() ? words : List.of(name)) {
        feeds.add(nodes.require(follower));
      }
    }
  }
}
