package org.cellrig.estimation.fit;

import java.util.List;

/**
 * Where a model came from, and how well it fits. Residuals are RMS, from 5 to 95 % SOC, and NaN
 * where there was nothing to compare.
 *
 * @param voltageRmseV of the simulated against the measured terminal voltage
 * @param notes what was left out or assumed, and why
 */
public record FitSummary(
    OcvSource ocvSource,
    double ocvRmseV,
    double voltageRmseV,
    double r0RmseOhm,
    List<CellFit> cells,
    List<CheckupFit> checkups,
    List<String> notes) {
  public FitSummary {
    cells = List.copyOf(cells);
    checkups = List.copyOf(checkups);
    notes = List.copyOf(notes);
  }

  /**
   * One cell's residuals.
   *
   * @param ownR0RmseOhm against an R0 model fitted to this cell alone, which tells a cell that is
   *     erratic from one that only differs from the others
   */
  public record CellFit(
      String cell,
      int checkups,
      double ocvRmseV,
      double voltageRmseV,
      double r0RmseOhm,
      double ownR0RmseOhm) {}

  /**
   * One checkup's part in the fit.
   *
   * @param test what gave the capacity
   * @param r0Ohm as its own pulses put it at 50 % SOC and the reference temperature
   * @param recordings those that the fit used
   */
  public record CheckupFit(
      String cell,
      int checkup,
      double capacityAh,
      double soh,
      String test,
      int ocvPoints,
      double ocvRmseV,
      double voltageRmseV,
      int pulses,
      double r0Ohm,
      double r0RmseOhm,
      List<OcvCurve> curves,
      List<String> recordings) {
    public CheckupFit {
      curves = List.copyOf(curves);
      recordings = List.copyOf(recordings);
    }
  }
}
