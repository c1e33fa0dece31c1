package corral.view;

import corral.run.input.Origin;

/** Where a record is on the topics. */
record Position(String topic, int partition, long offset) {
  static Position of(Origin origin) {
    return new Position(origin.topic(), origin.partition(), origin.offset());
  }
}
