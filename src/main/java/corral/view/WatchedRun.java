package corral.view;

import static java.util.Objects.requireNonNullElse;

import corral.avro.Convergence;
import corral.avro.Details;
import corral.avro.Notice;
import corral.avro.Residuals;
import corral.avro.Result;
import corral.avro.RunSetup;
import corral.avro.Weights;
import corral.report.Closeness;
import corral.report.LeaderBody;
import corral.run.client.Remarks;
import corral.run.client.RunAssembler;
import corral.scenario.BadInputException;
import corral.scenario.Bodies;
import corral.scenario.Ids;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** One run: how much of its input has come, and its progress from the output topics. */
final class WatchedRun {
  private final String id;
  private final String name;
  private final RunAssembler assembler = new RunAssembler();
  private final Trace trace = new Trace();
  private final NoticeList notices = new NoticeList();
  private final LeaderTrace leaders = new LeaderTrace();
  private final BodyTrace bodies = new BodyTrace();
  private int dimension;
  private int followers;
  private Arrivals arrivals = new Arrivals();

  /**
   * A run in the list of scenarios.
   *
   * @param live whether it can be steered
   * @param held whether its id's bodies are, which outlasts the run
   */
  record Line(
      String id,
      String status,
      boolean live,
      boolean held,
      boolean unsafe,
      Trace.@Nullable Reading last) {}

  /** A frame, with the leaders of its round unless the newest are to be shown, and its bodies. */
  record Scene(
      Trace.Frame frame,
      @Nullable List<LeaderTrace.Leader> leaders,
      @Nullable List<BodyTrace.@Nullable Body> bodies) {}

  /**
   * A run on show. The last three lists have only what the page's cursor lacks.
   *
   * @param serial tells this run from any other that a page may have had
   * @param sizes null if the page has them
   * @param stranded the followers that a split has cut off
   * @param awaited the robots that the fleet waits for
   */
  record Detail(
      Line line,
      String serial,
      String run,
      String reason,
      List<String> remarks,
      Arrivals.Outline outline,
      int dimension,
      int followers,
      int leaderCount,
      List<LeaderTrace.Leader> leaders,
      BodyTrace.@Nullable Standing bodies,
      @Nullable Bodies sizes,
      Map<Long, Closeness.Point> closeness,
      List<NoticeList.Entry> notices,
      NoticeList.@Nullable Entry unsafe,
      List<String> stranded,
      List<String> awaited,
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

  Arrivals arrivals() {
    return arrivals;
  }

  /** Takes over the agents that came before the run had a name. */
  void adopt(Arrivals early) {
    arrivals = early;
  }

  boolean ended() {
    return assembler.result() != null;
  }

  /** Bodies that are met halfway may be robots, so they count as live until their setup says. */
  boolean live() {
    return !ended() && (arrivals.described() ? arrivals.live() : hasBodies());
  }

  boolean hasBodies() {
    return arrivals.hasBodies() || bodies.standing() != null;
  }

  /** Whether the job has published anything of it. */
  boolean begun() {
    return ended() || !trace.empty() || leaders.count() > 0 || !notices.latest().isEmpty();
  }

  /** Whether it is only agent records so far. */
  boolean stray() {
    return !arrivals.described() && !begun();
  }

  /** Runs of least interest are forgotten first. */
  int interest() {
    return live() ? 2 : ended() ? 0 : 1;
  }

  long bytes() {
    return arrivals.bytes() + trace.bytes() + leaders.bytes() + bodies.bytes() + notices.bytes();
  }

  void output(SpecificRecord record) {
    if (!assembler.add(record)) {
      return;
    }
    thin(record);
    SpecificRecord whole = assembler.join(record);
    if (whole instanceof Convergence round) {
      trace.add(round);
    } else if (whole instanceof Residuals iteration) {
      trace.add(iteration);
    } else if (whole instanceof Details details) {
      add(details);
    } else if (whole instanceof Notice notice) {
      notices.add(notice);
    }
  }

  /** Drops what is not shown, so that a run of any size takes little memory. */
  private void thin(SpecificRecord record) {
    if (record instanceof Convergence part) {
      trace.thin(part, hasBodies() ? Trace.MAX_BODIES : Trace.MAX_FOLLOWERS);
    } else if (record instanceof Details part) {
      LeaderTrace.thin(part);
      BodyTrace.thin(part);
    } else if (record instanceof Result result) {
      result.setFollowers(null);
      Weights weights = result.getWeights();
      if (weights != null && weights.getEntries() != null) {
        // The remarks ask only whether any weight is negative.
        weights.setEntries(
            weights.getEntries().stream().filter(each -> each.getWeight() < 0).limit(1).toList());
      }
    }
  }

  private void add(Details details) {
    leaders.add(details);
    bodies.add(details);
    RunSetup setup = details.getSetup();
    if (setup != null) {
      arrivals.take(setup);
      dimension = setup.getDimension();
      followers = setup.getFollowers();
    }
  }

  private int dimension() {
    return Math.max(dimension, trace.dimension());
  }

  /**
   * A leader's state with its first coordinates replaced. For a leader that is not on show, all
   * must be given, and the job judges whether it is one.
   */
  List<Double> moved(String leader, List<Double> given) {
    List<Double> state = leaders.state(leader);
    if (state == null && (leaders.whole() || given.size() != dimension())) {
      throw new BadInputException(Ids.quote(leader) + " is not a leader of " + Ids.quote(id));
    }
    if (state == null) {
      return given;
    }
    if (given.isEmpty() || given.size() > state.size()) {
      throw new BadInputException("state needs from 1 to " + state.size() + " coordinates");
    }
    return Stream.concat(given.stream(), state.stream().skip(given.size())).toList();
  }

  /** The key of a record that moves a leader. A robot's state would be taken for its pose. */
  String moveKey(String leader) {
    BodyTrace.Standing standing = bodies.standing();
    LeaderBody body = standing == null ? null : standing.leaders().get(leader);
    if (body != null && body.goal() == null) {
      throw new BadInputException(
          Ids.quote(leader) + " is a robot that is driven by hand, so the view cannot move it");
    }
    return body == null ? "state" : "goal";
  }

  /**
   * An id that is nobody's is left for the job to refuse, unless it may be a leader's not on show.
   */
  void requireFollower(String agent) {
    if (leaders.state(agent) != null) {
      throw new BadInputException(
          Ids.quote(agent) + " is a leader, and only a follower can be failed here");
    }
    if (!leaders.whole() && !trace.followers().contains(agent)) {
      throw new BadInputException(
          Ids.quote(agent) + " is not a follower on show, and may be a leader");
    }
  }

  /**
   * {@code heldBefore} is the last word on the id's hold, for a run that has said nothing of it.
   */
  Line line(boolean heldBefore) {
    boolean held =
        live() ? requireNonNullElse(notices.held(bodies.standing()), heldBefore) : heldBefore;
    return new Line(id, status(held), live(), held, notices.unsafe() != null, trace.last());
  }

  private List<String> awaited() {
    return ended() ? List.of() : notices.awaited(bodies.standing());
  }

  private String status(boolean held) {
    Trace.Reading last = trace.last();
    Result result = assembler.result();
    if (result != null) {
      return result.getStatus();
    }
    if (held && live() && hasBodies()) {
      return "held";
    }
    if (!awaited().isEmpty()) {
      return "waiting";
    }
    if (notices.split() != null) {
      return "split";
    }
    if (last != null) {
      NoticeList.Entry stuck = notices.stuck();
      return last.settled()
          ? "settled"
          : stuck != null && trace.stallsSince(stuck.round()) ? "stuck" : "running";
    }
    if (!trace.empty()) {
      return "finding weights";
    }
    return arrivals.complete() ? "waiting" : "incomplete";
  }

  /** {@code epoch} tells these topics from any that had the same names before. */
  Detail detail(Cursor cursor, Line line, String epoch) {
    String serial = epoch + "/" + name;
    Result result = assembler.result();
    NoticeList.Entry split = notices.split();
    boolean same = serial.equals(cursor.serial());
    long round = same ? cursor.round() : -1;
    // A leader that is dragged must not lag with the playback, unless bodies keep their distance
    // from it.
    boolean scripted = leaders.changed() && (!arrivals.live() || hasBodies());
    List<Trace.Reading> readings =
        trace.readingsAfter(round).stream()
            .filter(reading -> !bodies.awaits(reading.round()))
            .toList();
    return new Detail(
        line,
        serial,
        name,
        result == null ? "" : requireNonNullElse(result.getReason(), ""),
        result == null ? List.of() : Remarks.on(assembler.ending(), null, null),
        arrivals.outline(),
        dimension(),
        followers,
        leaders.count(),
        leaders.at(Long.MAX_VALUE),
        bodies.standing(),
        same && cursor.sized() ? null : arrivals.sizes(),
        bodies.closestIn(readings),
        notices.latest(),
        notices.unsafe(),
        split == null ? List.of() : split.agents(),
        awaited(),
        trace.framesAfter(round).stream()
            .filter(frame -> !bodies.awaits(frame.round()))
            .map(
                frame ->
                    new Scene(frame, scripted ? leaders.at(frame.round()) : null, bodies.of(frame)))
            .toList(),
        readings,
        trace.stepsAfter(same ? cursor.iteration() : -1));
  }
}
