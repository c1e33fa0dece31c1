package corral.plugin;

/**
 * What one agent's in-neighbours sent in the round before. Links are numbered from 0 in rising
 * order of sender, which fixes the order of every sum. No other agent's message can be reached.
 */
public interface Inbox {
  /** The number of the agent whose inbox this is. */
  int self();

  /** How many links enter the agent. */
  int size();

  /** The number of the agent at the far end of a link. */
  int sender(int link);

  /** The share of its sender's mass that takes a link, if the protocol uses weights. */
  double weight(int link);

  /** Whether a message came on a link. If not, it reads as zeros. */
  boolean has(int link);

  /** Fills a vector from the start of a link's message. */
  void read(int link, Vector into);

  /** Fills a vector with the sum over all links of the link's weight times its message. */
  void weightedSum(Vector into);
}
