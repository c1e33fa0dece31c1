package corral.run.output;

import com.fasterxml.jackson.annotation.JsonProperty;
import corral.run.input.Origin;
import corral.run.mail.Address;

/**
 * What a run is given when it starts.
 *
 * @param run the name that its records carry
 * @param workers fixed now, so that a run restored at another parallelism cuts the same shards
 */
public record RunIdentity(
    @JsonProperty("address") Address address,
    @JsonProperty("run") String run,
    @JsonProperty("origin") Origin origin,
    @JsonProperty("workers") int workers) {}
