package corral.run.output;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.avro.ApproachDetails;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One kind of approach in a reported round. {@link ApproachDetails} says what each field is. */
public record ApproachReport(
    @JsonProperty("kind") String kind,
    @JsonProperty("closest") Safety.@Nullable Pair closest,
    @JsonProperty("places") List<double[]> places) {
  public static final String FOLLOWER = "follower";
  public static final String LEADER = "leader";
  public static final String WALL = "wall";

  ApproachDetails toRecord() {
    return new ApproachDetails(
        kind, Safety.toRecord(closest), places.stream().map(Parts::boxed).toList());
  }
}
