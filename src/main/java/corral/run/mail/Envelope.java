package corral.run.mail;

import com.fasterxml.jackson.annotation.JsonProperty;

/** A message between the shards and the monitor of one run. */
public record Envelope(
    @JsonProperty("from") Address from,
    @JsonProperty("to") Address to,
    @JsonProperty("mail") Mail mail) {}
