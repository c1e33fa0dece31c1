package corral.protocol;

import corral.plugin.Scalar;
import corral.plugin.Vector;

/**
 * What the forms of push-sum share: a follower's x is the ratio y / z of the mass that it holds.
 */
abstract class RatioAgent extends ProtocolAgent {
  /** The z of the last round, which the stopping rule reads. */
  final Scalar z = state.scalar();

  private final Vector report = state.from(x);

  /** The share of its mass that the follower did not send. */
  final Mass kept;

  /** The mass of the round under way. */
  final Mass mass;

  RatioAgent(int dimension) {
    super(dimension);
    kept = new Mass(state, dimension);
    mass = new Mass(dimension);
  }

  /**
   * Takes the round's mass: x = y / z if z is above the floor, and the self-weight's share stays.
   */
  final void takeRatio(double floor) {
    double weight = mass.z.get();
    double share = selfWeight.get();
    for (int axis = 0; axis < x.length(); axis++) {
      double y = mass.y.get(axis);
      if (weight > floor) {
        x.set(axis, y / weight);
      }
      kept.y.set(axis, share * y);
    }
    z.set(weight);
    kept.z.set(share * weight);
  }

  @Override
  public void receive(Vector message) {
    kept.both.addScaled(1, message);
  }

  @Override
  public final Vector report() {
    return report;
  }
}
