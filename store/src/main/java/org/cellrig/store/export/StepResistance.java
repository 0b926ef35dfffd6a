package org.cellrig.store.export;

import org.cellrig.estimation.Sample;
import org.jspecify.annotations.Nullable;

/**
 * The DC resistance at the first of the largest steps of current: the change of voltage over that
 * of current, at the first sample a second or more after the switch. Two adjacent rows are not
 * used, because cyclers ramp the current and log the voltage late.
 */
final class StepResistance {
  private static final double SETTLED_S = 1;

  /** A step of less than this share of the largest current is noise or a taper. */
  private static final double LEAST_STEP = 0.3;

  private @Nullable Sample origin;
  private double peakA;
  private double stepA;
  private double ohm = Double.NaN;
  private double afterS = Double.NaN;

  void add(Sample before, Sample sample) {
    double changeA = Math.abs(sample.currentA() - before.currentA());
    double soFarA = origin == null ? 0 : Math.abs(before.currentA() - origin.currentA());
    peakA = Math.max(peakA, Math.abs(sample.currentA()));
    if (sample.afterGap()) {
      origin = null;
    } else if (changeA > 0.1 * peakA && changeA > 3 * soFarA) {
      origin = before;
    }
    if (origin != null && sample.timeS() - origin.timeS() >= SETTLED_S - 1e-6) {
      double stepped = sample.currentA() - origin.currentA();
      if (Math.abs(stepped) > 1.05 * stepA) {
        stepA = Math.abs(stepped);
        ohm = (sample.voltageV() - origin.voltageV()) / stepped;
        afterS = sample.timeS() - origin.timeS();
      }
      origin = null;
    }
  }

  /** NaN if the current was never switched. */
  double ohm() {
    return stepA >= LEAST_STEP * peakA ? ohm : Double.NaN;
  }

  /** How long after the switch the voltage was read. */
  double afterS() {
    return Double.isNaN(ohm()) ? Double.NaN : afterS;
  }
}
