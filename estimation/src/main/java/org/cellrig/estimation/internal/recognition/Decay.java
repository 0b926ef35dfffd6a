package org.cellrig.estimation.internal.recognition;

import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.univariate.BrentOptimizer;
import org.hipparchus.optim.univariate.SearchInterval;
import org.hipparchus.optim.univariate.UnivariateObjectiveFunction;

/**
 * The least-squares curve V = level + amplitude exp(-t / tau) + slope t. For a given tau the rest
 * is linear, so only tau is searched for.
 */
record Decay(double levelV, double amplitudeV, double slope, double tauS, double squaresV2) {
  /** Longer series are averaged down to about this many values. */
  private static final int VALUES = 60;

  /** Times since a switch, with their voltages. */
  static final class Series {
    private final double[] timeS;
    private final double[] voltageV;
    private int size;

    /** The samples {@code from} up to {@code to}, in groups that grow with the time. */
    Series(Stretch stretch, int from, int to, double switchS) {
      int count = to - from;
      timeS = new double[Math.min(count, VALUES)];
      voltageV = new double[timeS.length];
      for (int k = from; size < timeS.length; size++) {
        double share = (size + 1.0) / timeS.length;
        int end = from + size + 1 + (int) Math.round((count - timeS.length) * share * share);
        int members = end - k;
        for (; k < end; k++) {
          timeS[size] += (stretch.timeS(k) - switchS) / members;
          voltageV[size] += stretch.voltageV(k) / members;
        }
      }
    }

    Decay fit(double shortestS, double longestS, boolean sloped) {
      double logTau =
          new BrentOptimizer(1e-6, 0.01)
              .optimize(
                  new MaxEval(200),
                  new UnivariateObjectiveFunction(x -> at(Math.exp(x), sloped).squaresV2()),
                  GoalType.MINIMIZE,
                  new SearchInterval(Math.log(shortestS), Math.log(longestS)))
              .getPoint();
      return at(Math.exp(logTau), sloped);
    }

    private Decay at(double tauS, boolean sloped) {
      double[] decay = new double[size];
      double meanE = 0;
      double meanT = 0;
      double meanV = 0;
      for (int k = 0; k < size; k++) {
        decay[k] = Math.exp(-timeS[k] / tauS);
        meanE += decay[k] / size;
        meanT += timeS[k] / size;
        meanV += voltageV[k] / size;
      }
      double ee = 0;
      double et = 0;
      double tt = 0;
      double ev = 0;
      double tv = 0;
      double vv = 0;
      for (int k = 0; k < size; k++) {
        double e = decay[k] - meanE;
        double t = timeS[k] - meanT;
        double v = voltageV[k] - meanV;
        ee += e * e;
        et += e * t;
        tt += t * t;
        ev += e * v;
        tv += t * v;
        vv += v * v;
      }
      double determinant = ee * tt - et * et;
      double slope = sloped && determinant > 0 ? (ee * tv - et * ev) / determinant : 0;
      double amplitude = ee > 0 ? (ev - slope * et) / ee : 0;
      double level = meanV - amplitude * meanE - slope * meanT;
      return new Decay(level, amplitude, slope, tauS, vv - amplitude * ev - slope * tv);
    }
  }

  double voltageV(double timeS) {
    return levelV + amplitudeV * Math.exp(-timeS / tauS) + slope * timeS;
  }
}
