package corral.run.output;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.avro.ClosestPair;
import corral.avro.SafetyDetails;
import org.jspecify.annotations.Nullable;

/** What was measured of the bodies' paths. {@link SafetyDetails} says what each field is. */
public record Safety(
    @JsonProperty("leastSeparation") @Nullable Pair leastSeparation,
    @JsonProperty("leastLeaderDistance") @Nullable Pair leastLeaderDistance,
    @JsonProperty("closest") @Nullable Pair closest,
    @JsonProperty("peakSpeed") double peakSpeed,
    @JsonProperty("peakAcceleration") double peakAcceleration) {

  /** The two agents that came closest, of which the first is a follower. */
  public record Pair(
      @JsonProperty("distance") double distance,
      @JsonProperty("first") String first,
      @JsonProperty("second") String second,
      @JsonProperty("round") long round) {}

  SafetyDetails toRecord() {
    return new SafetyDetails(
        toRecord(leastSeparation),
        toRecord(leastLeaderDistance),
        toRecord(closest),
        peakSpeed,
        peakAcceleration);
  }

  static @Nullable ClosestPair toRecord(@Nullable Pair pair) {
    return pair == null
        ? null
        : new ClosestPair(pair.distance(), pair.first(), pair.second(), pair.round());
  }
}
