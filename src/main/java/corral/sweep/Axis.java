package corral.sweep;

import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.ScenarioJson;
import corral.scenario.Settings;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** A setting that a sweep varies, and its values as they were typed. */
public record Axis(String key, List<String> values) {
  /** Reads {@code KEY=A,B,C}. Whether a value suits the setting is left to each combination. */
  public static Axis parse(String text) {
    String[] sides = text.split("=", 2);
    if (sides.length < 2) {
      throw new BadInputException(
          "--vary takes a setting and its values, as in links.loss=0,0.1,0.3, but got "
              + Ids.quote(text));
    }
    String key = sides[0].strip();
    ScenarioJson.override(Settings.DEFAULTS, key, "null"); // Refuses an unknown key.
    if (text.chars().anyMatch(Character::isISOControl)) {
      throw new BadInputException("--vary " + Ids.quote(text) + " holds a control character");
    }
    Set<String> values = new LinkedHashSet<>();
    for (String value : sides[1].split(",", -1)) {
      if (value.isBlank()) {
        throw new BadInputException(
            "--vary " + key + " has an empty value; write null for the default");
      }
      if (!values.add(value.strip())) {
        throw new BadInputException(
            "--vary " + key + " has the value " + Ids.quote(value) + " twice");
      }
    }
    return new Axis(key, List.copyOf(values));
  }
}
