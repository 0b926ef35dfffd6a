package org.cellrig.drivers.simulated;

/** How lithium content and temperature set the pace of a cell's processes. */
final class Kinetics {
  /**
   * An electrode's resistance by its lithium fraction, relative to half full. The exchange current
   * goes as the square root of filled times empty sites.
   */
  static final Curve BY_FRACTION =
      new Curve(-0.25, 1.25, 768, x -> 0.5 / Math.sqrt(Math.max(x * (1 - x), 0.01)));

  /** Resistance of the electrolyte, foils and films by temperature, relative to 25 degC. */
  static final Curve OHMIC = arrhenius(-8e3);

  /** Resistance of charge transfer and diffusion by temperature, relative to 25 degC. */
  static final Curve TRANSFER = arrhenius(-25e3);

  /** Rate of the side reactions that consume lithium by temperature, relative to 25 degC. */
  static final Curve SIDE_REACTIONS = arrhenius(30e3);

  private static final double GAS_CONSTANT = 8.314462618;

  private Kinetics() {}

  private static Curve arrhenius(double joulesPerMole) {
    return new Curve(
        -60,
        200,
        520,
        c -> StrictMath.exp(joulesPerMole / GAS_CONSTANT * (1 / 298.15 - 1 / (c + 273.15))));
  }
}
