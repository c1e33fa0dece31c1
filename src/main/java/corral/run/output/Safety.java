package corral.run.output;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.avro.ClosestPair;
import corral.avro.Details;
import corral.avro.SafetyDetails;
import org.jspecify.annotations.Nullable;

/** What was measured of the bodies' paths. {@link Details} says what each field is. */
public record Safety(
    @JsonProperty("leastSeparation") @Nullable Pair leastSeparation,
    @JsonProperty("leastLeaderDistance") @Nullable Pair leastLeaderDistance,
    @JsonProperty("closest") @Nullable Pair closest,
    @JsonProperty("peakSpeed") double peakSpeed,
    @JsonProperty("peakAcceleration") double peakAcceleration,
    @JsonProperty("leastClearance") @Nullable Pair leastClearance,
    @JsonProperty("outsideHull") @Nullable Double outsideHull,
    @JsonProperty("furthestOutsideHull") @Nullable Double furthestOutsideHull) {

  public static final Safety NONE = new Safety(null, null, null, 0, 0, null, null, null);

  /** The two that came closest: a body, and an agent or a wall. */
  public record Pair(
      @JsonProperty("distance") double distance,
      @JsonProperty("first") String first,
      @JsonProperty("second") String second,
      @JsonProperty("round") long round) {}

  /** The same, with the closest pair to be looked for afresh. */
  public Safety withoutClosest() {
    return new Safety(
        leastSeparation,
        leastLeaderDistance,
        null,
        peakSpeed,
        peakAcceleration,
        leastClearance,
        outsideHull,
        furthestOutsideHull);
  }

  void addTo(Details record) {
    record.setLeastClearance(toRecord(leastClearance));
    record.setOutsideHull(outsideHull);
    record.setFurthestOutsideHull(furthestOutsideHull);
    record.setSafety(
        new SafetyDetails(
            toRecord(leastSeparation),
            toRecord(leastLeaderDistance),
            toRecord(closest),
            peakSpeed,
            peakAcceleration));
  }

  static @Nullable ClosestPair toRecord(@Nullable Pair pair) {
    return pair == null
        ? null
        : new ClosestPair(pair.distance(), pair.first(), pair.second(), pair.round());
  }
}
