package org.cellrig.estimation.signal;

import com.fasterxml.jackson.annotation.JsonFormat;

/**
 * A step of current, and the resistance that it met.
 *
 * @param currentA the size of the step
 * @param tauS the time constant of the fit, or zero if there was none
 */
@JsonFormat(shape = JsonFormat.Shape.ARRAY)
public record Pulse(
    double timeS,
    double chargeAh,
    double temperatureC,
    double currentA,
    double durationS,
    double r0Ohm,
    double tauS) {
  /**
   * Whether a fit of the whole pulse put R0 at the instant of the switch. Otherwise the log was too
   * coarse for that, and it includes what built up by the next sample.
   */
  public boolean fitted() {
    return tauS > 0;
  }
}
