package corral.plugin;

/**
 * Where an agent puts its one message of a round. As on a radio, all its out-neighbours can hear
 * it. An agent that does not send is silent.
 */
public interface Outbox {
  /** How many agents this one sends to. */
  int outDegree();

  /** Sends a copy of a message. One that is shorter than declared reads as if it ended in zeros. */
  default void send(Vector message) {
    send(message, outDegree());
  }

  /** Sends a message that is meant for only so many out-neighbours, and counted once for each. */
  void send(Vector message, int listeners);
}
