package org.cellrig.estimation.fit;

/**
 * The variables that the model's terms are written in. Beyond its ranges the model stops changing.
 *
 * @param referenceC where {@link #cold} is zero
 */
public record Axes(Range soh, Range temperatureC, double referenceC) {
  private static final double KELVIN = 273.15;

  public Axes {
    if (!Double.isFinite(soh.span() + temperatureC.span() + referenceC)) {
      throw new IllegalArgumentException("the ranges and the reference must be numbers");
    }
  }

  /** SOH less one. */
  double age(double stateOfHealth) {
    return soh.clamp(stateOfHealth) - 1;
  }

  /** The Arrhenius variable, 1000 K / T, less its value at the reference. Zero for NaN. */
  double cold(double celsius) {
    if (Double.isNaN(celsius) || temperatureC.span() == 0) {
      return 0;
    }
    double clampedC = temperatureC.clamp(celsius);
    return 1000 * (referenceC - clampedC) / ((clampedC + KELVIN) * (referenceC + KELVIN));
  }
}
