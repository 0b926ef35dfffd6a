package org.cellrig.estimation.internal.numerics;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Summaries that a few wild values do not move. Each is NaN for no values. */
public final class Robust {
  private static final int ROUNDS = 12;

  /** A parabola needs this many values for each of its terms. */
  private static final int VALUES_PER_TERM = 4;

  private Robust() {}

  public static double median(DoubleStream values) {
    double[] sorted = values.filter(Double::isFinite).sorted().toArray();
    int size = sorted.length;
    return size == 0 ? Double.NaN : (sorted[size / 2] + sorted[(size - 1) / 2]) / 2;
  }

  /** The standard deviation of deviations about zero. */
  public static double spread(DoubleStream deviations) {
    return 1.4826 * median(deviations.map(Math::abs));
  }

  /** Huber's weight: one up to twice the spread, and falling from there. */
  public static double weight(double deviation, double spread) {
    return Math.abs(deviation) > 2 * spread ? 2 * spread / Math.abs(deviation) : 1;
  }

  /** Each y less a parabola in x that most of them follow, fitted with Cauchy's weights. */
  public static double[] offTrend(double[] x, double[] y) {
    int terms = Math.max(2, Math.min(3, x.length / VALUES_PER_TERM));
    double middle = median(Arrays.stream(x));
    double level = median(Arrays.stream(y));
    double[] off = Arrays.stream(y).map(value -> value - level).toArray();
    for (int round = 0; round < ROUNDS; round++) {
      double scale = 2 * spread(Arrays.stream(off)) + Double.MIN_NORMAL;
      BandedLeastSquares system = new BandedLeastSquares(terms, terms);
      for (int k = 0; k < x.length; k++) {
        double z = Math.min(1e3, Math.abs(off[k]) / scale);
        system.add(0, powers(x[k] - middle, terms), y[k], 1 / (1 + z * z));
      }
      double[] trend = system.solve();
      Arrays.setAll(
          off, k -> y[k] - BandedLeastSquares.dot(0, powers(x[k] - middle, terms), trend));
    }
    return off;
  }

  private static double[] powers(double x, int terms) {
    return IntStream.range(0, terms).mapToDouble(power -> Math.pow(x, power)).toArray();
  }
}
