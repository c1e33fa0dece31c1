package corral.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Reads typed values from JSON nodes. Each reader takes the node, as {@link JsonNode#path} gives
 * it, and the place to name in a {@link BadInputException}, such as {@code agents[3].state}.
 */
public final class JsonValues {
  private JsonValues() {}

  /** Whether a value is missing or null, which mean the same. */
  public static boolean absent(JsonNode node) {
    return node.isMissingNode() || node.isNull();
  }

  /** Null for an absent value, and otherwise what {@code reader} makes of it. */
  public static <T> @Nullable T optional(
      JsonNode node, String place, BiFunction<JsonNode, String, T> reader) {
    return absent(node) ? null : reader.apply(node, place);
  }

  /** An id: a string, or a number, of which 7 and 7.0 both give "7". */
  public static String id(JsonNode node, String place) {
    String id;
    if (node.isTextual() || node.isIntegralNumber()) {
      id = node.asText();
    } else if (node.isNumber()) {
      id = BigDecimal.valueOf(number(node, place)).stripTrailingZeros().toPlainString();
    } else {
      throw wrong(node, place, "a string or a number");
    }
    Ids.check(id, place);
    return id;
  }

  /** A string. */
  public static String text(JsonNode node, String place) {
    if (!node.isTextual()) {
      throw wrong(node, place, "a string");
    }
    return node.textValue();
  }

  /** One of some choices, by its {@link #label}; null if absent. */
  static <E extends Enum<E>> @Nullable E choice(JsonNode node, String place, E[] choices) {
    String given = optional(node, place, JsonValues::text);
    if (given == null) {
      return null;
    }
    List<String> labels = Arrays.stream(choices).map(JsonValues::label).toList();
    if (!labels.contains(given)) {
      throw new BadInputException(
          "there is no " + place + " " + Ids.quote(given) + "; " + Spelling.suggest(given, labels));
    }
    return choices[labels.indexOf(given)];
  }

  static @Nullable String label(@Nullable Enum<?> choice) {
    return choice == null ? null : choice.name().toLowerCase(Locale.ROOT);
  }

  /** A finite number. */
  public static double number(JsonNode node, String place) {
    if (!node.isNumber()) {
      throw wrong(node, place, "a number");
    }
    if (!Double.isFinite(node.doubleValue())) {
      throw new BadInputException(
          place + " is not finite, or too large for a double; give a finite number");
    }
    return node.doubleValue();
  }

  /** A whole number of 32 bits, which may be written as 1e6. */
  public static int integer(JsonNode node, String place) {
    if (!node.canConvertToExactIntegral() || !node.canConvertToInt()) {
      throw wrong(node, place, "a whole number no larger than " + Integer.MAX_VALUE);
    }
    return node.intValue();
  }

  /** A whole number of 64 bits. */
  public static long longInteger(JsonNode node, String place) {
    if (!node.canConvertToExactIntegral() || !node.canConvertToLong()) {
      throw wrong(node, place, "a whole number no larger than " + Long.MAX_VALUE);
    }
    return node.longValue();
  }

  /** A boolean; false if absent. */
  public static boolean bool(JsonNode node, String place) {
    if (!absent(node) && !node.isBoolean()) {
      throw wrong(node, place, "true or false");
    }
    return node.booleanValue();
  }

  /** What {@code reader} makes of each element of an array; empty if absent. */
  public static <T> List<T> array(
      JsonNode node, String place, BiFunction<JsonNode, String, T> reader) {
    if (absent(node)) {
      return List.of();
    }
    if (!node.isArray()) {
      throw wrong(node, place, "an array");
    }
    List<T> elements = new ArrayList<>(node.size());
    for (JsonNode element : node) {
      elements.add(element(element, place, elements.size(), reader));
    }
    return elements;
  }

  /**
   * Reads an element of the array at a place. Spelling out every place would take longer than the
   * reading, so one that fails is read again to name it.
   */
  static <T> T element(
      JsonNode element, String place, int index, BiFunction<JsonNode, String, T> reader) {
    try {
      return reader.apply(element, place);
    } catch (BadInputException unnamed) {
      return reader.apply(element, place + "[" + index + "]");
    }
  }

  /** The same for a field of the object at a place. */
  static <T> T field(
      JsonNode object, String place, String name, BiFunction<JsonNode, String, T> reader) {
    try {
      return reader.apply(object.path(name), place);
    } catch (BadInputException unnamed) {
      return reader.apply(object.path(name), place + "." + name);
    }
  }

  /** A state: an array of finite numbers. */
  public static double[] state(JsonNode node, String place) {
    if (!node.isArray()) {
      throw wrong(node, place, "an array of numbers, such as [5, 1]");
    }
    if (node.size() > Limits.DIMENSION) {
      Limits.check(node.size(), Limits.DIMENSION, "coordinates in " + place);
    }
    double[] state = new double[node.size()];
    for (int axis = 0; axis < state.length; axis++) {
      state[axis] = element(node.path(axis), place, axis, JsonValues::number);
    }
    return state;
  }

  /** Values for a plug-in: an object of numbers, booleans and strings; empty if absent. */
  static Map<String, Object> options(JsonNode node, String place) {
    if (absent(node)) {
      return Map.of();
    }
    if (!node.isObject()) {
      throw wrong(node, place, "an object");
    }
    Limits.check(node.size(), Limits.OPTIONS, "keys in " + place);
    Map<String, Object> options = new HashMap<>();
    for (Map.Entry<String, JsonNode> option : node.properties()) {
      Ids.check(option.getKey(), "a key of " + place);
      JsonNode value = option.getValue();
      String at = place + "." + Ids.quote(option.getKey());
      if (value.isNumber()) {
        options.put(option.getKey(), number(value, at));
      } else if (value.isBoolean()) {
        options.put(option.getKey(), value.booleanValue());
      } else if (value.isTextual()) {
        options.put(option.getKey(), id(value, at));
      } else if (!value.isNull()) {
        throw wrong(value, at, "a number, true, false or a string");
      }
    }
    return options;
  }

  /** The JSON of such values; null if there are none. */
  public static @Nullable ObjectNode toTree(Map<String, Object> options) {
    ObjectNode tree = JsonNodeFactory.instance.objectNode();
    options.forEach(
        (key, value) -> {
          if (value instanceof Double number) {
            tree.put(key, number);
          } else if (value instanceof Boolean flag) {
            tree.put(key, flag);
          } else {
            tree.put(key, value.toString());
          }
        });
    return tree.isEmpty() ? null : tree;
  }

  /** Refuses anything but an object whose keys are all known. */
  public static void checkKeys(JsonNode node, String place, Set<String> known) {
    if (!node.isObject()) {
      throw wrong(node, place, "an object");
    }
    node.fieldNames().forEachRemaining(key -> checkKey(key, place, known));
  }

  static void checkKey(String key, String place, Set<String> known) {
    if (!known.contains(key)) {
      throw new BadInputException(
          place + " has the unknown key " + Ids.quote(key) + "; " + Spelling.suggest(key, known));
    }
  }

  static BadInputException wrong(JsonNode node, String place, String wanted) {
    return new BadInputException(
        absent(node)
            ? place + " is missing; it must be " + wanted
            : place + " must be " + wanted + ", but is " + describe(node));
  }

  private static String describe(JsonNode node) {
    return switch (node.getNodeType()) {
      case STRING -> "the string " + Ids.quote(node.textValue());
      case ARRAY -> "an array of length " + node.size();
      case OBJECT -> "an object";
      default -> Ids.quote(node.asText());
    };
  }
}
