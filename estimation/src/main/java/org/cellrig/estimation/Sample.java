package org.cellrig.estimation;

/**
 * One logged point. Its current is taken to have flowed since the sample before.
 *
 * @param timeS seconds on the recording's own axis; it may repeat, but never runs backwards
 * @param currentA positive charges
 * @param temperatureC the cell's temperature, or NaN
 * @param chamberC the air's temperature, or NaN
 * @param counterAh the instrument's net charge count, running on across steps, or NaN
 * @param step the step's ordinal within the recording, from 1
 * @param afterGap whether the time since the sample before went unobserved, so that the current
 *     must not be integrated over it
 */
public record Sample(
    double timeS,
    double voltageV,
    double currentA,
    double temperatureC,
    double chamberC,
    double counterAh,
    int step,
    boolean afterGap) {
  /** A sample with only time, voltage and current. */
  public static Sample of(double timeS, double voltageV, double currentA) {
    return new Sample(timeS, voltageV, currentA, Double.NaN, Double.NaN, Double.NaN, 1, false);
  }

  /** The cell's temperature, or else the air's, or else NaN. */
  public double knownTemperatureC() {
    return Double.isNaN(temperatureC) ? chamberC : temperatureC;
  }

  /**
   * Whether the current is no more than a sensor's offset, for a cell of this size: under C/200.
   */
  public boolean atRest(double capacityAh) {
    return 200 * Math.abs(currentA) < capacityAh;
  }
}
