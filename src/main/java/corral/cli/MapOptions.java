package corral.cli;

import corral.files.map.MapFile;
import corral.scenario.BadInputException;
import corral.scenario.Bodies;
import corral.scenario.Settings;
import corral.scenario.World;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options {@code --map} and {@code --map-scale}. */
final class MapOptions {
  @Option(
      names = "--map",
      paramLabel = "FILE",
      description = "Puts the bodies among the walls of a ROS map's YAML file, or a MovingAI .map.")
  private @Nullable String file;

  @Option(
      names = "--map-scale",
      paramLabel = "S",
      description = "A cell's side, where the map does not say (default: 1).")
  private @Nullable Double scale;

  private final Map<Double, World> byClearance = new HashMap<>();

  /** The settings in the map's world, if they have bodies. */
  Settings apply(Settings settings, @Nullable Charset encoding) {
    String path = file;
    Bodies bodies = Bodies.of(settings, false);
    if (path == null || bodies == null || bodies.clearance() == 0) {
      return settings;
    }
    return settings.with(
        byClearance.computeIfAbsent(
            bodies.clearance(), clearance -> MapFile.read(path, scale, encoding).world(clearance)));
  }

  /** Refuses options that have had no effect on a scenario's final settings. */
  void check(Settings settings) {
    if (file == null && scale != null) {
      throw new BadInputException(
          "--map-scale is the size of a map's cells, but there is no --map");
    }
    if (file != null && settings.world() == null) {
      throw new BadInputException(
          "--map is for bodies that have a size; set both, as in --set bodies.maxSpeed=1 --set bodies.separation=0.5");
    }
  }
}
