package org.cellrig.estimation.internal.recognition;

import java.util.ArrayList;
import java.util.List;
import org.cellrig.estimation.signal.Rest;

/** Finds the rests of a signal, and the voltage that each is heading for. */
public final class RestFit {
  private static final double SHORTEST_S = 150;
  private static final int FEWEST_SAMPLES = 5;

  /** The first part of a rest belongs to faster processes than the one that outlasts it. */
  private static final double SKIPPED_SHARE = 0.2;

  private RestFit() {}

  public static List<Rest> find(Stretch stretch, List<Run> runs) {
    List<Rest> rests = new ArrayList<>();
    for (Run run : runs) {
      if (!run.rest()) {
        continue;
      }
      // Charge that moved in a gap ends the rest, and nothing shows when the next one began.
      int to = run.from() + 1;
      while (to < run.to() && !movedInGap(stretch, to)) {
        to++;
      }
      double durationS = stretch.timeS(to - 1) - run.startS();
      int from = run.from();
      while (from < (run.from() + to) / 2
          && stretch.timeS(from) - run.startS() < SKIPPED_SHARE * durationS) {
        from++;
      }
      if (durationS >= SHORTEST_S && to - from >= FEWEST_SAMPLES) {
        // A time constant longer than the rest itself cannot be told from a drift.
        Decay decay =
            new Decay.Series(stretch, from, to, run.startS()).fit(durationS / 10, durationS, false);
        rests.add(
            new Rest(
                stretch.offset() + run.from(),
                stretch.offset() + to,
                stretch.timeS(to - 1),
                Digits.significant(stretch.chargeAh(to - 1)),
                Digits.decimals(stretch.temperatureC(to - 1), 1),
                Digits.significant(decay.levelV()),
                Digits.significant(decay.voltageV(durationS))));
      }
    }
    return rests;
  }

  private static boolean movedInGap(Stretch stretch, int k) {
    double movedAh = Math.abs(stretch.chargeAh(k) - stretch.chargeAh(k - 1));
    return stretch.afterGap(k) && movedAh > 1e-3 * stretch.chargeRangeAh();
  }
}
