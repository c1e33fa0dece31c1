package corral.scenario;

import static corral.scenario.JsonValues.absent;
import static corral.scenario.JsonValues.field;
import static corral.scenario.JsonValues.optional;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** Reads a scenario, holding one agent or edge at a time as JSON. */
final class ScenarioReader {
  static final Set<String> AGENT_KEYS =
      Set.of(
          "id",
          "state",
          "role",
          "moves",
          "parameters",
          "joins",
          "leaves",
          "fails",
          "offset",
          "heading",
          "range",
          "real",
          "steered",
          "maxSpeed");
  private static final Set<String> OWN_KEYS = Set.of("id", "agents", "edges", "$schema", "run");
  private static final Set<String> EDGE_KEYS = Set.of("from", "to", "weight", "loss", "up");
  private static final Set<String> MOVE_KEYS = Set.of("round", "state", "glide");

  private final JsonParser parser;
  private final IdTable ids = new IdTable();
  private final List<Agent> agents = new ArrayList<>();
  private EdgeList edges = new EdgeList(ids);
  private long coordinates;

  ScenarioReader(JsonParser parser) {
    this.parser = parser;
  }

  Scenario read(String defaultId) throws IOException {
    if (!parser.isExpectedStartObjectToken()) {
      throw new BadInputException(
          "a scenario must be a JSON object, as in {\"agents\": [...], \"edges\": [...]}");
    }
    Set<String> known = new HashSet<>(SettingsJson.KEYS);
    known.addAll(OWN_KEYS);
    ObjectNode rest = JsonNodeFactory.instance.objectNode();
    Set<String> given = new HashSet<>();
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      SettingsJson.checkKey(key, known);
      if (parser.nextToken() == JsonToken.VALUE_NULL) {
        continue;
      }
      given.add(key);
      switch (key) {
        case "agents" -> elements(key, Limits.AGENTS, this::addAgent);
        case "edges" -> elements(key, Limits.EDGES, this::addEdge);
        default -> rest.set(key, JsonTokens.tree(parser));
      }
    }
    if (!given.contains("agents")) {
      throw new BadInputException(
          "the scenario has no agents; add \"agents\": [{\"id\": \"L1\", \"state\": [5, 1]}, ...]");
    }
    String id = rest.has("id") ? JsonValues.id(rest.path("id"), "the scenario's id") : defaultId;
    Scenario scenario = new Scenario(id, agents, edges, SettingsJson.read(rest, OWN_KEYS));
    if (!given.contains("edges") && !scenario.linksByPosition()) {
      throw new BadInputException(
          "the scenario has no edges; add \"edges\": [[\"L1\", \"F1\"], ...]"
              + (scenario.settings().bodies() == null ? "" : ", or \"links\": {\"range\": ...}"));
    }
    return scenario;
  }

  static Agent agent(JsonNode node, String place, Set<String> known) {
    JsonValues.checkKeys(node, place, known);
    return new Agent(
        field(node, place, "id", JsonValues::id),
        field(node, place, "state", JsonValues::state),
        absent(node.path("role"))
            ? null
            : field(node, place, "role", JsonValues::text).strip().toLowerCase(Locale.ROOT),
        absent(node.path("moves"))
            ? List.of()
            : JsonValues.array(node.path("moves"), place + ".moves", ScenarioReader::move),
        field(node, place, "parameters", JsonValues::options),
        lifetime(node, place),
        AgentBody.read(node, place));
  }

  private static @Nullable Lifetime lifetime(JsonNode node, String place) {
    if (!node.hasNonNull("joins") && !node.hasNonNull("leaves") && !node.hasNonNull("fails")) {
      return null;
    }
    return Lifetime.of(
        optional(node.path("joins"), place + ".joins", JsonValues::integer),
        optional(node.path("leaves"), place + ".leaves", JsonValues::integer),
        optional(node.path("fails"), place + ".fails", JsonValues::integer),
        place);
  }

  private static Move move(JsonNode node, String place) {
    JsonValues.checkKeys(node, place, MOVE_KEYS);
    return new Move(
        JsonValues.integer(node.path("round"), place + ".round"),
        JsonValues.state(node.path("state"), place + ".state"),
        JsonValues.bool(node.path("glide"), place + ".glide"));
  }

  private void elements(String key, int limit, ObjIntConsumer<JsonNode> reader) throws IOException {
    if (!parser.isExpectedStartArrayToken()) {
      throw JsonValues.wrong(JsonTokens.tree(parser), key, "an array");
    }
    JsonStreamContext array = parser.getParsingContext();
    try {
      keep(key, limit, reader);
    } catch (OutOfMemoryError e) {
      // A larger heap is poor advice if the limit would then refuse the file, so the rest is
      // counted.
      agents.clear();
      edges = new EdgeList(ids);
      while (parser.getParsingContext() != array.getParent() && parser.nextToken() != null) {
        Limits.check(array.getEntryCount(), limit, key);
      }
      throw e;
    }
  }

  private void keep(String key, int limit, ObjIntConsumer<JsonNode> reader) throws IOException {
    for (int index = 0; parser.nextToken() != JsonToken.END_ARRAY; index++) {
      Limits.check(index + 1L, limit, key);
      int line = parser.currentTokenLocation().getLineNr();
      try {
        reader.accept(JsonTokens.tree(parser), index);
        Limits.check(ids.size(), Limits.AGENTS, "agents");
      } catch (BadInputException e) {
        throw line < 1 ? e : new BadInputException("line " + line + ": " + e.getMessage(), e);
      }
    }
  }

  private void addAgent(JsonNode node, int index) {
    Agent agent =
        JsonValues.element(node, "agents", index, (one, place) -> agent(one, place, AGENT_KEYS));
    coordinates += agent.state().length;
    if (agent.body() != null && agent.body().offset() != null) {
      coordinates += agent.body().offset().length;
    }
    for (Move move : agent.moves()) {
      coordinates += Math.max(1, move.state().length);
    }
    Limits.check(coordinates, Limits.COORDINATES, "coordinates in all states together");
    agents.add(agent.withId(ids.id(ids.number(agent.id()))));
  }

  private void addEdge(JsonNode node, int index) {
    // An id that has a number has been checked.
    int sender = node.size() == 2 ? known(node.path(0)) : -1;
    int receiver = sender < 0 ? -1 : known(node.path(1));
    if (receiver >= 0) {
      edges.connect(sender, receiver);
    } else {
      edges.add(JsonValues.element(node, "edges", index, ScenarioReader::edge));
    }
  }

  private int known(JsonNode id) {
    return id.isTextual() ? ids.find(id.textValue()) : -1;
  }

  private static Edge edge(JsonNode node, String place) {
    if (node.isArray() && node.size() == 2) {
      return new Edge(
          JsonValues.id(node.path(0), place + "[0]"), JsonValues.id(node.path(1), place + "[1]"));
    }
    if (!node.isObject()) {
      throw JsonValues.wrong(node, place, "[from, to] or {\"from\", \"to\", \"weight\", \"loss\"}");
    }
    JsonValues.checkKeys(node, place, EDGE_KEYS);
    return new Edge(
        JsonValues.id(node.path("from"), place + ".from"),
        JsonValues.id(node.path("to"), place + ".to"),
        optional(node.path("weight"), place + ".weight", JsonValues::number),
        optional(node.path("loss"), place + ".loss", JsonValues::number),
        optional(node.path("up"), place + ".up", Schedule::read));
  }
}
