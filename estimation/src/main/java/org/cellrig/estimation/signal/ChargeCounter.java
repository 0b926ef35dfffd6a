package org.cellrig.estimation.signal;

import org.cellrig.estimation.Sample;

/**
 * Counts charge along one stream of samples, without allocating. It follows the instrument's own
 * counter for as long as that agrees with the current, and otherwise takes each sample's current to
 * have flowed since the sample before. It never integrates across a gap.
 */
public final class ChargeCounter {
  private static final double SECONDS_PER_HOUR = 3600;

  /** How far the counter may drift from the integral, as a share of the charge moved. */
  private static final double DRIFT = 0.05;

  /** An interval this many times the one before may hide a current that was not logged. */
  private static final double LONG_INTERVAL = 10;

  /** A counter that jumps to within this share of the jump from zero was reset. */
  private static final double RESET = 0.02;

  private double lastTimeS = Double.NaN;
  private double lastCurrentA;
  private double lastCounterAh = Double.NaN;
  private double lastIntervalS;
  private double peakA;
  private boolean missed;

  // A coarse counter stands still for several samples. Meanwhile the integral is advanced on it.
  private double advancedAh;
  private double driftAh;
  private double allowedDriftAh;

  /** The charge that moved since the sample before: zero for the first, positive on charge. */
  public double next(Sample sample) {
    return next(sample.timeS(), sample.currentA(), sample.counterAh(), sample.afterGap());
  }

  /** Whether the last sample came after a gap that no counter covered. */
  public boolean missed() {
    return missed;
  }

  private double next(double timeS, double currentA, double counterAh, boolean afterGap) {
    double intervalS = timeS - lastTimeS;
    double countedAh = counterAh - lastCounterAh;
    double current = Double.isFinite(currentA) ? currentA : lastCurrentA;
    double movedAh = 0;
    missed = false;
    if (afterGap && intervalS >= 0) {
      missed = !spansGap(countedAh, counterAh);
      movedAh = missed ? 0 : countedAh;
      advancedAh = 0;
    } else if (intervalS >= 0) {
      movedAh = current * intervalS / SECONDS_PER_HOUR;
      if (Double.isNaN(countedAh)) {
        advancedAh = 0;
      } else {
        movedAh = reconciled(movedAh, countedAh, counterAh, current, intervalS);
      }
    }
    lastTimeS = timeS;
    lastCurrentA = current;
    lastCounterAh = counterAh;
    if (intervalS > 0) {
      lastIntervalS = intervalS;
    }
    return movedAh;
  }

  private double reconciled(
      double integralAh, double countedAh, double counterAh, double currentA, double intervalS) {
    double largerA = Math.max(Math.abs(currentA), Math.abs(lastCurrentA));
    peakA = Math.max(peakA, largerA);
    // The current may have changed at any time between two samples.
    double unseenAh = Math.abs(currentA - lastCurrentA) * intervalS / SECONDS_PER_HOUR;
    allowedDriftAh += unseenAh + DRIFT * Math.abs(integralAh);
    if (countedAh == 0) {
      advancedAh += integralAh;
      return integralAh;
    }
    double expectedAh = advancedAh + integralAh;
    double excessAh = countedAh - expectedAh;
    double slackAh = largerA * intervalS / SECONDS_PER_HOUR + DRIFT * Math.abs(expectedAh);
    advancedAh = 0;
    if (Math.abs(excessAh) <= slackAh + unseenAh) {
      driftAh += excessAh * Math.signum(expectedAh);
      return Math.abs(driftAh) <= allowedDriftAh + slackAh ? integralAh + excessAh : integralAh;
    }
    boolean unlogged =
        intervalS > LONG_INTERVAL * lastIntervalS
            && lastIntervalS > 0
            && Math.abs(countedAh) <= peakA * intervalS / SECONDS_PER_HOUR
            && spansGap(countedAh, counterAh);
    if (unlogged) {
      return countedAh;
    }
    if (!wasReset(countedAh, counterAh)) {
      driftAh += expectedAh == 0 ? 0 : Math.copySign(slackAh, excessAh * expectedAh);
    }
    return integralAh;
  }

  private boolean spansGap(double countedAh, double counterAh) {
    return Double.isFinite(countedAh)
        && !wasReset(countedAh, counterAh)
        && Math.abs(driftAh) <= 2 * allowedDriftAh;
  }

  private static boolean wasReset(double countedAh, double counterAh) {
    return Math.abs(counterAh) < RESET * Math.abs(countedAh);
  }
}
