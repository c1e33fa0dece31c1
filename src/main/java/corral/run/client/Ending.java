package corral.run.client;

import corral.avro.ClosestPair;
import corral.avro.Details;
import corral.avro.Result;
import corral.avro.SafetyDetails;
import corral.run.output.Measure;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A run's result, and the figures that its closing details add.
 *
 * @param measures Corral's own, by name; NaN for no value
 * @param figures a plug-in's, by name
 * @param safety null in a run without bodies
 * @param leastClearance null in a run without walls
 * @param outsideHull the furthest since all followers were first inside; null if they never were
 */
public record Ending(
    Result result,
    SortedMap<String, Double> measures,
    SortedMap<String, Double> figures,
    @Nullable SafetyDetails safety,
    @Nullable ClosestPair leastClearance,
    @Nullable Double outsideHull) {
  /** What a plug-in's figure has before its name in a table, so that it clashes with no column. */
  public static final String FIGURE = "figures.";

  /** The status of a run that was saved before it had a result. Its result has no timing. */
  public static final String RUNNING = "running";

  public static Ending of(Result result, @Nullable Details closing) {
    return closing == null
        ? new Ending(result, new TreeMap<>(), new TreeMap<>(), null, null, null)
        : new Ending(
            result,
            new TreeMap<>(closing.getMeasures()),
            new TreeMap<>(closing.getFigures()),
            closing.getSafety(),
            closing.getLeastClearance(),
            closing.getFurthestOutsideHull());
  }

  /** The protocol's messages, which only a run's true result counts. */
  public @Nullable Long messages() {
    return result.getStatus().equals(RUNNING) ? null : result.getMessages();
  }

  /** The fields that {@code result.json} has beyond the result's. */
  public Map<String, @Nullable Object> fields() {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.putAll(allMeasures());
    if (safety != null) {
      fields.put("bodies", ofBodies(safety, Ending::whoAndWhen));
    }
    if (!figures.isEmpty()) {
      fields.put("figures", figures);
    }
    return fields;
  }

  /** The same as cells of a table, by column. */
  public Map<String, @Nullable Number> cells() {
    Map<String, @Nullable Number> cells = allMeasures();
    if (safety != null) {
      ofBodies(safety, ClosestPair::getDistance)
          .forEach((name, value) -> cells.put(name, (Number) value));
    }
    figures.forEach((name, value) -> cells.put(FIGURE + name, value));
    return cells;
  }

  /** Every {@link Measure} is there, with null for no value. */
  private Map<String, @Nullable Number> allMeasures() {
    Map<String, @Nullable Number> all = new LinkedHashMap<>();
    Stream.of(Measure.values()).forEach(known -> all.put(known.label(), null));
    measures.forEach((name, value) -> all.put(name, measure(value)));
    if (safety != null) {
      all.put("outsideHull", outsideHull);
    }
    return all;
  }

  private Map<String, @Nullable Object> ofBodies(
      SafetyDetails safety, Function<ClosestPair, Object> form) {
    Function<@Nullable ClosestPair, @Nullable Object> ifAny =
        pair -> pair == null ? null : form.apply(pair);
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("leastSeparation", ifAny.apply(safety.getLeastSeparation()));
    fields.put("leastLeaderDistance", ifAny.apply(safety.getLeastLeaderDistance()));
    fields.put("leastClearance", ifAny.apply(leastClearance));
    fields.put("peakSpeed", safety.getPeakSpeed());
    fields.put("peakAcceleration", safety.getPeakAcceleration());
    return fields;
  }

  private static Map<String, Object> whoAndWhen(ClosestPair pair) {
    Map<String, Object> fields = new LinkedHashMap<>();
    pair.getSchema().getFields().forEach(field -> fields.put(field.name(), pair.get(field.pos())));
    return fields;
  }

  /** Some measures are counts, which are written without a fraction. */
  private static @Nullable Number measure(double value) {
    if (value % 1 == 0 && Math.abs(value) < 1e15) {
      return (long) value;
    }
    return Double.isNaN(value) ? null : Double.valueOf(value);
  }
}
