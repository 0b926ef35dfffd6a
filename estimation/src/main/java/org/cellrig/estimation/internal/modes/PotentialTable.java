package org.cellrig.estimation.internal.modes;

import java.util.Arrays;
import org.hipparchus.analysis.interpolation.AkimaSplineInterpolator;
import org.hipparchus.analysis.polynomials.PolynomialSplineFunction;

/** An electrode curve on an even grid, for the many look-ups of a fit. */
final class PotentialTable {
  private static final int INTERVALS = 4000;

  /** Past its ends an electrode is full or empty, so its potential runs away at least this fast. */
  private static final double RUNAWAY_V = 10;

  private final double least;
  private final double step;
  private final double[] potentialV = new double[INTERVALS + 1];

  PotentialTable(ElectrodeCurve curve) {
    double[] lithium = curve.lithium().stream().mapToDouble(it -> it).toArray();
    double[] knotsV = curve.potentialV().stream().mapToDouble(it -> it).toArray();
    PolynomialSplineFunction spline =
        new AkimaSplineInterpolator(true).interpolate(lithium, knotsV);
    double most = lithium[lithium.length - 1];
    least = lithium[0];
    step = (most - least) / INTERVALS;
    Arrays.setAll(potentialV, k -> spline.value(Math.min(most, least + k * step)));
  }

  /** The lithium content this share of the way along the curve. */
  double along(double share) {
    return least + share * step * INTERVALS;
  }

  double potentialV(double lithium) {
    int k = interval(lithium);
    double inside = Math.max(least, Math.min(along(1), lithium));
    return potentialV[k]
        + slopeV(k) * (inside - least - k * step)
        + slopeV(lithium) * (lithium - inside);
  }

  /** The derivative of the potential in the lithium content. */
  double slopeV(double lithium) {
    double slopeV = slopeV(interval(lithium));
    return lithium < least || lithium > along(1) ? Math.min(-RUNAWAY_V, slopeV) : slopeV;
  }

  /** The lithium content at which the electrode has this potential, or else the nearer end. */
  double lithiumAt(double targetV) {
    double share = 0.5;
    for (double move = 0.25; move > 1e-5; move /= 2) {
      share += potentialV(along(share)) > targetV ? move : -move;
    }
    return along(share);
  }

  private double slopeV(int interval) {
    return (potentialV[interval + 1] - potentialV[interval]) / step;
  }

  private int interval(double lithium) {
    return Math.max(0, Math.min(INTERVALS - 1, (int) ((lithium - least) / step)));
  }
}
