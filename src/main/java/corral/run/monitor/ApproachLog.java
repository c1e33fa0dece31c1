package corral.run.monitor;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.run.output.ApproachReport;
import corral.run.output.Safety;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What pictures need of each kind of approach: the closest since the last published round, and
 * where the run's closest was.
 *
 * @param worsened the last round in which the run's closest of any kind became closer
 */
record ApproachLog(
    @JsonProperty("kinds") List<ApproachReport> kinds, @JsonProperty("worsened") long worsened) {
  static final ApproachLog EMPTY = new ApproachLog(List.of(), -1);

  /**
   * Adds a round's closest approach of a kind, if it has one.
   *
   * @param least the run's closest of that kind, this round included
   */
  ApproachLog with(
      String kind,
      Safety.@Nullable Pair now,
      Safety.@Nullable Pair least,
      Supplier<List<double[]>> places) {
    if (now == null) {
      return this;
    }
    ApproachReport old =
        kinds.stream()
            .filter(each -> each.kind().equals(kind))
            .findFirst()
            .orElse(new ApproachReport(kind, null, List.of()));
    boolean worst = now.equals(least);
    ApproachReport renewed =
        new ApproachReport(
            kind,
            old.closest() == null || now.distance() < old.closest().distance()
                ? now
                : old.closest(),
            worst ? places.get() : old.places());
    return new ApproachLog(
        Stream.concat(kinds.stream().filter(each -> !each.kind().equals(kind)), Stream.of(renewed))
            .toList(),
        worst ? now.round() : worsened);
  }

  ApproachLog afterPublishing() {
    return new ApproachLog(
        kinds.stream().map(each -> new ApproachReport(each.kind(), null, each.places())).toList(),
        worsened);
  }
}
