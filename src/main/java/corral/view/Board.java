package corral.view;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import corral.avro.Notice;
import corral.avro.Rejected;
import corral.kafka.BrokerException;
import corral.run.input.Input;
import corral.run.input.Origin;
import corral.run.output.OutputFields;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * What the view knows, within fixed limits. The feed writes it, and the server's threads read it.
 */
final class Board {
  static final int MAX_SCENARIOS = 200;
  private static final int MAX_ANSWERS = 2_000;
  static final long MAX_BYTES = 96L << 20;

  /** The one that has been quiet for longest is first. */
  private final Map<String, WatchedScenario> scenarios = new LinkedHashMap<>();

  /** What the job has said to the latest input records that it answered, oldest first. */
  private final Map<Position, Answer> answers = new LinkedHashMap<>();

  private final Rejections rejections = new Rejections();
  private final String instance = UUID.randomUUID().toString();
  private final String agentsTopic;
  private final String epoch;
  private long changes;
  private long bytes;
  private long forgotten;
  private String trouble = "";
  private int percentRead;

  /** The job's answer to a record: {@code refused}, or the kind of its notice. */
  record Answer(String kind, String text) {}

  /** The answer to a page for which nothing has changed. */
  record Unchanged(String version) {}

  /**
   * The answer to any other.
   *
   * @param trouble why the topics cannot be read now, or empty
   * @param percentRead of the topics' history; below 100, the board may lack runs that are quiet
   * @param forgotten how many scenarios have made room for others
   * @param run that of the scenario asked for, if the board has it
   * @param answers to those of the cursor's orders that have one
   */
  record News(
      String version,
      String trouble,
      int percentRead,
      long forgotten,
      List<WatchedRun.Line> scenarios,
      List<Rejections.Entry> rejections,
      Map<String, Answer> answers,
      WatchedRun.@Nullable Detail run) {}

  /**
   * Boards with one {@code epoch} are of the same topics, so a page goes on from one to the next.
   */
  Board(String agentsTopic, String epoch) {
    this.agentsTopic = agentsTopic;
    this.epoch = epoch;
  }

  synchronized void setTrouble(String now) {
    changes += now.equals(trouble) ? 0 : 1;
    trouble = now;
  }

  synchronized void setPercentRead(int now) {
    changes += now == percentRead ? 0 : 1;
    percentRead = now;
  }

  synchronized void input(Input input) {
    // The job answers a tombstone, an order or an unusable record on the output topics.
    if ((input instanceof Input.Whole
            || input instanceof Input.Header
            || input instanceof Input.Member)
        && !answers.containsKey(Position.of(input.origin()))) {
      change(input.id(), scenario -> scenario.input(input));
    }
  }

  synchronized void output(SpecificRecord record, long millis) {
    String id = OutputFields.scenario(record);
    if (record instanceof Notice notice && notice.getOrder() != null) {
      answer(
          new Position(
              agentsTopic, notice.getOrder().getPartition(), notice.getOrder().getOffset()),
          notice.getKind(),
          notice.getText());
    }
    if (!(record instanceof Rejected rejected)) {
      change(requireNonNull(id), scenario -> scenario.output(record));
      return;
    }
    Position position =
        new Position(rejected.getTopic(), rejected.getPartition(), rejected.getOffset());
    if (!answer(position, "refused", rejected.getReason())) {
      return;
    }
    rejections.add(position, rejected, millis);
    changes++;
    if (id != null && scenarios.containsKey(id)) {
      change(id, scenario -> scenario.withdraw(position));
    }
  }

  /** Says whether the answer is new. */
  private boolean answer(Position position, String kind, String text) {
    if (answers.size() >= MAX_ANSWERS) {
      answers.remove(answers.keySet().iterator().next());
    }
    return answers.put(position, new Answer(kind, Origin.shorten(text))) == null;
  }

  /** Whether a live run of an id is under way, and has said what it runs and who leads it. */
  synchronized boolean running(String id) {
    WatchedScenario known = scenarios.get(id);
    return known != null && known.shown().live() && known.shown().arrivals().started();
  }

  private void change(String id, Consumer<WatchedScenario> change) {
    WatchedScenario scenario = requireNonNullElse(scenarios.remove(id), new WatchedScenario(id));
    bytes -= scenario.bytes();
    change.accept(scenario);
    changes++;
    if (scenario.empty()) {
      return;
    }
    bytes += scenario.bytes();
    while (!scenarios.isEmpty() && (scenarios.size() >= MAX_SCENARIOS || bytes > MAX_BYTES)) {
      WatchedScenario least =
          Collections.min(
              scenarios.values(), Comparator.comparingInt(each -> each.shown().interest()));
      scenarios.remove(least.id());
      bytes -= least.bytes();
      forgotten++;
    }
    scenarios.put(id, scenario);
  }

  /** {@link Unchanged} or {@link News}, which share nothing that changes with the board. */
  synchronized Object since(Cursor cursor) {
    String version = instance + "-" + changes;
    if (version.equals(cursor.version())) {
      return new Unchanged(version);
    }
    WatchedScenario asked = scenarios.get(cursor.scenario());
    Map<String, Answer> answered = new HashMap<>();
    for (String order : cursor.orders()) {
      Answer answer = answers.get(Position.parse(agentsTopic, order));
      if (answer != null) {
        answered.put(order, answer);
      }
    }
    return new News(
        version,
        trouble,
        percentRead,
        forgotten,
        scenarios.values().stream()
            .filter(this::known)
            .map(WatchedScenario::line)
            .sorted(
                Comparator.comparing((WatchedRun.Line line) -> !line.live())
                    .thenComparing(WatchedRun.Line::id, Ids.ORDER))
            .toList(),
        rejections.latest(),
        answered,
        asked == null || !known(asked) ? null : asked.shown().detail(cursor, asked.line(), epoch));
  }

  /** Until all is read, a run with no output may only have had it earlier. */
  private boolean known(WatchedScenario scenario) {
    return percentRead == 100 || scenario.shown().begun();
  }

  /** The state to send for a leader that is dragged to some first coordinates. */
  synchronized List<Double> moved(String scenario, String id, List<Double> given) {
    return steerable(scenario).moved(id, given);
  }

  /** Whether a leader takes a {@code state} or a {@code goal}. */
  synchronized String moveKey(String scenario, String id) {
    return steerable(scenario).moveKey(id);
  }

  synchronized void requireSteerable(String scenario) {
    steerable(scenario);
  }

  /** Refuses to fail an agent that is, or may be, a leader. */
  synchronized void requireFollower(String scenario, String id) {
    steerable(scenario).requireFollower(id);
  }

  /**
   * Refuses to hold only a live run that is known to have no bodies. Whatever else the board knows
   * or lacks, robots may be moving.
   */
  synchronized void requireHoldable(String scenario) {
    WatchedScenario known = scenarios.get(scenario);
    if (percentRead == 100
        && trouble.isEmpty()
        && known != null
        && known.shown().live()
        && !known.shown().hasBodies()
        && !known.line().held()) {
      throw new BadInputException(Ids.quote(scenario) + " has no bodies to hold");
    }
  }

  /** Refuses any scenario but a live one that is running. */
  private WatchedRun steerable(String scenario) {
    if (!trouble.isEmpty()) {
      throw new BrokerException(trouble);
    }
    WatchedScenario known = scenarios.get(scenario);
    if (known == null || !known.shown().live()) {
      throw new BadInputException(Ids.quote(scenario) + " is not a live scenario that is running");
    }
    return known.shown();
  }
}
