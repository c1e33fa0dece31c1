package corral.run.plan;

import corral.plugin.ProtocolPlugin;
import corral.plugin.Setting;
import corral.registry.Registered;
import corral.registry.Registry;
import corral.scenario.Network;
import corral.scenario.Settings;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The keys that a scenario gives for a plug-in, and that the methods of its run do not read. A
 * protocol's keys can be part of the problem, as a follower that lies is. A weight method's cannot.
 */
public final class UnreadKeys {
  private UnreadKeys() {}

  /** The warnings for a run, if any. */
  public static List<String> warnings(Network network, Settings settings) {
    String protocol = settings.protocol().method();
    return Stream.of(
            words(protocol, ofProtocols(network, settings))
                .map(text -> text + ", so it did not run the problem that the scenario sets"),
            words(
                "this run",
                unread(
                    network,
                    "weights",
                    settings.weights().method(),
                    settings.weights().options(),
                    method -> !(method.plugin() instanceof ProtocolPlugin))))
        .flatMap(Optional::stream)
        .toList();
  }

  private static Optional<String> words(String reader, List<String> keys) {
    return Optional.of(keys)
        .filter(some -> !some.isEmpty())
        .map(some -> "warning: " + reader + " does not read " + String.join(" or ", some));
  }

  /** Those for a protocol, in words. With any, the run is of another problem. */
  public static List<String> ofProtocols(Network network, Settings settings) {
    return unread(
        network,
        "protocol",
        settings.protocol().method(),
        settings.protocol().options(),
        method -> method.plugin() instanceof ProtocolPlugin);
  }

  private static List<String> unread(
      Network network,
      String group,
      String running,
      Map<String, Object> options,
      Predicate<Registered> kind) {
    List<Registered> methods = Registry.installed().all(any -> true).stream().filter(kind).toList();
    Set<String> parameters = new TreeSet<>();
    network.parameters().values().forEach(own -> parameters.addAll(own.keySet()));
    return Stream.concat(
            parameters.stream()
                .filter(onlyForOthers(methods, running, Registered::parameters))
                .map(key -> "the agents' parameter " + key),
            options.keySet().stream()
                .filter(onlyForOthers(methods, running, Registered::settings))
                .map(key -> group + ".options." + key))
        .toList();
  }

  private static Predicate<String> onlyForOthers(
      List<Registered> methods, String running, Function<Registered, List<Setting<?>>> declared) {
    return key -> {
      Set<Registered> readers =
          methods.stream()
              .filter(
                  method ->
                      declared.apply(method).stream().map(Setting::name).anyMatch(key::equals))
              .collect(Collectors.toSet());
      return readers.stream().anyMatch(Registered::fromUser)
          && readers.stream().map(Registered::name).noneMatch(running::equals);
    };
  }
}
