package org.cellrig.estimation.relax;

import java.util.function.DoubleBinaryOperator;
import org.cellrig.estimation.relax.ChargeCurve.Reading;
import org.cellrig.estimation.relax.ChargeCurve.Solution;

/**
 * The other SOHs that would explain a reading. This is section 4.2's question, asked of the rest at
 * hand: outside the usable window eq. 18 has several solutions, or almost has.
 *
 * @param ambiguous whether there is a second solution
 * @param sohSigma the spread of SOH about the solution, each value weighed by how well it fits
 */
record Rivals(boolean ambiguous, double sohSigma) {
  private static final double LOWEST_SOH = 0.7;
  private static final double HIGHEST_SOH = 1.04;
  private static final double STEP = 0.02;

  /** Solutions closer than this are one. */
  private static final double SAME = 0.05;

  /** A second solution counts unless other evidence makes it less likely than this. */
  private static final double RULED_OUT = 0.05;

  /**
   * Below the scan only a model that has aged so far is believed: elsewhere solutions are stray.
   */
  static boolean stray(ChargeCurve curve, Solution found) {
    return found.soh() < LOWEST_SOH && curve.circuitAt(found.soc(), found.soh()).ocvPerSohV == 0;
  }

  /**
   * Scans SOH.
   *
   * @param roundSigma the error of one round of the iteration
   * @param leastSigma the spread that the iteration itself leaves
   * @param likelihood of an SOC and SOH on other evidence, where the solution's is 1
   */
  static Rivals of(
      ChargeCurve curve,
      Reading reading,
      Solution found,
      double roundSigma,
      double leastSigma,
      DoubleBinaryOperator likelihood) {
    boolean ambiguous = false;
    double weights = 1;
    double squares = 0;
    for (int side = -1; side <= 1; side += 2) {
      double soc = found.soc();
      double lastMisfit = 0;
      double reach = side < 0 ? found.soh() - LOWEST_SOH : HIGHEST_SOH - found.soh();
      for (int k = 1; k * STEP <= reach; k++) {
        double soh = found.soh() + side * k * STEP;
        soc = curve.socAt(reading.ocvV(), soh, soc);
        double misfit = curve.next(reading, soc, soh) - soh;
        boolean crossed = misfit * lastMisfit < 0;
        double sigmas = crossed ? 0 : misfit / roundSigma;
        double weight =
            Math.abs(sigmas) < 5
                ? Math.exp(-sigmas * sigmas / 2) * likelihood.applyAsDouble(soc, soh)
                : 0;
        ambiguous |= crossed && k * STEP > SAME && weight > RULED_OUT;
        weights += weight;
        squares += weight * k * STEP * k * STEP;
        lastMisfit = misfit;
      }
    }
    // The scan is too coarse to see a narrow spread, and ends where a wide one may not.
    return new Rivals(ambiguous, Math.max(leastSigma, Math.sqrt(squares / weights)));
  }
}
