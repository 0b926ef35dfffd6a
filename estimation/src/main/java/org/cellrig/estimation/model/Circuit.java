package org.cellrig.estimation.model;

/** The circuit at one operating point. Mutable, so that the per-sample path can reuse one. */
public final class Circuit {
  /** Midway between the charge and the discharge curve. */
  public double ocvV;

  /** The derivative of {@link #ocvV} in SOC. */
  public double ocvPerSocV;

  /** The derivative of {@link #ocvV} in SOH, at constant SOC. */
  public double ocvPerSohV;

  /** What the charge curve adds to {@link #ocvV}, and the discharge curve takes from it. */
  public double hysteresisV;

  public double r0Ohm;
  public double r0PerSocOhm;
  public double r0PerSohOhm;

  /** How the drop across R0 departs from a straight line in the current. */
  public Kinetics kinetics = Kinetics.LINEAR;

  /** The faster RC pair. A pair that the data could not carry has no resistance. */
  public double r1Ohm;

  public double tau1S = 1;

  /** The slower RC pair. */
  public double r2Ohm;

  public double tau2S = 1;
}
