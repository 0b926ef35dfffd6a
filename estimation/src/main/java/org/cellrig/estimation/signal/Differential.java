package org.cellrig.estimation.signal;

import java.util.List;
import org.cellrig.estimation.internal.curves.DifferentialCurve;

/**
 * Incremental capacity (dQ/dV) and differential voltage (dV/dQ) along one full sweep. Both are
 * positive in either direction.
 *
 * @param currentA the sweep's, or zero if the curve is through rested voltages
 */
public record Differential(
    String recording, boolean charging, double currentA, double temperatureC, List<Point> points) {
  /** One point of the curves. {@code chargeAh} counts up from the sweep's empty end. */
  public record Point(double chargeAh, double voltageV, double dvDqVPerAh, double dqDvAhPerV) {}

  public Differential {
    points = List.copyOf(points);
  }

  /** A checkup's slowest discharge and charge near 25 degC, as far as it has them. */
  public static List<Differential> of(Assessment checkup) {
    return DifferentialCurve.of(checkup).stream().map(DifferentialCurve::curve).toList();
  }
}
