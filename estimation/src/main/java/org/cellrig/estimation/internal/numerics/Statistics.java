package org.cellrig.estimation.internal.numerics;

import java.util.stream.DoubleStream;

/** Small summaries of series. Each is NaN for an empty one. */
public final class Statistics {
  private Statistics() {}

  public static double rms(DoubleStream values) {
    return Math.sqrt(values.map(value -> value * value).average().orElse(Double.NaN));
  }

  /** How many of the values can be picked so that all are this far apart. */
  public static int levels(DoubleStream values, double apart) {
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

  public static double or(double value, double fallback) {
    return Double.isFinite(value) ? value : fallback;
  }
}
