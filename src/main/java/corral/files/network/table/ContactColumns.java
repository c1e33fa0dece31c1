package corral.files.network.table;

import corral.files.network.graph.ContactEvents;
import corral.files.network.graph.GraphBuilder;
import corral.files.network.options.TraceOptions;
import corral.files.network.text.Cells;
import corral.files.network.text.Column;
import corral.files.network.text.Delimiter;
import corral.files.network.text.ImportLog;
import corral.files.network.text.Names;
import corral.files.network.text.Row;
import corral.files.network.text.Table;
import corral.files.network.text.TimeColumn;
import corral.files.network.text.Times;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import java.math.BigDecimal;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns that say when a trace's contacts start and end: moments, intervals or events. */
final class ContactColumns {
  private static final Pattern UP =
      Pattern.compile("(?i)(link[ _]?)?(up|on|connect(ed)?|open(ed)?|start|begin|add(ed)?)");
  private static final Pattern DOWN =
      Pattern.compile("(?i)(link[ _]?)?(down|off|disconnect(ed)?|closed?|end|stop|removed?)");

  /** The ONE simulator's events of messages, which it logs among those of links. */
  private static final Set<String> MESSAGES = Set.of("C", "S", "DE", "A", "DR", "R");

  /** The days on which a spreadsheet's years 1970 and 2100 start. */
  private static final int FIRST_DAY = 25_569;

  private static final int LAST_DAY = 73_051;

  /** Roughly what is kept of a row with one time. */
  private static final int MOMENT_BYTES = 56;

  /** And a contact's edge, with the copy that its array makes as it grows. */
  private static final int EDGE_BYTES = 32;

  private final Table table;
  private final GraphBuilder graph;
  private final TimeColumn time;
  private final @Nullable TimeColumn end;
  private final int duration;
  private final int event;
  private final boolean simulated;
  private final boolean told;
  private final ContactEvents events;
  private int messages;

  ContactColumns(Table table, Declaration declared, TraceOptions options, GraphBuilder graph) {
    this.table = table;
    this.graph = graph;
    events = new ContactEvents(graph);
    boolean days = "d".equals(options.timeUnit());
    time = new TimeColumn(table, column(options.timeColumn()), days);
    simulated = isFromOne(table);
    told =
        options.endColumn() != null
            || options.durationColumn() != null
            || options.eventColumn() != null;
    int ends =
        !told ? namedEnd() : "none".equals(options.endColumn()) ? -1 : column(options.endColumn());
    end = ends < 0 ? null : new TimeColumn(table, ends, days);
    duration = column(options.durationColumn());
    event =
        told || end != null
            ? column(options.eventColumn())
            : simulated ? 4 : declared.dynamic() ? 2 : eventColumn();
    if (time.columns().contains(Math.max(ends, Math.max(duration, event)))) {
      throw new BadInputException(
          table.describe(time.column())
              + " cannot say both when contacts start and when they end; give --time-column the starts");
    }
    if (options.timeUnit() == null && couldBeDays(options.roundLength().doubleValue())) {
      throw table.unclear(
          "the times could be a spreadsheet's days; --time-unit d reads them so, with --round-length in seconds, and --time-unit s takes them as they stand");
    }
    if (simulated) {
      graph.makeUndirected();
    }
  }

  /** Whether the ONE simulator wrote a table, with rows such as "10 CONN 1 2 up". */
  static boolean isFromOne(Table table) {
    return table.sample().stream()
        .anyMatch(row -> row.cell(1).equalsIgnoreCase("CONN") && isEvent(row.cell(4)));
  }

  /** The columns that hold no node. */
  List<Integer> columns() {
    return Stream.of(
            time.columns(),
            end == null ? List.<Integer>of() : end.columns(),
            List.of(duration, event, simulated ? 1 : -1))
        .flatMap(List::stream)
        .filter(column -> column >= 0)
        .toList();
  }

  /** What was taken, as the end of a note. */
  String describe() {
    String start = "the time in " + table.describe(time.column());
    if (end != null) {
      return ", from " + start + " until that in " + table.describe(end.column());
    }
    if (duration >= 0) {
      return ", from " + start + " for as long as " + table.describe(duration) + " says";
    }
    return (event < 0 ? "" : ", which goes up or down as " + table.describe(event) + " says")
        + ", at "
        + start;
  }

  /** Whether a row is about something else than a link. */
  boolean skips(Row row) {
    boolean message = simulated && MESSAGES.contains(row.cell(1));
    messages += message ? 1 : 0;
    return message;
  }

  /** Notes a row's times, and runs {@code addEdge} if it starts a contact. */
  void add(Row row, int from, int to, Runnable addEdge) {
    boolean starts = event < 0 || goesUp(row.cell(event));
    if (starts) {
      addEdge.run();
    }
    if (!graph.hasRoomFor(
        EDGE_BYTES
            + (end == null && duration < 0 && event < 0 ? MOMENT_BYTES : 2 * MOMENT_BYTES))) {
      return;
    }
    BigDecimal start = time.read(row);
    if (event < 0) {
      graph.contacts().add(start, end(row, start));
    } else if (starts) {
      events.up(from, to, start);
    } else {
      events.down(from, to, start);
    }
  }

  /** Pairs the events, and tells of what was left out or left open. */
  void finish(boolean spareColumns) {
    events.finish();
    ImportLog log = graph.log();
    log.count("skipped", messages, "event", "of messages");
    log.count("kept", graph.contacts().open(), "contact", "with no end up until the trace ends");
    if (spareColumns && !told && end == null && event < 0) {
      log.say(
          "took each contact to last one round; --end-column or --duration-column gives them lengths");
    }
  }

  /** Whether the times lie among a spreadsheet's dates, and have fractions or fill no round. */
  private boolean couldBeDays(double roundLength) {
    Column cells = table.column(time.column());
    DoubleSummaryStatistics times =
        cells.cells().stream().mapToDouble(Cells::number).summaryStatistics();
    return times.getMin() >= FIRST_DAY
        && times.getMax() < LAST_DAY
        && (cells.any(Cells::isFraction) || times.getMax() - times.getMin() < roundLength);
  }

  private @Nullable BigDecimal end(Row row, BigDecimal start) {
    int column = end == null ? duration : end.column();
    if (column < 0) {
      return start;
    }
    String cell = row.cell(column);
    // A row that is a cell short between spaces may have lost any of its cells.
    boolean shifted = cell.isEmpty() && table.delimiter() == Delimiter.SPACES;
    if (!shifted && (Cells.isMissing(cell) || Cells.isInfinite(cell) || cell.equals("NaT"))) {
      return null;
    }
    BigDecimal last =
        end != null ? end.read(row) : start.add(BigDecimal.valueOf(table.number(row, duration)));
    if (last.compareTo(start) < 0 || (end != null && end.kind() != time.kind())) {
      throw new BadInputException(
          "%s is %s, which does not follow the contact's start; correct it, or check --%s-column"
              .formatted(
                  table.describe(column), Ids.quote(cell), end != null ? "end" : "duration"));
    }
    return last;
  }

  private boolean goesUp(String cell) {
    if (UP.matcher(cell).matches()
        || cell.equals("+")
        || Cells.isTrue(cell)
        || Cells.number(cell) == 1) {
      return true;
    }
    if (DOWN.matcher(cell).matches()
        || cell.equals("-")
        || Cells.isZero(cell)
        || Cells.number(cell) == -1) {
      return false;
    }
    throw new BadInputException(
        "the event in " + table.describe(event) + " is " + Ids.quote(cell) + "; write up or down");
  }

  /**
   * The column called end, where that of the times is called start. To does so only beside from.
   */
  private int namedEnd() {
    Row names = table.header().names();
    String start = Cells.name(names.cell(time.column()));
    List<Integer> others =
        IntStream.range(0, names.width())
            .filter(at -> at == time.column() || !table.column(at).any(Times::isTime))
            .boxed()
            .toList();
    List<String> ends =
        Names.END.stream()
            .filter(name -> (start.equals("from") && names.width() > 3) || !name.equals("to"))
            .toList();
    return Names.START.contains(start) ? names.without(others).column(ends) : -1;
  }

  /**
   * The column that is at least half ups and downs. A long trace's first rows may have only ups.
   */
  private int eventColumn() {
    for (int at = 0; at < table.width(); at++) {
      Column cells = table.column(at);
      if (2 * cells.cells().stream().filter(ContactColumns::isEvent).count() >= cells.cells().size()
          && (cells.any(DOWN.asMatchPredicate())
              || cells.all(cell -> cell.matches("(?i).*up|connect")))) {
        return at;
      }
    }
    return -1;
  }

  private static boolean isEvent(String cell) {
    return UP.matcher(cell).matches() || DOWN.matcher(cell).matches();
  }

  private int column(@Nullable String name) {
    return name == null ? -1 : table.header().find(name).get(0);
  }
}
