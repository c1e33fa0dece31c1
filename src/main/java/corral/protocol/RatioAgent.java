package corral.protocol;

import corral.plugin.Layout;
import corral.plugin.Scalar;
import corral.plugin.Vector;

/** What the forms of push-sum on a fixed network share: x is the ratio y / z of the mass held. */
abstract class RatioAgent extends ProtocolAgent {
  /** The z of the last round, which the stopping rule reads. */
  final Scalar z = state.scalar();

  private final Vector report = state.from(x);
  final Centre centre;

  /** The share of its mass that the follower did not send. */
  final Mass kept;

  /** The mass of the round under way, which heads {@link #message}. */
  final Mass mass;

  final Layout message = new Layout();

  RatioAgent(int dimension, double[] centre) {
    super(dimension);
    this.centre = new Centre(centre);
    kept = new Mass(state, dimension);
    mass = new Mass(message, dimension);
  }

  /**
   * Takes the round's mass: x = y / z if z is above the floor, and the self-weight's share stays.
   */
  final void takeRatio(double floor) {
    if (mass.z.get() > floor) {
      centre.locate(mass, x);
    }
    z.set(mass.z.get());
    kept.both.setScaled(selfWeight.get(), mass.both);
  }

  @Override
  public void receive(Vector injected) {
    mass.both.set(injected);
    centre.subtractFrom(mass);
    kept.both.addScaled(1, mass.both);
  }

  @Override
  public final Vector report() {
    return report;
  }
}
