package corral.run.output;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.avro.RealLeader;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A run's bodies in one round.
 *
 * @param each those of the followers whose states the round carries
 * @param edges the fixed edges that are up
 * @param held whether they have been told to hold
 * @param unsteered where the robots are that stand on the floor, and that the run does not steer
 * @param steered the leaders that have bodies; null if none has
 * @param real the leaders that are robots; null if none is
 */
public record BodiesReport(
    @JsonProperty("each") List<BodyReport> each,
    @JsonProperty("edges") List<Link> edges,
    @JsonProperty("safety") Safety safety,
    @JsonProperty("held") boolean held,
    @JsonProperty("unsteered") Map<String, double[]> unsteered,
    @JsonProperty("approaches") List<ApproachReport> approaches,
    @JsonProperty("steered") @Nullable List<Steered> steered,
    @JsonProperty("real") @Nullable List<Real> real) {

  public BodiesReport {
    approaches = requireNonNullElse(approaches, List.of());
  }

  /** A steered leader. {@link corral.avro.SteeredLeader} says what each field is. */
  public record Steered(
      @JsonProperty("id") String id,
      @JsonProperty("goal") double[] goal,
      @JsonProperty("heading") @Nullable Double heading) {}

  /** A leader that is a robot. {@link RealLeader} says what each field is. */
  public record Real(
      @JsonProperty("id") String id,
      @JsonProperty("pose") double @Nullable [] pose,
      @JsonProperty("status") String status) {
    RealLeader toRecord() {
      return new RealLeader(id, pose == null ? null : Parts.boxed(pose), status);
    }
  }

  /** An edge, by its agents' ids. */
  public record Link(@JsonProperty("from") String from, @JsonProperty("to") String to) {}
}
