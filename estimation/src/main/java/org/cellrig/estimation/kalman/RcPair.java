package org.cellrig.estimation.kalman;

/** One RC pair over one step of constant current. */
final class RcPair {
  double ohm;

  /** The share of its voltage that outlasts the step. */
  double keep = 1;

  double rateHz = 1;

  private double tauS = 1;
  private double stepS;

  void step(double ohm, double tauS, double stepS) {
    this.ohm = ohm;
    if (stepS != this.stepS || tauS != this.tauS) {
      this.stepS = stepS;
      this.tauS = tauS;
      rateHz = 1 / tauS;
      keep = Math.exp(-stepS * rateHz);
    }
  }

  /** The volts that each ampere adds during the step. */
  double gainOhm() {
    return ohm * (1 - keep);
  }

  double voltageAfter(double beforeV, double currentA) {
    return keep * beforeV + gainOhm() * currentA;
  }
}
