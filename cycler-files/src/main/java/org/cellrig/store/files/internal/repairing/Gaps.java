package org.cellrig.store.files.internal.repairing;

import java.util.Arrays;
import org.cellrig.store.files.internal.readings.Column;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Readings;

/**
 * Marks the intervals that nobody observed. Cyclers log on time or on change, so a long interval is
 * a gap only if it breaks the pattern of those around it.
 */
public final class Gaps {
  private static final double SHORTEST_S = 30;
  private static final double TIMES_USUAL = 10;
  private static final int NEIGHBOURS = 8;

  private Gaps() {}

  public static void mark(Readings readings, Notes notes) {
    Column time = readings.get(Quantity.TIME);
    boolean stated = readings.isOwnExport();
    double leastS = Math.max(SHORTEST_S, 1.5 * slowestPeriodS(readings));
    for (int row = 1; row < readings.size(); row++) {
      double intervalS = time.get(row) - time.get(row - 1);
      boolean gap =
          stated
              ? readings.value(Quantity.GAP, row) > 0
              : intervalS > leastS
                  && intervalS > TIMES_USUAL * usualS(readings, row)
                  && !isSparseStep(readings, row, intervalS);
      if (gap) {
        readings.markGap(row, notes);
      }
    }
  }

  private static double intervalS(Readings readings, int row) {
    Column time = readings.get(Quantity.TIME);
    return time.get(row) - time.get(row - 1);
  }

  /** The longest interval that comes three times in a row. */
  private static double slowestPeriodS(Readings readings) {
    double slowestS = 0;
    double lastS = 0;
    int alike = 0;
    for (int row = 1; row < readings.size(); row++) {
      double intervalS = intervalS(readings, row);
      alike = Math.abs(intervalS - lastS) <= 0.02 * lastS ? alike + 1 : 0;
      slowestS = alike >= 2 && intervalS > slowestS ? intervalS : slowestS;
      lastS = intervalS;
    }
    return slowestS;
  }

  /**
   * The longest of the intervals nearby. Where logging is at a steady rate, the longest is passed
   * over, since it may be another gap.
   */
  private static double usualS(Readings readings, int row) {
    int from = Math.max(1, row - NEIGHBOURS);
    double[] nearby = new double[Math.min(readings.size(), row + NEIGHBOURS + 1) - from];
    Arrays.setAll(nearby, index -> from + index == row ? 0 : intervalS(readings, from + index));
    Arrays.sort(nearby);
    int last = nearby.length - 1;
    if (nearby[last] == 0) {
      return Double.POSITIVE_INFINITY;
    }
    boolean steady =
        last > NEIGHBOURS && nearby[last - 1] <= 1.5 * nearby[last / 2] && nearby[last / 2] > 0;
    return steady ? nearby[last - 1] : nearby[last];
  }

  /** Whether a step is logged only at its ends, or its own clock ran before its first row. */
  private static boolean isSparseStep(Readings readings, int row, double intervalS) {
    if (!readings.hasOwnSteps()) {
      return false;
    }
    int start = Math.max(0, readings.stepStarts().previousSetBit(row));
    int rows = readings.stepEnd(row) - start;
    if (start == row && readings.has(Quantity.STEP_TIME)) {
      return readings.value(Quantity.STEP_TIME, row) >= 0.9 * intervalS;
    }
    return rows <= (start == row ? 1 : 3);
  }
}
