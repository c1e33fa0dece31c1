package corral.report;

import static java.util.Objects.requireNonNullElse;

import corral.avro.Details;
import corral.avro.SteeredLeader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where a steered leader is going, and where it points if it is a unicycle. */
public record Errand(double[] goal, @Nullable Double heading) {
  /** Those of a round, by id. */
  public static Map<String, Errand> of(@Nullable Details details) {
    List<SteeredLeader> listed =
        requireNonNullElse(details == null ? null : details.getSteeredLeaders(), List.of());
    Map<String, Errand> errands = new HashMap<>();
    for (SteeredLeader leader : listed) {
      errands.put(
          leader.getId(), new Errand(Sample.coordinates(leader.getGoal()), leader.getHeading()));
    }
    return errands;
  }
}
