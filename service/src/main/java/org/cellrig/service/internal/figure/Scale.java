package org.cellrig.service.internal.figure;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/** The span of an axis, with ticks at round numbers. */
public record Scale(double min, double max) {
  /** Takes in the finite ones among these values, with a little room at both ends. */
  public static Scale around(DoubleStream values) {
    var seen = values.filter(Double::isFinite).summaryStatistics();
    if (seen.getCount() == 0) {
      return new Scale(0, 1);
    }
    double size = Math.max(Math.abs(seen.getMin()), Math.abs(seen.getMax()));
    double span = seen.getMax() - seen.getMin();
    double room = span > 1e-6 * size ? 0.04 * span : size > 1e-12 ? 0.05 * size : 1;
    return new Scale(seen.getMin() - room, seen.getMax() + room);
  }

  /** Where a value lies, from 0 to 1. One beyond an end lies at that end. */
  double share(double value) {
    return Math.max(0, Math.min(1, (value - min) / (max - min)));
  }

  /** At most {@code most} + 1 multiples of 1, 2 or 5 times a power of ten. */
  List<BigDecimal> ticks(int most, boolean whole) {
    double least = Math.max((max - min) / most, whole ? 1 : 0);
    int power = (int) Math.floor(Math.log10(least));
    double leading = least / Math.pow(10, power);
    int multiple = leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10;
    BigDecimal step = BigDecimal.valueOf(multiple).scaleByPowerOfTen(power).stripTrailingZeros();
    List<BigDecimal> ticks = new ArrayList<>();
    for (long k = (long) Math.ceil(min / step.doubleValue()); k * step.doubleValue() <= max; k++) {
      ticks.add(step.multiply(BigDecimal.valueOf(k)));
    }
    return ticks;
  }
}
