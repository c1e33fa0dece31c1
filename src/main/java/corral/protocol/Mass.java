package corral.protocol;

import corral.plugin.Layout;
import corral.plugin.Scalar;
import corral.plugin.Vector;

/** Push-sum's pair: y, which is z times a position, and the weight z. */
final class Mass {
  /** Below this, y may have lost digits to underflow, so the ratio is not to be trusted. */
  static final double LEAST_Z = 0x1p-970;

  final Vector y;
  final Scalar z;

  /** y and then z. */
  final Vector both;

  /** Declares the pair as the next fields of a layout. */
  Mass(Layout layout, int dimension) {
    y = layout.vector(dimension);
    z = layout.scalar();
    both = layout.from(y);
  }

  /** A pair for scratch. */
  Mass(int dimension) {
    this(new Layout(), dimension);
  }
}
