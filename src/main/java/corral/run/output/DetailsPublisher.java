package corral.run.output;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.avro.Details;
import corral.avro.EdgeDetails;
import corral.avro.RunSetup;
import corral.avro.SteeredLeader;
import corral.avro.UnsteeredRobot;
import corral.run.plan.ValidatedScenario;
import corral.scenario.Network;
import corral.scenario.ScenarioJson;
import corral.scenario.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns a run's pending details into records, and leaves out what it has told already. */
final class DetailsPublisher {
  /** More leaders than this, and than {@code reportFollowers}, are sampled between the ends. */
  private static final int MOST_LEADERS = 1_000;

  /** Of the robots that are not steered, and of the leaders that are. */
  private static final int MOST_NAMED = 200;

  /** A world may fill a part, so a live run repeats it only once in so many rounds. */
  private static final int WORLD_ROUNDS = 300;

  /** A live run can outlast a topic's retention, so it repeats itself after so many rounds. */
  private static final int REPEAT_AFTER = 100;

  /** The keys and punctuation in JSON of a leader, a body and an edge. */
  private static final int LEADER_BYTES = 50;

  private static final int BODY_BYTES = 160;
  private static final int EDGE_BYTES = 20;

  /** What is left of a record for edges, beside two full lists. */
  private static final int ALL_EDGES_BYTES = 120_000;

  private final RunIdentity identity;
  private Told told;
  private @Nullable RunSetup setup;

  /** The first part of the round in hand that has a share of the lists. */
  private int firstListed;

  /**
   * What a run's details have said so far.
   *
   * @param index of the next record
   * @param latest the last round's details, with its leaders filled in and without single bodies
   * @param sampled whether only some of those leaders were listed
   * @param age the rounds that have been published since
   */
  record Told(
      @JsonProperty("index") long index,
      @JsonProperty("latest") PendingOutput.@Nullable OfDetails latest,
      @JsonProperty("sampled") boolean sampled,
      @JsonProperty("age") int age) {}

  DetailsPublisher(RunIdentity identity, @Nullable Told told) {
    this.identity = identity;
    this.told = told != null ? told : new Told(0, null, false, 0);
  }

  Told told() {
    return told;
  }

  /** The details that must still go before a result; null if none. */
  PendingOutput.@Nullable OfDetails closing(PendingOutput.OfResult result, Network network) {
    PendingOutput.OfDetails latest = told.latest();
    if (latest != null) {
      return latest.last()
          ? null
          : new PendingOutput.OfDetails(
              latest.round(), true, null, latest.figures(), latest.measures(), latest.bodies());
    }
    RoundMetrics last = result.last();
    return new PendingOutput.OfDetails(
        last == null ? 0 : last.round(),
        true,
        last == null ? Leaders.atStart(network) : null,
        Map.of(),
        Map.of(),
        null);
  }

  /** One part of a round's details, or null if they have no news. */
  @Nullable Details part(PendingOutput.OfDetails pending, int part, ValidatedScenario scenario) {
    Settings settings = scenario.settings();
    PendingOutput.OfDetails latest = told.latest();
    Leaders before = latest == null ? null : latest.leaders();
    Leaders leaders = pending.leaders() != null ? pending.leaders() : before;
    boolean states = settings.reportFollowers() != Settings.NO_STATES || settings.live();
    boolean repeat = settings.live() && told.age() >= REPEAT_AFTER;
    boolean lists =
        states
            && leaders != null
            && (repeat || !leaders.sameAs(before) || (pending.last() && told.sampled()));
    int count = leaders == null ? 0 : leaders.ids().size();
    int most =
        before == null || pending.last()
            ? count
            : Math.max(MOST_LEADERS, settings.reportFollowers());

    boolean withSetup =
        states
            && (settings.world() == null
                ? told.index() == 0 || (lists && settings.live())
                : latest == null
                    || (settings.live()
                        && latest.round() / WORLD_ROUNDS != pending.round() / WORLD_ROUNDS));
    firstListed = withSetup && settings.world() != null ? 1 : 0;
    Details record = null;
    if (lists || saysMore(pending)) {
      record = blank(pending, part, count);
      if (lists && leaders != null) {
        addLeaders(record, leaders, most, scenario.network().dimension());
      }
      if (pending.bodies() != null) {
        addBodies(record, pending.bodies(), repeat, scenario.network().dimension());
      }
      if (part == 0 && withSetup) {
        record.setSetup(setup(scenario));
      }
    }
    long index = told.index() + (record == null ? 0 : 1);
    told =
        record != null && part + 1 < record.getParts()
            ? new Told(index, latest, told.sampled(), told.age())
            : new Told(
                index,
                kept(pending, leaders),
                lists ? count > most : told.sampled(),
                lists ? 0 : told.age() + 1);
    return record;
  }

  private static boolean saysMore(PendingOutput.OfDetails pending) {
    return pending.last()
        || !pending.figures().isEmpty()
        || !pending.measures().isEmpty()
        || pending.bodies() != null;
  }

  private static PendingOutput.OfDetails kept(
      PendingOutput.OfDetails sent, @Nullable Leaders leaders) {
    BodiesReport bodies = sent.bodies();
    return new PendingOutput.OfDetails(
        sent.round(),
        sent.last(),
        leaders,
        sent.figures(),
        sent.measures(),
        bodies == null
            ? null
            : new BodiesReport(
                List.of(),
                bodies.edges(),
                bodies.safety(),
                bodies.held(),
                bodies.unsteered(),
                bodies.approaches(),
                bodies.steered(),
                bodies.real()));
  }

  private Details blank(PendingOutput.OfDetails pending, int part, int leaders) {
    Details record = new Details();
    record.setScenario(identity.address().scenario());
    record.setRun(identity.run());
    record.setIndex(told.index());
    record.setRound(pending.round());
    record.setLast(pending.last());
    record.setPart(part);
    record.setParts(1);
    record.setUnsteered(List.of());
    record.setLeaderCount(leaders);
    record.setFigures(part == 0 ? new TreeMap<>(pending.figures()) : Map.of());
    record.setMeasures(part == 0 ? new TreeMap<>(pending.measures()) : Map.of());
    return record;
  }

  private void addLeaders(Details record, Leaders leaders, int most, int dimension) {
    List<String> ids = leaders.ids();
    List<Integer> listed = new ArrayList<>();
    int idBytes = 0;
    for (int leader = 0; leader < ids.size(); leader++) {
      if (Leaders.inSample(ids.get(leader), ids.size(), most)) {
        listed.add(leader);
        idBytes = Math.max(idBytes, ValidatedScenario.escapedBytes(ids.get(leader)));
      }
    }
    record.setLeaders(
        share(
            record, listed, Parts.size(idBytes + LEADER_BYTES, dimension + 1), leaders::toRecord));
  }

  private void addBodies(Details record, BodiesReport bodies, boolean repeat, int dimension) {
    int idBytes =
        bodies.each().stream()
            .map(BodyReport::id)
            .mapToInt(ValidatedScenario::escapedBytes)
            .max()
            .orElse(0);
    record.setBodies(
        share(
            record,
            bodies.each(),
            Parts.size(idBytes + BODY_BYTES, 4 * dimension + 2),
            BodyReport::toRecord));
    record.setHeld(bodies.held());
    if (record.getPart() > 0) {
      return;
    }
    bodies.safety().addTo(record);
    if (bodies.steered() != null) {
      record.setSteeredLeaders(
          bodies.steered().stream()
              .limit(MOST_NAMED)
              .map(
                  leader ->
                      new SteeredLeader(leader.id(), Parts.boxed(leader.goal()), leader.heading()))
              .toList());
    }
    if (bodies.real() != null) {
      record.setRealLeaders(
          bodies.real().stream().limit(MOST_NAMED).map(BodiesReport.Real::toRecord).toList());
    }
    record.setApproaches(bodies.approaches().stream().map(ApproachReport::toRecord).toList());
    record.setUnsteered(
        bodies.unsteered().entrySet().stream()
            .limit(MOST_NAMED)
            .map(robot -> new UnsteeredRobot(robot.getKey(), Parts.boxed(robot.getValue())))
            .toList());
    BodiesReport before = told.latest() == null ? null : told.latest().bodies();
    if (repeat || before == null || !before.edges().equals(bodies.edges())) {
      record.setEdges(fitting(bodies.edges()));
    }
  }

  private static List<EdgeDetails> fitting(List<BodiesReport.Link> edges) {
    List<EdgeDetails> listed = new ArrayList<>();
    int bytes = 0;
    for (BodiesReport.Link edge : edges) {
      bytes += EDGE_BYTES + ValidatedScenario.escapedBytes(edge.from() + edge.to());
      if (bytes > ALL_EDGES_BYTES) {
        break;
      }
      listed.add(new EdgeDetails(edge.from(), edge.to()));
    }
    return listed;
  }

  /** A record's part of a list, of which {@code size} items fit in one. */
  private <T, R> List<R> share(Details record, List<T> all, int size, Function<T, R> toRecord) {
    record.setParts(Math.max(record.getParts(), firstListed + Parts.count(all.size(), size)));
    List<R> share = new ArrayList<>();
    if (record.getPart() < firstListed) {
      return share;
    }
    int from = (int) Math.min(all.size(), (long) (record.getPart() - firstListed) * size);
    all.subList(from, Math.min(all.size(), from + size))
        .forEach(item -> share.add(toRecord.apply(item)));
    return share;
  }

  private RunSetup setup(ValidatedScenario scenario) {
    if (setup == null) {
      setup =
          new RunSetup(
              ScenarioJson.toTree(scenario.settings()).toString(),
              scenario.network().dimension(),
              scenario.network().followers());
    }
    return setup;
  }
}
