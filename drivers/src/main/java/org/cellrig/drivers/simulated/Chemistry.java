package org.cellrig.drivers.simulated;

/** What a simulated cell is made of. */
public enum Chemistry {
  /** Nickel manganese cobalt oxide against graphite, as in an LG M50. */
  NMC(2.75, 4.2),

  /** Lithium iron phosphate against graphite: a flat curve, with more hysteresis. */
  LFP(2.5, 3.6);

  private final double emptyV;
  private final double fullV;

  Chemistry(double emptyV, double fullV) {
    this.emptyV = emptyV;
    this.fullV = fullV;
  }

  /** The open-circuit voltage at which its true SOC is 0. */
  public double emptyV() {
    return emptyV;
  }

  /** The open-circuit voltage at which its true SOC is 1. */
  public double fullV() {
    return fullV;
  }
}
