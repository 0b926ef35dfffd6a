package org.cellrig.drivers.maccor;

/**
 * A test's time, finer than the tester tells it. That is a 32-bit float, which moves in steps of 2
 * s from day 194. Within one such step, this computer's clock says how far the test has come.
 */
final class TestClock {
  /** Steps shorter than this, as in the first six days, are left as they are. */
  private static final double FINE_S = 0.05;

  private double lastS = Double.NaN;
  private long lastNanos;

  /** How far a told time may be from the true one; 0 where that does not matter. */
  static double uncertaintyS(double toldS) {
    double stepS = Math.ulp((float) toldS);
    return stepS < FINE_S ? 0 : stepS / 2;
  }

  /** The test's time, for a reading that was asked for at this moment. */
  double timeS(double toldS, long askedNanos) {
    double slackS = uncertaintyS(toldS);
    double expectedS = lastS + (askedNanos - lastNanos) * 1e-9;
    lastS =
        Double.isNaN(expectedS)
            ? toldS
            : Math.max(toldS - slackS, Math.min(toldS + slackS, expectedS));
    lastNanos = askedNanos;
    return lastS;
  }
}
