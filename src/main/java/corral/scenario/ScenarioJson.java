package corral.scenario;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Function;

/**
 * Scenarios to and from JSON.
 *
 * <p>Readers check form and {@link Limits}, and fail only with {@link BadInputException}. They
 * leave the network to {@link Network#of}, and the names of methods to those who run them. A null
 * is the same as a missing key. {@link JsonValues} reads single values in the same way.
 */
public final class ScenarioJson {
  private ScenarioJson() {}

  /** Streams a whole scenario, which takes {@code defaultId} if it has no id of its own. */
  public static Scenario read(Reader json, String defaultId) {
    return read(() -> JsonTokens.FACTORY.createParser(json), defaultId);
  }

  /** The same from any source of JSON. */
  public static Scenario read(JsonTokens.Source json, String defaultId) {
    return JsonTokens.document(json, parser -> new ScenarioReader(parser).read(defaultId));
  }

  /** Parses one JSON value in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. */
  public static JsonNode tree(byte[] json) {
    return JsonTokens.document(() -> JsonTokens.FACTORY.createParser(json), JsonTokens::tree);
  }

  /** A whole scenario, which takes {@code defaultId} if it has no id of its own. */
  public static Scenario fromTree(JsonNode root, String defaultId) {
    return read(root::traverse, defaultId);
  }

  /** The settings in an object that may also have {@code otherKeysAllowed}. */
  public static Settings settings(JsonNode root, Set<String> otherKeysAllowed) {
    return SettingsJson.read(root, otherKeysAllowed);
  }

  /** Reads the agent in an object that may also have {@code otherKeysAllowed}. */
  public static Function<JsonNode, Agent> agentReader(Set<String> otherKeysAllowed) {
    Set<String> known = new HashSet<>(ScenarioReader.AGENT_KEYS);
    known.addAll(otherKeysAllowed);
    return node -> ScenarioReader.agent(node, "agent", known);
  }

  /** Streams a scenario that reads back the same to the bit. Flushes, but does not close. */
  public static void write(Scenario scenario, Writer out) {
    try {
      Writer buffered = new BufferedWriter(out, 1 << 16);
      ScenarioWriter.write(scenario, buffered);
      buffered.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Every setting that has a value, laid out as in a scenario. */
  public static ObjectNode toTree(Settings settings) {
    return SettingsJson.toTree(settings);
  }

  /** Changes a setting such as {@code protocol.tolerance}; "null" restores its default. */
  public static Settings override(Settings settings, String key, String value) {
    return SettingsJson.override(settings, key, value);
  }
}
