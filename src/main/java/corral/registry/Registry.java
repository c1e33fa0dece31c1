package corral.registry;

import static java.util.Objects.requireNonNullElse;

import corral.plugin.Plugin;
import corral.plugin.Setting;
import corral.scenario.BadInputException;
import corral.scenario.Ids;
import corral.scenario.Spelling;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/**
 * The protocols and weight methods that a class loader offers, Corral's own among them.
 *
 * <p>A plug-in that cannot be used is left out, and noted among the {@link #problems}, so that it
 * harms no run but those that ask for it.
 */
public final class Registry {
  /** What {@code weights.method} says to let Corral choose. No method may have this name. */
  public static final String AUTO = "auto";

  /** A loader that keeps failing would otherwise be asked for ever. */
  private static final int MAX_PROBLEMS = 100;

  private final Map<String, Registered> byName = new LinkedHashMap<>();
  private final Map<String, String> contested = new HashMap<>();
  private final List<String> problems = new ArrayList<>();

  private static final class Installed {
    static final Registry REGISTRY = new Registry(Plugin.class.getClassLoader());

    static {
      REGISTRY.problems.forEach(LoggerFactory.getLogger(Registry.class)::warn);
    }
  }

  Registry(ClassLoader loader) {
    List<Registered> found = new ArrayList<>();
    Iterator<Plugin> providers = ServiceLoader.load(Plugin.class, loader).iterator();
    while (problems.size() < MAX_PROBLEMS) {
      try {
        if (!providers.hasNext()) {
          break;
        }
        found.add(Registered.of(providers.next()));
      } catch (ServiceConfigurationError | LinkageError | RuntimeException e) {
        problems.add(
            "a plug-in could not be loaded: "
                + requireNonNullElse(e.getMessage(), e.toString())
                + (e.getCause() == null ? "" : ": " + e.getCause()));
      }
    }
    found.sort(Comparator.comparing(Registered::fromUser));
    found.forEach(this::add);
  }

  /** What is on the class path that Corral itself was loaded from. */
  public static Registry installed() {
    return Installed.REGISTRY;
  }

  /** Corral's own methods keep their names. Between two users' plug-ins, neither is chosen. */
  private void add(Registered next) {
    Registered first = byName.putIfAbsent(next.name(), next);
    if (first != null) {
      String problem =
          "the name "
              + Ids.quote(next.name())
              + " is taken twice, by "
              + first.className()
              + " and "
              + next.className()
              + (first.fromUser()
                  ? "; rename or remove one"
                  : "; the second is not used, so rename it");
      problems.add(problem);
      if (first.fromUser()) {
        contested.put(next.name(), problem);
      }
    }
  }

  /** Why some plug-ins cannot be used. */
  public List<String> problems() {
    return List.copyOf(problems);
  }

  /** The methods of a kind: Corral's own, and then users'. */
  public List<Registered> all(Predicate<Plugin> kind) {
    return byName.values().stream().filter(method -> kind.test(method.plugin())).toList();
  }

  /**
   * The method that a setting names, or a {@link BadInputException} that lists those of its kind.
   *
   * @param alsoValid what else the setting may say, for that list
   */
  public Registered named(
      String setting, String name, Predicate<Plugin> kind, String... alsoValid) {
    if (contested.containsKey(name)) {
      throw new BadInputException(setting + ": " + contested.get(name));
    }
    Registered method = byName.get(name);
    if (method != null && kind.test(method.plugin())) {
      return method;
    }
    throw new BadInputException(
        setting
            + " "
            + Ids.quote(name)
            + " is not known; use "
            + Stream.concat(Stream.of(alsoValid), all(kind).stream().map(Registered::name))
                .collect(Collectors.joining(", "))
            + ". A plug-in must be listed in its jar's META-INF/services/"
            + Plugin.class.getName()
            + ", and the jar be in CORRAL_CLASSPATH or on the job's class path"
            + problems.stream()
                .limit(3)
                .map(problem -> "; " + problem)
                .collect(Collectors.joining()));
  }

  /** Refuses a key that no method of a kind has. One that only other methods read is harmless. */
  public void checkKeys(
      String place,
      Set<String> keys,
      Predicate<Plugin> kind,
      Function<Registered, List<Setting<?>>> declared) {
    for (String key : keys) {
      List<String> known =
          all(kind).stream()
              .flatMap(method -> declared.apply(method).stream())
              .map(Setting::name)
              .distinct()
              .toList();
      if (!known.contains(key)
          && all(any -> true).stream()
              .flatMap(
                  method -> Stream.concat(method.settings().stream(), method.parameters().stream()))
              .anyMatch(other -> other.name().equals(key))) {
        throw new BadInputException(
            place
                + " has the key "
                + Ids.quote(key)
                + ", which belongs elsewhere: a plug-in's settings go under protocol.options or weights.options, and its parameters under each agent's parameters");
      }
      if (!known.contains(key)) {
        throw new BadInputException(
            place
                + " has the unknown key "
                + Ids.quote(key)
                + "; "
                + (known.isEmpty()
                    ? "such keys are for plug-ins, and none that is loaded has any"
                    : Spelling.suggest(key, known)));
      }
    }
  }
}
