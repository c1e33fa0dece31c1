package corral.plugin;

/** A way to choose the weights on the edges among followers, in one place. */
public interface WeightsPlugin extends Plugin {
  /**
   * Sets the weights. It runs on a thread of its own, which is interrupted if the run is cancelled.
   * After a failure it is run again, and must give the same bits.
   */
  void weigh(Graph graph, Shares shares);

  /** Takes the weights. An edge starts at 0, and a follower keeps what its edges leave of 1. */
  interface Shares {
    /** Sets the share of one follower's mass that takes its edge to another. */
    void set(int sender, int receiver, double share);
  }
}
