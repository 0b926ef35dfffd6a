package org.cellrig.labconfig;

import org.cellrig.protocols.text.TextFile;
import org.jspecify.annotations.Nullable;

/**
 * What a cell is rated for.
 *
 * @param capacityAh the nominal capacity, to which C-rates refer
 * @param fullV the upper cut-off
 * @param emptyV the lower cut-off
 * @param taperA the current at which a hold at a cut-off counts as full or empty
 * @param electrodes for the degradation modes, if they were named
 */
public record CellType(
    String name,
    double capacityAh,
    double fullV,
    double emptyV,
    double taperA,
    TripLimits trip,
    @Nullable HalfCells electrodes) {

  public CellType(
      String name, double capacityAh, double fullV, double emptyV, double taperA, TripLimits trip) {
    this(name, capacityAh, fullV, emptyV, taperA, trip, null);
  }

  /** The files of the two electrodes' curves, under their names as typed. */
  public record HalfCells(TextFile negative, TextFile positive) {}

  /**
   * Passing one of these opens the circuit until a person clears the trip. Currents are sizes.
   *
   * @param maxRiseCPerMin the fastest that the cell may warm
   */
  public record TripLimits(
      double minVoltageV,
      double maxVoltageV,
      double maxChargeA,
      double maxDischargeA,
      double minTemperatureC,
      double maxTemperatureC,
      double maxRiseCPerMin) {}
}
