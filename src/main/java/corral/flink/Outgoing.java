package corral.flink;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/** An encoded record on its way to a topic. */
record Outgoing(
    @JsonProperty("topic") String topic,
    @JsonProperty("key") byte @Nullable [] key,
    @JsonProperty("value") byte @Nullable [] value) {}
