package corral.files.map;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.DoublePredicate;
import org.apache.commons.lang3.BooleanUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;

/**
 * The YAML file of a ROS map. A cell is free if Nav2's map server would publish it as free, so one
 * that is unknown or partly occupied is blocked.
 */
final class RosMap {
  /** In metres. Larger cells were drawn so on purpose, and are kept as they are. */
  private static final double COARSEST_SAMPLE = 0.1;

  private RosMap() {}

  /** Reads the file at {@code path}, beside which its image is looked for. */
  static OccupancyGrid read(BufferedReader text, Path path, @Nullable Double scale)
      throws IOException {
    JsonNode yaml = parse(text);
    String image = yaml.path("image").asText("");
    if (image.isEmpty()) {
      throw new BadInputException(
          "there is no key image, so this is not a ROS map's YAML file; a MovingAI map's name ends in .map");
    }
    if (scale != null && yaml.has("resolution")) {
      throw new BadInputException("the map has a resolution of its own; leave out --map-scale");
    }
    double resolution = scale != null ? scale : number(yaml.path("resolution"), "resolution");
    if (resolution <= 0) {
      throw new BadInputException("resolution must be above 0, but is " + resolution);
    }
    JsonNode origin = yaml.path("origin");
    if (!origin.isArray() || origin.size() != 3) {
      throw new BadInputException("origin must be [x, y, yaw], but is " + shown(origin));
    }
    double x = number(origin.get(0), "the origin's x");
    double y = number(origin.get(1), "the origin's y");
    double yaw = number(origin.get(2), "the origin's yaw");
    Cells cells = MapImage.read(path, image, freeShades(yaml));
    return new OccupancyGrid(cells, resolution, x, y, yaw, resolution <= COARSEST_SAMPLE);
  }

  private static JsonNode parse(BufferedReader text) throws IOException {
    try {
      return YAMLMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .build()
          .readTree(text);
    } catch (JsonProcessingException e) {
      throw new BadInputException(
          "this is not valid YAML: " + e.getOriginalMessage().strip().replaceAll("\\s+", " "), e);
    }
  }

  /** Which shades are free, from 0 for black to 1 for white. */
  private static DoublePredicate freeShades(JsonNode yaml) {
    String mode = yaml.path("mode").asText("trinary").toLowerCase(Locale.ROOT);
    if (mode.equals("raw")) {
      return shade -> Math.round(shade * 255) == 0;
    }
    if (!mode.equals("trinary") && !mode.equals("scale")) {
      throw new BadInputException("mode must be trinary, scale or raw, but is " + Ids.quote(mode));
    }
    double free = Math.min(threshold(yaml, "free_thresh"), threshold(yaml, "occupied_thresh"));
    Boolean negate = BooleanUtils.toBooleanObject(yaml.path("negate").asText());
    if (negate == null) {
      throw new BadInputException("negate must be 0 or 1, but is " + shown(yaml.path("negate")));
    }
    return shade -> (negate ? shade : 1 - shade) < free;
  }

  private static double threshold(JsonNode yaml, String key) {
    double value = number(yaml.path(key), key);
    if (value < 0 || value > 1) {
      throw new BadInputException(key + " must be from 0 to 1, but is " + value);
    }
    return value;
  }

  private static double number(JsonNode node, String name) {
    double value = NumberUtils.toDouble(node.asText(), Double.NaN);
    if (!Double.isFinite(value)) {
      throw new BadInputException(name + " must be a number, but is " + shown(node));
    }
    return value;
  }

  private static String shown(JsonNode node) {
    return node.isMissingNode()
        ? "missing"
        : Ids.quote(node.isValueNode() ? node.asText() : node.toString());
  }
}
