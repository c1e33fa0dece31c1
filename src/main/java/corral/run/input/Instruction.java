package corral.run.input;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import corral.scenario.FormationSettings;
import org.jspecify.annotations.Nullable;

/**
 * Tells the bodies of a live run where to go. It has one of its three parts.
 *
 * @param goal a steered leader's
 * @param offset a follower's own slot; empty to take one of the shape again
 * @param formation the keys that change
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Instruction(
    @JsonProperty("goal") double @Nullable [] goal,
    @JsonProperty("offset") double @Nullable [] offset,
    @JsonProperty("formation") @Nullable FormationSettings formation) {}
