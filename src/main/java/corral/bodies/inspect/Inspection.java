package corral.bodies.inspect;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/**
 * What an inspector has seen so far. An approach is null while there has been no such pair.
 *
 * @param leastSeparation between two followers, over all rounds
 * @param leastLeaderDistance between a body and a leader that is solid or steered, over all rounds
 * @param latestSeparation between two followers, in the latest round
 * @param latestLeaderDistance the same in the latest round
 * @param peakSpeed of any body, in lengths a second
 * @param peakAcceleration of any body, in lengths a second squared
 * @param leastClearance between a body and a wall, which is the second by its number in the world
 * @param latestClearance the same in the latest round
 */
public record Inspection(
    @JsonProperty("leastSeparation") @Nullable Approach leastSeparation,
    @JsonProperty("leastLeaderDistance") @Nullable Approach leastLeaderDistance,
    @JsonProperty("latestSeparation") @Nullable Approach latestSeparation,
    @JsonProperty("latestLeaderDistance") @Nullable Approach latestLeaderDistance,
    @JsonProperty("peakSpeed") double peakSpeed,
    @JsonProperty("peakAcceleration") double peakAcceleration,
    @JsonProperty("leastClearance") @Nullable Approach leastClearance,
    @JsonProperty("latestClearance") @Nullable Approach latestClearance) {
  public static final Inspection NONE = new Inspection(null, null, null, null, 0, 0, null, null);

  /** Whether a follower came closer than the separation to another, or to a solid leader. */
  public boolean breach(double separation) {
    return (leastSeparation != null && leastSeparation.distance() < separation)
        || (leastLeaderDistance != null && leastLeaderDistance.distance() < separation);
  }
}
