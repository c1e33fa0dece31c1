package corral.report;

import com.fasterxml.jackson.databind.JsonNode;
import corral.scenario.ScenarioJson;
import corral.scenario.Settings;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** Settings as a page lists them: under the keys that {@code --set} takes, and as it reads them. */
public final class ListedSettings {
  private static final int MOST_CHARS = 100;
  private static final Set<String> ALWAYS_NAMED = Set.of("protocol.method", "protocol.tolerance");
  private static final Set<String> ONLY_FOR_OUTPUT =
      Set.of("reportEvery", "reportFollowers", "shards", "live");

  private ListedSettings() {}

  /** Every setting that has a value. */
  public static Map<String, String> all(Settings settings) {
    return all(ScenarioJson.toTree(settings));
  }

  private static Map<String, String> all(JsonNode settings) {
    Map<String, String> flat = new LinkedHashMap<>();
    flatten("", settings, flat);
    return flat;
  }

  /**
   * Those that a figure must name to stand alone: the protocol, and all that are not the default.
   */
  public static Map<String, String> telling(JsonNode settings) {
    Map<String, String> usual = all(Settings.DEFAULTS);
    Map<String, String> telling = all(settings);
    telling.keySet().removeAll(ONLY_FOR_OUTPUT);
    telling
        .entrySet()
        .removeIf(
            each ->
                !ALWAYS_NAMED.contains(each.getKey())
                    && each.getValue().equals(usual.get(each.getKey())));
    return telling;
  }

  private static void flatten(String prefix, JsonNode tree, Map<String, String> flat) {
    for (Map.Entry<String, JsonNode> field : tree.properties()) {
      JsonNode value = field.getValue();
      if (value.isArray()) {
        String whole = value.toString().replace("\"", "").replaceAll("\\.0\\b", "");
        flat.put(
            prefix + field.getKey(),
            whole.length() <= MOST_CHARS ? whole : "a list of " + value.size());
      } else if (value.isObject()) {
        flatten(prefix + field.getKey() + ".", value, flat);
      } else if (!value.isNull()) {
        flat.put(
            prefix + field.getKey(),
            value.isNumber()
                ? value.asText().replaceFirst("\\.0(?=E|$)", "").replace('E', 'e')
                : value.asText());
      }
    }
  }
}
