package corral.sweep;

import static java.util.Objects.requireNonNull;

import corral.report.ListedSettings;
import corral.scenario.BadInputException;
import corral.scenario.Scenario;
import corral.scenario.ScenarioJson;
import corral.scenario.Settings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.UnaryOperator;

/**
 * Scenarios that have been read. If there are several, the key {@code scenario} chooses one.
 *
 * @param byName in the order given
 */
public record GivenNetworks(Map<String, Scenario> byName) implements Networks {
  private static final String KEY = "scenario";

  @Override
  public String id() {
    return byName.size() == 1 ? chosen(Map.of()).id() : byName.size() + " scenarios";
  }

  @Override
  public Set<String> keys() {
    return byName.size() == 1 ? Set.of() : Set.of(KEY);
  }

  @Override
  public List<Axis> axes() {
    return keys().stream().map(key -> Axis.of(key, List.copyOf(byName.keySet()))).toList();
  }

  @Override
  public Map<String, String> held() {
    return Map.of();
  }

  @Override
  public boolean drawn(List<Axis> axes) {
    return false;
  }

  @Override
  public double meanAgents(List<Axis> axes) {
    return byName.values().stream().mapToInt(each -> each.agents().size()).average().orElse(0);
  }

  @Override
  public long seed(Map<String, String> choice) {
    return chosen(choice).settings().links().seed();
  }

  @Override
  public Scenario scenario(
      Map<String, String> choice, String seed, UnaryOperator<Settings> overrides) {
    Scenario chosen = chosen(choice);
    return chosen.with(overrides.apply(chosen.settings()));
  }

  /** Refuses to pool files whose runs would differ in their methods, or in when they converge. */
  public void requirePoolable(List<Axis> varied) {
    if (byName.size() < 2) {
      throw new BadInputException("--pool sums up several scenario files, but there is only one");
    }
    Map<String, Map<String, String>> listed = new LinkedHashMap<>();
    byName.forEach((name, each) -> listed.put(name, ListedSettings.all(each.settings())));
    Set<String> keys = new TreeSet<>();
    listed.values().forEach(settings -> keys.addAll(settings.keySet()));
    varied.forEach(axis -> keys.remove(axis.key()));
    keys.removeIf(key -> !key.matches("(weights|protocol)\\.(?!max).*|bodies\\.tolerance"));
    for (String key : keys) {
      Map<String, String> byValue = new LinkedHashMap<>();
      listed.forEach((name, own) -> byValue.putIfAbsent(own.getOrDefault(key, ""), name));
      if (byValue.size() > 1) {
        throw new BadInputException(
            "--pool cannot sum up %s together, since they differ in %s; give all the same with --set"
                .formatted(String.join(" and ", List.copyOf(byValue.values()).subList(0, 2)), key));
      }
    }
  }

  private Scenario chosen(Map<String, String> choice) {
    return choice.isEmpty()
        ? byName.values().iterator().next()
        : requireNonNull(byName.get(choice.get(KEY)));
  }

  @Override
  public Map<String, String> digests(UnaryOperator<Settings> blank) {
    Map<String, String> digests = new TreeMap<>();
    byName.forEach(
        (name, each) -> {
          Scenario fixed =
              new Scenario("sweep", each.agents(), each.edges(), blank.apply(each.settings()));
          digests.put(
              byName.size() == 1 ? "" : name, Digest.of(out -> ScenarioJson.write(fixed, out)));
        });
    return digests;
  }
}
