package org.cellrig.estimation.fit;

import java.util.stream.DoubleStream;

/** Small summaries of series. Each is NaN for an empty one. */
final class Statistics {
  private Statistics() {}

  static double rms(DoubleStream values) {
    return Math.sqrt(values.map(value -> value * value).average().orElse(Double.NaN));
  }

  static double median(DoubleStream values) {
    double[] sorted = values.filter(Double::isFinite).sorted().toArray();
    int size = sorted.length;
    return size == 0 ? Double.NaN : (sorted[size / 2] + sorted[(size - 1) / 2]) / 2;
  }

  /** The standard deviation of deviations about zero, unmoved by a few wild ones. */
  static double spread(DoubleStream deviations) {
    return 1.4826 * median(deviations.map(Math::abs));
  }

  /** Huber's weight: one up to twice the spread, and falling from there. */
  static double robustWeight(double deviation, double spread) {
    return Math.abs(deviation) > 2 * spread ? 2 * spread / Math.abs(deviation) : 1;
  }

  /** How many of the values can be picked so that all are this far apart. */
  static int levels(DoubleStream values, double apart) {
    int levels = 0;
    double last = Double.NEGATIVE_INFINITY;
    for (double value : values.filter(Double::isFinite).sorted().toArray()) {
      if (value - last >= apart) {
        levels++;
        last = value;
      }
    }
    return levels;
  }

  static double or(double value, double fallback) {
    return Double.isFinite(value) ? value : fallback;
  }
}
