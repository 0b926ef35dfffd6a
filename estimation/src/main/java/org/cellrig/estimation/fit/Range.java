package org.cellrig.estimation.fit;

import java.util.stream.DoubleStream;

/** A closed interval. Both ends are NaN where nothing was measured. */
public record Range(double min, double max) {
  public Range {
    if (min > max || Double.isNaN(min) != Double.isNaN(max)) {
      throw new IllegalArgumentException("min and max do not make a range");
    }
  }

  /** The range of the finite ones among these values. */
  static Range of(DoubleStream values) {
    var seen = values.filter(Double::isFinite).summaryStatistics();
    return seen.getCount() == 0
        ? new Range(Double.NaN, Double.NaN)
        : new Range(seen.getMin(), seen.getMax());
  }

  /** False only if the value is known to lie outside. */
  public boolean contains(double value) {
    return !(value < min || value > max);
  }

  double clamp(double value) {
    return value < min ? min : value > max ? max : value;
  }

  double span() {
    return max - min;
  }

  /** The value this share of the way from {@code min} to {@code max}. */
  double at(double share) {
    return min + share * span();
  }

  Range widened(double margin) {
    return new Range(min - margin, max + margin);
  }
}
