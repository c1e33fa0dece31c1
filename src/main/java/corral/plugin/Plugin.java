package corral.plugin;

import java.util.List;

/**
 * A protocol or a weight method. Corral finds one by {@link java.util.ServiceLoader}: give the
 * class a public constructor without arguments, and list it in {@code
 * META-INF/services/corral.plugin.Plugin}. One instance serves all runs and threads, so it must
 * hold no state that changes.
 */
public interface Plugin {
  /** What scenarios call it: lower-case letters, digits and hyphens, and no other method's name. */
  String name();

  /**
   * Its settings, which a scenario gives under {@code protocol.options} or {@code weights.options}.
   */
  default List<Setting<?>> settings() {
    return List.of();
  }

  /** Its settings that each agent has a value of, under {@code parameters}. */
  default List<Setting<?>> parameters() {
    return List.of();
  }

  /**
   * Refuses a scenario before it runs, by throwing {@link IllegalArgumentException} with a message
   * for the scenario's author. It should be quick.
   */
  default void check(Graph graph) {}
}
