package corral.plugin;

/**
 * The agent whose turn it is. A program keeps this view and the fields that it declares; Corral
 * points them at each agent in turn.
 */
public interface AgentView {
  /** How many followers there are. They are numbered from 0, and leaders after them. */
  int followers();

  int leaders();

  /** How many coordinates a position has. */
  int dimension();

  /** What an agent remembers from round to round. It starts as zeros, and is checkpointed. */
  Layout memory();

  /**
   * What a follower remembers of each link into it, likewise. {@link #turnToLink} picks the link.
   */
  Layout linkMemory();

  /** Points {@link #linkMemory} at one of the follower's links. Only during its turn. */
  void turnToLink(int link);

  /** The fields of a message, as scratch space for one that is being read or written. */
  Layout message();

  /** The agent's state x. A follower moves by changing it. */
  Vector position();

  /** The agent's number. Only during a turn. */
  int number();

  /**
   * The share of its mass that a follower keeps; 0 if the protocol uses no weights. Only during a
   * turn.
   */
  double selfWeight();

  /** The value of a setting, or during a turn the agent's own value of a parameter. */
  <T> T get(Setting<T> setting);
}
