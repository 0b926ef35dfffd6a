package org.cellrig.estimation.internal.recognition;

import java.util.ArrayList;
import java.util.List;
import org.cellrig.estimation.signal.Trace;

/**
 * Averages a signal over intervals that are short after a switch and grow from there. The circuit
 * is linear, so means obey it as samples do, with less noise.
 */
public final class Thinning {
  private static final double CHARGE_SHARE = 0.01;
  private static final double FIRST_CUT_S = 3;
  private static final double GROWTH = 3.2;
  private static final double VARYING_S = 30;
  private static final double RAMP_S = 1;

  private final Stretch stretch;
  private final double longestAh;
  private final List<Trace.Point> points = new ArrayList<>();
  private int start;
  private double voltSeconds;

  private Thinning(Stretch stretch, double scaleAh) {
    this.stretch = stretch;
    longestAh = CHARGE_SHARE * scaleAh;
  }

  public static List<Trace.Point> of(Stretch stretch, List<Run> runs, double scaleAh) {
    Thinning thinning = new Thinning(stretch, scaleAh);
    thinning.single(0);
    double switchS = stretch.timeS(0);
    for (int r = 0; r < runs.size(); r++) {
      Run run = runs.get(r);
      if (r > 0 && run.switchedFrom(runs.get(r - 1))) {
        switchS = run.startS();
      }
      thinning.add(run, switchS);
    }
    thinning.cut(stretch.size() - 1);
    return thinning.points;
  }

  private void add(Run run, double switchS) {
    if (run.steady() && run.startS() - stretch.timeS(start) >= RAMP_S) {
      cut(run.from() - 1);
    }
    for (int k = Math.max(1, run.from()); k < run.to(); k++) {
      if (stretch.afterGap(k)) {
        cut(k - 1);
        single(k);
        continue;
      }
      // Before a run's first sample lies a switch, which a trapezoid would smear.
      double meanV = (stretch.voltageV(k) + stretch.voltageV(k == run.from() ? k : k - 1)) / 2;
      voltSeconds += meanV * (stretch.timeS(k) - stretch.timeS(k - 1));
      double openedS = stretch.timeS(start);
      double dueS =
          run.steady()
              ? switchS + Math.max(FIRST_CUT_S, GROWTH * (openedS - switchS))
              : openedS + VARYING_S;
      boolean nearEnd = run.steady() && run.endS() - dueS < (dueS - openedS) / 4;
      double movedAh = Math.abs(stretch.chargeAh(k) - stretch.chargeAh(start));
      if ((stretch.timeS(k) >= dueS && !nearEnd) || movedAh > longestAh) {
        cut(k);
      }
    }
    if (run.steady()) {
      cut(run.to() - 1);
    }
  }

  private void cut(int end) {
    double intervalS = stretch.timeS(end) - stretch.timeS(start);
    if (intervalS > 0) {
      double currentA = 3600 * (stretch.chargeAh(end) - stretch.chargeAh(start)) / intervalS;
      boolean resting = stretch.resting(end) && Math.abs(currentA) <= stretch.restA();
      emit(end, voltSeconds / intervalS, resting ? 0 : currentA, (start + end + 1) / 2, false);
    }
  }

  private void single(int k) {
    emit(k, stretch.voltageV(k), stretch.resting(k) ? 0 : stretch.currentA(k), k, true);
  }

  private void emit(int end, double voltageV, double currentA, int middle, boolean afterGap) {
    points.add(
        new Trace.Point(
            stretch.timeS(end),
            Digits.significant(stretch.chargeAh(end)),
            Digits.significant(voltageV),
            Digits.significant(currentA),
            Digits.decimals(stretch.temperatureC(middle), 1),
            afterGap));
    start = end;
    voltSeconds = 0;
  }
}
