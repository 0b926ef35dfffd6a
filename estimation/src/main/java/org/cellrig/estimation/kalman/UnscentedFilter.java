package org.cellrig.estimation.kalman;

import org.cellrig.estimation.Start;
import org.cellrig.estimation.model.CellModel;

/**
 * Jiang et al., ACC 2024, section III-D, with alpha 1, beta 2 and kappa 0. The transition is
 * linear, so only the measurement needs sigma points. Six lie at the mean plus and minus sqrt(3)
 * times each column of P's Cholesky factor and weigh 1/6; the mean weighs 0, and 2 in the
 * covariance.
 */
final class UnscentedFilter extends JointFilter {
  private static final double REACH = Math.sqrt(3);

  private final Triple column = new Triple();
  private final Triple covariance = new Triple();

  // Sums over the six outer points of their voltage less the measured one, and of its square.
  private double sumV;
  private double sumV2;

  UnscentedFilter(CellModel model, Start start) {
    super(model, start, UNKNOWN_SOH);
  }

  @Override
  double correct(double voltageV) {
    // A pivot of zero gives a column of zeros, as the first covariance is only semi-definite.
    double a1 = root(belief.aa);
    double b1 = a1 > 0 ? belief.ab / a1 : 0;
    double c1 = a1 > 0 ? belief.ac / a1 : 0;
    double b2 = root(belief.bb - b1 * b1);
    double c2 = b2 > 0 ? (belief.bc - b1 * c1) / b2 : 0;
    double c3Squared = Math.max(0, belief.cc - c1 * c1 - c2 * c2);

    // The third column moves only the RC voltage, in which the output is linear.
    covariance.set(0, 0, c3Squared);
    sumV = 0;
    sumV2 = 6 * c3Squared;
    addPoints(a1, b1, c1, voltageV);
    addPoints(0, b2, c2, voltageV);
    // The mean comes last, so that the next step starts from the circuit there.
    double centreV = voltageAt(belief.mean.a, belief.mean.b, belief.mean.c) - voltageV;
    sumV += 2 * centreV;
    sumV2 += 2 * centreV * centreV;

    double meanV = sumV / 6;
    double variance = sumV2 / 6 - meanV * meanV + 2 * Noise.square(centreV - meanV);
    belief.moveMeanBy(covariance, -meanV, variance + voltageVariance());
    belief.shrink();
    return -meanV;
  }

  private void addPoints(double a, double b, double c, double measuredV) {
    Triple x = belief.mean;
    column.set(REACH * a, REACH * b, REACH * c);
    double upV = voltageAt(x.a + column.a, x.b + column.b, x.c + column.c) - measuredV;
    double downV = voltageAt(x.a - column.a, x.b - column.b, x.c - column.c) - measuredV;
    sumV += upV + downV;
    sumV2 += upV * upV + downV * downV;
    covariance.add((upV - downV) * (1.0 / 6), column);
  }

  private static double root(double variance) {
    return variance > 0 ? Math.sqrt(variance) : 0;
  }
}
