package org.cellrig.drivers;

import org.jspecify.annotations.Nullable;

/** A thermal chamber. */
public interface Chamber {
  State read() throws InstrumentException;

  /** Sets the chamber's own alarm limits, where it lets the host do so. */
  void arm(double minTemperatureC, double maxTemperatureC) throws InstrumentException;

  /** Sends a set-point, and reads it back. */
  void setTemperature(double temperatureC) throws InstrumentException;

  /**
   * What the chamber reports.
   *
   * @param alarm the chamber's own alarm, if one is active
   */
  record State(double temperatureC, double setpointC, @Nullable String alarm) {}
}
