package corral.weights.admm;

import corral.plugin.Layout;
import corral.plugin.Scalar;
import corral.plugin.Vector;
import java.util.Arrays;

/**
 * A follower's place in the two trees of {@code admm}: its initial values, which head its state.
 */
final class TreePlace {
  private final Scalar gatherPhase;
  private final Scalar hearPhase;

  /** The follower that it hears Z from; negative for the root. */
  private final Scalar source;

  private final Scalar listeners;

  /** The followers whose sums it gathers. */
  private final FollowerSet children;

  private final Vector all;

  /** Declares the place as the first fields of a layout. */
  TreePlace(Layout layout, int followers) {
    gatherPhase = layout.scalar();
    hearPhase = layout.scalar();
    source = layout.scalar();
    listeners = layout.scalar();
    children = new FollowerSet(layout, followers);
    all = layout.all();
  }

  double[] initialValues(int follower, Tree up, Tree down) {
    gatherPhase.set(up.height() - up.depth()[follower]);
    hearPhase.set((up.height() + down.depth()[follower]) % TreeAgent.rounds(up, down));
    source.set(down.parent()[follower]);
    listeners.set(down.children(follower).length);
    Arrays.stream(up.children(follower)).forEach(children::add);
    return all.toArray();
  }

  boolean isRoot() {
    return source.get() < 0;
  }

  /** Whether its subtree's sums are in, in this round of an iteration. */
  boolean gathersIn(int phase) {
    return phase == (int) gatherPhase.get();
  }

  /** Whether the new Z reaches it in this round of an iteration. */
  boolean hearsIn(int phase) {
    return phase == (int) hearPhase.get() && !isRoot();
  }

  boolean gathersFrom(int follower) {
    return children.contains(follower);
  }

  boolean hearsFrom(int follower) {
    return follower == (int) source.get();
  }

  /** How many followers it passes Z on to. */
  int listeners() {
    return (int) listeners.get();
  }
}
