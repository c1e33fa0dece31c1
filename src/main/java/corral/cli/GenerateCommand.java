package corral.cli;

import corral.files.network.Importer;
import corral.files.network.options.TrackOptions;
import corral.scenario.BadInputException;
import corral.scenario.Scenario;
import corral.scenario.Settings;
import corral.scenario.generate.Churn;
import corral.scenario.generate.Recipe;
import corral.scenario.generate.Topology;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code corral generate}. */
@Command(
    name = "generate",
    description = "Prints a scenario on a generated network.",
    sortOptions = false,
    footerHeading = "%nExamples:%n",
    footer = {
      "  corral generate ring --followers 12 --leaders 3 > ring.json",
      "  corral generate radio --followers 200 --seed 7 | corral run - --out out",
      "  corral generate swarm --followers 100 --set formation.shape=ring | corral run -",
      "  corral generate swarm --map depot.yaml | corral run - --out out",
      "  corral generate swarm --leader-tracks groundtruth.txt | corral run -",
      "  corral generate grid --followers 100 --join 0.1 --fail 0.1 --down 0.3 | corral run -",
      "  corral generate random --followers 1000000 --degree 8 | gzip > big.json.gz"
    })
final class GenerateCommand implements Runnable {
  @Parameters(
      paramLabel = "KIND",
      description = "ring, path, star, grid, complete, random, radio, exponential or swarm.")
  private String kind = "";

  @Option(
      names = "--followers",
      paramLabel = "N",
      description = "How many followers (default: ${DEFAULT-VALUE}).")
  private int followers = 20;

  @Option(names = "--leaders", paramLabel = "M", description = "How many leaders (default: 3).")
  private @Nullable Integer leaders;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "Decides every random choice (default: 0).")
  private long seed;

  @Option(
      names = "--degree",
      paramLabel = "D",
      description =
          "Edges from followers into each follower: exactly for random (default: 4), roughly for radio (default: 8) and swarm (default: 20).")
  private @Nullable Integer degree;

  @Option(
      names = "--dimension",
      paramLabel = "K",
      description = "Coordinates in a state (default: 2, or as the tracks have).")
  private @Nullable Integer dimension;

  @Option(
      names = "--join",
      paramLabel = "SHARE",
      description = "The share of followers that join late, such as 0.1.")
  private @Nullable Double join;

  @Option(
      names = "--leave",
      paramLabel = "SHARE",
      description = "The share that leave. Edges are added to keep the rest connected.")
  private @Nullable Double leave;

  @Option(names = "--fail", paramLabel = "SHARE", description = "The same for those that fail.")
  private @Nullable Double fail;

  @Option(
      names = "--within",
      paramLabel = "R",
      description = "The last round in which a follower joins, leaves or fails (default: 50).")
  private @Nullable Integer within;

  @Option(
      names = "--down",
      paramLabel = "SHARE",
      description = "The share of rounds in which each edge among followers is down.")
  private @Nullable Double down;

  @Option(
      names = "--period",
      paramLabel = "P",
      description = "The rounds after which edges go down as before (default: 10).")
  private @Nullable Integer period;

  @Mixin private TrackFlags tracks = new TrackFlags();

  @Mixin private ScenarioOutput output = new ScenarioOutput();

  @Override
  public void run() {
    output.print(() -> draft(output::override));
  }

  /** The scenario that the options describe, under changed settings. */
  Scenario scenario(UnaryOperator<Settings> overrides) {
    return output.finish(draft(usual -> output.override(overrides.apply(usual))));
  }

  private Scenario draft(UnaryOperator<Settings> overrides) {
    Churn churn = Churn.of(join, leave, fail, within, down, period);
    Recipe recipe =
        new Recipe(
            Topology.named(kind),
            followers,
            Objects.requireNonNullElse(leaders, 3),
            seed,
            degree,
            Objects.requireNonNullElse(dimension, 2),
            churn);
    TrackOptions tracked = tracks.options();
    if (tracked.files().isEmpty() && tracked.timeUnit() != null) {
      throw new BadInputException(
          "--time-unit is for tracks; give their file with --leader-tracks");
    }
    if (tracked.files().isEmpty()) {
      return recipe.scenario(overrides);
    }
    if (leaders != null) {
      throw new BadInputException(
          "--leader-tracks makes a leader of each track; leave out --leaders");
    }
    return Importer.generate(
        recipe, tracked, output.encoding(), dimension, overrides, output::note);
  }
}
