package corral.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import corral.kafka.BrokerException;
import corral.kafka.Connection;
import corral.kafka.Submitter;
import corral.kafka.Topic;
import corral.scenario.BadInputException;
import corral.scenario.FormationSettings;
import corral.scenario.Ids;
import corral.scenario.JsonValues;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Turns what is done on the page into records on the agents topic. */
final class OrderSender implements AutoCloseable {
  private final Connection connection;
  private final @Nullable String only;
  private final Supplier<Board> board;
  private @Nullable Submitter submitter;

  /** A record that the broker has, and its partition and offset there, as in 2-17. */
  record Sent(String record, String order) {}

  /** Steers one scenario, or any for null. */
  OrderSender(Connection connection, @Nullable String only, Supplier<Board> board) {
    this.connection = connection;
    this.only = only;
    this.board = board;
    submitter = new Submitter(connection); // The first Hold should not wait for a connection.
  }

  /**
   * Sends an order or a leader's move.
   *
   * @param request has {@code scenario}, and {@code hold}, {@code formation} or else an {@code id}
   *     with {@code fail}, {@code remove} or the first coordinates of a {@code state}
   */
  Sent send(JsonNode request) {
    String order = Stream.of("hold", "formation").filter(request::has).findFirst().orElse("");
    JsonValues.checkKeys(
        request,
        "the request",
        order.isEmpty()
            ? Set.of("scenario", "id", "state", "fail", "remove")
            : Set.of("scenario", order));
    String scenario = JsonValues.id(request.path("scenario"), "scenario");
    if (only != null && !only.equals(scenario)) {
      throw new BadInputException("this view is of " + Ids.quote(only) + " alone");
    }
    String record =
        switch (order) {
          case "hold" -> hold(scenario, request).toString();
          case "formation" -> formation(scenario, request.get(order)).toString();
          default -> update(scenario, request).toString();
        };
    return new Sent(record, produce(scenario, record.getBytes(UTF_8)));
  }

  private ObjectNode hold(String scenario, JsonNode request) {
    if (!request.path("hold").isBoolean()) {
      throw new BadInputException("hold must be true or false");
    }
    board.get().requireHoldable(scenario);
    return JsonNodeFactory.instance.objectNode().put("hold", request.path("hold").asBoolean());
  }

  private ObjectNode formation(String scenario, JsonNode keys) {
    FormationSettings.read(keys, "formation");
    board.get().requireSteerable(scenario);
    return JsonNodeFactory.instance.objectNode().set("formation", keys);
  }

  private ObjectNode update(String scenario, JsonNode request) {
    String id = JsonValues.id(request.path("id"), "id");
    ObjectNode record = JsonNodeFactory.instance.objectNode().put("id", id);
    if (JsonValues.bool(request.path("remove"), "remove")) {
      record.put("remove", true);
    } else if (JsonValues.bool(request.path("fail"), "fail")) {
      board.get().requireFollower(scenario, id);
      record.put("fail", true);
    } else {
      List<Double> given = JsonValues.array(request.path("state"), "state", JsonValues::number);
      ArrayNode state = record.putArray(board.get().moveKey(scenario, id));
      board.get().moved(scenario, id, given).forEach(state::add);
    }
    return record;
  }

  private synchronized String produce(String scenario, byte[] value) {
    if (submitter == null) {
      submitter = new Submitter(connection);
    }
    try {
      RecordMetadata written = submitter.sendNow(Topic.AGENTS, scenario, value);
      return written.partition() + "-" + written.offset();
    } catch (BrokerException e) {
      close(); // A submitter that has failed stays so.
      throw e;
    }
  }

  @Override
  public synchronized void close() {
    if (submitter != null) {
      submitter.close();
      submitter = null;
    }
  }
}
