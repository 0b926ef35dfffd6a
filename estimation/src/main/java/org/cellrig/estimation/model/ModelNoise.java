package org.cellrig.estimation.model;

import java.util.stream.DoubleStream;

/**
 * Standard deviations that a fit measured: the error sources of Jiang et al., ACC 2024, eq. 13-14.
 *
 * @param rcOhm of the RC pairs' resistance
 * @param rateHz of 1 / (R C)
 */
public record ModelNoise(
    double ocvV, double voltageV, double currentA, double r0Ohm, double rcOhm, double rateHz) {
  public ModelNoise {
    if (!DoubleStream.of(ocvV, voltageV, currentA, r0Ohm, rcOhm, rateHz)
        .allMatch(it -> it >= 0 && Double.isFinite(it))) {
      throw new IllegalArgumentException("a standard deviation must be a number, and not negative");
    }
  }
}
