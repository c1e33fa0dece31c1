package corral.run.mail;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.Map;

/**
 * What one round of live bodies has from the clock and from the floor.
 *
 * @param tick the round's number by the clock
 * @param coordinator the one that may send this round's set-points; 0 if none may
 * @param restores whether all set-points are put on their robots first
 * @param brakes whether every body brakes: by order, or because a robot's place is not known
 * @param held whether it is by order
 * @param poses the robots' believed positions, where they have changed
 * @param doubted the set-points that stay still, since it is not sure where their robots are
 * @param moved those that are put on their robots, which have proved their places or are out of
 *     reach
 * @param headings the measured headings of the robots whose set-points take them over
 * @param claims where else robots may be
 * @param unsteered the believed positions of the robots that have no set-point in this run
 */
public record ControlTick(
    @JsonProperty("tick") long tick,
    @JsonProperty("coordinator") long coordinator,
    @JsonProperty("restores") boolean restores,
    @JsonProperty("brakes") boolean brakes,
    @JsonProperty("held") boolean held,
    @JsonProperty("poses") Map<Integer, double[]> poses,
    @JsonProperty("doubted") List<Integer> doubted,
    @JsonProperty("moved") List<Integer> moved,
    @JsonProperty("headings") Map<Integer, Double> headings,
    @JsonProperty("claims") List<double[]> claims,
    @JsonProperty("unsteered") Map<String, double[]> unsteered) {

  /** A round in which all brake, and no set-point is sent. */
  public static ControlTick braking(long tick, boolean held) {
    return new ControlTick(
        tick, 0, false, true, held, Map.of(), List.of(), List.of(), Map.of(), List.of(), Map.of());
  }
}
