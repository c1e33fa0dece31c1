package corral.rounds;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/**
 * All that a shard needs to make the agents' program.
 *
 * @param method the weight method or protocol
 * @param variant which of its programs, if it has several
 * @param constants what all agents are told alike, as {@link Constants} packs it
 */
public record ProgramSpec(
    @JsonProperty("method") String method,
    @JsonProperty("variant") @Nullable String variant,
    @JsonProperty("constants") double[] constants) {
  public static ProgramSpec of(String method, @Nullable String variant, Record constants) {
    return new ProgramSpec(method, variant, Constants.pack(constants));
  }

  public <T extends Record> T constants(Class<T> type) {
    return Constants.unpack(constants, type);
  }
}
