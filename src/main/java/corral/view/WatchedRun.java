package corral.view;

import static java.util.Objects.requireNonNullElse;

import corral.avro.Convergence;
import corral.avro.Notice;
import corral.avro.Residuals;
import corral.avro.Result;
import corral.report.Sample;
import corral.run.input.Origin;
import corral.scenario.Agent;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.UUID;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** One run: its leaders from the input topics, and its progress from the output topics. */
final class WatchedRun {
  private static final int MAX_LEADERS = 200;
  private static final int MAX_NOTICES = 20;

  private final String id;
  private final String name;
  private final String serial = UUID.randomUUID().toString();
  private final Trace trace = new Trace();
  private final Deque<Remark> notices = new ArrayDeque<>();
  private boolean split;
  private Roster roster = new Roster();
  private @Nullable Ending ending;

  private record Ending(String status, String reason) {}

  /** A notice, less the names of its run. */
  record Remark(long round, String kind, String text) {}

  /** A run in the list of scenarios. {@code live} is true while it can be steered. */
  record Line(String id, String status, boolean live, Trace.@Nullable Reading last) {}

  /** A leader, with its first coordinates. */
  record Leader(String id, double[] state) {}

  /** A frame, with the leaders of its round if they follow a script. */
  record Scene(Trace.Frame frame, @Nullable List<Leader> leaders) {}

  /**
   * A run on show. The last three lists have only what the page's cursor lacks.
   *
   * @param serial tells this run from any other that a page may have had
   */
  record Detail(
      Line line,
      String serial,
      String run,
      String reason,
      Roster.Outline outline,
      int dimension,
      int leaderCount,
      List<Leader> leaders,
      List<Remark> notices,
      List<Scene> scenes,
      List<Trace.Reading> readings,
      List<Trace.Step> iterations) {}

  WatchedRun(String id, String name) {
    this.id = id;
    this.name = name;
  }

  String name() {
    return name;
  }

  Roster roster() {
    return roster;
  }

  /** Takes over the agents that came before the run had a name. */
  void adopt(Roster early) {
    roster = early;
  }

  boolean ended() {
    return ending != null;
  }

  boolean live() {
    return !ended() && roster.live();
  }

  /** Whether it is only agent records so far. */
  boolean stray() {
    return !roster.described() && trace.empty() && !ended();
  }

  /** Runs of least interest are forgotten first. */
  int interest() {
    return live() ? 2 : ended() ? 0 : 1;
  }

  long bytes() {
    return roster.bytes()
        + trace.bytes()
        + notices.stream().mapToLong(notice -> notice.text().length()).sum();
  }

  void output(SpecificRecord record) {
    if (record instanceof Convergence round) {
      trace.add(round);
    } else if (record instanceof Residuals iteration) {
      trace.add(iteration);
    } else if (record instanceof Notice notice) {
      add(new Remark(notice.getRound(), notice.getKind(), Origin.shorten(notice.getText())));
    } else if (record instanceof Result result && ending == null) {
      ending =
          new Ending(
              result.getStatus(), Origin.shorten(requireNonNullElse(result.getReason(), "")));
    }
  }

  /** Keeps the newest first. One that a restored job has written again is dropped. */
  private void add(Remark notice) {
    if (notices.contains(notice)
        || (!notices.isEmpty() && notice.round() < notices.getFirst().round())) {
      return;
    }
    notices.addFirst(notice);
    if (notices.size() > MAX_NOTICES) {
      notices.removeLast();
    }
    split = notice.kind().equals("split") || (split && !notice.kind().equals("healed"));
  }

  Line line() {
    return new Line(id, status(), live(), trace.last());
  }

  private String status() {
    Trace.Reading last = trace.last();
    if (ending != null) {
      return ending.status();
    }
    if (split) {
      return "split";
    }
    if (last != null) {
      return last.settled() ? "settled" : "running";
    }
    if (!trace.empty()) {
      return "finding weights";
    }
    return roster.complete() ? "waiting" : "incomplete";
  }

  Detail detail(Cursor cursor) {
    boolean same = serial.equals(cursor.serial());
    long round = same ? cursor.round() : -1;
    Collection<Agent> all = roster.leaders().values();
    List<Agent> shown = Sample.evenly(List.copyOf(all), MAX_LEADERS);
    boolean scripted = shown.stream().anyMatch(Script::exists);
    Trace.Reading last = trace.last();
    return new Detail(
        line(),
        serial,
        name,
        ending == null ? "" : ending.reason(),
        roster.outline(),
        shown.isEmpty() ? trace.dimension() : shown.get(0).state().length,
        all.size(),
        leaders(shown, last == null ? 0 : last.round()),
        List.copyOf(notices),
        trace.framesAfter(round).stream()
            .map(frame -> new Scene(frame, scripted ? leaders(shown, frame.round()) : null))
            .toList(),
        trace.readingsAfter(round),
        trace.stepsAfter(same ? cursor.iteration() : -1));
  }

  private static List<Leader> leaders(List<Agent> leaders, long round) {
    return leaders.stream()
        .filter(leader -> Script.present(leader, round))
        .map(leader -> new Leader(leader.id(), Script.place(leader, round)))
        .toList();
  }
}
