package org.cellrig.estimation.internal.traces;

import org.cellrig.estimation.internal.dynamics.RcPair;

/** How an RC pair of one time constant answers over each interval of a course. */
public final class Lag {
  private final double[] left;
  private final double[] meanLeft;

  public Lag(SocTrace course, double tauS) {
    left = new double[course.size()];
    meanLeft = new double[course.size()];
    for (int k = 0; k < left.length; k++) {
      double taus = course.intervalS(k) / tauS;
      left[k] = RcPair.kept(course.intervalS(k), tauS);
      meanLeft[k] = course.point(k).afterGap() || taus < 1e-9 ? left[k] : (1 - left[k]) / taus;
    }
  }

  /** Replaces what each interval drives the pair towards with the pair's mean over it. */
  public double[] follow(double[] driven) {
    double state = 0;
    for (int k = 0; k < driven.length; k++) {
      double target = driven[k];
      driven[k] = target + (state - target) * meanLeft[k];
      state = target + (state - target) * left[k];
    }
    return driven;
  }
}
