package corral.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import corral.run.input.Input;
import corral.run.input.Instruction;
import corral.run.input.Origin;
import corral.scenario.Agent;
import corral.scenario.BadInputException;
import corral.scenario.FormationSettings;
import corral.scenario.Ids;
import corral.scenario.JsonValues;
import corral.scenario.Limits;
import corral.scenario.ScenarioJson;
import corral.scenario.Schedule;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Turns any record of the two input topics into an {@link Input}. No content makes it throw. */
public final class InputDecoder {
  private static final Set<String> HEADER_KEYS =
      Set.of("$schema", "id", "run", "agentCount", "agents", "edges");
  private static final Function<JsonNode, Agent> AGENT =
      ScenarioJson.agentReader(
          Set.of(
              "scenario",
              "run",
              "sendsTo",
              "weights",
              "losses",
              "leave",
              "up",
              "hears",
              "fail",
              "time",
              "hold",
              "remove",
              "goal",
              "formation"));
  private static final Set<String> HOLD_KEYS = Set.of("scenario", "run", "hold", "time");
  private static final Set<String> REMOVE_KEYS = Set.of("scenario", "run", "id", "remove", "time");

  private static final double[] NONE = {};

  private final String scenariosTopic;
  private final RecordDecoder decoder;

  public InputDecoder(Connection connection) {
    scenariosTopic = connection.name(Topic.SCENARIOS);
    decoder = new RecordDecoder(connection);
  }

  /** Decodes a record. Throws {@link BrokerException} only if the schema registry is down. */
  public Input decode(ConsumerRecord<byte[], byte[]> record) {
    byte[] value = record.value();
    Origin origin =
        Origin.of(
            record.topic(),
            record.partition(),
            record.offset(),
            record.timestamp(),
            value == null ? new byte[0] : value);
    boolean scenario = record.topic().equals(scenariosTopic);
    String key = key(record.key());
    if (value == null) {
      return scenario && !key.isEmpty()
          ? new Input.Cancel(origin, key)
          : new Input.Unusable(
              origin,
              key,
              "",
              "a null value cancels a scenario only on "
                  + scenariosTopic
                  + ", with the scenario's id as its key",
              false);
    }
    JsonNode tree = MissingNode.getInstance();
    try {
      tree = decoder.tree(scenario ? Topic.SCENARIOS : Topic.AGENTS, value);
      String id = name(tree, scenario ? "id" : "scenario", key);
      String token = name(tree, "run", "");
      return scenario
          ? scenario(origin, id, token, (ObjectNode) tree)
          : member(origin, id, token, tree);
    } catch (BadInputException e) {
      return new Input.Unusable(
          origin,
          nameIfValid(tree, scenario ? "id" : "scenario", key),
          nameIfValid(tree, "run", ""),
          String.valueOf(e.getMessage()),
          scenario);
    }
  }

  private static Input scenario(Origin origin, String id, String token, ObjectNode tree) {
    Integer count = JsonValues.optional(tree.path("agentCount"), "agentCount", JsonValues::integer);
    if (count == null) {
      tree.remove("agentCount");
      String fallback = "scenario-" + origin.partition() + "-" + origin.offset();
      return new Input.Whole(
          origin, token, ScenarioJson.fromTree(tree, id.isEmpty() ? fallback : id));
    }
    if (!tree.path("agents").isEmpty() || !tree.path("edges").isEmpty()) {
      throw new BadInputException(
          "the record has agentCount, which makes it a header, and also agents or edges; remove one or the other");
    }
    if (count < 2) {
      throw new BadInputException(
          "agentCount is " + count + ", but a scenario needs a leader and a follower");
    }
    Limits.check(count, Limits.AGENTS, "agents");
    return new Input.Header(
        origin, required(id, "id"), token, count, ScenarioJson.settings(tree, HEADER_KEYS));
  }

  /** Refuses an order that has more than its own keys. In Avro the others are at their defaults. */
  private static void requireAlone(JsonNode tree, String order, Set<String> keys) {
    for (Map.Entry<String, JsonNode> field : tree.properties()) {
      JsonNode value = field.getValue();
      boolean blank =
          value.isContainerNode()
              ? value.isEmpty()
              : value.isNull() || value.equals(BooleanNode.FALSE) || value.asText().isEmpty();
      if (!blank && !keys.contains(field.getKey())) {
        throw new BadInputException(
            order
                + ", but the record also has "
                + Ids.quote(field.getKey())
                + "; send that in a record of its own");
      }
    }
  }

  private static Input member(Origin origin, String id, String token, JsonNode tree) {
    if (tree.hasNonNull("hold")) {
      requireAlone(tree, "hold is for every body of a scenario", HOLD_KEYS);
      return new Input.Hold(
          origin, required(id, "scenario"), token, JsonValues.bool(tree.path("hold"), "hold"));
    }
    if (JsonValues.bool(tree.path("remove"), "remove")) {
      requireAlone(tree, "remove takes a robot off the floor", REMOVE_KEYS);
      return new Input.Remove(
          origin, required(id, "scenario"), token, JsonValues.id(tree.path("id"), "id"));
    }
    Input.Node instruction = instruction(tree);
    if (instruction != null) {
      return new Input.Member(origin, required(id, "scenario"), token, instruction);
    }
    boolean leave = JsonValues.bool(tree.path("leave"), "leave");
    boolean fail = JsonValues.bool(tree.path("fail"), "fail");
    if ((leave || fail || tree.path("sendsTo").isArray())
        && JsonValues.absent(tree.path("state"))) {
      ((ObjectNode) tree).putArray("state");
    }
    Agent agent = AGENT.apply(tree);
    List<String> sendsTo = JsonValues.array(tree.path("sendsTo"), "sendsTo", JsonValues::id);
    Input.Node node =
        new Input.Node(
            agent,
            sendsTo,
            byReceiver(tree, "weights", sendsTo.size()),
            byReceiver(tree, "losses", sendsTo.size()),
            leave,
            schedules(tree, sendsTo.size()),
            JsonValues.array(tree.path("hears"), "hears", JsonValues::id),
            fail,
            JsonValues.optional(tree.path("time"), "time", JsonValues::number),
            null);
    return new Input.Member(origin, required(id, "scenario"), token, node);
  }

  /** Null if the record is none. With a state, an offset is that of a follower that joins. */
  private static Input.@Nullable Node instruction(JsonNode tree) {
    if (tree.hasNonNull("formation")) {
      requireAlone(
          tree,
          "formation is for every follower of a scenario",
          Set.of("scenario", "run", "formation", "time"));
      FormationSettings keys = FormationSettings.read(tree.path("formation"), "formation");
      if (!keys.changes().isEmpty()) {
        throw new BadInputException(
            "formation.changes is for a scripted scenario; send each change as it comes");
      }
      return Input.Node.of("", new Instruction(null, null, keys));
    }
    boolean goal = tree.hasNonNull("goal");
    if (!goal && !(tree.hasNonNull("offset") && tree.path("state").isEmpty())) {
      return null;
    }
    String key = goal ? "goal" : "offset";
    requireAlone(
        tree, key + " tells one body where to go", Set.of("scenario", "run", "id", key, "time"));
    double[] place = JsonValues.state(tree.path(key), key);
    return Input.Node.of(
        JsonValues.id(tree.path("id"), "id"),
        new Instruction(goal ? place : null, goal ? null : place, null));
  }

  private static double[] byReceiver(JsonNode tree, String field, int receivers) {
    if (JsonValues.absent(tree.path(field))) {
      return NONE;
    }
    return each(
            tree,
            field,
            receivers,
            (node, place) -> JsonValues.absent(node) ? Double.NaN : JsonValues.number(node, place))
        .stream()
        .mapToDouble(value -> value)
        .toArray();
  }

  private static Map<Integer, Schedule> schedules(JsonNode tree, int receivers) {
    if (JsonValues.absent(tree.path("up"))) {
      return Map.of();
    }
    List<Optional<Schedule>> given =
        each(
            tree,
            "up",
            receivers,
            (node, place) -> Optional.ofNullable(JsonValues.optional(node, place, Schedule::read)));
    Map<Integer, Schedule> schedules = new TreeMap<>();
    IntStream.range(0, given.size())
        .forEach(at -> given.get(at).ifPresent(up -> schedules.put(at, up)));
    return schedules.isEmpty() ? Map.of() : schedules;
  }

  /** A field with an entry for each of sendsTo, or none. */
  private static <T> List<T> each(
      JsonNode tree, String field, int receivers, BiFunction<JsonNode, String, T> reader) {
    List<T> values = JsonValues.array(tree.path(field), field, reader);
    if (!values.isEmpty() && values.size() != receivers) {
      throw new BadInputException(
          field
              + " has "
              + values.size()
              + " entries, but sendsTo has "
              + receivers
              + "; give one for each, or null");
    }
    return values;
  }

  private static String required(String id, String field) {
    if (id.isEmpty()) {
      throw new BadInputException(
          "the record names no scenario; set its " + field + " field, or its key");
    }
    return id;
  }

  private static String name(JsonNode tree, String field, String otherwise) {
    JsonNode node = tree.path(field);
    return JsonValues.absent(node) || (field.equals("run") && "".equals(node.textValue()))
        ? otherwise
        : JsonValues.id(node, field);
  }

  private static String nameIfValid(JsonNode tree, String field, String otherwise) {
    try {
      return name(tree, field, otherwise);
    } catch (BadInputException e) {
      return otherwise;
    }
  }

  /** The key as a scenario's id, or empty if it cannot be one. */
  private static String key(byte @Nullable [] key) {
    String text = key == null ? "" : new String(key, UTF_8);
    return text.length() > Limits.ID_CHARS || text.indexOf(0xFFFD) >= 0 ? "" : text;
  }
}
