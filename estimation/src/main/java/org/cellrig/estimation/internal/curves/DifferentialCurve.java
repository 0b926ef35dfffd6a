package org.cellrig.estimation.internal.curves;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Differential;
import org.cellrig.estimation.signal.Rest;
import org.cellrig.estimation.signal.Sweep;
import org.cellrig.estimation.signal.Trace;

/**
 * One sweep's dQ/dV and dV/dQ, and how they were smoothed. The voltage is smoothed over charge, and
 * the charge is then counted by voltage, so that dQ/dV stays positive and keeps its area even on a
 * plateau or where the voltage dips.
 *
 * @param kernelAh the standard deviation of the Gaussian over charge
 * @param readings how many measured voltages the curve goes through
 */
public record DifferentialCurve(Differential curve, double kernelAh, int readings) {
  /** Charge is counted within this of each voltage, which bounds dQ/dV on a flat plateau. */
  public static final double HALF_WINDOW_V = 0.001;

  private static final double NARROWEST_SHARE = 0.01;
  private static final int INTERVALS = 400;
  private static final int FEWEST_READINGS = 15;
  private static final double STEADY = 0.15;
  private static final double HELD_V = 0.004;
  private static final double SAME_K = 8;

  private record Reading(double chargeAh, double voltageV) {}

  private record Leg(Trace trace, Sweep sweep, List<Reading> readings) {
    double currentA() {
      return sweep.kind() == Sweep.Kind.CONTINUOUS ? sweep.currentA() : 0;
    }

    long offReference() {
      return Math.round(Math.abs(trace.temperatureC() - Assessment.REFERENCE_C) / SAME_K);
    }
  }

  /** A checkup's slowest discharge and charge near 25 degC, as far as it has them. */
  public static List<DifferentialCurve> of(Assessment checkup) {
    List<Leg> legs = new ArrayList<>();
    for (Trace trace : checkup.findings().traces()) {
      for (Sweep sweep : checkup.fullSweeps(trace)) {
        legs.add(new Leg(trace, sweep, readings(trace, sweep)));
      }
    }
    List<DifferentialCurve> chosen = new ArrayList<>();
    for (boolean charging : List.of(false, true)) {
      legs.stream()
          .filter(
              it -> it.sweep().charging() == charging && it.readings().size() >= FEWEST_READINGS)
          .min(Comparator.comparingLong(Leg::offReference).thenComparingDouble(Leg::currentA))
          .map(DifferentialCurve::of)
          .ifPresent(chosen::add);
    }
    return chosen;
  }

  private static List<Reading> readings(Trace trace, Sweep sweep) {
    double emptyAh = Math.min(sweep.startAh(), sweep.endAh());
    List<Reading> readings = new ArrayList<>();
    if (sweep.kind() == Sweep.Kind.INCREMENTAL) {
      for (Rest rest : trace.rests()) {
        if (sweep.covers(rest.timeS())) {
          readings.add(new Reading(rest.chargeAh() - emptyAh, rest.ocvV()));
        }
      }
      Optional<Rest> after =
          trace.rests().stream()
              .filter(it -> it.timeS() > sweep.endS())
              .findFirst()
              .filter(it -> Math.abs(it.chargeAh() - sweep.endAh()) < 0.005 * sweep.movedAh());
      readings.add(new Reading(sweep.startAh() - emptyAh, sweep.startV()));
      readings.add(
          new Reading(sweep.endAh() - emptyAh, after.map(Rest::ocvV).orElse(sweep.endV())));
    } else if (sweep.kind() == Sweep.Kind.CONTINUOUS) {
      for (int k = 1; k < trace.points().size(); k++) {
        Trace.Point point = trace.points().get(k);
        if (steady(point.currentA(), sweep) && !point.afterGap() && sweep.covers(point.timeS())) {
          double middleAh = (point.chargeAh() + trace.points().get(k - 1).chargeAh()) / 2;
          readings.add(new Reading(middleAh - emptyAh, point.voltageV()));
        }
      }
      if (steady(sweep.endA(), sweep)) {
        readings.add(new Reading(sweep.endAh() - emptyAh, sweep.endV()));
      } else {
        // A hold at constant voltage begins at nearly the full current, and would show as a peak.
        readings.removeIf(it -> Math.abs(it.voltageV() - sweep.endV()) < HELD_V);
      }
    }
    readings.sort(Comparator.comparingDouble(Reading::chargeAh));
    return readings;
  }

  private static boolean steady(double currentA, Sweep sweep) {
    return Math.abs(Math.abs(currentA) / sweep.currentA() - 1) < STEADY;
  }

  private static DifferentialCurve of(Leg leg) {
    List<Reading> readings = leg.readings();
    double[] readAh = readings.stream().mapToDouble(Reading::chargeAh).toArray();
    double[] readV = readings.stream().mapToDouble(Reading::voltageV).toArray();
    double stepAh = (readAh[readAh.length - 1] - readAh[0]) / INTERVALS;
    double[] chargeAh = new double[INTERVALS + 1];
    Arrays.setAll(chargeAh, k -> readAh[0] + k * stepAh);
    // A kernel of half the readings' spacing takes the corners off the lines between them.
    double kernelAh = leg.sweep().movedAh() * Math.max(NARROWEST_SHARE, 0.5 / readAh.length);
    double[] voltageV =
        smooth(
            Arrays.stream(chargeAh).map(ah -> between(readAh, readV, ah)).toArray(),
            kernelAh / stepAh);
    Arrays.sort(voltageV);
    List<Differential.Point> points = new ArrayList<>();
    for (int k = 0; k <= INTERVALS; k++) {
      double lowV = Math.max(voltageV[0], voltageV[k] - HALF_WINDOW_V);
      double highV = Math.min(voltageV[INTERVALS], voltageV[k] + HALF_WINDOW_V);
      double dqDv =
          (between(voltageV, chargeAh, highV) - between(voltageV, chargeAh, lowV)) / (highV - lowV);
      if (dqDv > 0 && Double.isFinite(dqDv)) {
        points.add(new Differential.Point(chargeAh[k], voltageV[k], 1 / dqDv, dqDv));
      }
    }
    Trace trace = leg.trace();
    return new DifferentialCurve(
        new Differential(
            trace.name(), leg.sweep().charging(), leg.currentA(), trace.temperatureC(), points),
        kernelAh,
        readings.size());
  }

  /** The curve is continued through each end by a point reflection, which keeps both ends fixed. */
  private static double[] smooth(double[] values, double sigma) {
    int last = values.length - 1;
    int reach = (int) Math.min(last, Math.ceil(4 * sigma));
    double[] weights = new double[reach + 1];
    Arrays.setAll(weights, k -> Math.exp(-0.5 * k * k / (sigma * sigma)));
    double total = 2 * Arrays.stream(weights).sum() - 1;
    double[] smooth = new double[values.length];
    for (int k = 0; k <= last; k++) {
      for (int at = k - reach; at <= k + reach; at++) {
        int end = Math.max(0, Math.min(last, at));
        smooth[k] += weights[Math.abs(at - k)] * (2 * values[end] - values[2 * end - at]) / total;
      }
    }
    return smooth;
  }

  /** Linear interpolation, in rising xs. */
  private static double between(double[] xs, double[] ys, double x) {
    int found = Arrays.binarySearch(xs, x);
    int above = Math.max(1, Math.min(xs.length - 1, found >= 0 ? found : -found - 1));
    double width = xs[above] - xs[above - 1];
    double share = width > 0 ? (x - xs[above - 1]) / width : 1;
    return ys[above - 1] + share * (ys[above] - ys[above - 1]);
  }
}
