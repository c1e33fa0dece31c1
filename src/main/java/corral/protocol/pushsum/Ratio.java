package corral.protocol.pushsum;

import corral.plugin.AgentView;
import corral.plugin.Inbox;
import corral.plugin.Scalar;
import corral.plugin.Vector;
import org.jspecify.annotations.Nullable;

/**
 * Turns a follower's mass into its x, the ratio y / z.
 *
 * <p>A leader's move by Δ shifts a ratio by Δ / z, and z can be tiny. But the mean always lies in
 * the box round the places where leaders have been. So where they can move, each message carries
 * the box that its sender has heard of, and x is the ratio held to that box. The mass is untouched.
 *
 * <p>It declares the first fields of the memory, which are the signals: z, and with a box the
 * ratio.
 */
final class Ratio {
  /** Keeps the signal finite however small z is. */
  static final double HUGE = 1e300;

  private final Centre centre;
  private final Vector x;
  private final Scalar z;
  private final Vector ratio;
  private final @Nullable Boxes boxes;

  private record Boxes(BoundingBox known, BoundingBox inMessage) {}

  /** The message's box follows the fields that it has so far. */
  Ratio(AgentView agent, Centre centre, boolean boxed) {
    this.centre = centre;
    int dimension = agent.dimension();
    x = agent.position();
    z = agent.memory().scalar();
    ratio = boxed ? agent.memory().vector(dimension) : x;
    boxes =
        boxed
            ? new Boxes(
                new BoundingBox(agent.memory(), dimension),
                new BoundingBox(agent.message(), dimension))
            : null;
  }

  int signals() {
    return boxes == null ? 1 : 1 + x.length();
  }

  /** Takes in the boxes of all messages, each of which is read into the message's fields. */
  void hear(Inbox inbox, Vector message) {
    if (boxes == null) {
      return;
    }
    if (boxes.known().isEmpty()) {
      ratio.set(x);
    }
    for (int link = inbox.next(-1); link >= 0; link = inbox.next(link)) {
      inbox.read(link, message);
      boxes.known().include(boxes.inMessage());
    }
  }

  /** Notes where a leader is. */
  void visit() {
    if (boxes != null) {
      boxes.known().include(x);
    }
  }

  /** Writes the box into the message. */
  void tell() {
    if (boxes != null) {
      boxes.inMessage().set(boxes.known());
    }
  }

  /** Moves the follower, unless its z is no more than a floor. */
  void take(Mass mass, double floor) {
    z.set(mass.z.get());
    if (!(mass.z.get() > Math.max(Mass.LEAST_Z, floor))) {
      return;
    }
    centre.locate(mass, ratio);
    for (int axis = 0; boxes != null && axis < x.length(); axis++) {
      ratio.set(axis, within(-HUGE, ratio.get(axis), HUGE));
      BoundingBox box = boxes.known();
      x.set(axis, within(box.low.get(axis), ratio.get(axis), box.high.get(axis)));
    }
  }

  static double within(double low, double value, double high) {
    return value < low ? low : value > high ? high : value;
  }
}
