package org.cellrig.estimation.internal.posterior;

import org.cellrig.estimation.internal.dynamics.RcPair;

/**
 * The unseen time before the first sample, which still acts on the voltage. Either that sample's
 * current had long been flowing, or little is known; the bank carries both until the data decides.
 */
record UnseenLoad(double timeS, double rate) {
  /** The log of the odds against a steady past. */
  static final double UNSTEADY_LOG_ODDS = -1.5;

  /** The doubt about a steady current: a C-rate, and a share of that current. */
  private static final double STEADY_RATE = 0.01;

  private static final double STEADY_SHARE = 0.03;

  /** The C-rate that a cell in use may just have seen. */
  private static final double USUAL_RATE = 0.4;

  /** A load that changes by this share within this time was not steady before either. */
  private static final double CHANGE = 0.1;

  private static final double SOON_S = 120;

  /** Sets how far the slow RC pair may be from where a steady past would have left it. */
  void begin(Hypothesis hypothesis) {
    if (hypothesis.steady) {
      hypothesis.set(Hypothesis.PAST, 0, STEADY_RATE + STEADY_SHARE * Math.abs(rate));
    } else {
      hypothesis.set(Hypothesis.PAST, -rate / 2, Math.hypot(rate / 2, USUAL_RATE));
    }
  }

  /** The same doubt for the fast pair, as a C-rate. It is too short-lived to need a state. */
  double fastDoubt(double nowS, double tauS) {
    return Math.hypot(rate, USUAL_RATE) * RcPair.kept(nowS - timeS, tauS);
  }

  boolean provesUnsteady(double nowS, double nowRate) {
    return nowS - timeS < SOON_S
        && Math.abs(rate) > STEADY_RATE
        && Math.abs(nowRate - rate) > CHANGE * Math.abs(rate);
  }
}
