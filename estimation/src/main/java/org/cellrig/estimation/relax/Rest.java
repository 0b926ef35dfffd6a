package org.cellrig.estimation.relax;

import org.cellrig.estimation.model.Circuit;

/**
 * A rest and the charge that led into it. Slopes are in volts per capacity when new.
 *
 * @param spacingS between the three points
 * @param noiseV of one voltage sample
 */
record Rest(ChargeTrace.End charge, Relaxation relaxation, double spacingS, double noiseV) {
  double ocvV() {
    return relaxation.ocvV();
  }

  double ocvNoiseV() {
    // On a moving voltage the median of 15 gains about a factor of two.
    return noiseV / 2 * relaxation.noiseGain();
  }

  /** The charge since an earlier rest. */
  double since(Rest earlier) {
    return charge.charge() - earlier.charge.charge();
  }

  /** How far the RC voltage is from an earlier rest's, or from what that rest's pair foretold. */
  double unlikeV(Rest earlier) {
    double foretoldV =
        earlier.pairOhm() * charge.currentA() * filled()
            + earlier.relaxation.rcVoltageAt(charge.timeS() - earlier.charge.timeS());
    double rcV = relaxation.rcV();
    return Math.min(Math.abs(rcV - earlier.relaxation.rcV()), Math.abs(rcV - foretoldV));
  }

  /** R1 + R2, as eq. 13 defines it. */
  double totalOhm() {
    return (charge.voltageV() - ocvV()) / charge.currentA();
  }

  /** Eq. 10, with the rest carried back to the instant of the switch. */
  double seriesOhm() {
    return Math.max(0, totalOhm() - relaxation.rcV() / charge.currentA());
  }

  /** Eq. 9 and 12, for a pair that may not have filled. */
  double pairOhm() {
    return (totalOhm() - seriesOhm()) / filled();
  }

  /** Eq. 15 at constant current, and eq. 17 at constant voltage: each lacks one of these terms. */
  double ocvSlope() {
    return charge.voltsPerCharge() - totalOhm() * charge.ampsPerCharge();
  }

  /**
   * How much of the measured slope was the RC voltage still rising, which eq. 9 takes to be none. A
   * short rest cannot see a slow pair and a model may lack one, so the larger view counts.
   */
  double unsettledSlope(Circuit model, double newCapacityAs) {
    double seen = rising(pairOhm(), relaxation.tauS());
    double expected = rising(model.r1Ohm, model.tau1S) + rising(model.r2Ohm, model.tau2S);
    return Math.max(seen, expected) * newCapacityAs;
  }

  /** How far the three-point OCV would be above the true one, if the cell were just as modelled. */
  double slowPairBiasV(Circuit model) {
    double firstS = Relaxation.FIRST_POINT_S;
    double lastV = modelledV(model, firstS + 2 * spacingS);
    Relaxation fitted =
        Relaxation.through(
            modelledV(model, firstS), modelledV(model, firstS + spacingS), lastV, spacingS);
    return fitted == null ? lastV : fitted.ocvV();
  }

  private double filled() {
    return charge.tapering() ? 1 : -Math.expm1(-charge.lastedS() / relaxation.tauS());
  }

  private double rising(double ohm, double tauS) {
    return ohm / tauS * Math.exp(-charge.steadyS() / tauS);
  }

  private double modelledV(Circuit model, double timeS) {
    return charge.currentA()
        * (left(model.r1Ohm, model.tau1S, timeS) + left(model.r2Ohm, model.tau2S, timeS));
  }

  private double left(double ohm, double tauS, double timeS) {
    return -ohm * Math.expm1(-charge.lastedS() / tauS) * Math.exp(-timeS / tauS);
  }
}
