package corral.files.network.table;

import corral.files.network.graph.Leader;
import corral.files.network.graph.NodeIndex;
import corral.files.network.text.Cells;
import corral.files.network.text.Delimiter;
import corral.files.network.text.Header;
import corral.files.network.text.HeaderFinder;
import corral.files.network.text.ImportLog;
import corral.files.network.text.Lines;
import corral.files.network.text.Names;
import corral.files.network.text.Row;
import corral.files.network.text.Table;
import corral.scenario.Agent;
import corral.scenario.AgentCheck;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.Limits;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a table with the columns id, one for each coordinate, and sendsTo. */
public final class LeadersReader {
  private static final List<String> ID =
      List.of("id", "leader", "leaderid", "name", "agent", "node");
  private static final List<String> SENDS_TO = List.of("sendsto", "sendto", "feeds", "followers");

  /** A number, perhaps with a unit or a sign of currency, which is refused and not left out. */
  private static final Pattern NUMERIC =
      Pattern.compile("\\P{L}{0,3}\\d[^\\p{L}]*+(?i:e[+-]?\\d+)?\\s?\\p{L}{0,3}");

  private final Table table;
  private final NodeIndex nodes;
  private final int id;
  private final int sendsTo;
  private final List<Integer> axes;
  private final boolean openEnded;
  private final Map<String, Leader> leaders = new LinkedHashMap<>();

  private LeadersReader(Table table, NodeIndex nodes, boolean tracked) {
    this.table = table;
    this.nodes = nodes;
    int labels = table.header().labels();
    Row header = table.header().names().without(IntStream.range(0, labels).boxed().toList());
    id = PositionsReader.idColumn(table, ID);
    if (id < 0) {
      throw Lines.bad(header.line(), "no column names the leaders; add one called id");
    }
    // Under numbers, the columns stand as in id,x,y,sendsTo. Leaders that are nodes need no
    // sendsTo.
    boolean lastSends =
        table.header().unnamed() && table.column(id).any(name -> nodes.find(name) < 0);
    sendsTo = lastSends ? header.width() - 1 : header.column(SENDS_TO);
    openEnded = table.delimiter() == Delimiter.SPACES && sendsTo == header.width() - 1;
    // Known axes go in their own order, so that "lat, lon" agrees with the network's positions.
    axes = new ArrayList<>(Names.axes(header, labels));
    nodes.nameAxes(axes.stream().map(header::cell).toList());
    for (int at = labels; at < header.width(); at++) {
      header.requireUnique(at);
      boolean free = at != id && at != sendsTo && !axes.contains(at);
      if (free
          && !(Names.isNameless(header.cell(at)) && !header.cell(at).isEmpty())
          && table.column(at).any(NUMERIC.asMatchPredicate())) {
        axes.add(at);
      }
    }
    if (axes.isEmpty() && !tracked) {
      throw Lines.bad(
          header.line(), "no column holds a coordinate; add one for each, as in id,x,y,sendsTo");
    }
    table
        .log()
        .say(
            "took the leaders' ids from "
                + table.describe(id)
                + (axes.isEmpty() ? "" : ", and their states from " + table.describe(axes)));
    table.noteUnused(header.width(), Stream.concat(Stream.of(id, sendsTo), axes.stream()).toList());
  }

  /** Reads the leaders. Those that are {@code tracked} need no coordinates. */
  public static List<Leader> read(Reader text, NodeIndex nodes, boolean tracked, ImportLog log) {
    Table table = new Table(text, log);
    Predicate<Row> known = row -> row.column(SENDS_TO) >= 0 || Names.namesAxes(row);
    Header header = new HeaderFinder(table, known).find(null);
    if (!known.test(header.names()) && !(header.exists() && header.unnamed())) {
      throw new BadInputException(
          "a leaders table needs a header such as id,x,y,sendsTo, and below it a row for each leader");
    }
    LeadersReader reader = new LeadersReader(table, nodes, tracked);
    table.forEach(reader::add);
    return List.copyOf(reader.leaders.values());
  }

  private void add(Row row) {
    if (!openEnded) {
      table.requireWithinHeader(row);
    }
    String name = Cells.id(row.cell(id));
    double[] state =
        axes.isEmpty()
            ? null
            : axes.stream().mapToDouble(axis -> table.number(row, axis)).toArray();
    AgentCheck.check(new Agent(name, state == null ? new double[1] : state));
    List<Integer> feeds = new ArrayList<>();
    (openEnded ? row.from(sendsTo) : List.of(row.cell(sendsTo)))
        .forEach(cell -> feeds.addAll(nodes.requireAll(cell)));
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
}
