package org.cellrig.drivers.simulated;

import static java.lang.StrictMath.exp;
import static java.lang.StrictMath.tanh;

/**
 * A chemistry's figures, for a new cell of {@link Cell#NOMINAL_AH} at 25 degC. Each curve is by an
 * electrode's lithium fraction.
 *
 * @param positiveV the positive electrode's potential against lithium
 * @param hysteresisV half the gap between charge and discharge, by the negative's fraction
 * @param positiveDiffusionS a particle's radius squared, over its diffusion coefficient
 * @param resistance relative to the M50's
 * @param wear how fast cycling ages it, relative to the M50
 */
record Materials(
    Chemistry chemistry,
    Curve positiveV,
    Curve hysteresisV,
    double positiveDiffusionS,
    double resistance,
    double wear) {
  /** The negative electrode's potential against lithium, in both chemistries. */
  static final Curve NEGATIVE_V = new Curve(0, 1.25, 2560, Materials::graphiteV);

  static final double NEGATIVE_DIFFUSION_S = 1040;

  /**
   * The LG M50. Both potentials and both diffusion times are those of Chen et al., J. Electrochem.
   * Soc. 167 (2020) 080534.
   */
  static final Materials NMC =
      new Materials(
          Chemistry.NMC, new Curve(0, 1, 1024, Materials::nmcV), hysteresis(0.004), 6810, 1, 1);

  static final Materials LFP =
      new Materials(
          Chemistry.LFP,
          new Curve(0, 1, 2048, Materials::lfpV),
          hysteresis(0.014),
          1500,
          0.8,
          0.45);

  /** The gap widens towards empty, as it does in measured graphite and graphite-silicon cells. */
  private static Curve hysteresis(double plateauV) {
    return Curve.byFraction(x -> plateauV + 0.016 * exp(-Math.max(0, x) / 0.15));
  }

  /** The last term is ours: beyond full, lithium plates, at 0 V. */
  private static double graphiteV(double x) {
    return 1.9793 * exp(-39.3631 * x)
        + 0.2482
        - 0.0909 * tanh(29.8538 * (x - 0.1234))
        - 0.04478 * tanh(14.9159 * (x - 0.2769))
        - 0.0205 * tanh(30.4444 * (x - 0.6103))
        - 0.046 * (1 + tanh(60 * (x - 1)));
  }

  /** The last term is ours: it ends a discharge that fills the particles' surface. */
  private static double nmcV(double y) {
    return 4.4875
        - 0.8090 * y
        - 0.0428 * tanh(18.5138 * (y - 0.5542))
        - 17.7326 * tanh(15.7890 * (y - 0.3117))
        + 17.5842 * tanh(15.9308 * (y - 0.3120))
        - 0.5 * exp(-70 * (1 - y));
  }

  /** Afshar et al., arXiv:1709.03970, raised by 35 mV to the plateau of a measured A123 cell. */
  private static double lfpV(double y) {
    return 3.4427 - 0.020269 * y + 0.5 * exp(-150 * y) - 0.9 * exp(-30 * (1 - y));
  }
}
