package org.cellrig.estimation.internal.recognition;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Measures a reading's scatter about the line through its neighbours, at steady current. */
public final class SensorNoise {
  private static final int VALUES = 2000;

  /** The largest deviations are the signal's own bends. */
  private static final double KEPT = 0.9;

  /** The RMS of the smallest 90 % of normal deviates. */
  private static final double KEPT_RMS = 0.789;

  private SensorNoise() {}

  public static double of(Stretch stretch, List<Run> runs, IntToDoubleFunction reading) {
    int stride = stretch.size() / VALUES + 1;
    double[] squares = new double[VALUES + runs.size()];
    int count = 0;
    for (Run run : runs) {
      for (int k = run.from() + 1; run.steady() && k + 1 < run.to(); k += stride) {
        double spanS = stretch.timeS(k + 1) - stretch.timeS(k - 1);
        if (spanS > 0) {
          double after = (stretch.timeS(k) - stretch.timeS(k - 1)) / spanS;
          double before = 1 - after;
          double line =
              before * reading.applyAsDouble(k - 1) + after * reading.applyAsDouble(k + 1);
          double off = reading.applyAsDouble(k) - line;
          squares[count++] = off * off / (1 + before * before + after * after);
        }
      }
    }
    Arrays.sort(squares, 0, count);
    double variance = Arrays.stream(squares, 0, (int) (KEPT * count)).average().orElse(0);
    return Digits.significant(Math.sqrt(variance) / KEPT_RMS);
  }
}
