package org.cellrig.estimation.kalman;

import java.util.Set;
import org.cellrig.estimation.Start;
import org.cellrig.estimation.internal.dynamics.RcPair;
import org.cellrig.estimation.model.ModelNoise;

/** Process and measurement noise from their sources: Jiang et al., ACC 2024, eq. 13 and 14. */
final class Noise {
  private static final String OCV = "ocv-sigma-v";
  private static final String VOLTAGE = "voltage-sigma-v";
  private static final String CURRENT = "current-sigma-a";
  private static final String R0 = "r0-sigma-ohm";
  private static final String RC = "rc-sigma-ohm";
  private static final String RATE = "rate-sigma-hz";
  static final Set<String> OPTIONS = Set.of(OCV, VOLTAGE, CURRENT, R0, RC, RATE);

  /** (10 uV)^2, so that a noise-free model leaves no division by zero. */
  private static final double LEAST_VOLTAGE_VARIANCE = 1e-10;

  final double currentVariance;

  /** Of the voltage at rest. */
  final double restVariance;

  final double r0Variance;
  private final double rcVariance;
  private final double rateVariance;

  Noise(ModelNoise fitted, Start start) {
    double ocv = square(start.number(OCV, fitted.ocvV()));
    double voltage = square(start.number(VOLTAGE, fitted.voltageV()));
    restVariance = Math.max(LEAST_VOLTAGE_VARIANCE, ocv + voltage);
    currentVariance = square(start.number(CURRENT, fitted.currentA()));
    r0Variance = square(start.number(R0, fitted.r0Ohm()));
    rcVariance = square(start.number(RC, fitted.rcOhm()));
    rateVariance = square(start.number(RATE, fitted.rateHz()));
  }

  static double square(double x) {
    return x * x;
  }

  /** Eq. 14. */
  double voltageVariance(double currentA, double r0Ohm) {
    return restVariance + square(currentA) * r0Variance + square(r0Ohm) * currentVariance;
  }

  /**
   * What error in a pair's own R and C adds to its voltage in one step: eq. 13, less the current.
   */
  double pairVariance(RcPair pair, double beforeV, double currentA, double stepS, double fastestS) {
    if (pair.ohm == 0) {
      return 0;
    }
    // The rate's error is that of the faster pair, and the same share of a slower one's.
    double pullV = (beforeV - pair.ohm * currentA) * fastestS * pair.rateHz;
    return square(stepS * pair.keep * pullV) * rateVariance
        + square(currentA * (1 - pair.keep)) * rcVariance;
  }
}
