package corral.scenario;

import static corral.scenario.JsonValues.optional;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Reads a scenario, holding one agent or edge at a time as JSON. */
final class ScenarioReader {
  static final Set<String> AGENT_KEYS =
      Set.of("id", "state", "role", "moves", "parameters", "joins", "leaves", "fails");
  private static final Set<String> OWN_KEYS = Set.of("id", "agents", "edges", "$schema", "run");
  private static final Set<String> EDGE_KEYS = Set.of("from", "to", "weight", "loss", "up");
  private static final Set<String> MOVE_KEYS = Set.of("round", "state", "glide");

  private final JsonParser parser;
  private final Map<String, String> sharedIds = new HashMap<>();
  private long coordinates;
  private @Nullable String lastSender;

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
    List<Agent> agents = null;
    List<Edge> edges = null;
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      SettingsJson.checkKey(key, known);
      if (parser.nextToken() == JsonToken.VALUE_NULL) {
        continue;
      }
      switch (key) {
        case "agents" -> agents = elements(key, Limits.AGENTS, this::sharedAgent);
        case "edges" -> edges = elements(key, Limits.EDGES, this::edge);
        default -> rest.set(key, JsonTokens.tree(parser));
      }
    }
    if (agents == null) {
      throw new BadInputException(
          "the scenario has no agents; add \"agents\": [{\"id\": \"L1\", \"state\": [5, 1]}, ...]");
    }
    if (edges == null) {
      throw new BadInputException(
          "the scenario has no edges; add \"edges\": [[\"L1\", \"F1\"], ...]");
    }
    String id = rest.has("id") ? JsonValues.id(rest.path("id"), "the scenario's id") : defaultId;
    return new Scenario(id, agents, edges, SettingsJson.read(rest, OWN_KEYS));
  }

  static Agent agent(JsonNode node, String place, Set<String> known) {
    JsonValues.checkKeys(node, place, known);
    return new Agent(
        JsonValues.id(node.path("id"), place + ".id"),
        JsonValues.state(node.path("state"), place + ".state"),
        optional(node.path("role"), place + ".role", JsonValues::text),
        JsonValues.array(node.path("moves"), place + ".moves", ScenarioReader::move),
        JsonValues.options(node.path("parameters"), place + ".parameters"),
        lifetime(node, place));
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

  private <T> List<T> elements(String key, int limit, BiFunction<JsonNode, String, T> reader)
      throws IOException {
    if (!parser.isExpectedStartArrayToken()) {
      throw JsonValues.wrong(JsonTokens.tree(parser), key, "an array");
    }
    List<T> elements = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      Limits.check(elements.size() + 1L, limit, key);
      int line = parser.currentTokenLocation().getLineNr();
      try {
        elements.add(reader.apply(JsonTokens.tree(parser), key + "[" + elements.size() + "]"));
      } catch (BadInputException e) {
        throw line < 1 ? e : new BadInputException("line " + line + ": " + e.getMessage(), e);
      }
    }
    return elements;
  }

  private Agent sharedAgent(JsonNode node, String place) {
    Agent agent = agent(node, place, AGENT_KEYS);
    coordinates += agent.state().length;
    for (Move move : agent.moves()) {
      coordinates += Math.max(1, move.state().length);
    }
    Limits.check(coordinates, Limits.COORDINATES, "coordinates in all states together");
    return agent.withId(share(agent.id()));
  }

  private Edge edge(JsonNode node, String place) {
    if (node.isArray() && node.size() == 2) {
      // Files list an agent's edges together, and a look-up among a million ids misses the cache.
      if (lastSender == null || !lastSender.equals(node.path(0).textValue())) {
        lastSender = end(node.path(0), place, "[0]");
      }
      return new Edge(lastSender, end(node.path(1), place, "[1]"));
    }
    if (!node.isObject()) {
      throw JsonValues.wrong(node, place, "[from, to] or {\"from\", \"to\", \"weight\", \"loss\"}");
    }
    JsonValues.checkKeys(node, place, EDGE_KEYS);
    return new Edge(
        end(node.path("from"), place, ".from"),
        end(node.path("to"), place, ".to"),
        optional(node.path("weight"), place + ".weight", JsonValues::number),
        optional(node.path("loss"), place + ".loss", JsonValues::number),
        optional(node.path("up"), place + ".up", Schedule::read));
  }

  private String end(JsonNode node, String place, String part) {
    String seen = node.isTextual() ? sharedIds.get(node.textValue()) : null;
    return seen != null ? seen : share(JsonValues.id(node, place + part));
  }

  private String share(String id) {
    String shared = sharedIds.computeIfAbsent(id, first -> first);
    Limits.check(sharedIds.size(), Limits.AGENTS, "agents");
    return shared;
  }
}
