package corral.plugin;

/** A scenario's whole network. Followers are numbered from 0, and leaders after them. */
public interface Graph {
  int followers();

  int leaders();

  /** How many coordinates a state has. */
  int dimension();

  String id(int agent);

  /** The agents with an edge to this one, leaders included, in rising order. */
  int[] senders(int agent);

  /** The followers that this agent has an edge to, in rising order. */
  int[] receivers(int agent);

  /** The value of one of the plug-in's settings. */
  <T> T get(Setting<T> setting);

  /** An agent's value of one of the plug-in's parameters. */
  <T> T get(Setting<T> parameter, int agent);
}
