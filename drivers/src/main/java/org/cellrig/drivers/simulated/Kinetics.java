package org.cellrig.drivers.simulated;

/** How lithium content and temperature set the pace of a cell's processes. */
final class Kinetics {
  /**
   * An electrode's resistance by its lithium fraction, relative to half full. The exchange current
   * goes as the square root of filled times empty sites.
   */
  static final Curve BY_FRACTION =
      Curve.byFraction(x -> 0.5 / Math.sqrt(Math.max(x * (1 - x), 0.01)));

  /** Resistance of the electrolyte, foils and films by temperature, relative to 25 degC. */
  static final Curve OHMIC = arrhenius(-8e3);

  /** Resistance of charge transfer by temperature, relative to 25 degC. */
  static final Curve TRANSFER = arrhenius(-25e3);

  /** The time that diffusion takes by temperature, relative to 25 degC. */
  static final Curve DIFFUSION = arrhenius(-20e3);

  /** Rate of calendar aging by temperature, relative to 25 degC. */
  static final Curve STORAGE = arrhenius(55e3);

  /** Lithium consumed by cycling, by temperature, relative to 25 degC. */
  static final Curve SIDE_REACTIONS = arrhenius(30e3);

  private static final double GAS_CONSTANT = 8.314462618;

  /** 2RT/F at 25 degC. */
  private static final double TAFEL_V = 0.0514;

  private static final Curve BUTLER_VOLMER =
      new Curve(
          0,
          2,
          1000,
          v -> TAFEL_V * StrictMath.log(v / TAFEL_V + StrictMath.hypot(v / TAFEL_V, 1)));

  private Kinetics() {}

  /** Butler and Volmer's overpotential, given the one that a constant resistance would have. */
  static double overpotentialV(double linearV) {
    return Math.copySign(BUTLER_VOLMER.at(Math.abs(linearV)), linearV);
  }

  private static Curve arrhenius(double joulesPerMole) {
    return new Curve(
        -60,
        200,
        520,
        c -> StrictMath.exp(joulesPerMole / GAS_CONSTANT * (1 / 298.15 - 1 / (c + 273.15))));
  }
}
