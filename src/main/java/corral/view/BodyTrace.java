package corral.view;

import com.fasterxml.jackson.annotation.JsonInclude;
import corral.avro.BodyDetails;
import corral.avro.Details;
import corral.report.Closeness;
import corral.report.LeaderBody;
import corral.report.Sample;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A run's bodies in its latest rounds, as its details list them. */
final class BodyTrace {
  private static final long MAX_BYTES = 8L << 20;

  private static final String WAITING = "waiting";

  /** Of one round, among which a frame finds those that it shows. */
  private static final int MAX_BODIES = 20_000;

  private final NavigableMap<Long, Map<String, Body>> byRound = new TreeMap<>();
  private final NavigableMap<Long, Closeness.Point> closest = new TreeMap<>();
  private @Nullable Standing standing;
  private long bytes;

  /** What the page draws of a body beside its position, which is the set-point of a real robot. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record Body(
      double[] slot,
      @Nullable Double heading,
      @Nullable Double range,
      double @Nullable [] pose,
      @Nullable String status) {}

  /**
   * The newest of what holds for the bodies together.
   *
   * @param leaders those that are steered or are robots
   * @param edges the fixed ones that are up, each as two ids
   * @param unsteered robots that stand on the floor, and that the run does not steer
   * @param awaited robots that have not yet reported
   */
  record Standing(
      long round,
      Map<String, Closeness.Pair> least,
      Map<String, LeaderBody> leaders,
      @Nullable Double furthestOutsideHull,
      List<List<String>> edges,
      List<Unsteered> unsteered,
      List<String> awaited,
      boolean held) {}

  record Unsteered(String id, double[] pose) {}

  /** Cuts a part down to its share of the bodies that are kept, before the parts are joined. */
  static void thin(Details part) {
    if (part.getBodies() != null) {
      part.setBodies(
          part.getBodies().stream().limit(MAX_BODIES / Math.max(1, part.getParts())).toList());
    }
  }

  void add(Details details) {
    if (details.getBodies() == null || details.getSafety() == null) {
      return;
    }
    addFigures(details);
    Map<String, Body> bodies = new HashMap<>();
    details.getBodies().forEach(body -> bodies.put(body.getId(), body(body)));
    if (byRound.putIfAbsent(details.getRound(), bodies) == null) {
      bytes += size(bodies);
      while (byRound.size() > 1 && (byRound.size() > Trace.MAX_FRAMES || bytes > MAX_BYTES)) {
        bytes -= size(byRound.pollFirstEntry().getValue());
      }
    }
  }

  private static Body body(BodyDetails body) {
    return new Body(
        Sample.coordinates(body.getSlot()),
        Sample.heading(body),
        body.getRange(),
        body.getPose() == null ? null : Sample.coordinates(body.getPose()),
        body.getStatus());
  }

  private void addFigures(Details details) {
    List<List<String>> edges = standing == null ? List.of() : standing.edges();
    if (details.getEdges() != null) {
      edges =
          details.getEdges().stream().map(edge -> List.of(edge.getFrom(), edge.getTo())).toList();
    }
    Map<String, LeaderBody> leaders = LeaderBody.of(details);
    standing =
        new Standing(
            details.getRound(),
            Closeness.least(details),
            leaders,
            details.getFurthestOutsideHull(),
            edges,
            details.getUnsteered().stream()
                .map(robot -> new Unsteered(robot.getId(), Sample.coordinates(robot.getPose())))
                .toList(),
            Stream.concat(
                    details.getBodies().stream()
                        .filter(body -> WAITING.equals(body.getStatus()))
                        .map(BodyDetails::getId),
                    leaders.entrySet().stream()
                        .filter(leader -> WAITING.equals(leader.getValue().status()))
                        .map(Map.Entry::getKey))
                .toList(),
            details.getHeld());
    closest.putIfAbsent(details.getRound(), Closeness.Point.of(details));
    if (closest.size() > Trace.MAX_READINGS) {
      closest.pollFirstEntry();
    }
  }

  private static long size(Map<String, Body> bodies) {
    return bodies.keySet().stream().mapToLong(id -> 250L + id.length()).sum();
  }

  long bytes() {
    return bytes + 600L * closest.size() + (standing == null ? 0 : 150L * standing.edges().size());
  }

  /** Null for a run without bodies. */
  @Nullable Standing standing() {
    return standing;
  }

  /** Whether a round's bodies are yet to come. Topics have no order between them. */
  boolean awaits(long round) {
    return !byRound.isEmpty() && round > byRound.lastKey();
  }

  /** The bodies of a frame's followers, in their order; null if that round is not kept. */
  @Nullable List<@Nullable Body> of(Trace.Frame frame) {
    Map<String, Body> bodies = byRound.get(frame.round());
    return bodies == null ? null : frame.ids().stream().<@Nullable Body>map(bodies::get).toList();
  }

  /** The closest approaches by round, from the first of some readings on. */
  Map<Long, Closeness.Point> closestIn(List<Trace.Reading> readings) {
    return readings.isEmpty() ? Map.of() : new TreeMap<>(closest.tailMap(readings.get(0).round()));
  }
}
