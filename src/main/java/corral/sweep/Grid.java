package corral.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import corral.scenario.BadInputException;
import corral.scenario.Limits;
import corral.scenario.Scenario;
import corral.scenario.ScenarioJson;
import corral.scenario.Settings;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The runs of a sweep, numbered from 0. The first axis changes slowest, and the seed fastest, so a
 * combination's runs are neighbours.
 */
public final class Grid {
  private static final int MAX_COMBINATIONS = 100_000;
  private static final int MAX_RUNS = 1_000_000;
  private static final String SEED = "links.seed";

  private final Scenario base;
  private final List<Axis> axes;
  private final @Nullable Integer seeds;
  private final int combinations;

  /** With null for {@code seeds}, each combination runs once, on the seed of its own settings. */
  public Grid(Scenario scenario, List<Axis> axes, @Nullable Integer seeds) {
    this.axes = List.copyOf(axes);
    this.seeds = seeds;
    // No round but the first and the last is published, and neither has states.
    Settings quiet =
        ScenarioJson.override(
            scenario.settings(), "reportFollowers", String.valueOf(Settings.NO_STATES));
    base =
        scenario.with(
            ScenarioJson.override(quiet, "reportEvery", String.valueOf(Integer.MAX_VALUE)));
    Set<String> keys = new HashSet<>();
    long product = 1;
    for (Axis axis : axes) {
      if (!keys.add(axis.key())) {
        throw new BadInputException(
            "--vary names " + axis.key() + " twice; give all its values in one list");
      }
      product *= axis.values().size();
      Limits.check(product, MAX_COMBINATIONS, "combinations");
    }
    if (seeds != null && keys.contains(SEED)) {
      throw new BadInputException("--seeds and --vary both set " + SEED + "; keep one of them");
    }
    combinations = (int) product;
    Limits.check(product * seeds(), MAX_RUNS, "runs");
  }

  public int combinations() {
    return combinations;
  }

  /** The runs of each combination. */
  public int seeds() {
    return requireNonNullElse(seeds, 1);
  }

  public int runs() {
    return combinations * seeds();
  }

  List<Axis> axes() {
    return axes;
  }

  List<String> keys() {
    return axes.stream().map(Axis::key).toList();
  }

  /** The scenario before any axis is applied. */
  Scenario base() {
    return base;
  }

  /** Each axis's value in a run. */
  List<String> values(int run) {
    String[] values = new String[axes.size()];
    int rest = run / seeds();
    for (int axis = values.length - 1; axis >= 0; axis--) {
      List<String> all = axes.get(axis).values();
      values[axis] = all.get(rest % all.size());
      rest /= all.size();
    }
    return List.of(values);
  }

  /** A run's seed; as it was typed, if an axis sets it. */
  String seed(int run) {
    if (seeds != null) {
      return String.valueOf(run % seeds);
    }
    int axis = keys().indexOf(SEED);
    return axis < 0 ? String.valueOf(base.settings().links().seed()) : values(run).get(axis);
  }

  /** The run with these values and this seed, or -1 if there is none. */
  int find(List<String> values, String seed) {
    int run = 0;
    for (int axis = 0; axis < axes.size(); axis++) {
      List<String> all = axes.get(axis).values();
      int at = all.indexOf(values.get(axis));
      if (at < 0) {
        return -1;
      }
      run = run * all.size() + at;
    }
    run = run * seeds() + (seed.matches("\\d{1,9}") ? Integer.parseInt(seed) % seeds() : 0);
    return seed(run).equals(seed) ? run : -1;
  }

  /** A run's scenario. Throws {@link BadInputException} if a value does not suit its setting. */
  Scenario scenario(int run) {
    Settings settings = ScenarioJson.override(base.settings(), SEED, seed(run));
    List<String> values = values(run);
    for (int axis = 0; axis < axes.size(); axis++) {
      settings = ScenarioJson.override(settings, axes.get(axis).key(), values.get(axis));
    }
    return base.with(settings.notLive());
  }

  /** Equal for two grids whose runs with the same values and seed have the same results. */
  String digest() throws IOException {
    Settings fixed = ScenarioJson.override(base.settings().notLive(), SEED, "null");
    for (Axis axis : axes) {
      fixed = ScenarioJson.override(fixed, axis.key(), "null");
    }
    try {
      MessageDigest sha = MessageDigest.getInstance("SHA-256");
      try (Writer out =
          new OutputStreamWriter(
              new DigestOutputStream(OutputStream.nullOutputStream(), sha), UTF_8)) {
        ScenarioJson.write(new Scenario("sweep", base.agents(), base.edges(), fixed), out);
      }
      return HexFormat.of().formatHex(sha.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
