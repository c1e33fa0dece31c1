package corral.scenario.generate;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** A box from which states are drawn. */
public record Box(double[] low, double[] high) {
  static final double SIDE = 10;

  /** From 0 to 10 in each coordinate. */
  public static Box standard(int dimension) {
    double[] high = new double[dimension];
    Arrays.fill(high, SIDE);
    return new Box(new double[dimension], high);
  }

  /** The smallest box that holds one or more points. */
  public static Box around(List<double[]> points) {
    double[] low = points.get(0).clone();
    double[] high = low.clone();
    for (double[] point : points) {
      Arrays.setAll(low, axis -> Math.min(low[axis], point[axis]));
      Arrays.setAll(high, axis -> Math.max(high[axis], point[axis]));
    }
    return new Box(low, high);
  }

  /** The box with the same centre and sides {@code factor} times as long. */
  public Box scaled(double factor) {
    double[] newLow = new double[low.length];
    double[] newHigh = new double[low.length];
    for (int axis = 0; axis < low.length; axis++) {
      double margin = (high[axis] - low[axis]) * (1 - factor) / 2;
      newLow[axis] = low[axis] + margin;
      newHigh[axis] = high[axis] - margin;
    }
    return new Box(newLow, newHigh);
  }

  /** The box of the same size round another centre. */
  Box centredOn(double[] centre) {
    double[] newLow = new double[low.length];
    double[] newHigh = new double[low.length];
    Arrays.setAll(newLow, axis -> centre[axis] - (high[axis] - low[axis]) / 2);
    Arrays.setAll(newHigh, axis -> centre[axis] + (high[axis] - low[axis]) / 2);
    return new Box(newLow, newHigh);
  }

  /** Where leaders go: far enough inside that followers are seen to close in. */
  public Box middle() {
    return scaled(0.6);
  }

  /** A uniform point, rounded to about five digits of each side so that it is short to write. */
  public double[] draw(SplittableRandom random) {
    double[] point = new double[low.length];
    for (int axis = 0; axis < point.length; axis++) {
      double side = high[axis] - low[axis];
      double scale = StrictMath.pow(10, 5 - Math.ceil(StrictMath.log10(side)));
      double exact = low[axis] + side * random.nextDouble();
      double rounded = Math.rint(exact * scale) / scale;
      point[axis] = Double.isFinite(rounded) ? rounded : exact;
    }
    return point;
  }
}
