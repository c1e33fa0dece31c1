package corral.scenario;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An agent and its starting state.
 *
 * @param role "leader" or "follower" if the author said which; the edges decide
 * @param moves a leader's scripted moves, in order of round
 */
public record Agent(
    @JsonProperty("id") String id,
    @JsonProperty("state") double[] state,
    @JsonProperty("role") @Nullable String role,
    @JsonProperty("moves") List<Move> moves) {
  public Agent(String id, double... state) {
    this(id, state, null, List.of());
  }
}
