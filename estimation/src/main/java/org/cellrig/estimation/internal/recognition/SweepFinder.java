package org.cellrig.estimation.internal.recognition;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.cellrig.estimation.signal.Sweep;

/** Cuts a signal at the turning points of its charge, and describes each leg. */
public final class SweepFinder {
  /** A reversal smaller than this share of the checkup's charge range is a pulse, not a turn. */
  private static final double TURN = 0.1;

  private static final double STEP_REST_S = 30;
  private static final int STEPS = 5;
  private static final int DYNAMIC_SWITCHES = 20;
  private static final double DYNAMIC_SHARE = 0.3;

  /** A knee: this last share of the charge takes five times its share of the voltage. */
  private static final double KNEE_SHARE = 0.04;

  private static final double END_SHARE = 0.002;

  private SweepFinder() {}

  public static List<Sweep> find(Stretch stretch, List<Run> runs, double scaleAh) {
    List<Sweep> sweeps = new ArrayList<>();
    int low = 0;
    int high = 0;
    int direction = 0;
    for (int k = 1; k < stretch.size(); k++) {
      double chargeAh = stretch.chargeAh(k);
      low = direction <= 0 && chargeAh < stretch.chargeAh(low) ? k : low;
      high = direction >= 0 && chargeAh > stretch.chargeAh(high) ? k : high;
      if (direction >= 0 && stretch.chargeAh(high) - chargeAh > TURN * scaleAh) {
        if (direction > 0) {
          describe(stretch, runs, low, high, sweeps);
        }
        direction = -1;
        low = k;
      } else if (direction <= 0 && chargeAh - stretch.chargeAh(low) > TURN * scaleAh) {
        if (direction < 0) {
          describe(stretch, runs, high, low, sweeps);
        }
        direction = 1;
        high = k;
      }
    }
    describe(stretch, runs, Math.min(low, high), Math.max(low, high), sweeps);
    return sweeps;
  }

  private static void describe(
      Stretch stretch, List<Run> runs, int turn, int nextTurn, List<Sweep> sweeps) {
    double sign = Math.signum(stretch.chargeAh(nextTurn) - stretch.chargeAh(turn));
    int first = turn;
    int last = nextTurn;
    while (first < last && sign * stretch.currentA(first) <= stretch.restA()) {
      first++;
    }
    while (last > first && sign * stretch.currentA(last) <= stretch.restA()) {
      last--;
    }
    if (last == first) {
      return;
    }
    int from = Math.max(0, first - 1);
    List<Run> inside = between(runs, first, last);
    double currentA = typicalA(inside);
    double endV = endV(stretch, first, last, sign);
    sweeps.add(
        new Sweep(
            stretch.offset() + from,
            stretch.offset() + last + 1,
            kind(inside, sign * currentA),
            Digits.significant(currentA),
            stretch.timeS(from),
            stretch.timeS(last),
            stretch.chargeAh(from),
            stretch.chargeAh(last),
            stretch.voltageV(from),
            endV,
            stretch.resting(from) ? 0 : stretch.currentA(from),
            stretch.currentA(last),
            endsInKnee(stretch, first, last, endV)));
  }

  /** The furthest voltage near the end: the very last row may be a relaxed one, or a test pulse. */
  private static double endV(Stretch stretch, int first, int last, double sign) {
    double tailAh = END_SHARE * Math.abs(stretch.chargeAh(last) - stretch.chargeAh(first));
    double furthestV = sign * stretch.voltageV(last);
    for (int k = last;
        k > first && Math.abs(stretch.chargeAh(last) - stretch.chargeAh(k)) <= tailAh;
        k--) {
      furthestV = Math.max(furthestV, sign * stretch.voltageV(k - 1));
    }
    return sign * furthestV;
  }

  private static List<Run> between(List<Run> runs, int first, int last) {
    return runs.stream().filter(run -> run.to() > first && run.from() <= last).toList();
  }

  private static double ampereSeconds(Run run) {
    return Math.abs(run.currentA()) * run.durationS();
  }

  /** The median magnitude of the current, weighted by charge. */
  private static double typicalA(List<Run> runs) {
    List<Run> sorted = new ArrayList<>(runs);
    sorted.sort(Comparator.comparingDouble(run -> Math.abs(run.currentA())));
    double left = runs.stream().mapToDouble(SweepFinder::ampereSeconds).sum() / 2;
    int index = 0;
    while (index < sorted.size() - 1 && (left -= ampereSeconds(sorted.get(index))) >= 0) {
      index++;
    }
    return Math.abs(sorted.get(index).currentA());
  }

  private static Sweep.Kind kind(List<Run> runs, double currentA) {
    Run usual = new Run(0, 0, 0, 0, currentA);
    double total = runs.stream().mapToDouble(SweepFinder::ampereSeconds).sum();
    double varying = 0;
    int rests = 0;
    int pulses = 0;
    int switches = 0;
    Run before = runs.get(0);
    for (Run run : runs) {
      if (!run.steady()) {
        varying += ampereSeconds(run);
        continue;
      }
      if (run.rest()) {
        rests += run.durationS() >= STEP_REST_S ? 1 : 0;
      } else if (before.rest()) {
        pulses += run.switchedFrom(usual) ? 1 : 0;
      } else if (run.switchedFrom(before)) {
        switches++;
      }
      before = run;
    }
    if (varying > DYNAMIC_SHARE * total || switches > Math.max(DYNAMIC_SWITCHES, rests)) {
      return Sweep.Kind.DYNAMIC;
    }
    if (rests < STEPS) {
      return Sweep.Kind.CONTINUOUS;
    }
    return pulses >= Math.max(STEPS, rests / 4) ? Sweep.Kind.PULSED : Sweep.Kind.INCREMENTAL;
  }

  private static boolean endsInKnee(Stretch stretch, int first, int last, double endV) {
    double tailAh = KNEE_SHARE * Math.abs(stretch.chargeAh(last) - stretch.chargeAh(first));
    int k = last;
    while (k > first
        && (stretch.resting(k)
            || Math.abs(stretch.chargeAh(last) - stretch.chargeAh(k)) < tailAh)) {
      k--;
    }
    return Math.abs(endV - stretch.voltageV(k))
        > 5 * KNEE_SHARE * Math.abs(endV - stretch.voltageV(first));
  }
}
