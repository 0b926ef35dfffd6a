package org.cellrig.estimation.internal.dynamics;

/**
 * One RC pair over one step of constant current, discretised exactly. It is the only RC step: the
 * fit, the Kalman filters and {@code bayes} take theirs from here. Mutable, so that a steady period
 * costs no exp.
 */
public final class RcPair {
  public double ohm;

  /** The share of its voltage that outlasts the step. */
  public double keep = 1;

  public double rateHz = 1;

  private double tauS = 1;
  private double stepS;

  /** The share of a pair's voltage that is left after this time. */
  public static double kept(double timeS, double tauS) {
    return Math.exp(-timeS / tauS);
  }

  public void step(double ohm, double tauS, double stepS) {
    this.ohm = ohm;
    if (stepS != this.stepS || tauS != this.tauS) {
      this.stepS = stepS;
      this.tauS = tauS;
      rateHz = 1 / tauS;
      keep = kept(stepS, tauS);
    }
  }

  /** The volts that each ampere adds during the step. */
  public double gainOhm() {
    return ohm * (1 - keep);
  }

  public double voltageAfter(double beforeV, double currentA) {
    return keep * beforeV + gainOhm() * currentA;
  }
}
