package corral.scenario;

import static corral.scenario.JsonValues.optional;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigInteger;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Settings to and from JSON. */
final class SettingsJson {
  /** Every setting, by the name that {@code --set} takes. */
  static final List<String> NAMES =
      List.of(
          "weights.method",
          "weights.gap",
          "weights.nonnegative",
          "weights.maxIterations",
          "weights.rho",
          "weights.innerRounds",
          "weights.epsilon",
          "weights.nodeWeight",
          "weights.options",
          "protocol.method",
          "protocol.tolerance",
          "protocol.maxRounds",
          "protocol.stepSize",
          "protocol.options",
          "links.loss",
          "links.maxDelay",
          "links.seed",
          "links.period",
          "links.noticeRounds",
          "links.awake",
          "links.range",
          "roundSeconds",
          "bodies.maxSpeed",
          "bodies.maxAcceleration",
          "bodies.model",
          "bodies.maxTurnRate",
          "bodies.separation",
          "bodies.tolerance",
          "bodies.solidLeaders",
          "bodies.margin",
          "bodies.clearance",
          "bodies.verticalSeparation",
          "formation.shape",
          "formation.spacing",
          "formation.turns",
          "formation.changes",
          "world",
          "shards",
          "reportEvery",
          "reportFollowers",
          "live");

  /** The keys that settings take at the top of a scenario. */
  static final Set<String> KEYS =
      NAMES.stream().map(name -> name.replaceAll("\\..*", "")).collect(Collectors.toSet());

  private final JsonNode root;

  private SettingsJson(JsonNode root) {
    this.root = root;
  }

  static Settings read(JsonNode root, Set<String> otherKeys) {
    if (!root.isObject()) {
      throw JsonValues.wrong(root, "the scenario", "an object");
    }
    Set<String> known = new HashSet<>(KEYS);
    known.addAll(otherKeys);
    root.fieldNames().forEachRemaining(key -> checkKey(key, known));
    for (String group : List.of("weights", "protocol", "links", "bodies")) {
      if (!JsonValues.absent(root.path(group))) {
        JsonValues.checkKeys(root.path(group), group, keysOf(group));
      }
    }
    return new SettingsJson(root).settings();
  }

  /** Refuses an unknown key at the top of a scenario, and says if it belongs in a group. */
  static void checkKey(String key, Set<String> known) {
    for (String name : NAMES) {
      if (!known.contains(key) && (name.endsWith("." + key) || name.equals(key))) {
        throw new BadInputException(
            "the scenario has the unknown key "
                + Ids.quote(key)
                + "; put it inside its group, as in \""
                + name.replace(".", "\": {\"")
                + "\": ...}");
      }
    }
    JsonValues.checkKey(key, "the scenario", known);
  }

  static ObjectNode toTree(Settings settings) {
    WeightSettings weights = settings.weights();
    ProtocolSettings protocol = settings.protocol();
    ObjectNode root = JsonNodeFactory.instance.objectNode();
    root.putObject("weights")
        .put("method", weights.method())
        .put("gap", weights.gap())
        .put(
            "nonnegative",
            (weights.nonnegative() || weights.signed())
                ? Boolean.valueOf(weights.nonnegative())
                : null)
        .put("maxIterations", weights.maxIterations())
        .put("rho", weights.rho())
        .put("innerRounds", weights.innerRounds())
        .put("epsilon", weights.epsilon())
        .put("nodeWeight", weights.nodeWeight())
        .<ObjectNode>set("options", JsonValues.toTree(weights.options()))
        .removeNulls();
    root.putObject("protocol")
        .put("method", protocol.method())
        .put("tolerance", protocol.tolerance())
        .put("maxRounds", protocol.maxRounds())
        .put("stepSize", protocol.stepSize())
        .<ObjectNode>set("options", JsonValues.toTree(protocol.options()))
        .removeNulls();
    root.putObject("links")
        .put("loss", settings.links().loss())
        .put("maxDelay", settings.links().maxDelay())
        .put("seed", settings.links().seed())
        .put("period", settings.links().period())
        .put("noticeRounds", settings.links().noticeRounds())
        .put("awake", settings.links().awake())
        .put("range", settings.links().range())
        .removeNulls();
    putBodies(root, settings);
    root.put("shards", settings.shards())
        .put("reportEvery", settings.reportEvery())
        .put("reportFollowers", settings.reportFollowers())
        .put("live", settings.live())
        .removeNulls();
    return root;
  }

  private static void putBodies(ObjectNode root, Settings settings) {
    root.put("roundSeconds", settings.roundSeconds());
    BodySettings bodies = settings.bodies();
    if (bodies != null) {
      root.putObject("bodies")
          .put("maxSpeed", bodies.maxSpeed())
          .put("maxAcceleration", bodies.maxAcceleration())
          .put("model", JsonValues.label(bodies.model()))
          .put("maxTurnRate", bodies.maxTurnRate())
          .put("separation", bodies.separation())
          .put("tolerance", bodies.tolerance())
          .put("solidLeaders", bodies.solidLeaders())
          .put("margin", bodies.margin())
          .put("clearance", bodies.clearance())
          .put("verticalSeparation", bodies.verticalSeparation())
          .removeNulls();
    }
    if (settings.formation() != null) {
      root.set("formation", settings.formation().toTree());
    }
    if (settings.world() != null) {
      root.set("world", WorldJson.toTree(settings.world()));
    }
  }

  /** The tree of the settings that a scenario need not state. */
  static ObjectNode defaults(Settings settings) {
    Settings usual = Settings.DEFAULTS;
    String method = ProtocolSettings.usualMethod(settings.bodies() != null);
    return toTree(usual.with(usual.protocol().withMethod(method)));
  }

  static Settings override(Settings settings, String name, String value) {
    if (!NAMES.contains(name) && !name.matches("(weights|protocol)\\.options\\.[^.]+")) {
      throw new BadInputException("there is no setting " + Ids.quote(name) + "; " + advice(name));
    }
    ObjectNode root = toTree(settings);
    ProtocolSettings protocol = settings.protocol();
    if (!protocol.pinned()
        && protocol.method().equals(ProtocolSettings.usualMethod(settings.bodies() != null))) {
      root.withObjectProperty("protocol").remove("method");
    }
    String[] path = name.split("\\.", -1);
    ObjectNode group = root;
    for (int at = 0; at < path.length - 1; at++) {
      group = group.withObjectProperty(path[at]);
    }
    group.set(path[path.length - 1], scalar(value.strip()));
    return new SettingsJson(root).settings();
  }

  /** What an unknown setting may have been meant for, and the keys of its section. */
  private static String advice(String name) {
    String section = name.replaceAll("(?s)\\..*", "");
    String guess =
        NAMES.stream()
            .filter(known -> known.endsWith("." + name))
            .findFirst()
            .map(known -> "did you mean " + Ids.quote(known) + "?")
            .or(() -> Spelling.guess(name, NAMES))
            .orElse("");
    if (keysOf(section).isEmpty()) {
      return guess.isEmpty() ? "a setting's name begins with one of " + Spelling.list(KEYS) : guess;
    }
    return (section + " has the keys " + Spelling.list(keysOf(section)))
        + (guess.isEmpty() ? "" : "; " + guess);
  }

  /** A value as typed on a command line, where a string has no quotes and .5 is a number. */
  private static JsonNode scalar(String value) {
    JsonNodeFactory nodes = JsonNodeFactory.instance;
    if (value.matches("[+-]?\\d{1,40}")) {
      return nodes.numberNode(new BigInteger(value));
    }
    if (value.matches("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?")) {
      return nodes.numberNode(Double.parseDouble(value));
    }
    return switch (value) {
      case "true", "false" -> nodes.booleanNode(value.equals("true"));
      case "null" -> nodes.nullNode();
      default -> nodes.textNode(value);
    };
  }

  private static Set<String> keysOf(String group) {
    return NAMES.stream()
        .filter(name -> name.startsWith(group + "."))
        .map(name -> name.substring(group.length() + 1))
        .collect(Collectors.toSet());
  }

  private Settings settings() {
    Settings usual = Settings.DEFAULTS;
    BodySettings bodies = bodies();
    String usualMethod = ProtocolSettings.usualMethod(!bodies.equals(BodySettings.NONE));
    return new Settings(
        new WeightSettings(
            requireNonNullElse(text("weights.method"), usual.weights().method()),
            number("weights.gap"),
            bool("weights.nonnegative"),
            integer("weights.maxIterations"),
            number("weights.rho"),
            integer("weights.innerRounds"),
            number("weights.epsilon"),
            number("weights.nodeWeight"),
            options("weights.options"),
            at("weights.nonnegative").isBoolean() && !bool("weights.nonnegative")),
        new ProtocolSettings(
            requireNonNullElse(text("protocol.method"), usualMethod),
            requireNonNullElse(number("protocol.tolerance"), usual.protocol().tolerance()),
            requireNonNullElse(integer("protocol.maxRounds"), usual.protocol().maxRounds()),
            number("protocol.stepSize"),
            options("protocol.options"),
            usualMethod.equals(text("protocol.method"))),
        new LinkSettings(
            requireNonNullElse(number("links.loss"), usual.links().loss()),
            requireNonNullElse(integer("links.maxDelay"), usual.links().maxDelay()),
            requireNonNullElse(longInteger("links.seed"), usual.links().seed()),
            integer("links.period"),
            integer("links.noticeRounds"),
            number("links.awake"),
            number("links.range")),
        integer("shards"),
        integer("reportEvery"),
        requireNonNullElse(
            integer("reportFollowers"),
            bodies.maxSpeed() == null ? usual.reportFollowers() : Settings.REPORTED_BODIES),
        bool("live"),
        number("roundSeconds"),
        bodies,
        optional(at("formation"), "formation", FormationSettings::read),
        optional(at("world"), "world", WorldJson::read));
  }

  private BodySettings bodies() {
    return new BodySettings(
        number("bodies.maxSpeed"),
        number("bodies.maxAcceleration"),
        JsonValues.choice(at("bodies.model"), "bodies.model", BodySettings.Model.values()),
        number("bodies.maxTurnRate"),
        number("bodies.separation"),
        number("bodies.tolerance"),
        optional(at("bodies.solidLeaders"), "bodies.solidLeaders", JsonValues::bool),
        number("bodies.margin"),
        number("bodies.clearance"),
        number("bodies.verticalSeparation"));
  }

  private @Nullable String text(String name) {
    return optional(at(name), name, JsonValues::text);
  }

  private @Nullable Double number(String name) {
    return optional(at(name), name, JsonValues::number);
  }

  private @Nullable Integer integer(String name) {
    return optional(at(name), name, JsonValues::integer);
  }

  private @Nullable Long longInteger(String name) {
    return optional(at(name), name, JsonValues::longInteger);
  }

  private boolean bool(String name) {
    return JsonValues.bool(at(name), name);
  }

  private Map<String, Object> options(String name) {
    return JsonValues.options(at(name), name);
  }

  private JsonNode at(String name) {
    return root.at("/" + name.replace('.', '/'));
  }
}
