package org.cellrig.estimation.internal.recognition;

import java.util.ArrayList;
import java.util.List;

/**
 * Samples in a row at about one current.
 *
 * @param to one past the last sample
 * @param startS the time of the sample before, since when the current is taken to have flowed
 * @param currentA the mean, and exactly zero for a rest
 */
public record Run(int from, int to, double startS, double endS, double currentA) {
  /** How far a sample may stray from its run's mean, as a share of it. */
  private static final double BAND = 0.1;

  /** Anything shorter is a ramp, or a piece of a drive cycle. */
  private static final double STEADY_S = 8;

  /** A change of current by this share is a switch, not a taper. */
  private static final double SWITCH = 0.3;

  public static List<Run> split(Stretch stretch) {
    List<Run> runs = new ArrayList<>();
    int from = 0;
    double sumA = 0;
    for (int k = 0; k <= stretch.size(); k++) {
      if (k > from) {
        double meanA = stretch.resting(from) ? 0 : sumA / (k - from);
        if (k == stretch.size() || !continues(stretch, k, meanA)) {
          double startS = stretch.timeS(Math.max(0, from - 1));
          runs.add(new Run(from, k, startS, stretch.timeS(k - 1), meanA));
          from = k;
          sumA = 0;
        }
      }
      sumA += k < stretch.size() ? stretch.currentA(k) : 0;
    }
    return runs;
  }

  private static boolean continues(Stretch stretch, int k, double meanA) {
    if (meanA == 0 || stretch.resting(k)) {
      return meanA == 0 && stretch.resting(k);
    }
    return Math.abs(stretch.currentA(k) - meanA) <= BAND * Math.abs(meanA) + stretch.restA();
  }

  double durationS() {
    return endS - startS;
  }

  boolean rest() {
    return currentA == 0;
  }

  boolean steady() {
    return durationS() >= STEADY_S;
  }

  /** Whether the current was switched between the two runs. */
  boolean switchedFrom(Run other) {
    double largerA = Math.max(Math.abs(currentA), Math.abs(other.currentA));
    return Math.abs(currentA - other.currentA) > SWITCH * largerA;
  }
}
