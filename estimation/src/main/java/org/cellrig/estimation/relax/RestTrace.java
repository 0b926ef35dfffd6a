package org.cellrig.estimation.relax;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The start of a rest, interpolated to whole seconds so that any logging rate reads alike. */
final class RestTrace {
  /** The paper's shortest rest. */
  static final int SHORTEST_S = 60;

  /** The median takes this many points on each side: 15 in all (section 3.1). */
  private static final int REACH = 7;

  private static final double LONGEST_STEP_S = 15;

  /** A point further than this from its neighbours is a spike, which the median removes. */
  private static final double SPIKE_V = 0.003;

  private final double[] voltsBySecond;
  private final double[] window = new double[2 * REACH + 1];
  private int filled;
  private double lastS;
  private double lastV;
  private double lastSlope;
  private double lastStepS;
  private double scatterV2;
  private int scattered;
  private boolean sparse;

  RestTrace(int lengthS) {
    voltsBySecond = new double[lengthS + 1];
  }

  void clear() {
    filled = 0;
    lastS = 0;
    scatterV2 = 0;
    scattered = 0;
    sparse = false;
  }

  /** Takes a voltage, at a time since the current stopped. */
  void add(double timeS, double voltageV) {
    if (timeS <= lastS) {
      return;
    }
    boolean first = lastS == 0;
    sparse |= timeS - lastS > (first ? Relaxation.FIRST_POINT_S + 1 : LONGEST_STEP_S);
    double slope = first ? 0 : (voltageV - lastV) / (timeS - lastS);
    // Stamps jitter, and a rest of 119.9 s is one of two minutes.
    while (filled < voltsBySecond.length && filled <= timeS + 0.25) {
      voltsBySecond[filled] = voltageV + slope * (filled - timeS);
      filled++;
    }
    double stepS = timeS - lastS;
    // How far the sample before lies from the line through its neighbours.
    double offV = (slope - lastSlope) * stepS * lastStepS / (stepS + lastStepS);
    if (lastS - lastStepS > Relaxation.FIRST_POINT_S && Math.abs(offV) < SPIKE_V) {
      scatterV2 += offV * offV / 1.5;
      scattered++;
    }
    lastS = timeS;
    lastV = voltageV;
    lastSlope = slope;
    lastStepS = stepS;
  }

  /** The noise of one sample, as this rest shows it. */
  double noiseV() {
    return scattered == 0 ? SPIKE_V : Math.sqrt(scatterV2 / scattered);
  }

  boolean full() {
    return filled == voltsBySecond.length;
  }

  boolean longEnough() {
    return filled > SHORTEST_S;
  }

  boolean sparse() {
    return sparse;
  }

  /** From one point to the next. The third is as late as its median allows. */
  int spacingS() {
    return (filled - 1 - REACH - Relaxation.FIRST_POINT_S) / 2;
  }

  @Nullable Relaxation solve() {
    int first = Relaxation.FIRST_POINT_S;
    int spacing = spacingS();
    return Relaxation.through(
        median(first), median(first + spacing), median(first + 2 * spacing), spacing);
  }

  private double median(int second) {
    System.arraycopy(voltsBySecond, second - REACH, window, 0, window.length);
    Arrays.sort(window);
    return window[REACH];
  }
}
