package corral.rounds;

import com.fasterxml.jackson.annotation.JsonProperty;

/** One round's messages, a slot for each sender. */
public record Messages(
    @JsonProperty("values") double[] values, @JsonProperty("sent") boolean[] sent) {
  static Messages none() {
    return silent(0, 0);
  }

  static Messages silent(int slots, int messageSize) {
    return new Messages(new double[Math.multiplyExact(slots, messageSize)], new boolean[slots]);
  }

  Messages copy() {
    return new Messages(values.clone(), sent.clone());
  }
}
