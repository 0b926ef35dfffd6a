package org.cellrig.drivers.internal.stepfile;

import org.cellrig.drivers.link.Link;

/**
 * One point that a cycler has stored. A value that it lacks is NaN, or -1.
 *
 * @param seq counts from 1 within its test
 * @param step the step's number in its file
 * @param cycle rises whenever a loop jumps back
 * @param timeS the record's own time, which BTS 8.0 counts within the step
 * @param clockS its time on the clock of the cycler's PC, in whole seconds and in no known zone
 * @param stepAh the size of the charge moved within the step
 */
public record StoredRecord(
    long seq,
    int step,
    int cycle,
    boolean rests,
    double timeS,
    double clockS,
    double voltageV,
    double currentA,
    double stepAh,
    double temperatureC) {
  /** Whether it holds measurements, and no overflow marker. */
  public boolean usable() {
    return Link.isMeasurement(voltageV)
        && Link.isMeasurement(currentA)
        && Link.isMeasurement(stepAh)
        && Link.isMeasurement(timeS);
  }
}
