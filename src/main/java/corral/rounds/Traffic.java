package corral.rounds;

import com.fasterxml.jackson.annotation.JsonProperty;

/** A count of the messages that agents sent each other, and of their payload. */
public record Traffic(@JsonProperty("messages") long messages, @JsonProperty("bytes") long bytes) {
  public static final Traffic NONE = new Traffic(0, 0);

  public Traffic plus(Traffic other) {
    return new Traffic(messages + other.messages, bytes + other.bytes);
  }
}
