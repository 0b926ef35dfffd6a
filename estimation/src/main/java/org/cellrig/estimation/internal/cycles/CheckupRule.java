package org.cellrig.estimation.internal.cycles;

/** The rule that followed channels and long exports share for telling checkups from aging. */
public final class CheckupRule {
  /** A current under this C-rate is a rest. */
  public static final double REST_C_RATE = 0.002;

  /** Where all cycles are alike, one in so many is a checkup. */
  public static final int CYCLES_PER_CHECKUP = 25;

  /** Half the rate, less a margin for the capacity that fades in between. */
  private static final double SLOW_SWEEP = 1.75;

  private CheckupRule() {}

  /** Whether a sweep takes so much longer than the ordinary ones that it is a test. */
  public static boolean isSlow(double sweepS, double ordinarySweepS) {
    return sweepS >= SLOW_SWEEP * ordinarySweepS;
  }

  /**
   * Whether an ordinary, complete cycle is taken as a checkup.
   *
   * @param cyclesSince the cycles since the last checkup, this one included
   */
  public static boolean isDue(boolean anyCheckupYet, int cyclesSince, int everyCycles) {
    return !anyCheckupYet || cyclesSince >= everyCycles;
  }
}
