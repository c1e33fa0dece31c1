package corral.cli;

import static java.util.Objects.requireNonNull;

import corral.scenario.BadInputException;
import corral.scenario.Scenario;
import corral.scenario.ScenarioJson;
import corral.scenario.Settings;
import corral.scenario.generate.Recipe;
import corral.scenario.generate.Topology;
import corral.sweep.Axis;
import corral.sweep.Digest;
import corral.sweep.Networks;
import java.io.File;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * The networks of {@code sweep --generate}. Each is made by {@link GenerateCommand} from a command
 * line, so every option of that command can vary, and a row is the run that the command would give.
 */
final class GeneratedNetworks implements Networks {
  private static final String KIND = "kind";
  private static final String SEED = "seed";

  /** The key for {@code --seed}, since the column {@code seed} is the run's. */
  private static final String NETWORK_SEED = "networkSeed";

  private final List<String> kinds;
  private final Map<String, List<String>> fixed;
  private final UnaryOperator<Settings> settings;
  private final @Nullable Charset encoding;

  /** Gives a command the options of {@code generate} that it lacks. */
  static final class WithOptions implements IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec command) {
      for (OptionSpec option : options()) {
        command.addOption(
            OptionSpec.builder(option.names())
                .paramLabel(option.paramLabel())
                .description(option.description())
                .order(Integer.MAX_VALUE)
                .type(String[].class)
                .arity("1")
                .hideParamSyntax(true)
                .build());
      }
      return command;
    }
  }

  GeneratedNetworks(List<String> kinds, CommandSpec sweep, UnaryOperator<Settings> settings) {
    this.kinds = kinds.stream().map(kind -> Topology.named(kind).label()).toList();
    this.settings = settings;
    fixed = given(sweep);
    encoding = EncodingOption.of(sweep);
  }

  private static List<OptionSpec> options() {
    return CommandSpec.forAnnotatedObject(new GenerateCommand()).options().stream()
        .filter(option -> !option.longestName().equals("--set"))
        .toList();
  }

  private static String key(OptionSpec option) {
    return option.longestName().substring("--".length());
  }

  /** The options of {@code generate}, without their dashes. */
  static List<String> optionKeys() {
    return options().stream().map(GeneratedNetworks::key).toList();
  }

  /** Those of them that a sweep's command line has. */
  static Map<String, List<String>> given(CommandSpec sweep) {
    Map<String, List<String>> given = new LinkedHashMap<>();
    for (String key : optionKeys()) {
      String[] values = sweep.findOption("--" + key).getValue();
      if (values != null) {
        given.put(key, List.of(values));
      }
    }
    return given;
  }

  /** An axis under the key that its column has. */
  static Axis renamed(Axis axis) {
    return axis.key().equals(SEED) ? new Axis(NETWORK_SEED, axis.values()) : axis;
  }

  @Override
  public String id() {
    return fixed.getOrDefault("id", List.of(String.join(", ", kinds) + " networks")).get(0);
  }

  @Override
  public Set<String> keys() {
    Set<String> keys = new HashSet<>(optionKeys());
    keys.addAll(List.of(KIND, NETWORK_SEED));
    return keys;
  }

  @Override
  public List<Axis> axes() {
    return kinds.size() == 1 ? List.of() : List.of(Axis.of(KIND, kinds));
  }

  @Override
  public Map<String, String> held() {
    Map<String, String> held = new LinkedHashMap<>(Map.of(KIND, kinds.get(0)));
    options().stream()
        .filter(option -> option.initialValue() instanceof Integer)
        .forEach(option -> held.put(key(option), String.valueOf(option.initialValue())));
    fixed.forEach(
        (key, values) ->
            held.put(key.equals(SEED) ? NETWORK_SEED : key, String.join(", ", values)));
    held.remove("id");
    return held;
  }

  @Override
  public boolean drawn(List<Axis> axes) {
    return !fixed.containsKey(SEED)
        && axes.stream().noneMatch(axis -> axis.key().equals(NETWORK_SEED));
  }

  @Override
  public double meanAgents(List<Axis> axes) {
    String key = "followers";
    return axes.stream()
        .filter(axis -> axis.key().equals(key))
        .findFirst()
        .map(Axis::values)
        .orElseGet(() -> List.of(requireNonNull(held().get(key))))
        .stream()
        .mapToDouble(value -> Math.max(0, NumberUtils.toDouble(value)))
        .average()
        .orElse(0);
  }

  @Override
  public long seed(Map<String, String> choice) {
    return settings.apply(Settings.DEFAULTS).links().seed();
  }

  @Override
  public Scenario scenario(
      Map<String, String> choice, String seed, UnaryOperator<Settings> overrides) {
    Map<String, List<String>> options = new LinkedHashMap<>(Map.of(SEED, List.of(seed)));
    options.putAll(fixed);
    choice.forEach(
        (key, value) ->
            options.put(
                key.equals(NETWORK_SEED) ? SEED : key,
                value.equals("null") ? List.of() : List.of(value)));
    options.remove(KIND);
    List<String> words = new ArrayList<>();
    options.forEach((key, values) -> values.forEach(value -> words.add("--" + key + "=" + value)));
    if (encoding != null) {
      words.add("--encoding=" + encoding.name());
    }
    words.addAll(List.of("--", choice.getOrDefault(KIND, kinds.get(0))));
    GenerateCommand generate = new GenerateCommand();
    try {
      new CommandLine(generate)
          .addMixin("encoding", new EncodingOption())
          .setExpandAtFiles(false)
          .setCaseInsensitiveEnumValuesAllowed(true)
          .setErr(new PrintWriter(Writer.nullWriter()))
          .parseArgs(words.toArray(String[]::new));
    } catch (CommandLine.ParameterException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
    return generate.scenario(usual -> overrides.apply(settings.apply(usual)));
  }

  @Override
  public Map<String, String> digests(UnaryOperator<Settings> blank) {
    Map<String, String> digests = new TreeMap<>();
    for (String kind : kinds) {
      // A kind has default settings of its own, which its smallest network shows.
      Settings own = blank.apply(Recipe.of(kind, 2, 1, 0).scenario(settings).settings());
      List<Object> fixedParts = List.of(kind, fixed, sizesOfFiles(), ScenarioJson.toTree(own));
      digests.put(kinds.size() == 1 ? "" : kind, Digest.of(out -> out.print(fixedParts)));
    }
    return digests;
  }

  /** Of the files that options name, such as leaders' tracks, so that another recording shows. */
  private List<Long> sizesOfFiles() {
    return fixed.values().stream()
        .flatMap(List::stream)
        .map(File::new)
        .filter(File::isFile)
        .map(File::length)
        .toList();
  }
}
